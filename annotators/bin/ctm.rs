//! `ctm` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("ctm: not written yet");
    std::process::ExitCode::FAILURE
}
