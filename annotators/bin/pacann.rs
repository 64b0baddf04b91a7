//! `pacann` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("pacann: not written yet");
    std::process::ExitCode::FAILURE
}
