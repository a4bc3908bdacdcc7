//! The observables that are sums over cells.

use smallvec::SmallVec;

use super::queuing::Link;
use super::{Observables, Person};
use crate::domain::Place;
use crate::space::Tessellation;

/// One cell's part.
#[derive(Default)]
struct Share {
    pressure: f64,
    moment: f64,
    interface: f64,
    links: Vec<Link>,
}

/// Also returns, if asked, the links between bordering people of one group.
pub(super) fn measure(
    tessellation: &Tessellation,
    people: &[Person],
    place_of: impl Fn(usize) -> Option<Place> + Sync,
    with_links: bool,
    frame: &mut Observables,
) -> Vec<Link> {
    let space = tessellation.space();
    let is_mixed = people.iter().any(|person| person.group != people[0].group);
    // By person, since the order of the slots depends on when the mesh was last built.
    let parts = tessellation.map_views_with(place_of, |index, place, view| {
        let walls = space.domain().zip(place);
        let mut share = Share { pressure: 1.0 / view.area(walls), ..Share::default() };
        if space.area().is_finite() {
            share.moment = view.second_moment(walls);
        }
        if !is_mixed && !with_links {
            return share;
        }
        let mut sides = SmallVec::<[(usize, f64); 12]>::new();
        view.for_each_side(walls, |neighbor, length| sides.push((neighbor, length)));
        for (neighbor, length) in sides {
            let (other, offset) = view.neighbors[neighbor];
            let (this, that) = (&people[index], &people[other as usize]);
            if this.group != that.group {
                share.interface += length / 2.0;
            } else if let (true, Some(first), Some(second)) =
                (with_links, this.heading, that.heading)
            {
                let second = tessellation.transport(index, other as usize, second);
                share.links.extend(Link::new([index as u32, other], offset, [first, second]));
            }
        }
        share
    });
    let sum = |part: fn(&Share) -> f64| parts.iter().map(part).sum::<f64>();
    let count = people.len() as f64;
    // The moment of as many regular hexagons, covering the same area.
    let least_moment = 5.0 * space.area().powi(2) / (count * 18.0 * 3_f64.sqrt());
    frame.pressure = Some(sum(|share| share.pressure) / count);
    frame.energy = space.area().is_finite().then(|| sum(|share| share.moment) / least_moment);
    frame.interface = Some(sum(|share| share.interface));
    parts.into_iter().flat_map(|share| share.links).collect()
}
