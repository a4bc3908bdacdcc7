//! What a step does besides moving agents.

use super::motion::Leaving;
use super::{Agent, Crossing, Departure, Served};
use crate::domain::Sheets;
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
    pub(super) fn note(
        &mut self,
        (space, lines): (&Space, &[(Segment, Sheets)]),
        before: &Agent,
        after: &Agent,
        leaving: Leaving,
    ) {
        self.has_progress |= after.progress.is_nearer_than(&before.progress) || leaving.is_some();
        if let Some((exit, end)) = leaving {
            self.departures.push(Departure { agent: *before, exit: exit as usize, end });
        }
        for (line, (ends, sheets)) in lines.iter().enumerate() {
            let path =
                Segment::new(before.position, leaving.map_or(after.position, |(_, end)| end));
            let crossing = crossing_of(space, path, *ends)
                .filter(|_| sheets.contains(&before.sheet) || sheets.contains(&after.sheet));
            self.crossings.extend(crossing.map(|is_leftward| Crossing {
                id: after.id,
                line,
                is_leftward,
            }));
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
