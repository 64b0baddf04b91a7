//! `bxb` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("bxb: not written yet");
    std::process::ExitCode::FAILURE
}
