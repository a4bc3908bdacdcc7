//! Observables of one frame of a crowd, simulated or recorded.
//!
//! ```
//! use ddn::observe::{Observer, Person};
//! use ddn::vtp::Space;
//!
//! let crowd = [[1.0, 1.0], [3.0, 1.0], [1.0, 3.0], [3.0, 3.0]];
//! let crowd = crowd.map(|position| Person::moving(position, [1.0, 0.0]));
//! let frame = Observer::new(Space::Torus(4.0)).observe(&crowd)?;
//! assert_eq!((frame.polarization, frame.pressure), (Some(1.0), Some(0.25)));
//! # Ok::<(), ddn::NetworkError>(())
//! ```

mod cells;
#[cfg(feature = "cli")]
mod density;
mod frame;
mod motion;
mod queuing;
#[cfg(feature = "cli")]
mod snapshot;

use crate::crowd::{Agent, Simulation};
use crate::domain::{Place, PointFault};
use crate::geometry::{Point, Spot};
use crate::network::{NetworkError, invalid_spots};
use crate::space::{Space, Tessellation, View, Walls};

pub use crate::crowd::Branching;
#[doc(hidden)]
pub use frame::Frame;
pub(crate) use frame::Speedometer;
#[cfg(feature = "cli")]
pub(crate) use snapshot::Snapshot;

/// Somebody in a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Person {
    /// Where they are.
    pub position: Point,
    /// The index of that place's level.
    pub level: usize,
    /// None if it is not known.
    pub velocity: Option<Point>,
    /// The unit vector they face along. None if it is not known.
    pub heading: Option<Point>,
    /// Groups are numbered from 0.
    pub group: u32,
}

impl Person {
    /// Somebody of group 0 of whom only the position is known.
    pub fn at(position: impl Into<Spot>) -> Self {
        let Spot { point, level } = position.into();
        Self { position: point, level, velocity: None, heading: None, group: 0 }
    }

    pub(crate) fn spot(&self) -> Spot {
        self.position.on(self.level)
    }

    /// Somebody of group 0 who faces the way they move.
    pub fn moving(position: impl Into<Spot>, velocity: impl Into<Point>) -> Self {
        let velocity = velocity.into();
        Self { velocity: Some(velocity), heading: velocity.unit(), ..Self::at(position) }
    }
}

impl From<&Agent> for Person {
    fn from(agent: &Agent) -> Self {
        let (velocity, heading) = (Some(agent.velocity()), Some(agent.heading()));
        Self { velocity, heading, group: agent.group, ..Self::at(agent.spot()) }
    }
}

/// What can be said of a frame. A value is none where it does not apply or would be 0 / 0.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Observables {
    /// How many people there are.
    pub agents: usize,
    /// The mean of their speeds.
    pub mean_speed: Option<f64>,
    /// The length of the mean heading.
    pub polarization: Option<f64>,
    /// The thesis's P: the same, weighted by speed.
    pub weighted_polarization: Option<f64>,
    /// The article's S: the mean of the groups' polarizations.
    pub group_polarization: Option<f64>,
    /// Each group that has a heading, in ascending order, with its polarization.
    pub polarization_by_group: Vec<(u32, f64)>,
    /// What the radii and the angular momenta are taken about.
    pub center: Option<Point>,
    /// 1 when all circle the centre the same way.
    pub angular_momentum: Option<f64>,
    /// 1 when all circle the centre, either way.
    pub absolute_angular_momentum: Option<f64>,
    /// The median distance from the centre.
    pub median_radius: Option<f64>,
    /// The least distance from the centre.
    pub inner_radius: Option<f64>,
    /// The Voronoi pressure: the mean of one over a cell's area.
    pub pressure: Option<f64>,
    /// The clustering energy: 1 for a hexagonal lattice, and more for clusters. None in the plane.
    pub energy: Option<f64>,
    /// The length of the cells' sides that lie between different groups.
    pub interface: Option<f64>,
    /// The queuing quality Q. Lower is better; infinite if a group has no lane.
    pub queuing: Option<f64>,
    /// The queuing structure: each lane as the indices of its people, from one end to the other.
    /// If lanes may [branch](Branching), one branch is listed after the other.
    pub lanes: Vec<Vec<usize>>,
    /// The pairs of people who follow each other in those lanes.
    pub lane_links: Vec<[usize; 2]>,
}

