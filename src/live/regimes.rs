//! The published regimes, which are the files under `examples/`.

use serde_json::{Value, json};

/// A folder, and each of its files' names and texts.
type Folder = (&'static str, &'static [(&'static str, &'static str)]);

macro_rules! regimes {
    ($folder:literal: $($name:literal),+) => {
        ($folder, &[$(($name, include_str!(concat!("../../examples/", $folder, "/", $name, ".toml")))),+])
    };
}

const FOLDERS: [Folder; 5] = [
    regimes!("plane": "breathing", "disc", "orbit", "pinwheel", "ring"),
    regimes!("torus": "anti-cog", "breathing-ring", "clustering", "cog", "drift", "flow", "gaseous", "jamiton", "jamming-mills", "pinwheel", "ring", "solid", "three-mills"),
    regimes!("sphere": "anti-rolling", "breathing-ring", "clustering", "drift", "flow", "gaseous", "jamiton", "one-vortex", "pinwheel", "ring", "rolling", "solid", "three-mills"),
    regimes!("hallway": "1-queues", "2-transient", "3-marginal", "4-jam", "5-two-phase", "6-split", "7-vortices", "thesis-corridor"),
    regimes!("obstacles": "corner", "pillars", "two-rooms"),
];
pub(super) const FIRST: &str = "plane/pinwheel";

fn all() -> impl Iterator<Item = (String, &'static str)> {
    let named = |(folder, files): Folder| {
        files.iter().map(move |(name, text)| (format!("{folder}/{name}"), *text))
    };
    FOLDERS.into_iter().flat_map(named)
}

/// By a name like `torus/cog`.
pub(super) fn text_of(name: &str) -> Option<&'static str> {
    all().find(|(own, _)| own == name).map(|(_, text)| text)
}

/// Each one's name, and the comment that its file begins with.
pub(super) fn list() -> Value {
    let about = |text: &'static str| {
        Vec::from_iter(text.lines().map_while(|line| line.strip_prefix("# "))).join(" ")
    };
    all().map(|(name, text)| json!({ "name": name, "about": about(text) })).collect()
}
