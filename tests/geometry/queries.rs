use ddn::{Network, Point, PointFault, Polygon, Shape};
use proptest::prelude::*;

use crate::brute_force::{self, Lattice, cross, dot, minus};
use crate::scene::{config, drawings, point, scenes};
use crate::{assert_close, domain, room};

/// In steps of `direction`.
fn first_touch(walls: &[[Lattice; 2]], from: Lattice, direction: Lattice) -> f64 {
    let far = minus(from, direction.map(|it| -100 * it));
    let touch = |&[a, b]: &[Lattice; 2]| match cross(direction, minus(b, a)) {
        0 => {
            [a, b].map(|end| dot(minus(end, from), direction)).into_iter().min().unwrap() as f64
                / dot(direction, direction) as f64
        }
        across => cross(minus(a, from), minus(b, a)) as f64 / across as f64,
    };
    let touched = walls.iter().filter(|&&wall| brute_force::touch([from, far], wall));
    touched.map(touch).fold(f64::INFINITY, f64::min)
}

fn gap([a, b]: [Lattice; 2], from: Lattice) -> f64 {
    let share = dot(minus(from, a), minus(b, a)) as f64 / dot(minus(b, a), minus(b, a)) as f64;
    (point(a) + point(minus(b, a)) * share.clamp(0.0, 1.0)).distance(point(from))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn rays_nearest_walls_and_isovists_equal_the_brute_force(
        scene in scenes(), drawing in drawings(), direction in [-3..4_i128, -3..4],
    ) {
        let Some(domain) = drawing.domain(&scene) else { return Ok(()) };
        let (walls, plain) = (scene.walls_and_outline(), crate::domain(&scene.shape(point)));
        for site in scene.sites() {
            let spot = drawing.spot(site);
            let steps = first_touch(&walls, site, if direction == [0, 0] { [1, 0] } else { direction });
            let hit = domain.first_wall(spot, point(direction));
            prop_assert_eq!(hit.is_some(), direction != [0, 0]);
            prop_assert!(hit.is_none_or(|it| it.distance(spot.point + point(direction) * steps) < 1e-8));

            let least = walls.iter().map(|&wall| gap(wall, site)).fold(f64::INFINITY, f64::min);
            assert_close(domain.nearest_wall(spot).unwrap().distance(spot.point), least, 1e-8);

            let isovist = domain.isovist(spot).unwrap();
            let view = plain.visibility_polygon(point(site)).unwrap();
            let ring = Vec::from_iter(view.vertices());
            let sides = ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a.distance(*b));
            let reach = ring.iter().map(|corner| corner.distance(point(site))).fold(0.0, f64::max);
            assert_close(isovist.area, view.area(), 1e-8);
            assert_close(isovist.perimeter, sides.sum(), 1e-8);
            assert_close(isovist.farthest, reach, 1e-8);
        }
    }

    #[test]
    fn a_new_point_has_the_neighbours_it_would_have_in_the_network(
        scene in scenes(), drawing in drawings(),
    ) {
        let Some(domain) = drawing.domain(&scene) else { return Ok(()) };
        let spots = drawing.spots(&scene.sites());
        let (old, new) = spots.split_at(spots.len() * 2 / 3);
        let network = Network::new(&domain, old.to_vec()).unwrap();
        for spot in new {
            let larger = Network::new(&domain, old.iter().chain([spot]).copied()).unwrap();
            let expected = Vec::from_iter(larger.out_neighbors(old.len()));
            prop_assert_eq!(network.neighbors_of_new(*spot)?, expected);
        }
        for (index, &spot) in old.iter().enumerate() {
            let found = network.neighbors_of_new(spot);
            let repeats = matches!(found, Err(PointFault::Repeated { first, .. }) if first == index);
            prop_assert!(repeats, "{:?}", found);
        }
    }

    #[test]
    fn a_point_on_a_wall_steps_off_to_the_side_that_it_faces(scene in scenes(), drawing in drawings()) {
        let Some(domain) = drawing.domain(&scene) else { return Ok(()) };
        let doubled = |[x, y]: Lattice| [2 * x, 2 * y];
        let walls = Vec::from_iter(scene.walls_and_outline().into_iter().map(|it| it.map(doubled)));
        for [a, b] in scene.walls_and_outline().into_iter().flat_map(|[a, b]| [[a, b], [b, a]]) {
            let middle = [a[0] + b[0], a[1] + b[1]];
            let level = usize::from(middle[0] > 11 && !domain.levels().is_empty());
            let on_wall = (drawing.spot(a).point + point(minus(b, a)) / 2.0).on(level);
            let facing = point([a[1] - b[1], b[0] - a[0]]);
            let ahead = (on_wall.point + facing * 1e-4).on(on_wall.level);
            let is_alone = walls.iter().filter(|&&wall| brute_force::on_segment(middle, wall)).count() == 1;
            if is_alone && domain.contains(ahead) {
                let camera = domain.off_wall(on_wall, 0.0, Some(facing))?;
                prop_assert!(camera.point.distance(on_wall.point) < 1e-6 && domain.sees(camera, ahead));
            }
        }
    }
}

#[test]
fn a_side_must_be_given_only_on_a_thin_wall() {
    let slanted = Polygon::new([[0.0, 0.0], [9.0, 0.0], [9.0, 7.0], [0.0, 4.0]]);
    let domain = domain(&Shape::from(slanted).with_line([[3.0, 0.0], [3.0, 3.0]]));
    for at in [[0.0, 0.0], [1.0, 4.334], [9.005, 1.0]] {
        let spot = domain.off_wall(at, 0.01, None).unwrap();
        assert!(domain.contains(spot) && spot.point.distance(at.into()) < 0.01);
    }
    assert_eq!(domain.off_wall([2.999, 1.0], 0.01, None), Ok([2.999, 1.0].into()));
    assert!(domain.off_wall([2.999, 1.0], 0.01, Some(Point::new(1.0, 0.0))).unwrap().point.x > 3.0);
    assert_eq!(domain.off_wall([3.0, 1.0], 0.01, None), Err(PointFault::OnThinWall));
    assert_eq!(domain.off_wall([9.1, 1.0], 0.01, None), Err(PointFault::Outside));
    assert_eq!(crate::domain(&room(1.0, 1.0)).isovist([1.0, 0.5]), None);
}
