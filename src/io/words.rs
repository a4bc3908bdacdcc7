//! Counts and lists in messages.

/// Like `1 door` or `3 doors`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix('y').filter(|stem| !stem.ends_with('a'))) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{count} {stem}ies"),
        _ => format!("{count} {noun}{}", if noun.ends_with("ch") { "es" } else { "s" }),
    }
}

/// The first few, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let items = Vec::from_iter(items);
    match items.len() {
        count if count > SHOWN + 1 => {
            format!("{} and {} more", items[..SHOWN].join(", "), count - SHOWN)
        }
        _ => items.join(", "),
    }
}

/// The words that follow whatever names a level that does not exist.
pub(crate) fn unknown_level(name: &str, levels: &[String]) -> String {
    let cure = match levels {
        [] => "there are none, so leave it out".to_owned(),
        _ => format!("choose from {}", listed(levels.iter().map(|level| format!("`{level}`")))),
    };
    format!("names the unknown level `{name}`; {cure}")
}
