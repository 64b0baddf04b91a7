//! FLAC signal files, made here with every block stored verbatim.

use crate::common::Shell;
use crate::files::{assert_says, digital, open, record, slice};

const BLOCK: usize = 192;

fn crc(bytes: &[u8], bits: u32, polynomial: u32) -> u32 {
    let step = |sum: u32, _| {
        (sum << 1 ^ if sum >> (bits - 1) == 1 { polynomial } else { 0 }) % (1 << bits)
    };
    bytes.iter().fold(0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte) << (bits - 8), step))
}

fn encode(channels: &[Vec<i32>], bits: usize) -> Vec<u8> {
    let (count, length) = (channels.len() as u64, channels[0].len());
    let about = 96_000 << 44 | (count - 1) << 41 | (bits as u64 - 1) << 36 | length as u64;
    let sizes = [0, BLOCK as u8, 0, BLOCK as u8, 0, 0, 0, 0, 0, 0];
    let mut file = [&b"fLaC\x80\0\0\x22"[..], &sizes, &about.to_be_bytes(), &[0; 16]].concat();
    for (number, start) in (0..length).step_by(BLOCK).enumerate() {
        let end = length.min(start + BLOCK);
        let layout = (count as u8 - 1) << 4 | [1, 4, 6][bits / 8 - 1] << 1;
        let mut block = vec![0xff, 0xf8, 0x60, layout, number as u8, (end - start - 1) as u8];
        block.push(crc(&block, 8, 0x07) as u8);
        for channel in channels {
            block.push(2);
            block.extend(
                channel[start..end]
                    .iter()
                    .flat_map(|it| it.to_be_bytes().into_iter().skip(4 - bits / 8)),
            );
        }
        block.extend((crc(&block, 16, 0x8005) as u16).to_be_bytes());
        file.extend(block);
    }
    file
}

/// Two signals of 4,000 frames of two samples. In 16 bits, -8 looks like the start of a block.
fn two_signals(bits: usize) -> (Shell, Vec<Vec<i32>>) {
    let ramp = (0..8000).map(|index| (index * 7 % 251 - 125) << (bits - 8)).collect();
    let channels = vec![ramp, vec![-8; 8000]];
    let line = format!("r.dat {}x2\n", 500 + bits);
    (record(format!("r 2 250 4000\n{line}{line}"), encode(&channels, bits)), channels)
}

#[test]
fn each_depth_reads_whole_and_from_any_frame() {
    for bits in [8, 16, 24] {
        let (shell, channels) = two_signals(bits);
        assert_eq!(digital(&shell), channels);
        let (mut reader, mut block) =
            (open(&shell, "r").unwrap().reader(&[0]).unwrap(), Vec::new());
        for start in (0..100).map(|step| step * 1637 % 3900).chain([3900, 0]) {
            reader.read_digital(start as u64..start as u64 + 100, &mut block).unwrap();
            assert_eq!(block[0], channels[0][2 * start..][..200]);
        }
    }
}

#[test]
fn a_damaged_block_is_an_error_and_a_seek_past_it_never_meets_it() {
    let (shell, channels) = two_signals(16);
    let mut bytes = std::fs::read(shell.path("r.dat")).unwrap();
    bytes[2000] ^= 1;
    shell.write("r.dat", &bytes);
    assert_says(&shell.fails(1, "rdsamp -r r"), &["r.dat", "damaged at sample 384"]);
    assert_eq!(slice(&open(&shell, "r").unwrap(), 3000..4000)[0], channels[0][6000..]);
}

#[test]
fn a_cut_file_and_one_that_disagrees_with_its_header_are_refused() {
    let (shell, _) = two_signals(16);
    assert_says(
        &shell.fails(1, "truncate -s 9000 r.dat; rdsamp -r r"),
        &["holds 1,056", "says 4,000"],
    );
    assert_says(&shell.fails(1, "sed -i s/516/524/ r.hea; rdsamp -r r"), &["r.dat", "16 bits"]);
}
