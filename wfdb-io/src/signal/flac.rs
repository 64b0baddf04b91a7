//! FLAC signal files. Seeking bisects the file, as each block states its own position.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use claxon::frame::{Block, FrameReader};
use claxon::metadata::StreamInfo;
use claxon::{FlacReader, FlacReaderOptions};

use crate::Signal;

/// More bytes than the header, the padding and the checksum of any block take.
const FRAMING_BYTES: usize = 1024;

/// An open FLAC file, and the place that reading has reached.
pub(super) struct Flac {
    file: File,
    size: u64,
    info: StreamInfo,
    samples_per_frame: usize,
    /// Samples of each channel that precede frame 0: what a header's offset means in FLAC.
    offset: u64,
    /// The bytes of the file from `window_start` on.
    window: Vec<u8>,
    window_start: u64,
    current: Option<Decoded>,
    samples: Vec<i32>,
}

/// A block, the number of its first sample, and the byte after it.
struct Decoded {
    block: Block,
    first: u64,
    next_byte: u64,
}

impl Decoded {
    fn end(&self) -> u64 {
        self.first + u64::from(self.block.duration())
    }
}

fn damaged(why: impl std::fmt::Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, why.to_string())
}

impl Flac {
    pub fn new(mut file: File, size: u64, signals: &[Signal]) -> io::Result<Self> {
        let options = FlacReaderOptions { metadata_only: true, read_vorbis_comment: false };
        let info = FlacReader::new_ext(&mut file, options).map_err(damaged)?.streaminfo();
        let Signal { format, samples_per_frame, byte_offset: offset, .. } = signals[0];
        if info.channels as usize != signals.len() || info.bits_per_sample != format.bits() {
            return Err(damaged(format_args!(
                "it holds {} signals of {} bits, but the header says {} of {}",
                info.channels,
                info.bits_per_sample,
                signals.len(),
                format.bits()
            )));
        }
        if signals.iter().any(|signal| signal.samples_per_frame != samples_per_frame) {
            return Err(damaged("the signals of one FLAC file must have one rate"));
        }
        let (window, samples) = (Vec::new(), Vec::new());
        Ok(Self {
            file,
            size,
            info,
            samples_per_frame,
            offset,
            window,
            window_start: 0,
            current: None,
            samples,
        })
    }

    /// The frames in the file, going by its last whole block.
    pub fn frames(&mut self) -> io::Result<u64> {
        self.seek(u64::MAX)?;
        let samples = self.current.as_ref().map_or(0, Decoded::end);
        Ok(samples.saturating_sub(self.offset) / self.samples_per_frame as u64)
    }

    /// The samples of `count` frames from frame `first` on, in the order of a plain file.
    pub fn read(&mut self, first: u64, count: usize) -> io::Result<&[i32]> {
        let (each, channels) = (self.samples_per_frame, self.info.channels as usize);
        let start = self.offset + first * each as u64;
        self.samples.resize(count * each * channels, 0);
        let mut done = 0;
        while done < count * each {
            let wanted = start + done as u64;
            self.seek(wanted)?;
            let current = self.current.as_ref().filter(|it| (it.first..it.end()).contains(&wanted));
            let current =
                current.ok_or_else(|| damaged(format!("it is damaged at sample {wanted}")))?;
            let skip = (wanted - current.first) as usize;
            let take = (current.block.duration() as usize - skip).min(count * each - done);
            for channel in 0..channels {
                let values = &current.block.channel(channel as u32)[skip..skip + take];
                for (index, &value) in (done..).zip(values) {
                    self.samples[(index / each * channels + channel) * each + index % each] = value;
                }
            }
            done += take;
        }
        Ok(&self.samples)
    }

    /// Makes the last block that starts at or before `sample` the current one.
    fn seek(&mut self, sample: u64) -> io::Result<()> {
        self.current.take_if(|current| current.first > sample);
        let (mut low, mut high) = (self.current.as_ref().map_or(0, |it| it.next_byte), self.size);
        // The next block is the likeliest, so it is tried before bisecting.
        let mut probe = low;
        while low < high && self.current.as_ref().is_none_or(|current| current.end() <= sample) {
            match self.block_between(probe, high)? {
                Some(found) if found.first <= sample => {
                    low = found.next_byte;
                    self.current = Some(found);
                }
                _ => high = probe,
            }
            probe = low + high.saturating_sub(low) / 2;
        }
        Ok(())
    }

    /// The first sound block that starts at a byte from `from` to before `to`.
    fn block_between(&mut self, from: u64, to: u64) -> io::Result<Option<Decoded>> {
        // No block is larger than its samples stored verbatim, with some bytes of framing.
        let channels = self.info.channels as usize;
        let largest =
            usize::from(self.info.max_block_size) * channels * size_of::<i32>() + FRAMING_BYTES;
        for at in from..to {
            let needed = (at + largest as u64).min(self.size);
            if at < self.window_start || needed > self.window_start + self.window.len() as u64 {
                self.window.clear();
                self.window_start = self.file.seek(SeekFrom::Start(at))?;
                (&mut self.file).take(2 * largest as u64).read_to_end(&mut self.window)?;
            }
            let bytes = self.window.get((at - self.window_start) as usize..).unwrap_or_default();
            let [0xff, sync @ (0xf8 | 0xf9), ..] = *bytes else { continue };
            // Two checksums in each block tell a true start from a chance one.
            let mut reader = FrameReader::new(Cursor::new(bytes));
            let Ok(Some(block)) = reader.read_next_or_eof(Vec::new()) else { continue };
            if block.channels() as usize != channels || block.duration() == 0 {
                continue;
            }
            // Blocks of fixed size are numbered, and claxon misplaces a short last one.
            let first = match sync {
                0xf8 => {
                    block.time() / u64::from(block.duration()) * u64::from(self.info.max_block_size)
                }
                _ => block.time(),
            };
            return Ok(Some(Decoded {
                block,
                first,
                next_byte: at + reader.into_inner().position(),
            }));
        }
        Ok(None)
    }
}
