use super::ScenarioError;
use crate::journey::{Guidance, Homing};
use crate::pedestrian::Walker;
use crate::pedestrian::amended::Terms;
use crate::vtp::curves::Curves;
use crate::vtp::rule::{Repulsion, Rule, SpeedRule};

/// The parameters of the rule. Start from a preset and change what you need.
///
/// ```
/// let mut model = ddn::vtp::Model::paper();
/// model.alignment = 3.0;
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// The rule by which people walk. None means the published rule, with whatever terms the fields
    /// from `body` to `keeps_pace` add to it.
    ///
    /// The walker has no use for `speed_rule`, the falloffs, alignment, `gain`, `repulsion`,
    /// `curves` and those terms, `body` aside. So that no change is lost, a model in which any of these differs
    /// from the `pedestrian` preset steers as if this were none.
    pub walker: Option<Walker>,
    /// What measures the space ahead.
    pub speed_rule: SpeedRule,
    /// L: the distance within which agents repel.
    pub falloff: f64,
    /// The distance within which walls repel. None means the same as `falloff`.
    pub wall_falloff: Option<f64>,
    /// ν: the weight of alignment, against 1 for repulsion and homing together.
    pub alignment: f64,
    /// The speed of an agent with nothing in its way.
    pub speed: f64,
    /// The length of a step in time. All groups use the scenario's.
    pub dt: f64,
    /// Multiplies the space ahead before it sets the speed.
    pub gain: f64,
    /// How the way to the target is found among walls.
    pub homing: Homing,
    /// How far geodesic paths keep from walls; they avoid gaps narrower than twice this. None
    /// means half of `falloff` or 1.25 times `wall_falloff`, whichever is less.
    pub clearance: Option<f64>,
    /// Who counts as a neighbour.
    pub neighbors: Neighbors,
    /// Whether distant neighbours attract.
    pub repulsion: Repulsion,
    /// The shapes of repulsion, alignment and speed. A scenario file cannot set them.
    pub curves: Curves,
    /// p: alignment looks this many steps out along the network.
    pub alignment_hops: u32,
    /// q: only agents within this many steps of a cell that touches the target know of it. None
    /// means all do.
    pub awareness_hops: Option<u32>,
    /// The radius of a body. The space ahead is measured in the cell shrunk by this much, and
    /// an agent with a body is still in the way for a moment after it has left.
    pub body: f64,
    /// How widely an agent that is held up may round a corner. With 0, a crowd queues for the inner
    /// corner of every bend.
    pub berth: f64,
    /// How strongly an agent turns towards the side with fewer people.
    pub spreading: f64,
    /// How strongly it turns aside, by choice to the right, for those who come towards it or stand.
    pub passing: f64,
    /// An agent minds those behind it less: with 0.35, somebody 1 m away who has further to go to
    /// the same goal repels it as if from 1.35 m. So of two at a narrow door, the first goes on.
    pub precedence: f64,
    /// The share by which an agent takes up the greater speed of the one ahead. A queue then leaves
    /// a door faster than a crowd of its density walks along a corridor.
    pub following: f64,
    /// The share of its homing that an agent who stands gives up against repulsion. With 0, a queue
    /// keeps pressing, and packs twice as densely as people do.
    pub reserve: f64,
    /// Whether alignment counts in the divisor only as far as there are neighbours to align with.
    /// As published it counts in full, which slows a lone agent to 1 / (1 + ν) of its speed.
    pub keeps_pace: bool,
    /// A run ends when, for this long, nobody has come nearer to an exit. Infinity means never.
    /// All groups use the scenario's.
    pub patience: f64,
    /// The most, in radians, by which a step's direction is turned at random.
    pub noise: f64,
    /// The least distance between agents placed at random.
    pub spacing: f64,
    /// Whether `walker` is none only because a file has a key that the walker lacks.
    pub(crate) has_lost_walker: bool,
}

/// Who counts as an agent's neighbour among walls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Neighbors {
    /// Its out-neighbours in the network.
    Ddn,
    /// Only those of them whose bisector bounds its DDN* cell.
    Cell,
}

