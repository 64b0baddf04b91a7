//! Long series as short text, which `page/data.js` reads back.
//!
//! Values are rounded to a step. Each difference from the previous value is folded to a whole number
//! (0 for a missing value, then 1, 2, 3 … for 0, −1, 1 …) and written seven bits a byte, in base64.

use atria_plugins::measure::series::sd;
use base64::Engine;
use serde_json::{Value, json};

/// The most steps in a value. JavaScript holds their differences exactly.
const LARGEST: f64 = 1e15;
/// A plotted series has at least this many steps in one SD, which are finer than any plot can show.
const STEPS_PER_SD: f64 = 50.0;
/// A series whose step would be no more than this is constant but for rounding.
const LEAST_STEP: f64 = 1e-9;
/// The step of a constant series, which keeps every digit that a page shows.
const CONSTANT_STEP: f64 = 1e-6;
/// The bit that says another byte follows. The seven below it hold the number.
const MORE: u8 = 0x80;

/// `values` as text, in units of `step`.
pub(super) fn text(values: impl IntoIterator<Item = f64>, step: f64) -> String {
    let (mut bytes, mut previous) = (Vec::new(), 0);
    for value in values {
        let (steps, mut code) = (value / step, 0);
        if steps.abs() < LARGEST {
            let level = (steps + 0.5f64.copysign(steps)) as i64;
            let change = level - std::mem::replace(&mut previous, level);
            code = ((change << 1) ^ (change >> 63)) + 1;
        }
        while code >= i64::from(MORE) {
            bytes.push(code as u8 | MORE);
            code >>= 7;
        }
        bytes.push(code as u8);
    }
    base64::engine::general_purpose::STANDARD.encode(bytes)
}

/// `values` as an object that the page turns into an array on loading.
pub(super) fn array(values: impl IntoIterator<Item = f64>, step: f64) -> Value {
    json!({ "step": step, "packed": text(values, step) })
}

/// [`array`] with a step that suits a plot of `values`: a power of ten.
pub(super) fn for_plot(values: &[f64]) -> Value {
    let step = 10f64.powf((sd(values) / STEPS_PER_SD).log10().floor());
    array(values.iter().copied(), if step > LEAST_STEP { step } else { CONSTANT_STEP })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn differences_are_folded_and_a_missing_value_is_zero() {
        // The steps are 2, 1, none and 101: the codes 5, 2, 0 and 201, which takes two bytes.
        let packed = text([1.0, 0.6, f64::NAN, 50.4], 0.5);
        let bytes = base64::engine::general_purpose::STANDARD.decode(packed).unwrap();
        assert_eq!(bytes, [5, 2, 0, 201, 1]);
    }
}
