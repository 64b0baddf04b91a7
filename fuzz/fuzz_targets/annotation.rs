//! An annotation file. What is read must be the same after it is written and read again.
#![no_main]

use wfdb_io::annotation::{Annotation, Definitions, Reader, Writer};

fn read(bytes: &[u8]) -> Option<Vec<Annotation>> {
    Some(Reader::new(bytes, "input").ok()?.with_definitions().map_while(Result::ok).collect())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(annotations) = read(bytes) else { return };
    Reader::new(bytes, "input").unwrap().rescaled(0.001, 1e7).for_each(drop);
    let mut writer = Writer::new(Vec::new(), "output", &Definitions::default()).unwrap();
    if annotations.iter().all(|annotation| writer.write(annotation).is_ok()) {
        assert_eq!(read(&writer.finish().unwrap()), Some(annotations));
    }
});
