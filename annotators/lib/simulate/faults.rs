//! The true marks of artefact, which are added to the file of beats and waves.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result};
use atria_plugins::sim::Settings;
use wfdb_io::OutputFile;
use wfdb_io::annotation::{Annotation, Code, Reader, Writer};

use super::stretches;

/// The bits of a `~` mark's `subtyp` that name noisy signals. Further signals use them again.
const NOISY_BITS: usize = 4;

/// Marks the noisy stretches in the annotation file at `path`.
pub(super) fn add_marks(path: &Path, settings: &Settings) -> Result<()> {
    if settings.noise.artefact.is_empty() {
        return Ok(());
    }
    let name = path.display().to_string();
    let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
    let reader = Reader::new(file, &name)?;
    let definitions = reader.definitions().clone();
    let mut marks = reader.collect::<wfdb_io::Result<Vec<_>>>()?;
    marks.extend(noise_marks(settings));
    marks.sort_by_key(|mark| (mark.time, mark.num, mark.chan));
    let mut writer = Writer::new(OutputFile::create(path)?, &name, &definitions)?;
    marks.iter().try_for_each(|mark| writer.write(mark))?;
    Ok(writer.finish()?.commit()?)
}

/// A `~` with the mask of noisy signals on the first sample of each noisy stretch, and a `~` with
/// 0 on its last.
fn noise_marks(settings: &Settings) -> Vec<Annotation> {
    let leads = (0..settings.leads.len()).filter(|&lead| settings.noise.has_artefact_in(lead));
    let mask: i8 = leads.fold(0, |mask, lead| mask | 1 << (lead % NOISY_BITS));
    let sample = |seconds: f64| (seconds * settings.rate).round() as i64;
    let mut marks = Vec::new();
    for stretch in stretches::noisy(settings) {
        let (first, last) = (sample(stretch.start), sample(stretch.end) - 1);
        if mask != 0 && first < last {
            marks.push(Annotation { subtyp: mask, ..Annotation::new(first, Code::NOISE) });
            marks.push(Annotation::new(last, Code::NOISE));
        }
    }
    marks
}
