//! Runs the binaries as a user would.
#![allow(dead_code, reason = "each test crate uses its own part")]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A scratch folder in which shell commands run, with our tools and the fixtures in reach.
pub struct Shell {
    dir: tempfile::TempDir,
    wfdb: String,
}

/// What a command printed, and its exit code.
#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Shell {
    /// A shell whose WFDB path is its own folder, then `fixtures/`.
    pub fn new() -> Self {
        Self::reading(&repository().join("fixtures"))
    }

    /// A shell whose WFDB path is its own folder, then `folder`.
    pub fn reading(folder: &Path) -> Self {
        Self { dir: tempfile::tempdir().unwrap(), wfdb: format!(". {}", folder.display()) }
    }

    /// The path of `name` in the scratch folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.dir.path().join(name)
    }

    /// Writes a file in the scratch folder.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    /// Runs `script` with bash; a pipeline fails if any part of it does.
    pub fn run(&self, script: &str) -> Outcome {
        let tools = Path::new(env!("CARGO_BIN_EXE_atria")).parent().unwrap();
        let output = Command::new("bash")
            .args(["-e", "-o", "pipefail", "-c", script])
            .current_dir(self.dir.path())
            .env("PATH", format!("{}:{}", tools.display(), std::env::var("PATH").unwrap()))
            .env("WFDB", &self.wfdb)
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// The standard output of a script that must succeed.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        let outcome = self.run(script);
        assert_eq!(outcome.code, Some(0), "{script}\n{}", outcome.stderr);
        outcome.stdout
    }

    /// The standard error of a script that must end with exit `code`.
    #[track_caller]
    pub fn fails(&self, code: i32, script: &str) -> String {
        let outcome = self.run(script);
        assert_eq!(outcome.code, Some(code), "{script}\n{}", outcome.stderr);
        outcome.stderr
    }
}

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The folder of a PhysioNet database under `ATRIA_DATA`.
pub fn database(name: &str) -> PathBuf {
    let root = std::env::var_os("ATRIA_DATA").expect("set ATRIA_DATA to the unpacked databases");
    let folder = Path::new(&root).join(name);
    assert!(folder.is_dir(), "{} is missing", folder.display());
    folder
}

/// The cells of column `name` in a TSV table.
#[track_caller]
pub fn cells<'a>(table: &'a str, name: &str) -> Vec<&'a str> {
    let mut lines = table.lines();
    let index = lines.next().unwrap().split('\t').position(|cell| cell == name);
    let index = index.unwrap_or_else(|| panic!("no column {name} in\n{table}"));
    lines.map(|line| line.split('\t').nth(index).unwrap()).collect()
}

/// Column `name` of a TSV table as numbers, `NA` being NaN.
#[track_caller]
pub fn numbers(table: &str, name: &str) -> Vec<f64> {
    let number = |cell: &str| if cell == "NA" { f64::NAN } else { cell.parse().unwrap() };
    cells(table, name).into_iter().map(number).collect()
}
