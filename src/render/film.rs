use crate::geometry::{Point, Spot, angle_of};
use crate::observe::Frame;

const MOST_STILLS: usize = 2000;
const MOST_DOTS: usize = 800_000;
const MOST_DOTS_A_STILL: usize = 50_000;

/// An even sample of a run's frames, in memory that does not grow with the run.
#[derive(Default)]
pub(crate) struct Film {
    pub(super) stills: Vec<Still>,
    /// One frame in two to this power is kept.
    halvings: u32,
    /// How many frames there were.
    pub(super) frames: u64,
    dots: usize,
    /// Whether some frame had too many people to keep them all.
    pub(super) lacks_people: bool,
}

pub(super) struct Still {
    pub(super) time: f64,
    pub(super) dots: Vec<Dot>,
}

#[derive(Clone, Copy)]
pub(super) struct Dot {
    pub(super) id: u64,
    pub(super) position: Point,
    /// NaN if it is not known.
    pub(super) speed: f32,
    pub(super) level: u16,
    pub(super) group: u16,
    /// In 256ths of a turn.
    pub(super) heading: u8,
}

impl Dot {
    pub(super) fn spot(&self) -> Spot {
        self.position.on(self.level.into())
    }
}

impl Film {
    pub(crate) fn add(&mut self, frame: &Frame) {
        let is_due = |film: &Self| film.frames.is_multiple_of(1 << film.halvings);
        let is_full = self.stills.len() >= MOST_STILLS
            || self.dots + frame.ids.len().min(MOST_DOTS_A_STILL) > MOST_DOTS;
        if is_due(self) && is_full {
            self.stills = std::mem::take(&mut self.stills).into_iter().step_by(2).collect();
            self.dots = self.stills.iter().map(|still| still.dots.len()).sum();
            self.halvings += 1;
        }
        if is_due(self) {
            self.keep(frame);
        }
        self.frames += 1;
    }

    /// Keeps the last frame, whether or not it was due.
    pub(crate) fn end_with(&mut self, frame: &Frame) {
        if self.stills.last().is_none_or(|last| last.time < frame.time) {
            self.keep(frame);
        }
    }

    fn keep(&mut self, frame: &Frame) {
        // By a hash of the id, so that the same people are shown from frame to frame.
        let stride = frame.ids.len().div_ceil(MOST_DOTS_A_STILL).next_power_of_two() as u64;
        let shown = frame
            .ids
            .iter()
            .zip(&frame.people)
            .filter(|&(&id, _)| crate::domain::scramble(id) & (stride - 1) == 0);
        let dots = shown.map(|(&id, person)| Dot {
            id,
            position: person.position,
            speed: person.velocity.map_or(f32::NAN, |velocity| velocity.length() as f32),
            level: person.level as u16,
            group: person.group as u16,
            heading: (angle_of(person.heading.unwrap_or_default()) * 256.0 / std::f64::consts::TAU)
                .round() as i32 as u8,
        });
        let dots: Vec<Dot> = dots.collect();
        self.lacks_people |= stride > 1;
        self.dots += dots.len();
        self.stills.push(Still { time: frame.time, dots });
    }

    pub(super) fn dots(&self) -> impl Iterator<Item = &Dot> {
        self.stills.iter().flat_map(|still| &still.dots)
    }
}
