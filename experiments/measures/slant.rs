//! How far a line of agents is from straight. The tests use this too.

use ddn::Point;
use ddn::companions::Companion;

/// The median angle, in degrees, between the direction of motion and the nearest agent ahead.
pub fn slant(swarm: &Companion) -> f64 {
    let places = Vec::from_iter(swarm.rows().iter().map(|row| Point::new(row[1], row[2])));
    let mut angles = Vec::from_iter(places.iter().filter_map(|&here| {
        let ahead = places.iter().map(|&other| other - here).filter(|offset| offset.x > 0.0);
        let nearest = ahead.min_by(|a, b| a.length().total_cmp(&b.length()))?;
        Some(libm::atan2(nearest.y.abs(), nearest.x).to_degrees())
    }));
    angles.sort_by(f64::total_cmp);
    angles[angles.len() / 2]
}
