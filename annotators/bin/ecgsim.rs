//! `ecgsim` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("ecgsim: not written yet");
    std::process::ExitCode::FAILURE
}
