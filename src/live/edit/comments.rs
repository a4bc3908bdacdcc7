//! Comments outlive what they were attached to.

use toml_edit::{DocumentMut, Item};

use crate::geometry::Shape;

/// Puts the lines of comment that an edit has lost where the texts begin to differ. The parser
/// attaches a comment to what follows it, though it is as often about what came before.
pub(super) fn restore(before: &str, after: String) -> String {
    let is_comment = |line: &&str| line.trim_start().starts_with('#');
    let mut kept = Vec::from_iter(after.lines().filter(is_comment));
    let lost = Vec::from_iter(before.lines().filter(is_comment).filter(|line| {
        let place = kept.iter().position(|other| other == line);
        place.map(|place| kept.remove(place)).is_none()
    }));
    if lost.is_empty() {
        return after;
    }
    let mut lines = Vec::from_iter(after.lines());
    let same = before.lines().zip(&lines).take_while(|(a, b)| a == *b).count();
    lines.splice(same..same, lost);
    let restored = lines.join("\n") + "\n";
    // Inside a text of several lines, they would be no comments.
    let values = |text: &str| text.parse::<toml::Table>().ok().map(|table| table.to_string());
    if restored.parse::<DocumentMut>().is_ok() && values(&restored) == values(&after) {
        restored
    } else {
        after
    }
}

/// `ddn new` notes each exit's width after it, like `# 1.20 m`.
pub(super) fn renew_width(item: Option<&mut Item>, shape: &Shape) {
    let Some(decor) = item.and_then(Item::as_value_mut).map(|value| value.decor_mut()) else {
        return;
    };
    let suffix = decor.suffix().and_then(|suffix| suffix.as_str()).unwrap_or("");
    let number = suffix.strip_prefix("  # ").and_then(|rest| rest.strip_suffix(" m"));
    if number.is_some_and(|number| number.parse::<f64>().is_ok()) {
        let width: f64 = shape.line_segments().map(|side| side.length()).sum();
        decor.set_suffix(format!("  # {width:.2} m"));
    }
}
