//! Lists and ranges of numbers on the command line: `2`, `1,2,5`, `1..10`, `0.5..10:0.5`.

use crate::cli::Usage;

/// The most numbers in one range.
const LONGEST: f64 = 100_000.0;

/// The positive numbers that `words` spell, for the option `flag`.
///
/// A range includes both ends. Without a step of its own, it counts in the last decimal place given.
pub fn numbers(flag: &str, words: &[String]) -> Result<Vec<f64>, Usage> {
    let mut all = Vec::new();
    for word in words.iter().flat_map(|word| word.split(',')).map(str::trim) {
        all.extend(range(word).ok_or_else(|| {
            Usage(format!(
                "{flag} takes positive numbers, as a list (1,2,5) or a rising range of up to \
                 {LONGEST} (1..10, 0.5..10:0.5), not {word:?}"
            ))
        })?);
    }
    Ok(all)
}

/// Likewise for lags, which are whole.
pub fn lags(words: &[String]) -> Result<Vec<usize>, Usage> {
    let whole = |lag: f64| match lag.fract() == 0.0 {
        true => Ok(lag as usize),
        false => Err(Usage(format!("a lag is a whole number of beats, not {lag}"))),
    };
    numbers("-m", words)?.into_iter().map(whole).collect()
}

fn range(word: &str) -> Option<Vec<f64>> {
    let positive = |text: &str| text.parse().ok().filter(|x: &f64| *x > 0.0 && x.is_finite());
    let Some((first, rest)) = word.split_once("..") else { return Some(vec![positive(word)?]) };
    let (last, step) = rest.split_once(':').map_or((rest, None), |(last, step)| (last, Some(step)));
    let decimals = |text: &str| text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    // Counting in whole units of the last place gives 0.3, not 0.30000000000000004.
    let scale = 10f64.powi([first, last].into_iter().chain(step).map(decimals).max()? as i32);
    let units = |text: &str| Some((positive(text)? * scale).round()).filter(|&units| units > 0.0);
    let (first, last, step) = (units(first)?, units(last)?, step.map_or(Some(1.0), units)?);
    let steps = Some((last - first) / step).filter(|steps| (0.0..LONGEST).contains(steps))?;
    Some((0..=steps as u32).map(|k| (first + f64::from(k) * step) / scale).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_their_ends_and_count_in_the_last_place_given() {
        let words = ["0.1..0.3,7".to_owned(), "10..20:5".to_owned()];
        assert_eq!(numbers("-x", &words).unwrap(), [0.1, 0.2, 0.3, 7.0, 10.0, 15.0, 20.0]);
        for word in ["0", "-1", "3..1", "1..", "nan", "1..1e9", "1..2:0", ""] {
            assert!(numbers("-x", &[word.to_owned()]).is_err(), "{word}");
        }
    }
}
