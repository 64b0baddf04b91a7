//! `cinc2001` is not written yet.

fn main() -> std::process::ExitCode {
    eprintln!("cinc2001: not written yet");
    std::process::ExitCode::FAILURE
}
