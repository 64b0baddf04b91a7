//! `ptrend` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("ptrend: not written yet");
    std::process::ExitCode::FAILURE
}
