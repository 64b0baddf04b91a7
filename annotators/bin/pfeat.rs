//! `pfeat` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("pfeat: not written yet");
    std::process::ExitCode::FAILURE
}
