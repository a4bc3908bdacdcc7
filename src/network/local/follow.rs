//! The mesh of a crowd, carried over from one step to the next.

use super::{Aids, SiteMesh};
use crate::geometry::Point;
use crate::mesh::{Repair, Ties, Vertex};

/// After so many repairs the sites have strayed from their order in memory, and are sorted anew.
const MOST_REPAIRS: u32 = 64;

impl SiteMesh {
    /// Repairs the mesh for the next `points`. Those are the last ones, each moved straight past no
    /// wall, less those whose indices are `gone`, and then any new ones. `gone` ascends.
    ///
    /// None if the mesh has to be rebuilt instead.
    pub(crate) fn follow(&mut self, points: &[Point], gone: &[u32]) -> Option<()> {
        let Self { domain, mesh, first_site, order, rings, .. } = self;
        let (stayers, newcomers) = points.split_at_checked(order.len().checked_sub(gone.len())?)?;
        // Among levels a point alone does not say where a newcomer is.
        let is_possible = self.repairs < MOST_REPAIRS
            && !stayers.is_empty()
            && (newcomers.is_empty() || domain.surface().is_none())
            && points.iter().all(|&point| domain.check_range(point).is_ok());
        is_possible.then_some(())?;

        let mut repair = Repair::new(mesh, *first_site, rings);
        for rank in renumber(order, gone).into_iter().rev() {
            repair.remove(*first_site + rank as Vertex)?;
            order.swap_remove(rank);
        }
        repair.move_sites(order.iter().map(|&index| stayers[index as usize]))?;
        for &point in newcomers {
            let near = domain.triangle_near(point, 0)?;
            repair.add(point, near, |mesh, at| domain.check_location(mesh, at).is_ok())?;
            order.push(order.len() as u32);
        }
        self.has_ties = repair.finish() == Ties::Possible;
        (self.aids, self.repairs) = (Aids::default(), self.repairs + 1);
        self.places_on_levels.clear();
        Some(())
    }
}

