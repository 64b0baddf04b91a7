//! How an annotation spells each label, wave shape and rhythm.

use atria_plugins::{Label, Rhythm, Shape, SinusResponse};
use wfdb_io::annotation::{Annotation, Code};

/// The `num` of an `A`, for each category of isolated premature atrial beat. Any other has 0.
const RESPONSES: [(i8, SinusResponse); 4] = [
    (1, SinusResponse::Reset),
    (2, SinusResponse::Interpolated),
    (3, SinusResponse::DelayedReset),
    (4, SinusResponse::FullPause),
];
/// The `num` of a `p` or `t`, for each shape. These are the numbers that ecgpuwave uses. Its 2 and 3
/// are monophasic waves, positive and negative. Where a shape has two, the first is written.
const SHAPES: [(i8, Shape); 6] = [
    (0, Shape::Upright),
    (1, Shape::Inverted),
    (2, Shape::Upright),
    (3, Shape::Inverted),
    (4, Shape::NegativeFirst),
    (5, Shape::PositiveFirst),
];
/// The `aux` of a `+`, for each rhythm. Where a rhythm has two, the first is written.
const RHYTHMS: [(&str, Rhythm); 7] = [
    ("(N", Rhythm::Sinus),
    ("(AB", Rhythm::Bigeminy),
    ("(AT3", Rhythm::Trigeminy),
    ("(SVTA", Rhythm::Run),
    ("(AFIB", Rhythm::Fibrillation),
    ("(AFL", Rhythm::Fibrillation),
    ("(P", Rhythm::Paced),
];

/// The `num` of the brackets of a P wave.
pub(super) const P_NUM: i8 = 0;
/// The `num` of the brackets of a QRS complex.
pub(super) const QRS_NUM: i8 = 1;
/// The `num` of the brackets of a T wave.
pub(super) const T_NUM: i8 = 2;

/// The `subtyp` of a `~` that starts a stretch in which no signal can be read.
pub(super) const ALL_UNREADABLE: i8 = -1;
/// The bits of a `~`'s `subtyp` that call the first two signals unreadable. [`ALL_UNREADABLE`] has
/// them too.
const FIRST_TWO_UNREADABLE: i8 = 0x30;

/// The value that `table` pairs with `key`.
fn value_of<K: PartialEq, V: Copy>(table: &[(K, V)], key: K) -> Option<V> {
    table.iter().find(|(known, _)| *known == key).map(|&(_, value)| value)
}

/// The first key that `table` pairs with `value`.
fn key_of<K: Copy, V: PartialEq>(table: &[(K, V)], value: V) -> Option<K> {
    table.iter().find(|(_, known)| *known == value).map(|&(key, _)| key)
}

/// Whether `code` is a heartbeat. WFDB also counts the waves of ventricular flutter, `!`, and we do not.
pub(super) fn is_beat(code: Code) -> bool {
    code.is_beat() && code.mnemonic() != Some("!")
}

/// Whether `code` is the onset, peak or offset of a wave.
pub(super) fn is_wave(code: Code) -> bool {
    matches!(code, Code::WAVE_ONSET | Code::WAVE_END | Code::P_WAVE | Code::T_WAVE)
}

/// Whether `code` is a beat or a mark of one of its waves. That includes a U wave, whose brackets
/// must not be taken for those of its neighbours.
pub(super) fn is_part_of_beat(code: Code) -> bool {
    is_beat(code) || is_wave(code) || code.mnemonic() == Some("u")
}

/// Whether `code` is a wave, the start or the end of ventricular flutter.
pub(super) fn is_ventricular_flutter(code: Code) -> bool {
    matches!(code.mnemonic(), Some("!" | "[" | "]"))
}

/// Whether the `~` that is `mark` starts an unreadable stretch.
pub(super) fn starts_unreadable(mark: &Annotation) -> bool {
    mark.subtyp & FIRST_TWO_UNREADABLE == FIRST_TWO_UNREADABLE
}

/// The label of the beat that is `mark`, by the classes of ANSI/AAMI EC57. They put an escape beat
/// with the premature beats of the same origin: `e`, `j` and `n` with `A`, and `E` with `V`.
pub(super) fn label(mark: &Annotation) -> Label {
    match mark.code.mnemonic() {
        Some("N" | "L" | "R" | "B") => Label::Normal,
        Some("A") => Label::Atrial(value_of(&RESPONSES, mark.num)),
        Some("a" | "J" | "S" | "e" | "j" | "n") => Label::Atrial(None),
        Some("V" | "E" | "r") => Label::Ventricular,
        _ => Label::Unknown,
    }
}

/// Gives the beat that is `mark` the code and `num` of `label`.
pub(super) fn set_label(mark: &mut Annotation, label: Label) {
    (mark.code, mark.num) = match label {
        Label::Normal => (Code::NORMAL, 0),
        Label::Atrial(response) => {
            (Code::APC, response.and_then(|it| key_of(&RESPONSES, it)).unwrap_or(0))
        }
        Label::Ventricular => (Code::PVC, 0),
        Label::Unknown => (Code::UNKNOWN, 0),
    };
}

/// The shape of the wave whose peak is `mark`. A QRS complex always counts as upright.
pub(super) fn shape(mark: &Annotation) -> Shape {
    value_of(&SHAPES, mark.num).filter(|_| !is_beat(mark.code)).unwrap_or(Shape::Upright)
}

/// The `num` of the peak of a wave of this `shape`.
pub(super) fn shape_num(shape: Shape) -> i8 {
    key_of(&SHAPES, shape).unwrap_or(0)
}

/// The rhythm that starts at the `+` that is `mark`. Any that we do not mark is read as sinus rhythm.
pub(super) fn rhythm(mark: &Annotation) -> Rhythm {
    value_of(&RHYTHMS, mark.aux.text().trim()).unwrap_or(Rhythm::Sinus)
}

/// The `aux` of the `+` that starts `rhythm`.
pub(super) fn rhythm_text(rhythm: Rhythm) -> &'static str {
    key_of(&RHYTHMS, rhythm).unwrap_or("(N")
}
