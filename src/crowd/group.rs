use super::Model;
use crate::geometry::{Point, Shape, Spot};
use crate::journey::{Arrival, Exit, ExitChoice, Source, Stage, Task, Timing};

/// Agents that share a way of entering, a destination and a model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Group {
    /// For messages, columns and legends. None means its number.
    pub name: Option<String>,
    /// Who is there at the start.
    pub members: Members,
    /// Which way they face at the start.
    pub heading: Heading,
    /// The most, in radians, by which each of those headings is turned at random.
    pub heading_spread: f64,
    /// Where more come in.
    pub source: Option<Source>,
    /// Who else comes in, one by one.
    pub arrivals: Vec<Arrival>,
    /// The standard deviation of their free speeds, which are normal about the model's.
    pub speed_sd: f64,
    /// The least and the most free speed. None means 3.25 deviations either way, and at least a
    /// tenth of the mean.
    pub speed_range: Option<[f64; 2]>,
    /// Each stands still at first, for a time uniform between these.
    pub delay: [f64; 2],
    /// The distribution of that time, in place of `delay`.
    pub delay_timing: Option<Timing>,
    /// The least and the most who walk, wait and choose together, at the pace of the slowest. Those
    /// who are placed or come in one after the other form a party.
    pub party: [usize; 2],
    /// What they visit, in order, before they make for an exit or the target. A lone point counts
    /// as visited from two falloffs away.
    pub waypoints: Vec<Shape>,
    /// Where they go after those: queues, waiting areas, and further waypoints.
    pub stages: Vec<Stage>,
    /// Where they leave.
    pub exits: Vec<Exit>,
    /// Which of the exits each makes for.
    pub exit_choice: ExitChoice,
    /// What attracts them, and removes nobody. It takes the exits' place in homing.
    pub target: Option<Shape>,
    /// Their own parameters. None means the scenario's.
    pub model: Option<Model>,
}

impl Group {
    /// A group placed at random anywhere.
    pub fn random(count: usize) -> Self {
        Self::new(Members::Random { count, region: None })
    }

    /// A group placed at random in the walkable part of `region`.
    pub fn random_in(count: usize, region: impl Into<Shape>) -> Self {
        Self::new(Members::Random { count, region: Some(region.into()) })
    }

    /// A group of this many agents a unit of walkable area, in `region` or else anywhere.
    pub fn with_density(density: f64, region: Option<Shape>) -> Self {
        Self::new(Members::Dense { density, region })
    }

    /// A group that starts as listed.
    pub fn at(starts: impl IntoIterator<Item = impl Into<Start>>) -> Self {
        Self::new(Members::Listed(starts.into_iter().map(Into::into).collect()))
    }

    /// The waypoints and the stages.
    pub(crate) fn all_stages(&self) -> Vec<Stage> {
        let visits = self.waypoints.iter().map(|shape| Stage::new([shape.clone()], Task::Visit));
        visits.chain(self.stages.iter().cloned()).collect()
    }

    pub(crate) fn delay_timing(&self) -> Timing {
        self.delay_timing.unwrap_or(Timing::Uniform(self.delay))
    }

    fn new(members: Members) -> Self {
        Self {
            name: None,
            members,
            heading: Heading::Random,
            heading_spread: 0.0,
            source: None,
            arrivals: Vec::new(),
            speed_sd: 0.0,
            speed_range: None,
            delay: [0.0; 2],
            delay_timing: None,
            party: [1; 2],
            waypoints: Vec::new(),
            stages: Vec::new(),
            exits: Vec::new(),
            exit_choice: ExitChoice::Any,
            target: None,
            model: None,
        }
    }
}

/// A group's agents at the start.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Members {
    /// Uniformly at random, the model's `spacing` apart.
    #[non_exhaustive]
    Random {
        /// How many.
        count: usize,
        /// Where. None means anywhere; in the plane, a square of area L² / 2 an agent.
        region: Option<Shape>,
    },
    /// The same, as many as the walkable area takes at a density.
    #[non_exhaustive]
    Dense {
        /// Agents a unit of area.
        density: f64,
        /// Where. None means anywhere.
        region: Option<Shape>,
    },
    /// One by one.
    Listed(Vec<Start>),
}

impl Members {
    pub(crate) fn region(&self) -> Option<&Shape> {
        match self {
            Self::Random { region, .. } | Self::Dense { region, .. } => region.as_ref(),
            Self::Listed(_) => None,
        }
    }

    pub(crate) fn set_region(&mut self, shape: Shape) {
        if let Self::Random { region, .. } | Self::Dense { region, .. } = self {
            *region = Some(shape);
        }
    }
}

/// One agent's start.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Start {
    /// Where it stands.
    pub position: Point,
    /// The index of that place's level.
    pub level: usize,
    /// Its number. None means one that is not in use.
    pub id: Option<u64>,
    /// Which way it faces, in radians. None means as its group does.
    pub heading: Option<f64>,
}

impl Start {
    /// A start at `position`, facing `heading` radians from the x axis.
    pub fn facing(position: impl Into<Spot>, heading: f64) -> Self {
        Self { heading: Some(heading), ..position.into().into() }
    }

    pub(crate) fn spot(&self) -> Spot {
        self.position.on(self.level)
    }
}

impl<P: Into<Spot>> From<P> for Start {
    fn from(position: P) -> Self {
        let Spot { point, level } = position.into();
        Self { position: point, level, id: None, heading: None }
    }
}

/// Which way agents face at the start.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Heading {
    /// Any way.
    Random,
    /// This many radians from the x axis; on the sphere, from east.
    Angle(f64),
    /// Counter-clockwise around this point.
    Around(Point),
}
