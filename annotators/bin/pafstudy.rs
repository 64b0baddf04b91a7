//! `pafstudy` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("pafstudy: not written yet");
    std::process::ExitCode::FAILURE
}
