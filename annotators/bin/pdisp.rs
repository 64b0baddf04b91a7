//! `pdisp` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("pdisp: not written yet");
    std::process::ExitCode::FAILURE
}
