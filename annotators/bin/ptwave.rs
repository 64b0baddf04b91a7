//! `ptwave` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("ptwave: not written yet");
    std::process::ExitCode::FAILURE
}
