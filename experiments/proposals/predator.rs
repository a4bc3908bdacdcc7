//! A predator among pillars, and prey that hide behind them. With solid pillars each animal knows
//! its neighbours in the directed Delaunay network. With pillars of glass it knows those in the
//! ordinary Delaunay triangulation, and nothing else differs.

use ddn::cli::experiment::{Folder, refusal};
use ddn::io::Error;
use ddn::observe::{Observer, Person, Surroundings};
use ddn::render::{Color, Figure, Panel};
use ddn::sweep::side_by_side;
use ddn::vtp::{
    Barrier, Blocks, Curves, Destination, End, Group, Homing, Model, Scenario, Simulation,
};
use ddn::{Domain, Point, Polygon};
use rand::{RngExt, SeedableRng};

use crate::{circle, estimate};

const SIDE: f64 = 32.0;
const PILLAR_RADIUS: f64 = 2.0;
const PREY: usize = 20;
const PREDATOR_SPEED: f64 = 1.2;
/// Prey this near to the predator, and in its sight, is caught.
const REACH: f64 = 0.6;
/// From this near, the predator runs straight at its prey.
const POUNCE: f64 = 2.5;
/// The steps for which the predator keeps to a goal. With fewer it dithers between the two ways round
/// a pillar of glass.
const RESOLVE: u64 = 16;
const STEPS: u64 = 1600;
const DT: f64 = 0.25;

#[derive(Clone, Copy)]
struct Case {
    is_solid: bool,
    prey_hide: bool,
}

pub fn measure(seeds: &[u64], folder: &Folder) -> Result<(), Error> {
    let mut table = String::from("pillars,prey,mean_lifetime,standard_error,share_alive_at_end\n");
    let (mut chart, mut pictures) =
        (Panel::chart("Share of the prey alive", "time", ""), Vec::new());
    let cases =
        [true, false].map(|is_solid| [true, false].map(|prey_hide| Case { is_solid, prey_hide }));
    for (index, &case) in cases.as_flattened().iter().enumerate() {
        let pillars = if case.is_solid { "solid" } else { "glass" };
        let prey = if case.prey_hide { "hide" } else { "stay" };
        let name = format!("{pillars}, prey {prey}");
        let hunts = side_by_side(seeds, |&seed| Hunt::run(case, seed))?;
        let lifetimes =
            Vec::from_iter(hunts.iter().map(|hunt| DT * hunt.alive.iter().sum::<f64>()));
        let [lifetime, error] = estimate(&lifetimes);
        let alive =
            |step: usize| estimate(&Vec::from_iter(hunts.iter().map(|it| it.alive[step])))[0];
        let last = alive(STEPS as usize - 1);
        table += &format!("{pillars},{prey},{lifetime:.1},{error:.1},{last:.3}\n");
        let curve = (0..STEPS as usize).map(|step| [DT * step as f64, alive(step)]);
        chart.series(&name, curve, Color::of_class(index));
        pictures.extend(case.prey_hide.then(|| hunts[0].picture(&name)));
    }
    folder.report("predator.csv", &table)?;
    pictures.push(chart);
    folder.save("predator.png", &Figure::grid(pictures, 3, (480, 480)))
}

fn pillars() -> impl Iterator<Item = Point> {
    let along = |index: u32| SIDE * (f64::from(index) + 0.5) / 4.0;
    (0..16).map(move |index| Point::new(along(index % 4), along(index / 4)))
}

/// The places that the predator is sent to. They are few, since each gets a map of the ways to it.
fn lookouts() -> impl Iterator<Item = Point> {
    let lattice =
        (0..225).map(|index| Point::from([index % 15, index / 15].map(|it| f64::from(2 * it + 2))));
    lattice.filter(|&node| pillars().all(|pillar| pillar.distance(node) > PILLAR_RADIUS + 0.5))
}

fn outline(pillar: Point) -> Vec<Point> {
    circle(pillar, PILLAR_RADIUS, 12).collect()
}

/// The floor as the animals see it, and the scenario. The predator is agent 0.
fn scenario(case: Case, seed: u64) -> Result<(Domain, Scenario), Error> {
    let arena = Polygon::rectangle([0.0, 0.0], [SIDE, SIDE]);
    let between = pillars().map(outline).fold(arena.clone(), Polygon::with_hole);
    let seen = Domain::new(&if case.is_solid { between.clone() } else { arena }.into())
        .map_err(refusal)?;

    let mut model = Model::paper();
    (model.dt, model.homing, model.wall_falloff) = (DT, Homing::Geodesic, Some(0.3));
    let mut scenario = Scenario::new(seen.clone(), model.clone());
    (scenario.seed, scenario.end) = (seed, End::Steps(STEPS));
    if !case.is_solid {
        let glass =
            pillars().map(|pillar| Barrier::new(Polygon::new(outline(pillar)), Blocks::Movement));
        scenario.barriers.extend(glass);
    }
    // The predator is sent from lookout to lookout, until prey is near enough to attract it. No lack of
    // room slows it, and it brushes past walls.
    let mut predator = Group::at([[SIDE / 2.0, SIDE / 2.0]]);
    (model.speed, model.wall_falloff, model.clearance) = (PREDATOR_SPEED, Some(0.01), Some(0.4));
    let pounce = |distance| if distance < POUNCE { -1.0 } else { 0.0 };
    model.curves = Curves::default().with_transition(pounce).with_speed(|_| 1.0);
    predator.model = Some(model);
    let mut prey = Group::random_in(PREY, between);
    (predator.name, prey.name) = (Some("predator".into()), Some("prey".into()));
    scenario.groups = vec![predator, prey];
    Ok((seen, scenario))
}

