//! `ann2rr` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("ann2rr: not written yet");
    std::process::ExitCode::FAILURE
}
