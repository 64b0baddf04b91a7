//! `ppca` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("ppca: not written yet");
    std::process::ExitCode::FAILURE
}
