//! Points that the user drags about, with their network, coteries and cells.

use serde_json::{Value, json};

use super::appraisal::Appraisal;
use super::moment::{Packer, Wanted};
use crate::geometry::{Point, Spot};
use crate::io::Error;
use crate::network::{VisibilityMatrix, invalid_spots};
use crate::observe::{Observer, Person};
use crate::render::{Color, page};
use crate::space::Space;

const MOST_POINTS: usize = 500;

/// A square with two walls, for when the scenario has no floor.
pub(super) const SANDBOX: &str = r#"
domain = """POLYGON((0 0, 16 0, 16 10, 0 10, 0 0), (11 6, 12.5 6, 12.5 7.5, 11 7.5, 11 6))
LINESTRING(7 0, 7 4) LINESTRING(7 6, 7 10)"""
model = { preset = "paper" }
group = [{ count = 1 }]
"#;

impl Appraisal {
    /// Random points of the floor, on the page's map.
    pub(super) fn scatter(&self, count: usize, seed: u64) -> Result<Value, Error> {
        let domain = self.stage.space.domain().ok_or_else(has_no_floor)?;
        let spots = domain.random_spots(seed).take(count.min(MOST_POINTS));
        let points = Vec::from_iter(spots.map(|spot| <[f64; 2]>::from(self.stage.spread.at(spot))));
        Ok(json!({ "points": points, "setting": page::setting(&self.stage, &self.grid) }))
    }

    /// Each point's id is its place in the list, and its group is its coterie. Those that are off the
    /// floor or on another are left out.
    pub(super) fn explore(&self, points: &[[f64; 2]], chosen: Option<u64>) -> Result<Value, Error> {
        let domain = self.stage.space.domain().ok_or_else(has_no_floor)?;
        if points.len() > MOST_POINTS {
            return Err(Error::new(format!("That is more than {MOST_POINTS} points")));
        }
        let spot = |&point: &[f64; 2]| self.stage.spread.spot_at(Point::from(point).flushed());
        let spots = Vec::from_iter(points.iter().map(spot));
        let invalid = invalid_spots(domain, &spots);
        let valid = (0..).zip(spots).filter(|&(id, _)| invalid.iter().all(|it| it.0 as u64 != id));
        let (ids, spots): (Vec<u64>, Vec<Spot>) = valid.unzip();

        let coteries =
            VisibilityMatrix::new(domain, spots.iter().copied()).map_err(Error::new)?.coteries();
        let members = spots.iter().zip(coteries.labels());
        let people = Vec::from_iter(
            members.map(|(&at, &label)| Person { group: label as u32, ..Person::at(at) }),
        );
        let wanted = Wanted { views: true, chosen, charts: false };
        let packer =
            Packer { stage: &self.stage, grid: &self.grid, ids: &ids, people: &people, wanted };
        let mut observer = Observer::new(Space::Walled(domain.clone()));
        observer.tessellate(&people).map_err(Error::new)?;
        let views =
            observer.map_views(&people, |index, walls, view| packer.view(index, walls, view));
        Ok(json!({
            "agents": packer.agents(),
            "views": views,
            "colors": Value::from_iter((0..coteries.count()).map(|label| page::css(Color::of_class(label)))),
        }))
    }
}

fn has_no_floor() -> Error {
    Error::new("There is no floor to put points on")
}