/// Closes the gaps that the `gone` leave among the indices. Returns their ranks, ascending.
fn renumber(order: &mut [u32], gone: &[u32]) -> Vec<usize> {
    let mut ranks = Vec::new();
    if !gone.is_empty() {
        for (rank, index) in order.iter_mut().enumerate() {
            let earlier = gone.partition_point(|other| other < index);
            ranks.extend((gone.get(earlier) == Some(index)).then_some(rank));
            *index -= earlier as u32;
        }
    }
    ranks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::{Place, Random};
    use crate::network::StarFinder;
    use crate::network::adjacency::start_at_lowest;
    use crate::{Domain, Level, Polygon, Shape, Stair};

    /// By index.
    fn stars(sites: &SiteMesh) -> Vec<Vec<u32>> {
        let mut stars = vec![Vec::new(); sites.order.len()];
        for (rank, &index) in sites.order.iter().enumerate() {
            let mut finder = StarFinder::default();
            let star = &mut stars[index as usize];
            star.extend(finder.find(sites, rank).iter().map(|&site| sites.index(site)));
            start_at_lowest(star);
        }
        stars
    }

    /// A pillar, and two thin walls whose crossing is no floating-point number.
    fn room() -> Domain {
        let floor = Polygon::rectangle([0.0, 0.0], [12.0, 6.0]);
        let floor = Shape::from(floor.with_hole([[8.0, 3.0], [9.0, 3.0], [8.5, 4.0]]));
        let walls = [[[1.0, 1.0], [6.0, 4.1]], [[2.3, 5.0], [4.0, 0.0]]];
        Domain::new(&walls.into_iter().fold(floor, Shape::with_line)).unwrap()
    }

    fn building() -> Domain {
        let floor = Polygon::rectangle([0.0, 0.0], [12.0, 6.0]);
        let levels = vec![Level::new("low", floor.clone(), 0.0), Level::new("high", floor, 3.0)];
        let end = |x: f64, level| Shape::new().with_line([[x, 0.0], [x, 2.0]]).on(level);
        let flight = Polygon::rectangle([4.0, 0.0], [8.0, 2.0]);
        Domain::with_levels(levels, vec![Stair::new(flight, [end(4.0, 0), end(8.0, 1)])]).unwrap()
    }

    /// A crowd that walks at random, and of which some leave and come. On a `grid`, ties abound.
    struct Wanderers {
        domain: Domain,
        places: Vec<Place>,
        random: Random,
        grid: f64,
    }

    impl Wanderers {
        fn snapped(&self, point: Point) -> Point {
            Point::new((point.x / self.grid).round(), (point.y / self.grid).round()) * self.grid
        }

        fn is_vacant(&self, place: &Place) -> bool {
            self.places.iter().all(|other| (other.point, other.sheet) != (place.point, place.sheet))
        }

        fn admit(&mut self, count: usize) {
            let seed = (self.random.fraction() * 1e9) as u64;
            for spot in self.domain.clone().random_spots(seed).take(count) {
                let place = self.domain.place(self.snapped(spot.point).on(spot.level)).ok();
                self.places.extend(place.filter(|place| self.is_vacant(place)));
            }
        }

        /// Returns who has gone.
        fn step(&mut self, stride: f64, share_moving: f64) -> Vec<u32> {
            for index in 0..self.places.len() {
                let mut signed = || stride * (2.0 * self.random.fraction() - 1.0);
                let (start, step) = (self.places[index], Point::new(signed(), signed()));
                let end = self.domain.reach(start, self.snapped(start.point + step));
                let moves = self.random.fraction() < share_moving;
                self.places[index] =
                    end.filter(|end| moves && self.is_vacant(end)).unwrap_or(start);
            }
            let everybody = 0..self.places.len() as u32;
            let gone = Vec::from_iter(everybody.filter(|_| self.random.fraction() < 0.005));
            gone.iter().rev().for_each(|&index| _ = self.places.remove(index as usize));
            if self.random.fraction() < 0.2 {
                self.admit(3);
            }
            gone
        }
    }

    /// The share of steps at which the mesh was repaired.
    fn wander(domain: Domain, count: usize, grid: f64, (stride, share_moving): (f64, f64)) -> f64 {
        const STEPS: u32 = 80;
        let (mut kept, mut fresh) = (SiteMesh::new(&domain), SiteMesh::new(&domain));
        let random = Random::new(count as u64, 0);
        let mut crowd = Wanderers { domain, places: Vec::new(), random, grid };
        crowd.admit(count);
        kept.rebuild_at(&crowd.places).unwrap();
        let mut repairs = 0;
        for step in 0..STEPS {
            let gone = crowd.step(stride, share_moving);
            let points = Vec::from_iter(crowd.places.iter().map(|place| place.point));
            match kept.follow(&points, &gone) {
                Some(()) => repairs += 1,
                None => kept.rebuild_at(&crowd.places).unwrap(),
            }
            fresh.rebuild_at(&crowd.places).unwrap();
            assert_eq!(stars(&kept), stars(&fresh), "{count} sites, grid {grid}, step {step}");
        }
        f64::from(repairs) / f64::from(STEPS)
    }

    #[test]
    fn a_repaired_mesh_gives_the_neighbours_of_a_new_one() {
        for domain in [room, building] {
            for count in [1, 2, 5, 40, 300, 900] {
                let spacing = (72.0 / count as f64).sqrt().min(1.0);
                let repaired = [
                    wander(domain(), count, 1e-12, (0.03 * spacing, 1.0)),
                    wander(domain(), count, 1e-12, (2.0 * spacing, 0.02)),
                    wander(domain(), count, 0.25, (0.25, 0.03)),
                    wander(domain(), count, 1e-12, (spacing, 1.0)),
                ];
                // The last moves are too long for repairs. The others must not all end in rebuilding.
                assert!(repaired[..3].iter().all(|&share| share > 0.5), "{count}: {repaired:?}");
            }
        }
    }

    #[test]
    fn no_repair_takes_a_site_through_a_wall_or_onto_another() {
        let points = [[3.0, 1.0], [5.0, 1.0], [5.0, 2.0], [10.0, 5.0]].map(Point::from);
        for target in [points[2], Point::new(4.0, 0.0), Point::new(3.1, 1.1), Point::new(5.0, -1.0)]
        {
            let mut sites = SiteMesh::new(&room());
            sites.rebuild(&points).unwrap();
            assert_eq!(
                sites.follow(&[points[0], target, points[2], points[3]], &[]),
                None,
                "{target}"
            );
        }
    }
}
