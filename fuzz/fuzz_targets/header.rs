//! A header `r.hea`, a segment header `s.hea` and a signal file `d`, parted by form feeds.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(3, |&byte| byte == 0x0c);
    let files = ["r.hea", "s.hea", "d"].map(|name| (name, parts.next().unwrap_or_default()));
    let mut names_other_folders = false;
    for (_, text) in &files[..2] {
        if let Ok((header, _)) = wfdb_io::Header::parse(text) {
            let text = header.to_string();
            let mut names = text.lines().skip(1).filter_map(|line| line.split(' ').next());
            names_other_folders |= names.any(|name| name.contains('/'));
        }
    }
    if !names_other_folders {
        atria_fuzz::exercise(&files);
    }
});
