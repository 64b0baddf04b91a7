//! `rdsamp` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("rdsamp: not written yet");
    std::process::ExitCode::FAILURE
}
