//! What a step does besides moving agents.

use super::{Crossing, Departure, Served};
use crate::domain::{Sheet, Sheets};
use crate::geometry::Segment;
use crate::space::Space;

#[derive(Default)]
pub(super) struct Events {
    pub(super) departures: Vec<Departure>,
    pub(super) crossings: Vec<Crossing>,
    pub(super) served: Vec<Served>,
    /// Whether somebody waited, came nearer to a goal, or left.
    pub(super) has_progress: bool,
}

impl Events {
    #[inline]
    pub(super) fn note_crossings(
        &mut self,
        (space, lines): (&Space, &[(Segment, Sheets)]),
        id: u64,
        path: Segment,
        [before, after]: [Sheet; 2],
    ) {
        for (line, (ends, sheets)) in lines.iter().enumerate() {
            let crossing = crossing_of(space, path, *ends)
                .filter(|_| sheets.contains(&before) || sheets.contains(&after));
            self.crossings.extend(crossing.map(|is_leftward| Crossing { id, line, is_leftward }));
        }
    }

    /// In ascending order of id.
    pub(super) fn merged(parts: Vec<Self>) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.departures.extend(part.departures);
            all.crossings.extend(part.crossings);
            all.has_progress |= part.has_progress;
        }
        all.departures.sort_by_key(|departure| departure.agent.id);
        all.crossings.sort_unstable();
        all
    }
}

/// Whether a move passes a line leftwards or rightwards, if at all.
fn crossing_of(space: &Space, mut path: Segment, line: Segment) -> Option<bool> {
    if let Space::Torus(_) = space {
        path.to = path.from + space.offset(path.from, path.to);
    }
    path.passes(line)
}
