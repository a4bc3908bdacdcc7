//! Letting agents in along a line.

use std::f64::consts::PI;

use super::Itinerary;
use crate::domain::{Domain, Random, Sheet};
use crate::geometry::{Bounds, Point, Segment, Shape, Spot, angle_of, direction_at};
use crate::routing::RouteHint;
use crate::space::Space;
use crate::vtp::curves::{Curves, transition};
use crate::vtp::rule::angle_between;

/// A stretch of wall, or any line, at which agents come in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Source {
    /// Its lines.
    pub shape: Shape,
    /// When and where on them agents appear.
    pub entry: Entry,
    /// Ls: nobody appears nearer than this to an agent in view.
    pub spacing: f64,
    /// How many may come in. None means no end.
    pub limit: Option<u64>,
}

impl Source {
    /// A source with no limit.
    pub fn new(shape: Shape, entry: Entry, spacing: f64) -> Self {
        Self { shape, entry, spacing, limit: None }
    }
}

/// How a source lets agents in. All but `Rate` fill it before each step until no place is free.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Entry {
    /// Any free place alike, facing any way inwards: what the published results used.
    Uniform,
    /// The article's Algorithm 1: roomier places are likelier.
    Article,
    /// The thesis's equation 20: places that someone near is walking towards are less likely, and
    /// agents face straight inwards.
    Thesis,
    /// This many a unit of time, facing straight inwards. Those who find no place wait.
    Rate(f64),
}

/// A source is examined in pieces, this many a spacing. The weights of places are constant on one.
const PIECES_A_SPACING: f64 = 8.0;

/// A source's line, moved just inside the wall and cut into short pieces.
#[derive(Clone)]
pub(crate) struct Gate {
    pieces: Vec<Piece>,
    source: Source,
    pub(crate) sheet: Sheet,
    level: usize,
}

#[derive(Clone, Copy)]
struct Piece {
    line: Segment,
    inward: Point,
}

/// Somebody near the gate: position and heading.
type Bystander = (Point, Point);

