use super::{Area, Barrier, Group, Model};
use crate::geometry::{Point, Shape};
use crate::journey::{Door, Task};
use crate::routing::Zone;
use crate::space::Space;

/// All that defines a run. The same scenario gives the same run, on any number of threads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scenario {
    /// Where the agents move.
    pub space: Space,
    /// Fixes every random choice.
    pub seed: u64,
    /// When the run ends, unless all have left sooner.
    pub end: End,
    /// The parameters of groups that have none of their own.
    pub model: Model,
    /// The agents.
    pub groups: Vec<Group>,
    /// Where crossings are counted.
    pub lines: Vec<Line>,
    /// Where agents are held back.
    pub doors: Vec<Door>,
    /// Where they walk at another speed.
    pub zones: Vec<Zone>,
    /// What stops only movement, or only sight.
    pub barriers: Vec<Barrier>,
    /// Where density and speed are measured.
    pub areas: Vec<Area>,
    /// What a run folder records.
    pub output: Output,
    /// Whether exits, waypoints and lines are taken exactly as drawn. If not, each is checked against
    /// the walls: a near miss is put right with a [note](super::Simulation::notes), and one that
    /// nobody can reach is refused.
    pub as_drawn: bool,
}

/// A measurement line. It hinders nobody.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// For the summary.
    pub name: String,
    /// Its two ends.
    pub ends: [Point; 2],
    /// The index of its level.
    pub level: usize,
}

impl Line {
    /// The line with this name between these ends.
    pub fn new(name: impl Into<String>, from: impl Into<Point>, to: impl Into<Point>) -> Self {
        Self { name: name.into(), ends: [from.into(), to.into()], level: 0 }
    }
}

pub(crate) struct QueueLine {
    pub(crate) name: String,
    pub(crate) shape: Shape,
    /// The first that has it.
    pub(super) group: usize,
}

/// When a run ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum End {
    /// After this much model time.
    Duration(f64),
    /// After this many steps.
    Steps(u64),
}

impl End {
    pub(crate) fn steps(self, dt: f64) -> u64 {
        match self {
            Self::Steps(steps) => steps,
            // The allowance keeps 0.3 / 0.1 from becoming four steps.
            Self::Duration(duration) => (duration / dt * (1.0 - 1e-12)).ceil() as u64,
        }
    }
}

/// What a run folder records.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Output {
    /// Steps a recorded frame; 0 records none.
    pub every: u64,
    /// What radii and angular momenta are taken about. None means the centre of mass; on the torus,
    /// the middle of the square; on the sphere, the north pole.
    pub center: Option<Point>,
    /// Whether the lanes that are measured and drawn may branch.
    pub branching: Branching,
    /// Whether the trajectory is also written in JuPedSim's SQLite format.
    pub sqlite: bool,
    /// Whether an animated GIF is drawn.
    pub animation: bool,
}

impl Output {
    pub(crate) const USUAL: Self = Self {
        every: 1,
        center: None,
        branching: Branching::None,
        sqlite: false,
        animation: false,
    };
}

/// Whether a lane may branch. A link between two people weighs as much as the mean angle between
/// their headings and the line through them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Branching {
    /// The heaviest links are cut until nobody has more than two.
    #[default]
    None,
    /// The same, but a link of at most this many radians is never cut.
    Within(f64),
    /// As `Within`, with the angle that gives the lowest Q, for each group and frame.
    Best,
}

impl Scenario {
    /// The most agents at one time.
    pub const MAX_AGENTS: usize = 5_000_000;

    /// A scenario with no groups yet, seed 1 and a duration of 600.
    pub fn new(space: impl Into<Space>, model: Model) -> Self {
        Self {
            space: space.into(),
            seed: 1,
            end: End::Duration(600.0),
            model,
            groups: Vec::new(),
            lines: Vec::new(),
            doors: Vec::new(),
            zones: Vec::new(),
            barriers: Vec::new(),
            areas: Vec::new(),
            output: Output::USUAL,
            as_drawn: false,
        }
    }

    /// The most steps the run takes.
    pub fn max_steps(&self) -> u64 {
        self.end.steps(self.model.dt)
    }

    /// A group's name, or else its number.
    pub(crate) fn group_name(&self, index: usize) -> String {
        self.groups[index].name.clone().unwrap_or_else(|| index.to_string())
    }

    /// An exit's name, or else its number among its group's.
    pub(crate) fn exit_name(&self, group: usize, exit: usize) -> String {
        self.groups[group].exits[exit].name.clone().unwrap_or_else(|| exit.to_string())
    }

    pub(crate) fn exit_names(&self, group: usize) -> impl Iterator<Item = String> {
        (0..self.groups[group].exits.len()).map(move |exit| self.exit_name(group, exit))
    }

    /// All that counts crossings: the lines, and then the doors.
    pub(crate) fn counted_lines(&self) -> Vec<Line> {
        let line =
            |door: &Door| Line { name: door.name.clone(), ends: door.ends, level: door.level };
        self.lines.iter().cloned().chain(self.doors.iter().map(line)).collect()
    }

    /// The line of each queue, once however many groups have it.
    pub(crate) fn queue_lines(&self) -> Vec<QueueLine> {
        let mut lines: Vec<QueueLine> = Vec::new();
        for (group, own) in self.groups.iter().enumerate() {
            let stages = own.all_stages().into_iter().enumerate();
            for (index, stage) in stages.filter(|(_, stage)| matches!(stage.task, Task::Serve(_))) {
                let name =
                    stage.name.unwrap_or(format!("group {} stage {index}", self.group_name(group)));
                for (choice, shape) in stage.at.iter().enumerate() {
                    let name =
                        if stage.at.len() > 1 { format!("{name} {choice}") } else { name.clone() };
                    if lines.iter().all(|known| known.shape != *shape) {
                        lines.push(QueueLine { name, shape: shape.clone(), group });
                    }
                }
            }
        }
        lines
    }

    pub(crate) fn has_levels(&self) -> bool {
        self.space.domain().is_some_and(|domain| !domain.levels().is_empty())
    }

    /// The names of the levels; none if there are no levels.
    pub(crate) fn level_names(&self) -> Vec<String> {
        let levels = self.space.domain().into_iter().flat_map(|domain| domain.levels());
        levels.map(|level| level.name.clone()).collect()
    }

    pub(crate) fn group_names(&self) -> Vec<String> {
        (0..self.groups.len()).map(|group| self.group_name(group)).collect()
    }

    /// Whether a time comes at which all have left, or the crowd counts as stalled.
    pub(crate) fn ends_by_itself(&self) -> bool {
        let will_empty = |group: &Group| {
            !group.exits.is_empty()
                && group.source.as_ref().is_none_or(|source| source.limit.is_some())
        };
        self.model.patience.is_finite() && self.groups.iter().all(will_empty)
    }

    /// How to look for lanes; none if that is not worth it.
    pub(crate) fn lane_search(&self) -> Option<Branching> {
        self.has_streams().then_some(self.output.branching)
    }

    /// Whether lanes are worth looking for.
    pub(crate) fn has_streams(&self) -> bool {
        self.groups.len() > 1 || self.groups.iter().any(|group| group.source.is_some())
    }

    /// A group's parameters, with the scenario's time step.
    pub(crate) fn model_of(&self, index: usize) -> Model {
        let own = self.groups[index].model.as_ref().unwrap_or(&self.model);
        Model { dt: self.model.dt, patience: self.model.patience, ..own.clone() }
    }
}
