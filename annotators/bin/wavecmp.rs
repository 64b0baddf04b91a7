//! `wavecmp` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("wavecmp: not written yet");
    std::process::ExitCode::FAILURE
}
