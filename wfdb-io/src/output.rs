//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result};

/// Bytes gathered before they are written, so that system calls are few.
const BUFFER_BYTES: usize = 1 << 16;

/// A buffered file that takes its name only on [`commit`](Self::commit).
///
/// Until then the bytes go to a hidden file in the same folder, so an error, a full disk or a kill
/// leaves an earlier file of that name as it was. A device or a pipe is written directly.
#[derive(Debug)]
pub struct OutputFile {
    file: BufWriter<File>,
    draft: Option<TempPath>,
    path: PathBuf,
}

impl OutputFile {
    /// Starts the file that will be `path`.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (file, draft) = open(path).map_err(|error| Error::writing(path.display(), error))?;
        Ok(Self {
            file: BufWriter::with_capacity(BUFFER_BYTES, file),
            draft,
            path: path.to_owned(),
        })
    }

    /// The name that the file will have.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Puts the file in place. Dropping it instead discards it.
    pub fn commit(mut self) -> Result<()> {
        let failed = |error| Error::writing(self.path.display(), error);
        self.file.flush().map_err(failed)?;
        drop(self.file);
        self.draft.map_or(Ok(()), |draft| draft.persist(&self.path).map_err(|e| failed(e.error)))
    }
}

fn open(path: &Path) -> io::Result<(File, Option<TempPath>)> {
    let earlier = fs::metadata(path).ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return Ok((File::create(path)?, None));
    }
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let (file, draft) = tempfile::Builder::new()
        .prefix(".wfdb-")
        .suffix(".part")
        .make_in(folder, |draft| File::create_new(draft))?
        .into_parts();
    if let Some(earlier) = earlier {
        // Some file systems have no permissions to set; the content matters more.
        let _ = file.set_permissions(earlier.permissions());
    }
    Ok((file, Some(draft)))
}

impl Write for OutputFile {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