/// One person's surroundings.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Surroundings {
    /// The indices of their out-neighbours, in ascending order.
    pub neighbors: Vec<usize>,
    /// The area of their cell, which never reaches through a wall.
    pub area: f64,
}

/// Observes frame after frame in one space, in the same memory.
pub struct Observer {
    tessellation: Tessellation,
    center: Option<Point>,
    branching: Branching,
}

impl Observer {
    /// An observer of crowds in `space`.
    pub fn new(space: impl Into<Space>) -> Self {
        Self {
            tessellation: Tessellation::new(&space.into()),
            center: None,
            branching: Branching::None,
        }
    }

    /// Takes radii and angular momenta about `center`. Otherwise it is the centre of mass; on the
    /// torus, the middle of the square; on the sphere, the north pole.
    #[must_use]
    pub fn about(self, center: impl Into<Point>) -> Self {
        Self { center: Some(center.into()), ..self }
    }

    /// Lets lanes branch.
    #[must_use]
    pub fn with_branching(self, branching: Branching) -> Self {
        Self { branching, ..self }
    }

    /// The observables of a frame.
    ///
    /// # Errors
    /// If somebody is outside the space, on a wall, or on another's spot.
    pub fn observe(&mut self, people: &[Person]) -> Result<Observables, NetworkError> {
        self.tessellate(people)?;
        Ok(self.observables(people))
    }

    /// Of the people last tessellated.
    pub(crate) fn observables(&self, people: &[Person]) -> Observables {
        let place_of = |index: usize| Some(self.walls_of(&people[index])?.1);
        measure(&self.tessellation, people, place_of, self.center, Some(self.branching))
    }

    /// Each person's neighbours and cell.
    ///
    /// # Errors
    /// As [`observe`](Self::observe).
    pub fn surroundings(&mut self, people: &[Person]) -> Result<Vec<Surroundings>, NetworkError> {
        self.tessellate(people)?;
        Ok(self.all_surroundings(people))
    }

    /// Of the people last tessellated.
    pub(crate) fn all_surroundings(&self, people: &[Person]) -> Vec<Surroundings> {
        self.map_views(people, |index, walls, view| {
            let mut neighbors: Vec<usize> =
                view.neighbors.iter().map(|&(other, _)| other as usize).collect();
            neighbors.sort_unstable();
            // On a small torus one can border somebody twice, and even oneself.
            neighbors.dedup();
            neighbors.retain(|&other| other != index);
            Surroundings { neighbors, area: view.area(walls) }
        })
    }

    /// Maps the view of each of the people last tessellated.
    pub(crate) fn map_views<T: Send>(
        &self,
        people: &[Person],
        map: impl Fn(usize, Walls<'_>, &mut View) -> T + Sync,
    ) -> Vec<T> {
        self.tessellation.map_views(|index, view| map(index, self.walls_of(&people[index]), view))
    }

    fn walls_of(&self, person: &Person) -> Walls<'_> {
        let domain = self.tessellation.space().domain()?;
        Some((domain, domain.place(person.spot()).ok()?))
    }

