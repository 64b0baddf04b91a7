//! Makes the tools of a release build smaller, with whichever linker flags this system supports.
//!
//! Each of the 21 tools is a whole program, so a few hundred kB in each add up. No flag changes what a
//! tool does, and a flag is used only if a small program still links and runs with it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// Leaves out the tables for unwinding the stack. A release build aborts on a panic, and never reads them.
const NO_UNWIND_TABLES: &str = "SECTIONS { /DISCARD/ : { *(.eh_frame) } } INSERT AFTER .text;";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=annotators/build.rs");
    let variable = |name: &str| env::var(name).unwrap_or_default();
    let is_native_linux =
        variable("CARGO_CFG_TARGET_OS") == "linux" && variable("TARGET") == variable("HOST");
    if variable("PROFILE") != "release" || !is_native_linux {
        return Ok(());
    }
    let folder = PathBuf::from(variable("OUT_DIR"));
    let script = folder.join("no-unwind-tables.ld");
    fs::write(&script, NO_UNWIND_TABLES)?;
    fs::write(folder.join("probe.rs"), "fn main() { println!(\"runs\") }")?;
    let wanted = [
        // Functions that compile to the same code are stored once.
        "-Wl,--icf=all".to_owned(),
        // The addresses to fix at start-up take a bit each, in place of 24 bytes.
        "-Wl,-z,pack-relative-relocs".to_owned(),
        format!("-T{}", script.display()),
    ];
    let mut flags = Vec::new();
    for flag in wanted {
        flags.push(flag);
        if !probe_runs(&folder, &flags) {
            flags.pop();
        }
    }
    flags.iter().for_each(|flag| println!("cargo::rustc-link-arg-bins={flag}"));
    Ok(())
}

/// Whether `probe.rs` in `folder` links with `flags`, as the tools will be linked, and then runs.
fn probe_runs(folder: &Path, flags: &[String]) -> bool {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    rustc.current_dir(folder).args(["probe.rs", "-o", "probe", "-Cpanic=abort"]);
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    let users_flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    rustc.args(users_flags.split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(flags.iter().map(|flag| format!("-Clink-arg={flag}")));
    rustc.output().is_ok_and(|linked| linked.status.success())
        && Command::new(folder.join("probe")).output().is_ok_and(|run| run.stdout == b"runs\n")
}
