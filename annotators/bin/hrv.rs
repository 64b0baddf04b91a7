//! `hrv` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("hrv: not written yet");
    std::process::ExitCode::FAILURE
}
