//! `ptqrs` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("ptqrs: not written yet");
    std::process::ExitCode::FAILURE
}