impl Model {
    /// The published equations, with every scale 1 and no alignment.
    pub fn paper() -> Self {
        Self {
            walker: None,
            speed_rule: SpeedRule::Distance,
            falloff: 1.0,
            wall_falloff: None,
            alignment: 0.0,
            speed: 1.0,
            dt: 1.0,
            gain: 1.0,
            homing: Homing::Straight,
            clearance: None,
            neighbors: Neighbors::Ddn,
            repulsion: Repulsion::Claustrophobic,
            curves: Curves::default(),
            alignment_hops: 1,
            awareness_hops: None,
            body: 0.0,
            berth: 0.0,
            spreading: 0.0,
            passing: 0.0,
            precedence: 0.0,
            following: 0.0,
            reserve: 0.0,
            keeps_pace: false,
            patience: f64::INFINITY,
            noise: 0.0,
            spacing: 0.0,
            has_lost_walker: false,
        }
    }

    /// People on foot, in metres and seconds.
    pub fn pedestrian() -> Self {
        Self { walker: Some(Walker::default()), homing: Homing::Quickest, ..Self::amended() }
    }

    /// The `pedestrian` preset of format 1.
    pub(crate) fn amended() -> Self {
        Self {
            falloff: 0.55,
            wall_falloff: Some(0.16),
            speed: 1.34,
            dt: 0.05,
            homing: Homing::Geodesic,
            body: 0.155,
            gain: 1.86,
            berth: 8.0,
            spreading: 1.1,
            passing: 1.6,
            precedence: 0.35,
            following: 0.49,
            reserve: 0.6,
            keeps_pace: true,
            patience: 60.0,
            noise: 0.06,
            spacing: 0.3,
            ..Self::paper()
        }
    }

    /// Only a model with bodies is known to be in metres and seconds.
    pub(crate) fn is_of_people(&self) -> bool {
        self.body > 0.0
    }

    #[inline]
    pub(crate) fn wall_falloff(&self) -> f64 {
        self.wall_falloff.unwrap_or(self.falloff)
    }

    pub(crate) fn clearance(&self) -> f64 {
        self.clearance.unwrap_or((1.25 * self.wall_falloff()).min(self.falloff / 2.0))
    }

    /// How far from a wall an exit or a source may be drawn and still be on it.
    pub(crate) fn tolerance(&self) -> f64 {
        0.01 * self.wall_falloff()
    }

    /// The walker, unless a parameter was changed that only the published rule heeds.
    pub(crate) fn walker_in_use(&self) -> Option<&Walker> {
        let preset = Self::amended();
        let unshared = |terms: Terms| Terms {
            body: 0.0,
            noise: 0.0,
            minds_posts: false,
            queues_at_exit: false,
            ..terms
        };
        let is_preset =
            self.rule() == preset.rule() && unshared(self.terms()) == unshared(preset.terms());
        self.walker.as_ref().filter(|_| is_preset)
    }

    /// Whether the walker was to steer, and another parameter keeps it from that.
    pub(super) fn overrules_walker(&self) -> bool {
        (self.walker.is_some() || self.has_lost_walker) && self.walker_in_use().is_none()
    }

    pub(super) fn rule(&self) -> Rule {
        let Self { speed_rule, falloff, alignment, alignment_hops, gain, repulsion, .. } = *self;
        let (wall_falloff, curves) = (self.wall_falloff(), self.curves.clone());
        Rule {
            speed_rule,
            falloff,
            wall_falloff,
            alignment,
            alignment_hops,
            gain,
            repulsion,
            curves,
        }
    }

    pub(super) fn terms(&self) -> Terms {
        Terms {
            body: self.body,
            berth: self.berth,
            spreading: self.spreading,
            passing: self.passing,
            precedence: self.precedence,
            following: self.following,
            reserve: self.reserve,
            keeps_pace: self.keeps_pace,
            noise: self.noise,
            minds_posts: self.treats_exits_as_doors(),
            queues_at_exit: self.treats_exits_as_doors(),
        }
    }

    /// Whether an exit has posts and a far side. Published agents are points, and just vanish.
    pub(super) fn treats_exits_as_doors(&self) -> bool {
        self.body > 0.0
    }

    pub(super) fn guidance(&self) -> Guidance {
        let is_walker = self.walker_in_use().is_some();
        Guidance {
            homing: self.homing,
            clearance: self.clearance(),
            tolerance: self.tolerance(),
            falloff: self.falloff,
            // Were it less, those who crowd round a waypoint would shut in those who leave it.
            waypoint_reach: if is_walker { self.falloff } else { self.wall_falloff() },
            keeps_lane: is_walker,
            heeds_floor: false,
            speed: self.speed,
        }
    }

