//! The experiments on real crowds, as scenarios.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::path::Path;

use ddn::Point;
use ddn::cli::experiment::refusal;
use ddn::io::trajectory::Trajectory;
use ddn::io::{Error, ScenarioFile, read_shape, to_wkt};
use ddn::vtp::Simulation;

/// Overrides of the preset, and a seed.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub settings: &'a [String],
    pub seed: u64,
}

pub fn rectangle([west, south, east, north]: [f64; 4]) -> String {
    format!("POLYGON(({west} {south},{east} {south},{east} {north},{west} {north}))")
}

/// The free speeds of a crowd.
#[derive(Clone, Copy, PartialEq)]
pub enum Speeds {
    Alike,
    /// As among adults.
    Varied,
}

impl Speeds {
    fn keys(self) -> &'static str {
        if self == Self::Varied {
            "speed_sd = 0.26, speed_range = [0.5, 2.2]"
        } else {
            "speed_sd = 0"
        }
    }
}

impl Trial<'_> {
    pub fn start(self, scenario: &str) -> Result<Simulation, Error> {
        let seed = format!("seed={}", self.seed);
        let overrides: Vec<&str> =
            self.settings.iter().chain([&seed]).map(String::as_str).collect();
        ScenarioFile::parse(scenario, "", &overrides)?.start()
    }

    /// People a second through a passage, from a waiting crowd of 3.3 a square metre. With no length,
    /// through an exit in the wall. The first and the last tenth are left out.
    pub fn bottleneck_flow(self, width: f64, length: f64, speeds: Speeds) -> Result<f64, Error> {
        let (count, half, side) = (80.0 * width.max(1.0), width / 2.0, 2.0 + width);
        let waiting = rectangle([-count / 3.3 / (2.0 * side), -side, 0.0, side]);
        let (door, end) = (format!("LINESTRING({length} -{half},{length} {half})"), length + 3.0);
        let onward = [[-1.0, -half, length + 1.0, half], [length, -side, end, side]]
            .map(rectangle)
            .join(" ");
        let (onward, exit) = if length > 0.0 {
            (onward, format!("LINESTRING({end} -{side},{end} {side})"))
        } else {
            (String::new(), door.clone())
        };
        let simulation = self.start(&format!(
            "domain = '{waiting} {onward}'
            duration = 200
            line = {{ geometry = '{door}' }}
            group = {{ count = {count}, start = '{waiting}', exit = '{exit}', {} }}",
            speeds.keys()
        ))?;
        Ok(middle_flow(simulation))
    }

    /// The same through a gap 1 m long, from 349 who wait in a half disc at 3 a square metre.
    pub fn gap_flow(self, width: f64, speeds: Speeds) -> Result<f64, Error> {
        let (half, radius) = (width / 2.0, (2.0 * 349.0 / 3.0 / PI).sqrt());
        let rim = (0..=32).map(|step| libm::sincos(PI * f64::from(step) / 32.0));
        let rim = Vec::from_iter(
            rim.map(|(sine, cosine)| format!("{} {}", -radius * sine, radius * cosine)),
        );
        let floor = [[-10.0, -10.0, 0.0, 10.0], [0.0, -half, 1.0, half], [1.0, -10.0, 5.0, 10.0]];
        self.start(&format!(
            "domain = '{}'
            duration = 200
            line = {{ geometry = 'LINESTRING(1 -{half},1 {half})' }}
            group = {{ count = 349, start = 'POLYGON(({}))', exit = 'LINESTRING(5 -10,5 10)', {} }}",
            floor.map(rectangle).join(" "),
            rim.join(","),
            speeds.keys()
        ))
        .map(middle_flow)
    }

    /// The most people within 1 m of anybody, itself included, over π, as so many queue for an exit
    /// of 1.2 m. It looks once a second, for `duration` at most.
    pub fn peak_density(self, count: u32, duration: f64) -> Result<f64, Error> {
        let side = (f64::from(count) / 2.0).sqrt();
        let mut simulation = self.start(&format!(
            "domain = '{}'
            duration = {duration}
            group = {{ count = {count}, exit = 'LINESTRING(0 -0.6,0 0.6)' }}",
            rectangle([-side, -side / 2.0, 0.0, side / 2.0])
        ))?;
        let (mut most, mut next_look) = (0, 0.0);
        while !simulation.is_finished() {
            simulation.step();
            if simulation.time() >= next_look {
                most = most_within_a_metre(&simulation).max(most);
                next_look += 1.0;
            }
        }
        Ok(most as f64 / PI)
    }

    /// The time that twenty from each side take through a door, over that of forty from one side.
    pub fn two_way_delay(self, width: f64) -> Result<f64, Error> {
        let rooms = [[-8.0, -4.0, 0.0, 4.0], [0.2, -4.0, 8.2, 4.0]].map(rectangle);
        let door = rectangle([0.0, -width / 2.0, 0.2, width / 2.0]);
        let time = |[eastward, westward]: [u32; 2]| {
            self.clearing_time(&format!(
                "domain = '{} {door} {}'
                group = [{{ count = {eastward}, start = '{0}', exit = 'LINESTRING(8.2 -4,8.2 4)' }},
                    {{ count = {westward}, start = '{1}', exit = 'LINESTRING(-8 -4,-8 4)' }}]",
                rooms[0], rooms[1]
            ))
        };
        Ok(time([20, 20])? / time([40, 0])?)
    }

    /// The time that 500 people take round the corner of a corridor of 10 m, over that along a
    /// straight one as long as its outer wall.
    pub fn corner_delay(self) -> Result<f64, Error> {
        let time = |floor: &str, exit: &str| {
            let start = rectangle([-20.0, 0.0, 0.0, 10.0]);
            self.clearing_time(&format!("domain = '{floor}'\ngroup = {{ count = 500, start = '{start}', exit = 'LINESTRING({exit})' }}"))
        };
        let bent = [[-20.0, 0.0, 30.0, 10.0], [20.0, 0.0, 30.0, 30.0]].map(rectangle).join(" ");
        Ok(time(&bent, "20 30,30 30")? / time(&rectangle([-20.0, 0.0, 60.0, 10.0]), "60 0,60 10")?)
    }

    /// The time that a hall takes to empty with a narrow exit besides its wide one, over that without.
    pub fn second_exit_delay(self, width: f64) -> Result<f64, Error> {
        let time = |second: &str| {
            let hall = rectangle([0.0, 0.0, 18.0, 12.0]);
            self.clearing_time(&format!("domain = '{hall}'\ngroup = {{ count = 200, exit = ['LINESTRING(18 4,18 8)', {second}] }}"))
        };
        Ok(time(&format!("'LINESTRING(7 0,{} 0)'", 7.0 + width))? / time("")?)
    }

    /// How far people walk in a hall with a queue at either end, over the straight distance from
    /// where each began to where it left.
    pub fn detour(self) -> Result<f64, Error> {
        let hall = rectangle([0.0, 0.0, 16.0, 10.0]);
        let mut simulation = self.start(&format!("domain = '{hall}'\ngroup = {{ count = 220, exit = ['LINESTRING(0 4.5,0 5.5)', 'LINESTRING(16 4.6,16 5.4)'] }}"))?;
        let starts = Vec::from_iter(simulation.agents().iter().map(|agent| agent.position()));
        let (mut walked, mut straight) = (0.0, 0.0);
        while !simulation.is_finished() {
            simulation.step();
            let speeds = simulation.agents().iter().map(|agent| agent.velocity().length());
            walked += speeds.sum::<f64>() * simulation.scenario().model.dt;
            let gone = simulation.departures().iter().map(|gone| gone.agent());
            straight += gone
                .map(|agent| agent.position().distance(starts[agent.id() as usize]))
                .sum::<f64>();
        }
        Ok(walked / straight)
    }

    /// Infinite if some never leave.
    fn clearing_time(self, scenario: &str) -> Result<f64, Error> {
        let mut simulation = self.start(&format!("duration = 300\n{scenario}"))?;
        while !simulation.is_finished() {
            simulation.step();
        }
        Ok(if simulation.agents().is_empty() { simulation.time() } else { f64::INFINITY })
    }

    /// The mean forward speed in the middle of a long corridor, once the crowd has settled and
    /// before its ends have thinned it out.
    pub fn corridor_speed(self, density: f64) -> Result<f64, Error> {
        let (corridor, filled) =
            (rectangle([0.0, 0.0, 40.0, 4.0]), rectangle([0.0, 0.0, 28.0, 4.0]));
        let mut simulation = self.start(&format!(
            "domain = '{corridor}'
            duration = 7
            group = {{ density = {density}, start = '{filled}', exit = 'LINESTRING(40 0,40 4)' }}"
        ))?;
        let mut speeds = Vec::new();
        while !simulation.is_finished() {
            simulation.step();
            let is_measured = |x: f64| simulation.time() > 4.0 && (11.0..21.0).contains(&x);
            let measured =
                simulation.agents().iter().filter(|agent| is_measured(agent.position().x));
            speeds.extend(measured.map(|agent| agent.velocity().x));
        }
        Ok(speeds.iter().sum::<f64>() / speeds.len() as f64)
    }

    /// The recorded bottleneck, from its first frame.
    pub fn replay(self, recording: &Recording) -> Result<Clearing, Error> {
        let simulation = self.start(&recording.scenario)?;
        let (count, mut distances) = (simulation.agents().len(), Vec::new());
        let times = crossing_times(simulation, |simulation| {
            let positions: Vec<Point> =
                simulation.agents().iter().map(|agent| agent.position()).collect();
            distances.extend(sampled_distances(simulation.time(), &positions));
        });
        Ok(Clearing::new(times.get(count - 1).copied().unwrap_or(f64::INFINITY), distances))
    }
}

