//! `atria` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("atria: not written yet");
    std::process::ExitCode::FAILURE
}