    /// How far an agent keeps from a door that it may not pass.
    pub(super) fn door_distance(&self) -> f64 {
        if self.body > 0.0 { self.body } else { self.clearance() }
    }

    /// `table` is the scenario table that errors name.
    pub(crate) fn check(&self, table: &str) -> Result<(), ScenarioError> {
        let mut copy = self.clone();
        let check =
            |key: &str, allowed: Allowed, value| allowed.check(&format!("{table}.{key}"), value);
        NUMBERS
            .iter()
            .try_for_each(|number| check(number.key, number.allowed, *(number.field)(&mut copy)))?;
        for (key, value) in copy.walker.iter_mut().flat_map(Walker::fields) {
            let [least, most] = Walker::range_of(key);
            check(&format!("walker.{key}"), Allowed(least, most), *value)?;
        }
        check("wall_falloff", Allowed::POSITIVE, self.wall_falloff())?;
        check("clearance", Allowed::POSITIVE, self.clearance())?;
        check("alignment_hops", Allowed(1.0, 100.0), f64::from(self.alignment_hops))?;
        self.check_curves(table)
    }

    fn check_curves(&self, table: &str) -> Result<(), ScenarioError> {
        if let Some((name, problem)) = self.curves.fault() {
            return Err(ScenarioError::invalid(format!("{table}.curves.{name}"), problem));
        }
        if self.curves.own_transition().is_some() && self.repulsion == Repulsion::Autophobic {
            let problem = "is autophobic, which a transition of your own would overrule; \
                           make it claustrophobic, and let the transition fall below 0";
            return Err(ScenarioError::invalid(format!("{table}.repulsion"), problem));
        }
        Ok(())
    }
}

/// A closed range of values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowed(pub(crate) f64, pub(crate) f64);

impl Allowed {
    pub(crate) const POSITIVE: Self = Self(1e-9, 1e9);
    pub(crate) const NOT_NEGATIVE: Self = Self(0.0, 1e9);

    pub(crate) fn check(self, key: &str, value: f64) -> Result<(), ScenarioError> {
        let Self(least, most) = self;
        if (least..=most).contains(&value) {
            return Ok(());
        }
        Err(ScenarioError::OutOfRange { key: key.to_owned(), value, least, most })
    }
}

/// A plain number of the model, as checks and scenario files know it.
pub(crate) struct Number {
    pub(crate) key: &'static str,
    pub(crate) allowed: Allowed,
    pub(crate) field: fn(&mut Model) -> &mut f64,
}

pub(crate) const NUMBERS: &[Number] = &[
    Number { key: "falloff", allowed: Allowed::POSITIVE, field: |model| &mut model.falloff },
    Number {
        key: "alignment",
        allowed: Allowed::NOT_NEGATIVE,
        field: |model| &mut model.alignment,
    },
    Number { key: "speed", allowed: Allowed::NOT_NEGATIVE, field: |model| &mut model.speed },
    Number { key: "dt", allowed: Allowed::POSITIVE, field: |model| &mut model.dt },
    Number { key: "gain", allowed: Allowed::POSITIVE, field: |model| &mut model.gain },
    Number { key: "body", allowed: Allowed::NOT_NEGATIVE, field: |model| &mut model.body },
    Number { key: "berth", allowed: Allowed::NOT_NEGATIVE, field: |model| &mut model.berth },
    Number { key: "passing", allowed: Allowed::NOT_NEGATIVE, field: |model| &mut model.passing },
    Number {
        key: "patience",
        allowed: Allowed(1e-9, f64::INFINITY),
        field: |model| &mut model.patience,
    },
    Number {
        key: "precedence",
        allowed: Allowed::NOT_NEGATIVE,
        field: |model| &mut model.precedence,
    },
    Number { key: "following", allowed: Allowed(0.0, 1.0), field: |model| &mut model.following },
    Number { key: "reserve", allowed: Allowed(0.0, 0.99), field: |model| &mut model.reserve },
    Number {
        key: "spreading",
        allowed: Allowed::NOT_NEGATIVE,
        field: |model| &mut model.spreading,
    },
    Number {
        key: "noise",
        allowed: Allowed(0.0, std::f64::consts::PI),
        field: |model| &mut model.noise,
    },
    Number { key: "spacing", allowed: Allowed::NOT_NEGATIVE, field: |model| &mut model.spacing },
];
