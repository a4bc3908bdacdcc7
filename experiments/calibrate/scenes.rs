//! The experiments on real crowds, as scenarios.

use std::collections::BTreeMap;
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

fn rectangle([west, south, east, north]: [f64; 4]) -> String {
    format!("POLYGON(({west} {south},{east} {south},{east} {north},{west} {north}))")
}

impl Trial<'_> {
    fn start(self, scenario: &str) -> Result<Simulation, Error> {
        let seed = format!("seed={}", self.seed);
        let overrides: Vec<&str> =
            self.settings.iter().chain([&seed]).map(String::as_str).collect();
        ScenarioFile::parse(scenario, "", &overrides)?.start()
    }

    /// People a second through a passage, from a waiting crowd of 3.3 a square metre. With no length,
    /// through an exit in the wall. The first and the last tenth are left out.
    pub fn bottleneck_flow(self, width: f64, length: f64) -> Result<f64, Error> {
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
            group = {{ count = {count}, start = '{waiting}', exit = '{exit}' }}"
        ))?;
        let (times, tenth) = (crossing_times(simulation, |_| {}), count as usize / 10);
        let span = times.get(9 * tenth).map_or(f64::INFINITY, |last| last - times[tenth]);
        Ok(8.0 * tenth as f64 / span)
    }

    /// The mean forward speed in the middle of a long corridor, once the crowd has settled and
    /// before its ends have thinned it out.
    pub fn corridor_speed(self, density: f64) -> Result<f64, Error> {
        let (corridor, filled) =
            (rectangle([0.0, 0.0, 60.0, 4.0]), rectangle([0.0, 0.0, 40.0, 4.0]));
        let mut simulation = self.start(&format!(
            "domain = '{corridor}'
            duration = 10
            group = {{ density = {density}, start = '{filled}', exit = 'LINESTRING(60 0,60 4)' }}"
        ))?;
        let mut speeds = Vec::new();
        while !simulation.is_finished() {
            simulation.step();
            let is_measured = |x: f64| simulation.time() > 4.0 && (15.0..25.0).contains(&x);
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
            distances.extend(nearest_distances(simulation.time(), &positions));
        });
        Ok(Clearing::new(times.get(count - 1).copied().unwrap_or(f64::INFINITY), distances))
    }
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
fn nearest_distances(time: f64, positions: &[Point]) -> Vec<f64> {
    let is_sampled = (10.0..=50.0).contains(&time.round()) && (time - time.round()).abs() < 1e-6;
    let nearest = |&at: &Point| {
        positions
            .iter()
            .filter(|&&other| other != at)
            .map(|other| other.distance(at))
            .reduce(f64::min)
    };
    positions.iter().filter(|_| is_sampled).filter_map(nearest).collect()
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
                distances.extend(nearest_distances(frame.time, &positions));
                starts.get_or_insert(positions);
                Ok(())
            },
        )?;
        let starts: Vec<[f64; 2]> = starts
            .ok_or_else(|| refusal("the recording is empty"))?
            .into_iter()
            .map(Into::into)
            .collect();
        let scenario = format!(
            "domain = '{plan}'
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
