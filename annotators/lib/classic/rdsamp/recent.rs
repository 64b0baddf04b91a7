//! The text of recent samples. A signal keeps returning to a few hundred values, and copying their
//! text is much faster than formatting it again.

const SLOTS: usize = 1 << 13;
/// The longest text that is kept.
const ROOM: usize = 16;
/// How far apart the slots of one value are for neighbouring signals.
const STAGGER: usize = 1237;

#[derive(Clone, Copy)]
struct Slot {
    key: (u16, i32),
    /// 0 while the slot is empty.
    length: u8,
    text: [u8; ROOM],
}

pub struct Recent(Vec<Slot>);

impl Recent {
    pub fn new() -> Self {
        Self(vec![Slot { key: (0, 0), length: 0, text: [0; ROOM] }; SLOTS])
    }

    /// Appends the text of a sample if it is known, and says whether it was.
    #[inline]
    pub fn repeat(&self, signal: usize, sample: i32, out: &mut Vec<u8>) -> bool {
        let slot = &self.0[place(signal, sample)];
        let known = slot.length > 0 && (usize::from(slot.key.0), slot.key.1) == (signal, sample);
        if known {
            let end = out.len() + usize::from(slot.length);
            out.extend_from_slice(&slot.text);
            out.truncate(end);
        }
        known
    }

    pub fn keep(&mut self, signal: usize, sample: i32, text: &[u8]) {
        if let (Ok(number), ..=ROOM) = (u16::try_from(signal), text.len()) {
            let slot = &mut self.0[place(signal, sample)];
            (slot.key, slot.length) = ((number, sample), text.len() as u8);
            slot.text[..text.len()].copy_from_slice(text);
        }
    }
}

#[inline]
fn place(signal: usize, sample: i32) -> usize {
    (sample as usize).wrapping_add(signal * STAGGER) % SLOTS
}
