//! `rdann` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("rdann: not written yet");
    std::process::ExitCode::FAILURE
}