impl Gate {
    /// None if no part of the source has walkable ground beside it.
    pub(crate) fn new(space: &Space, source: &Source, itinerary: &Itinerary) -> Option<Self> {
        let (domain, inset) = (space.domain()?, itinerary.guidance.tolerance);
        let sheet = *domain.sheets_under(&source.shape).first()?;
        let lines = source.shape.line_segments().flat_map(|segment| {
            let count = (segment.length() * PIECES_A_SPACING / source.spacing).ceil();
            let end = move |piece: usize| segment.at(piece as f64 / count);
            (0..count as usize).map(move |piece| Segment::new(end(piece), end(piece + 1)))
        });
        let pieces = lines.filter_map(|line| {
            let left = line.vector().left().unit()?;
            let sides = [left, -left].into_iter().filter_map(|inward| {
                let line = line.relative_to(inward * -inset);
                let place = domain.place_on(line.at(0.5).flushed(), sheet).ok()?;
                let (here, hint) = ((place.point, Some(place)), &mut RouteHint::default());
                // Where both sides are walkable, inwards is the way to the goal.
                let merit = itinerary.goals.first().map_or(0.0, |goal| {
                    let way = goal.way(space, itinerary.guidance.homing, here, hint);
                    way.direction.dot(inward) + 4.0 * f64::from(goal.is_reachable_from(place))
                });
                Some((merit, Piece { line, inward }))
            });
            sides.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, piece)| piece)
        });
        let pieces: Vec<Piece> = pieces.collect();
        let level = domain.level_of(sheet);
        (!pieces.is_empty()).then(|| Self { pieces, source: source.clone(), sheet, level })
    }

    /// A point of the gate.
    pub(crate) fn middle(&self) -> Spot {
        self.pieces[self.pieces.len() / 2].line.at(0.5).flushed().on(self.level)
    }

    /// How many may have come in by `time`.
    pub(crate) fn allowance(&self, time: f64) -> u64 {
        let due = match self.source.entry {
            Entry::Rate(rate) => (rate * time * (1.0 + 1e-12)) as u64 + 1,
            _ => u64::MAX,
        };
        due.min(self.limit())
    }

    pub(crate) fn limit(&self) -> u64 {
        self.source.limit.unwrap_or(u64::MAX)
    }

    /// The position and heading of up to `most` newcomers, each placed after those before it.
    /// The `agents` are those on its sheet.
    pub(crate) fn admit(
        &self,
        domain: &Domain,
        falloff: f64,
        agents: impl Iterator<Item = Bystander>,
        most: u64,
        random: &mut Random,
    ) -> Vec<(Spot, f64)> {
        let Some(domain) = domain.sheet(self.sheet) else { return Vec::new() };
        let ends = self.pieces.iter().flat_map(|piece| [piece.line.from, piece.line.to]);
        // Further off, nobody changes a place's weight.
        let near = Bounds::around(ends)
            .map(|bounds| bounds.padded(falloff.max(2.0 * self.source.spacing)));
        let near_gate = agents.filter(|&(at, _)| near.is_some_and(|near| near.contains(at)));

        let mut gaps: Vec<Gap> =
            self.pieces.iter().map(|&piece| Gap { piece, nearest: None }).collect();
        near_gate.for_each(|bystander| self.make_way(domain, &mut gaps, bystander));
        let mut newcomers = Vec::new();
        while (newcomers.len() as u64) < most {
            let weights: Vec<f64> = gaps
                .iter()
                .map(|gap| gap.piece.line.length() * self.weight(gap, falloff))
                .collect();
            let mut remaining = random.fraction() * weights.iter().sum::<f64>();
            let Some(chosen) = weights.iter().position(|weight| {
                remaining -= weight;
                remaining < 0.0
            }) else {
                break;
            };
            let Piece { line, inward } = gaps[chosen].piece;
            let position = line.at(random.fraction()).flushed();
            let heading = angle_of(inward)
                + match self.source.entry {
                    Entry::Uniform | Entry::Article => PI * (random.fraction() - 0.5),
                    Entry::Thesis | Entry::Rate(_) => 0.0,
                };
            gaps.remove(chosen);
            if domain.contains(position) {
                newcomers.push((position.on(self.level), heading));
                self.make_way(domain, &mut gaps, (position, direction_at(heading)));
            }
        }
        newcomers
    }

    /// Shortens the gaps to what is a spacing away from somebody who sees them.
    fn make_way(&self, domain: &Domain, gaps: &mut Vec<Gap>, bystander: Bystander) {
        let (position, spacing) = (bystander.0, self.source.spacing);
        gaps.retain_mut(|gap| {
            let line = gap.piece.line;
            let middle = line.at(0.5).flushed();
            let is_nearer = gap
                .nearest
                .is_none_or(|(other, _)| position.distance(middle) < other.distance(middle));
            let is_within = line.nearest(position).distance(position) < spacing;
            if !(is_nearer || is_within) || !domain.is_clear(Segment::new(position, middle)) {
                return true;
            }
            gap.nearest = if is_nearer { Some(bystander) } else { gap.nearest };
            if !is_within {
                return true;
            }
            let (along, length) = (line.vector().unit_or_zero(), line.length());
            let (foot, height) =
                ((position - line.from).dot(along), (position - line.from).cross(along));
            let half_chord = (spacing * spacing - height * height).max(0.0).sqrt();
            // A disc that only nicks the middle of so short a piece costs the lesser end too.
            let (before, after) = (foot - half_chord, length - foot - half_chord);
            gap.piece.line = if before > after {
                Segment::new(line.from, line.from + along * before)
            } else {
                Segment::new(line.to - along * after, line.to)
            };
            before.max(after) > 0.0
        });
    }

    fn weight(&self, gap: &Gap, falloff: f64) -> f64 {
        let Some((position, heading)) = gap.nearest else { return 1.0 };
        let distance = position.distance(gap.piece.line.at(0.5));
        match self.source.entry {
            Entry::Uniform | Entry::Rate(_) => 1.0,
            // 1 − σ(s) is σ(1 − s), which keeps its digits where it is tiny.
            Entry::Article => transition((2.0 - distance / self.source.spacing).max(0.0)),
            Entry::Thesis => {
                let angle = angle_between(-gap.piece.inward, heading);
                1.0 - transition(distance / falloff) * Curves::default().alignment_weight(angle)
            }
        }
    }
}

/// What is free of a piece, and who is nearest to it.
struct Gap {
    piece: Piece,
    nearest: Option<Bystander>,
}