struct Hunt {
    simulation: Simulation,
    /// Where the predator was last sent.
    goal: Point,
    /// The step at which it last chose its prey.
    chosen_at: u64,
    /// After each step, the share of the prey.
    alive: Vec<f64>,
    track: Vec<Point>,
}

impl Hunt {
    fn run(case: Case, seed: u64) -> Result<Self, Error> {
        let (seen, scenario) = scenario(case, seed)?;
        let simulation = Simulation::new(&scenario).map_err(refusal)?;
        let goal = simulation.agents()[0].position();
        let mut hunt =
            Self { simulation, goal, chosen_at: 0, alive: Vec::new(), track: Vec::new() };
        let (mut observer, lookouts) = (Observer::new(seen.clone()), Vec::from_iter(lookouts()));
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        for _ in 0..STEPS {
            let people = Vec::from_iter(hunt.simulation.agents().iter().map(Person::from));
            let network = observer.surroundings(&people).map_err(refusal)?;
            hunt.chase(&network[0], &lookouts, &mut random)?;
            if case.prey_hide {
                hunt.hide(&network)?;
            }
            hunt.simulation.step();
            hunt.catch(&seen);
            hunt.alive.push((hunt.simulation.agents().len() - 1) as f64 / PREY as f64);
            hunt.track.push(hunt.predator());
        }
        Ok(hunt)
    }

    fn predator(&self) -> Point {
        self.simulation.agents()[0].position()
    }

    fn send(&mut self, id: u64, place: Point) -> Result<(), Error> {
        self.simulation.send(id, Destination::Place(place.into())).map_err(refusal)
    }

    /// The predator makes for its nearest neighbour. With none, it goes to where it last had one, and
    /// from there to places at random.
    fn chase(
        &mut self,
        around: &Surroundings,
        lookouts: &[Point],
        random: &mut impl RngExt,
    ) -> Result<(), Error> {
        let (agents, here) = (self.simulation.agents(), self.predator());
        let has_arrived = self.goal.distance(here) < REACH;
        if !has_arrived && self.simulation.steps() < self.chosen_at + RESOLVE {
            return Ok(());
        }
        if !around.neighbors.is_empty() {
            self.chosen_at = self.simulation.steps();
            let neighbors = around.neighbors.iter().map(|&index| agents[index].position());
            let prey = least_by(neighbors, |prey| prey.distance(here));
            self.goal = least_by(lookouts.iter().copied(), |lookout| lookout.distance(prey));
        } else if has_arrived {
            self.goal = lookouts[random.random_range(0..lookouts.len() as u32) as usize];
        }
        self.send(0, self.goal)
    }

    /// Prey that has the predator for a neighbour makes for the far side of the nearest pillar.
    fn hide(&mut self, network: &[Surroundings]) -> Result<(), Error> {
        let (agents, predator) = (self.simulation.agents().to_vec(), self.predator());
        for (prey, _) in agents.iter().zip(network).filter(|(_, it)| it.neighbors.contains(&0)) {
            let pillar = least_by(pillars(), |pillar| pillar.distance(prey.position()));
            let spots = circle(pillar, PILLAR_RADIUS + 0.6, 12);
            self.send(prey.id(), least_by(spots, |spot| -spot.distance(predator)))?;
        }
        Ok(())
    }

    fn catch(&mut self, seen: &Domain) {
        let predator = self.predator();
        let caught = self.simulation.agents()[1..].iter().filter(|prey| {
            prey.position().distance(predator) < REACH && seen.sees(predator, prey.position())
        });
        for id in Vec::from_iter(caught.map(|prey| prey.id())) {
            self.simulation.remove_agent(id);
        }
    }

    fn picture(&self, name: &str) -> Panel {
        Panel::crowd(
            &format!("The predator's track: {name}"),
            &self.simulation,
            &[(0, self.track.clone())],
        )
    }
}

fn least_by(points: impl Iterator<Item = Point>, cost: impl Fn(Point) -> f64) -> Point {
    points.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or_default()
}
