//! A table. Its reader is compiled in directly, which spares building the analysis.
#![no_main]
#![allow(dead_code)]

#[path = "../../annotators/lib/table"]
mod table {
    mod layout;
    mod lines;
    mod number;
    pub mod reader;
    mod split;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for known in [&[][..], &["record", "group"]] {
        let input = std::io::Cursor::new(bytes.to_vec());
        let Ok(mut table) = table::reader::Reader::new("input", input, known) else { continue };
        let width = table.columns().len();
        let _ = table.column("group");
        while let Ok(Some(row)) = table.next_row() {
            (0..width).for_each(|column| drop(row.number(column)));
        }
    }
});
