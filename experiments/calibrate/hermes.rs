//! The HERMES experiments of Forschungszentrum Jülich: their plans, and the people in a recording.

use std::collections::BTreeMap;
use std::path::Path;

use ddn::Point;
use ddn::cli::experiment::refusal;
use ddn::io::Error;
use ddn::io::trajectory::Trajectory;

/// West, south, east and north.
pub type Rectangle = [f64; 4];
/// One person's times and places.
pub type Track = Vec<(f64, Point)>;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Southwards through a corridor, and a door at its end.
    OneWay,
    /// Both ways through a corridor.
    Counterflow,
    /// Westwards, and then north round a corner at the origin.
    Corner,
}

pub struct Run {
    pub name: String,
    pub layout: Layout,
    /// The floor is their union.
    pub floor: Vec<Rectangle>,
    pub exits: Vec<Rectangle>,
    pub tracks: Vec<Track>,
}

impl Run {
    /// The file's name gives the layout and three widths in centimetres, as in `uo-180-180-070`.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let (layout, floor, exits) = plan_of(&name.to_lowercase()).ok_or_else(|| {
            refusal(format!("{name} is not named as a HERMES run is, like uo-180-180-070, bo-360-050-050 or eo-240-050-240"))
        })?;
        let (mut tracks, mut first_time) = (BTreeMap::<u64, Track>::new(), None);
        Trajectory::read(path, &Default::default(), &Default::default())?.for_each_frame(
            |frame| {
                let time = frame.time - *first_time.get_or_insert(frame.time);
                for (&id, person) in frame.ids.iter().zip(&frame.people) {
                    tracks.entry(id).or_default().push((time, person.position));
                }
                Ok(())
            },
        )?;
        Ok(Self { name, layout, floor, exits, tracks: tracks.into_values().collect() })
    }

    /// The exit nearest to where somebody was last seen.
    pub fn exit_of(&self, track: &Track) -> usize {
        let last = track[track.len() - 1].1;
        let distance = |exit: usize| {
            let [west, south, east, north] = self.exits[exit];
            last.distance(Point::new(last.x.clamp(west, east), last.y.clamp(south, north)))
        };
        (0..self.exits.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    /// How long the recording is.
    pub fn duration(&self) -> f64 {
        self.tracks.iter().flatten().map(|&(time, _)| time).fold(0.0, f64::max)
    }
}

fn plan_of(name: &str) -> Option<(Layout, Vec<Rectangle>, Vec<Rectangle>)> {
    let mut parts = name.split(['-', '_']);
    let kind = parts.next()?;
    let mut width = || parts.next()?.parse().ok().map(|centimetres: f64| centimetres / 100.0);
    let (first, second, third) = (width()?, width()?, width()?);
    match kind {
        "uo" => {
            let (corridor, beside_door) = (second, (second - third) / 2.0);
            let floor = vec![
                [-1.0, 4.0, corridor + 1.0, 10.0],
                [0.0, -3.9, corridor, 4.0],
                [beside_door, -4.1, corridor - beside_door, -3.9],
                [-1.0, -9.0, corridor + 1.0, -4.1],
            ];
            Some((Layout::OneWay, floor, vec![[-1.0, -9.0, corridor + 1.0, -8.0]]))
        }
        "bo" | "boa" | "bot" => {
            let (west, east) = (-3.5, first + 3.5);
            let floor =
                vec![[west, 4.0, east, 9.0], [0.0, -4.0, first, 4.0], [west, -9.0, east, -4.0]];
            let corners = [(west, -9.0), (west, 5.5), (east - 1.0, -9.0), (east - 1.0, 5.5)];
            Some((
                Layout::Counterflow,
                floor,
                corners.map(|(x, y)| [x, y, x + 1.0, y + 3.5]).into(),
            ))
        }
        "eo" => {
            let floor = vec![[-first, -first, 7.0, 0.0], [-first, 0.0, 0.0, 9.0]];
            Some((Layout::Corner, floor, vec![[-first, 8.0, 0.0, 9.0]]))
        }
        _ => None,
    }
}

impl Layout {
    /// How far along its way somebody is, from the middle of the timed stretch.
    pub fn progress(self, track: &Track, at: Point) -> f64 {
        match self {
            Self::OneWay => -at.y,
            Self::Counterflow => at.y * (track[track.len() - 1].1.y - track[0].1.y).signum(),
            Self::Corner => at.y.max(0.0) - at.x.max(0.0),
        }
    }

    /// Half the length of the timed stretch.
    pub fn reach(self) -> f64 {
        if self == Self::Corner { 2.0 } else { 3.5 }
    }
}