/// People a second over the scenario's line, without the first and the last tenth.
fn middle_flow(simulation: Simulation) -> f64 {
    let tenth = simulation.agents().len() / 10;
    let times = crossing_times(simulation, |_| {});
    8.0 * tenth as f64 / times.get(9 * tenth).map_or(f64::INFINITY, |last| last - times[tenth])
}

fn most_within_a_metre(simulation: &Simulation) -> usize {
    let mut people = Vec::from_iter(simulation.agents().iter().map(|agent| agent.position()));
    people.sort_by(|a, b| a.x.total_cmp(&b.x));
    let around = |at: &Point| {
        let [first, last] =
            [-1.0, 1.0].map(|side| people.partition_point(|other| other.x < at.x + side));
        people[first..last].iter().filter(|other| other.distance(*at) <= 1.0).count()
    };
    people.iter().map(around).max().unwrap_or(0)
}

/// When each agent first passes the scenario's line, ascending.
fn crossing_times(mut simulation: Simulation, mut watch: impl FnMut(&Simulation)) -> Vec<f64> {
    let mut first = BTreeMap::new();
    while !simulation.is_finished() {
        simulation.step();
        watch(&simulation);
        for crossing in simulation.crossings() {
            first.entry(crossing.id()).or_insert(simulation.time());
        }
    }
    let mut times: Vec<f64> = first.into_values().collect();
    times.sort_by(f64::total_cmp);
    times
}

