//! `wrsamp` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("wrsamp: not written yet");
    std::process::ExitCode::FAILURE
}
