//! The unit and the frame rate, from the comments above a table.

use crate::io::Error;
use crate::io::unit::Unit;

fn words(text: &str) -> Vec<String> {
    let lower = text.to_lowercase().replace("fps", " fps ").replace("frame rate", "framerate");
    let parts = lower.split(|c: char| !(c.is_alphanumeric() || ".,-".contains(c)));
    parts
        .map(|word| word.trim_matches(['.', ',']).to_owned())
        .filter(|word| !word.is_empty())
        .collect()
}

/// From a comment like `X,Y,Z: the coordinates (in metres)`. What is said of heights does not count.
pub(super) fn unit(preamble: &str) -> Option<Unit> {
    let mentions =
        |word: &String, names: &[&str]| word.split(',').any(|part| names.contains(&part));
    let found = preamble.split(['\n', ';']).filter_map(|clause| {
        let words = words(clause);
        let of_x = words.iter().position(|word| mentions(word, &["x"]));
        let is_of_height = words.iter().any(|word| mentions(word, &["z", "height", "heights"]));
        let is_of_positions =
            words.iter().any(|word| mentions(word, &["coordinates", "positions", "unit", "units"]));
        let first_unit = |words: &[String]| {
            let after_in =
                words.windows(2).filter(|pair| ["in", "unit", "units"].contains(&pair[0].as_str()));
            after_in.filter(|pair| pair[1] != "in").find_map(|pair| Unit::named(&pair[1]).ok())
        };
        let unit = match of_x {
            Some(place) => first_unit(&words[place..]).or_else(|| first_unit(&words)),
            None => first_unit(&words).filter(|_| is_of_positions && !is_of_height),
        };
        Some((of_x.is_none(), unit?))
    });
    found.min_by_key(|&(is_vague, _)| is_vague).map(|(_, unit)| unit)
}

/// From a comment like `framerate: 25 fps`, `fps = 25` or `25 fps`, of which the earlier forms win.
pub(super) fn frame_rate(preamble: &str) -> Result<Option<f64>, Error> {
    let number =
        |word: &String| Vec::from_iter(word.split(',').take(2)).join(".").parse::<f64>().ok();
    let mut found: Vec<(u8, f64)> = Vec::new();
    for words in preamble.lines().map(words) {
        let rates = words.windows(2).enumerate().filter_map(|(place, pair)| {
            match (pair[0].as_str(), pair[1].as_str()) {
                ("framerate", _) => Some((if place == 0 { 0 } else { 2 }, number(&pair[1])?)),
                ("fps", _) if place == 0 || number(&words[place - 1]).is_none() => {
                    Some((1, number(&pair[1])?))
                }
                (_, "fps") => Some((3, number(&pair[0])?)),
                _ => None,
            }
        });
        found.extend(rates);
    }
    let Some(&(best, rate)) = found.iter().min_by_key(|(rank, _)| *rank) else { return Ok(None) };
    match found.iter().find(|&&(rank, other)| rank == best && other.to_bits() != rate.to_bits()) {
        Some((_, other)) => Err(Error::new(format!(
            "states the frame rates {rate} and {other}; choose one with --fps"
        ))),
        None => Ok(Some(rate)),
    }
}