    pub(crate) fn tessellate(&mut self, people: &[Person]) -> Result<(), NetworkError> {
        let space = self.tessellation.space();
        let refuse = |index: usize, fault| NetworkError::InvalidPoint {
            index,
            at: people[index].position,
            fault,
        };
        let admitted = people.iter().enumerate().map(|(index, person)| {
            let admitted = space
                .check()
                .map_err(|_| PointFault::Outside)
                .and_then(|()| space.admit(person.spot()));
            admitted.map_err(|fault| refuse(index, fault))
        });
        let positions = admitted.collect::<Result<Vec<Point>, _>>()?;
        if let Some(building) = space.domain().filter(|it| it.surface().is_some()).cloned() {
            let spots = Vec::from_iter(people.iter().map(Person::spot));
            let places = Vec::from_iter(spots.iter().filter_map(|&spot| building.place(spot).ok()));
            let fault = || invalid_spots(&building, &spots).first().copied();
            return match self.tessellation.rebuild_at(&places).err().and_then(|_| fault()) {
                Some((index, fault)) => Err(refuse(index, fault)),
                None => Ok(()),
            };
        }
        if self.tessellation.rebuild(&positions).is_ok() {
            return Ok(());
        }
        // Points with different coordinates can coincide too, so the nearest pair is the answer.
        let mut order: Vec<usize> = (0..positions.len()).collect();
        order.sort_by(|&a, &b| {
            positions[a]
                .y
                .total_cmp(&positions[b].y)
                .then(positions[a].x.total_cmp(&positions[b].x))
        });
        let gap = |pair: &&[usize]| {
            self.tessellation.space().offset(positions[pair[0]], positions[pair[1]]).length()
        };
        let pair = order.windows(2).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(&[0, 0]);
        Err(refuse(pair[0].max(pair[1]), PointFault::Repeated { first: pair[0].min(pair[1]) }))
    }
}

impl std::fmt::Debug for Observer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Observer")
            .field("space", self.tessellation.space())
            .finish_non_exhaustive()
    }
}

impl Simulation {
    /// The observables of the present frame. The next step reuses its network. Lanes are sought
    /// only where there are several groups or a source.
    pub fn observe(&mut self) -> Observables {
        self.tessellate();
        self.observe_people(&self.agents().iter().map(Person::from).collect::<Vec<_>>())
    }

    /// The same, where the simulation is tessellated and its agents are at hand as people.
    pub(crate) fn observe_people(&self, people: &[Person]) -> Observables {
        let (place_of, scenario) = (|index: usize| self.viewpoint(index), self.scenario());
        measure(
            self.tessellation(),
            people,
            place_of,
            scenario.output.center,
            scenario.lane_search(),
        )
    }
}

fn measure(
    tessellation: &Tessellation,
    people: &[Person],
    place_of: impl Fn(usize) -> Option<Place> + Sync,
    center: Option<Point>,
    lanes: Option<Branching>,
) -> Observables {
    let mut observables = Observables { agents: people.len(), ..Observables::default() };
    if !people.is_empty() {
        motion::measure(tessellation.space(), people, center, &mut observables);
        let links =
            cells::measure(tessellation, people, place_of, lanes.is_some(), &mut observables);
        if let Some(branching) = lanes.filter(|_| people.iter().any(|it| it.heading.is_some())) {
            queuing::measure(people, links, branching, &mut observables);
        }
    }
    observables
}

/// An observable that is one number, as tables and plots know it.
#[doc(hidden)]
pub type Column = (&'static str, fn(&Observables) -> Option<f64>);

#[doc(hidden)]
pub const COLUMNS: &[Column] = &[
    ("agents", |frame| Some(frame.agents as f64)),
    ("mean_speed", |frame| frame.mean_speed),
    ("polarization", |frame| frame.polarization),
    ("weighted_polarization", |frame| frame.weighted_polarization),
    ("group_polarization", |frame| frame.group_polarization),
    ("angular_momentum", |frame| frame.angular_momentum),
    ("absolute_angular_momentum", |frame| frame.absolute_angular_momentum),
    ("center_x", |frame| frame.center.map(|center| center.x)),
    ("center_y", |frame| frame.center.map(|center| center.y)),
    ("median_radius", |frame| frame.median_radius),
    ("inner_radius", |frame| frame.inner_radius),
    ("pressure", |frame| frame.pressure),
    ("energy", |frame| frame.energy),
    ("interface", |frame| frame.interface),
    ("queuing", |frame| frame.queuing),
];
