//! Which of a floor has a way to an exit.

use super::review::{Review, judge};
use super::{Model, Scenario, ScenarioError};
use crate::domain::{Domain, Place, Sheet};
use crate::geometry::{Polygon, Shape, signed_area};
use crate::journey::{Goal, Guidance, Homing, Verdict};
use crate::mesh::Triangle;
use crate::routing::walkable_part;
use crate::space::Space;

/// One level's floor, as the stretches of it between which people cannot pass.
pub(crate) struct WaysOut<'a> {
    domain: &'a Domain,
    level: usize,
    /// That level alone.
    floor: &'a Domain,
    model: Model,
    guidance: Guidance,
    stretches: Vec<Stretch>,
}

/// It keeps the clearance from the walls.
struct Stretch {
    polygon: Polygon,
    area: f64,
    place: Place,
    /// Of that place, in the mesh of its level alone.
    triangle: Triangle,
}

impl Scenario {
    /// Where on a level a group can get to one of its exits from. None if that is nowhere.
    pub(crate) fn ground_with_way_out(
        &self,
        group: usize,
        level: usize,
    ) -> Result<Option<Shape>, ScenarioError> {
        let walked = self.as_walked()?;
        let Some(domain) = walked.space.domain() else { return Ok(None) };
        let exits = Review::new(&walked)?.exits.swap_remove(group);
        Ok(WaysOut::new(domain, level, &self.model_of(group)).ground(&exits))
    }
}

impl<'a> WaysOut<'a> {
    pub(crate) fn new(domain: &'a Domain, level: usize, model: &Model) -> Self {
        let guidance = Guidance { homing: Homing::Geodesic, ..model.guidance() };
        let floor = domain.sheet(level as Sheet).unwrap_or(domain);
        let free = walkable_part(floor, guidance.clearance, None);
        let polygons = free.iter().flat_map(|free| free.shape().polygons());
        let stretches = polygons.filter_map(|polygon| {
            let own = Domain::from_computed(&polygon.clone().into()).ok()?;
            let triangles = own.walkable_triangles().map(|triangle| own.mesh().corners(triangle));
            let [a, b, c] = triangles.max_by(|a, b| signed_area(a).total_cmp(&signed_area(b)))?;
            let middle = ((a + b + c) / 3.0).flushed();
            let (place, triangle) =
                (domain.place(middle.on(level)).ok()?, floor.place(middle).ok()?.triangle());
            Some(Stretch { polygon: polygon.clone(), area: own.area(), place, triangle })
        });
        Self {
            domain,
            level,
            floor,
            model: model.clone(),
            guidance,
            stretches: stretches.collect(),
        }
    }

    /// An exit as walkers would use it, and the free area that has a way to it. None if they cannot.
    pub(crate) fn try_exit(&self, exit: &Shape) -> Option<(Shape, f64)> {
        let exit = match judge(self.domain, &self.model, exit, |mender| mender.exit(exit)) {
            Verdict::AsDrawn => exit.clone(),
            Verdict::Mended(mended, _) => mended,
            Verdict::Refused(_) => return None,
        };
        let goal = self.goal(std::slice::from_ref(&exit));
        let served = self.stretches.iter().filter(|stretch| goal.is_reachable_from(stretch.place));
        let area: f64 = served.map(|stretch| stretch.area).sum();
        (area > 0.0).then_some((exit, area))
    }

    /// The floor that has a way to any of the exits.
    pub(crate) fn ground(&self, exits: &[Shape]) -> Option<Shape> {
        let goal = self.goal(Some(exits).filter(|exits| !exits.is_empty())?);
        let (served, cut_off): (Vec<_>, Vec<_>) =
            self.stretches.iter().partition(|stretch| goal.is_reachable_from(stretch.place));
        let mesh = self.floor.mesh();
        let mut is_chosen = vec![false; mesh.triangle_count() as usize];
        served.iter().for_each(|stretch| is_chosen[stretch.triangle as usize] = true);
        for room in self.floor.rooms() {
            let is_served = room.iter().any(|&triangle| is_chosen[triangle as usize]);
            room.into_iter().for_each(|triangle| is_chosen[triangle as usize] = is_served);
        }
        let is_chosen = |triangle: Triangle| is_chosen[triangle as usize];
        // What is left of the cut off is behind gaps that are too narrow.
        let pockets = Vec::from_iter(cut_off.into_iter().filter(|it| is_chosen(it.triangle)));
        let without_pockets = |polygon: &Polygon| {
            let own = pockets.iter().filter(|pocket| polygon.contains(pocket.place.point));
            own.fold(polygon.clone(), |polygon, pocket| {
                polygon.with_hole(pocket.polygon.outline().to_vec())
            })
        };
        let rooms = mesh.traced(is_chosen, |_| false);
        let ground =
            rooms.polygons().iter().map(without_pockets).fold(Shape::new(), Shape::with_polygon);
        // Slots in which one can stand but not walk have no stretch. Where there are many, the
        // ground keeps clear of all walls.
        let ground = if self.is_mostly_served(&ground, &goal) {
            ground
        } else {
            served.iter().fold(Shape::new(), |all, it| all.with_polygon(it.polygon.clone()))
        };
        let valid = Domain::from_computed(&ground).ok()?.traced();
        Some(
            valid.polygons().iter().cloned().fold(Shape::new(), Shape::with_polygon).on(self.level),
        )
    }

    fn is_mostly_served(&self, ground: &Shape, goal: &Goal) -> bool {
        const SAMPLES: usize = 1000;
        let Some(standing) = walkable_part(self.floor, self.model.spacing / 2.0, Some(ground))
        else {
            return false;
        };
        let places = standing
            .random_points(0)
            .take(SAMPLES)
            .filter_map(|at| self.domain.place(at.on(self.level)).ok());
        places.filter(|&place| !goal.is_reachable_from(place)).count() <= SAMPLES / 50
    }

    fn goal(&self, exits: &[Shape]) -> Goal {
        let shapes = Goal::by_level(exits.iter().cloned());
        Goal::new(&Space::Walled(self.domain.clone()), &shapes, &self.guidance, &[])
    }
}
