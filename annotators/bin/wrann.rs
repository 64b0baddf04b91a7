//! `wrann` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("wrann: not written yet");
    std::process::ExitCode::FAILURE
}