/// Each person's distance to the nearest other, at the whole seconds from 10 to 50.
fn sampled_distances(time: f64, positions: &[Point]) -> Vec<f64> {
    let is_sampled = (10.0..=50.0).contains(&time.round()) && (time - time.round()).abs() < 1e-6;
    if is_sampled { nearest_distances(positions) } else { Vec::new() }
}

pub fn nearest_distances(positions: &[Point]) -> Vec<f64> {
    let nearest = |&at: &Point| {
        positions
            .iter()
            .filter(|&&other| other != at)
            .map(|other| other.distance(at))
            .reduce(f64::min)
    };
    positions.iter().filter_map(nearest).collect()
}

#[derive(Clone)]
pub struct Clearing {
    /// When the last person passed the mouth of the bottleneck.
    pub time: f64,
    /// To the nearest neighbour, ascending.
    pub distances: Vec<f64>,
}

impl Clearing {
    fn new(time: f64, mut distances: Vec<f64>) -> Self {
        distances.sort_by(f64::total_cmp);
        Self { time, distances }
    }

    pub fn quantile(&self, share: f64) -> f64 {
        self.distances
            .get((share * self.distances.len() as f64) as usize)
            .copied()
            .unwrap_or(f64::NAN)
    }
}

/// Run 040_c_56_h- of the Pedestrian Dynamics Data Archive: 75 people and a bottleneck of 0.5 m.
pub struct Recording {
    scenario: String,
    pub measured: Clearing,
}

impl Recording {
    /// The plan is the `.wkt` of the same name.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let plan = to_wkt(&read_shape(path.with_extension("wkt"), &Default::default())?);
        let (mut starts, mut passed, mut distances) = (None, BTreeMap::new(), Vec::new());
        Trajectory::read(path, &Default::default(), &Default::default())?.for_each_frame(
            |frame| {
                let positions: Vec<Point> =
                    frame.people.iter().map(|person| person.position).collect();
                for (&id, _) in frame.ids.iter().zip(&positions).filter(|(_, at)| at.y < 0.0) {
                    passed.entry(id).or_insert(frame.time);
                }
                distances.extend(sampled_distances(frame.time, &positions));
                starts.get_or_insert(positions);
                Ok(())
            },
        )?;
        let starts: Vec<[f64; 2]> = starts
            .ok_or_else(|| refusal("the recording is empty"))?
            .into_iter()
            .map(Into::into)
            .collect();
        // The two lines shut the ways round the barriers, which nobody was to take.
        let scenario = format!(
            "domain = '{plan} LINESTRING(-3.5 6.6,-3 6.6) LINESTRING(3 6.6,3.5 6.6)'
            duration = 200
            line = {{ geometry = 'LINESTRING(-0.4 0,0.4 0)' }}
            group = {{ positions = {starts:?}, exit = 'LINESTRING(-3.5 -2,3.5 -2)' }}"
        );
        Ok(Self {
            scenario,
            measured: Clearing::new(passed.into_values().fold(0.0, f64::max), distances),
        })
    }
}
