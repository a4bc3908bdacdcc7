//! What tells the hallway's regimes apart. The tests use this too.

use std::f64::consts::TAU;

use ddn::Point;
use ddn::vtp::{Agent, Simulation};

const WIDTH: f64 = 12.0;
const LENGTH: u32 = 60;
/// The steps before the first look, and between two looks.
const SETTLING: u64 = 700;
const BETWEEN_LOOKS: u64 = 20;
/// Streams that flow have a polarization of about 0.9, and jammed ones of much less.
pub const FLOWING: f64 = 0.8;
/// In a mill, each of these sectors goes round its middle with at least this share of its speed.
const SECTORS: usize = 8;
const MILLING: f64 = 0.75;
const MILL_RADIUS: f64 = 4.5;

/// What a run showed at each look.
#[derive(Default)]
pub struct Signs {
    interfaces: Vec<usize>,
    has_mill: Vec<bool>,
    polarizations: Vec<f64>,
}

impl Signs {
    /// Runs to the end.
    pub fn of(simulation: &mut Simulation) -> Self {
        let mut signs = Self::default();
        while !simulation.is_finished() {
            simulation.step();
            if simulation.steps() >= SETTLING && simulation.steps().is_multiple_of(BETWEEN_LOOKS) {
                signs.interfaces.push(interfaces(simulation.agents()));
                signs.has_mill.push(has_mill(simulation.agents()));
                signs.polarizations.extend(simulation.observe().group_polarization);
            }
        }
        signs
    }

    /// The share of the looks at which this many interfaces ran along the hallway.
    pub fn share_with(&self, interfaces: usize) -> f64 {
        let looks = self.interfaces.iter().filter(|&&seen| seen == interfaces);
        looks.count() as f64 / self.interfaces.len() as f64
    }

    /// How often the hallway had a mill, and at the next look had none.
    pub fn collapses(&self) -> usize {
        self.has_mill.windows(2).filter(|looks| looks[0] && !looks[1]).count()
    }

    pub fn polarization(&self) -> f64 {
        self.polarizations.iter().sum::<f64>() / self.polarizations.len() as f64
    }

    /// Whether it is regime V, VI and VII. A clog with a slanted front has one interface too.
    pub fn regimes(&self) -> [bool; 3] {
        let is_two_phase = self.share_with(1) > 0.5 && self.polarization() > FLOWING;
        [is_two_phase, self.share_with(2) > 0.5, self.collapses() > 0]
    }
}

/// How often the stream changes from one side wall to the other: the median over cuts across the
/// hallway. It is 0 where each stream has clogged its own end, and 4 or more among lanes.
fn interfaces(agents: &[Agent]) -> usize {
    let mut changes = Vec::from_iter((5..LENGTH).step_by(5).map(|x| {
        let streams = Vec::from_iter((0..24).filter_map(|part| {
            let place = Point::new(x.into(), WIDTH * (f64::from(part) + 0.5) / 24.0);
            let distance = |agent: &&Agent| agent.position().distance(place);
            agents.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).map(Agent::group)
        }));
        streams.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }));
    changes.sort_unstable();
    changes[changes.len() / 2]
}

/// Whether the agents circle some point, on all sides of it. Their angular momentum would not tell,
/// since two streams that slide along each other have much of that.
fn has_mill(agents: &[Agent]) -> bool {
    let mut middles = (3..=LENGTH - 3).flat_map(|x| (3..=9).map(move |y| [x, y].map(f64::from)));
    middles.any(|middle| {
        let (mut turning, mut most) = ([0.0; SECTORS], [0.0; SECTORS]);
        for agent in agents {
            let (lever, velocity) = (agent.position() - Point::from(middle), agent.velocity());
            if lever.length() < MILL_RADIUS {
                let turns = libm::atan2(lever.y, lever.x) / TAU + 1.0;
                let sector = (turns * SECTORS as f64).round() as usize % SECTORS;
                turning[sector] += lever.x * velocity.y - lever.y * velocity.x;
                most[sector] += lever.length() * velocity.length();
            }
        }
        let circles = |way: f64| (0..SECTORS).all(|it| way * turning[it] > MILLING * most[it]);
        circles(1.0) || circles(-1.0)
    })
}
