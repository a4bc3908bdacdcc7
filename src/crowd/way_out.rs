//! Which of a floor has a way to an exit.

use super::review::Review;
use super::{Model, Scenario, ScenarioError};
use crate::domain::{Domain, Place};
use crate::geometry::{Point, Polygon, Shape, signed_area};
use crate::journey::{Goal, Guidance, Homing, Mender, Verdict};
use crate::mesh::Triangle;
use crate::routing::walkable_part;
use crate::space::Space;

/// A floor, as the stretches of it between which people cannot pass.
pub(crate) struct WaysOut<'a> {
    domain: &'a Domain,
    guidance: Guidance,
    stretches: Vec<Stretch>,
}

/// It keeps the clearance from the walls.
struct Stretch {
    outline: Vec<Point>,
    area: f64,
    place: Place,
}

impl Scenario {
    /// Where a group can get to one of its exits from. None if that is nowhere.
    pub(crate) fn ground_with_way_out(&self, group: usize) -> Result<Option<Shape>, ScenarioError> {
        let Some(domain) = self.space.domain() else { return Ok(None) };
        let exits = Review::new(self)?.exits.swap_remove(group);
        Ok(WaysOut::new(domain, &self.model_of(group)).ground(&exits))
    }
}

impl<'a> WaysOut<'a> {
    pub(crate) fn new(domain: &'a Domain, model: &Model) -> Self {
        let guidance = Guidance { homing: Homing::Geodesic, ..model.guidance() };
        let free = walkable_part(domain, guidance.clearance, None);
        let polygons = free.iter().flat_map(|free| free.shape().polygons());
        let stretches = polygons.filter_map(|polygon| {
            let own = Domain::from_computed(&polygon.clone().into()).ok()?;
            let triangles = own.walkable_triangles().map(|triangle| own.mesh().corners(triangle));
            let [a, b, c] = triangles.max_by(|a, b| signed_area(a).total_cmp(&signed_area(b)))?;
            let place = domain.place(((a + b + c) / 3.0).flushed()).ok()?;
            Some(Stretch { outline: polygon.outline().to_vec(), area: own.area(), place })
        });
        Self { domain, guidance, stretches: stretches.collect() }
    }

    /// An exit as walkers would use it, and the free area that has a way to it; or why it is none.
    pub(crate) fn try_exit(&self, exit: &Shape) -> Result<(Shape, f64), String> {
        let exit = match Mender::new(self.domain, self.guidance, true).exit(exit) {
            Verdict::AsDrawn => exit.clone(),
            Verdict::Mended(mended, _) => mended,
            Verdict::Refused(problem) => return Err(problem),
        };
        let area: f64 = self.sort_by_way_to(&exit).0.iter().map(|stretch| stretch.area).sum();
        if area > 0.0 { Ok((exit, area)) } else { Err("cannot be reached".to_owned()) }
    }

    /// The floor that has a way to any of the exits.
    pub(crate) fn ground(&self, exits: &[Shape]) -> Option<Shape> {
        let all = exits.iter().cloned().reduce(Shape::joined)?;
        let (served, cut_off) = self.sort_by_way_to(&all);
        let mesh = self.domain.mesh();
        let mut is_chosen = vec![false; mesh.triangle_count() as usize];
        served.iter().for_each(|stretch| is_chosen[stretch.place.triangle() as usize] = true);
        for room in mesh.parts(|it| self.domain.is_walkable(it), |edge| !mesh.is_wall(edge)) {
            let is_served = room.iter().any(|&triangle| is_chosen[triangle as usize]);
            room.into_iter().for_each(|triangle| is_chosen[triangle as usize] = is_served);
        }
        let is_chosen = |triangle: Triangle| is_chosen[triangle as usize];
        // What is left of the cut off is behind gaps that are too narrow.
        let pockets =
            Vec::from_iter(cut_off.into_iter().filter(|it| is_chosen(it.place.triangle())));
        let without_pockets = |polygon: &Polygon| {
            let own = pockets.iter().filter(|pocket| polygon.contains(pocket.place.point));
            own.fold(polygon.clone(), |polygon, pocket| polygon.with_hole(pocket.outline.clone()))
        };
        let rooms = mesh.traced(is_chosen, |_| false);
        let ground =
            rooms.polygons().iter().map(without_pockets).fold(Shape::new(), Shape::with_polygon);
        let valid = Domain::from_computed(&ground).ok()?.traced();
        Some(valid.polygons().iter().cloned().fold(Shape::new(), Shape::with_polygon))
    }

    /// The stretches that have a way to an exit, and the others.
    fn sort_by_way_to(&self, exit: &Shape) -> (Vec<&Stretch>, Vec<&Stretch>) {
        let goal = Goal::new(&Space::Walled(self.domain.clone()), exit, &self.guidance, &[]);
        self.stretches.iter().partition(|stretch| goal.is_reachable_from(stretch.place))
    }
}
