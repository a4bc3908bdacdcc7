//! Lets the people of a recording in when and where it first shows them, and measures recorded and
//! simulated people alike.

use std::collections::BTreeMap;
use std::fmt::Write;

use ddn::Point;
use ddn::io::Error;

use crate::hermes::{Layout, Run, Track};
use crate::scenes::{Trial, rectangle};

/// The free speeds in the thinnest runs: their mean, their deviation, and the least and the most.
pub const SPEEDS: [f64; 4] = [1.4, 0.2, 0.8, 2.0];
/// Nobody comes in nearer to another than this, which is the least that JuPedSim takes.
pub const SPACING: f64 = 0.41;

/// What a crowd did on the timed stretch.
#[derive(Clone, Copy)]
pub struct Passage {
    /// People a second in its middle, without the first and the last tenth.
    pub flow: f64,
    /// The median time from end to end.
    pub time: f64,
    pub count: usize,
    /// One in twenty has somebody nearer than this.
    pub closeness: f64,
    /// How far people stray sideways in a second from where they were heading, on average.
    pub swerving: f64,
}

impl Trial<'_> {
    pub fn reenact(self, run: &Run) -> Result<Vec<Track>, Error> {
        let [speed, deviation, least, most] = SPEEDS;
        let floor = Vec::from_iter(run.floor.iter().copied().map(rectangle)).join(" ");
        let mut scenario = format!(
            "domain = '{floor}'\nduration = {}\nmodel = {{ speed = {speed}, spacing = {SPACING} }}\n",
            2.0 * run.duration()
        );
        for (index, &exit) in run.exits.iter().enumerate() {
            let own = run.tracks.iter().filter(|track| run.exit_of(track) == index);
            let arrivals =
                Vec::from_iter(own.map(|track| [track[0].0, track[0].1.x, track[0].1.y]));
            let _ = writeln!(
                scenario,
                "[[group]]\narrivals = {arrivals:?}\nexit = '{}'\nspeed_sd = {deviation}\nspeed_range = [{least}, {most}]",
                rectangle(exit)
            );
        }
        let (mut simulation, mut tracks) = (self.start(&scenario)?, BTreeMap::<u64, Track>::new());
        while !simulation.is_finished() {
            for agent in simulation.agents() {
                tracks.entry(agent.id()).or_default().push((simulation.time(), agent.position()));
            }
            simulation.step();
        }
        Ok(tracks.into_values().collect())
    }
}

pub fn measure(layout: Layout, tracks: &[Track]) -> Passage {
    let (mut middles, mut times) = (Vec::new(), Vec::new());
    for track in tracks {
        let marks = [-layout.reach(), 0.0, layout.reach()].map(|mark| time_at(layout, track, mark));
        if let [Some(start), Some(middle), Some(end)] = marks {
            middles.push(middle);
            times.push(end - start);
        }
    }
    let (count, closeness) = (times.len(), quantile(&mut nearest_distances(layout, tracks), 0.05));
    let swerving = swerving(layout, tracks);
    if count < 10 {
        return Passage { flow: 0.0, time: f64::INFINITY, count, closeness, swerving };
    }
    let span = quantile(&mut middles, 0.9) - quantile(&mut middles, 0.1);
    Passage {
        flow: 0.8 * (count - 1) as f64 / span,
        time: quantile(&mut times, 0.5),
        count,
        closeness,
        swerving,
    }
}

/// When somebody first passes a mark. None if it began past it, or never gets there.
fn time_at(layout: Layout, track: &Track, mark: f64) -> Option<f64> {
    let beyond = |index: usize| layout.progress(track, track[index].1) - mark;
    let after = (0..track.len()).find(|&index| beyond(index) >= 0.0)?;
    let before = after.checked_sub(1)?;
    let share = beyond(before) / (beyond(before) - beyond(after));
    Some(track[before].0 + share * (track[after].0 - track[before].0))
}

/// Where somebody is on the stretch at whole seconds, which hides the sway of each stride.
fn each_second(layout: Layout, track: &Track) -> impl Iterator<Item = (u64, Point)> {
    let is_sampled = move |&&(time, at): &&(f64, Point)| {
        (time - time.round()).abs() < 1e-6 && layout.progress(track, at).abs() < layout.reach()
    };
    track.iter().filter(is_sampled).map(|&(time, at)| (time.round() as u64, at))
}

fn swerving(layout: Layout, tracks: &[Track]) -> f64 {
    let mut strays = Vec::new();
    for track in tracks {
        let places = Vec::from_iter(each_second(layout, track).map(|(_, at)| at));
        strays.extend(places.windows(3).filter_map(|three| {
            let (before, whole) = (three[1] - three[0], three[2] - three[0]);
            (whole.length() > 0.0)
                .then(|| 2.0 * (before.x * whole.y - before.y * whole.x).abs() / whole.length())
        }));
    }
    strays.iter().sum::<f64>() / strays.len() as f64
}

/// At each whole second, each one's distance to the nearest other on the stretch.
fn nearest_distances(layout: Layout, tracks: &[Track]) -> Vec<f64> {
    let mut frames = BTreeMap::<u64, Vec<Point>>::new();
    for (second, at) in tracks.iter().flat_map(|track| each_second(layout, track)) {
        frames.entry(second).or_default().push(at);
    }
    frames.values().flat_map(|people| crate::scenes::nearest_distances(people)).collect()
}

/// Sorts the values, and interpolates between the two at this share of them.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    let Some(last) = values.len().checked_sub(1) else { return f64::NAN };
    let place = share * last as f64;
    let (below, above) = (values[place.floor() as usize], values[place.ceil() as usize]);
    if below == above { below } else { below + place.fract() * (above - below) }
}
