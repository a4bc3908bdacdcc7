#[path = "../../experiments/measures/slant.rs"]
mod slant;

use ddn::Point;
use ddn::companions::Companion;
use ddn::run::AnyScenario;
use slant::slant;

use crate::{at_end, example, run};

/// The sum of the first population's density over the cells that `is_counted` accepts.
fn density_in(companion: &Companion, is_counted: impl Fn(f64, f64) -> bool) -> f64 {
    companion.rows().iter().filter(|row| is_counted(row[0], row[1])).map(|row| row[2]).sum()
}

#[test]
fn mass_is_conserved_and_stays_positive_and_out_of_walls() {
    // The flow runs at a pillar, and at a slanted thin wall that seals off the north-east corner.
    let scenario = "system = 'measures'\nsteps = 80\nmodel = { cell = 0.03, dt = 0.05, repulsion = 5, cohesion = 3, cohesion_radius = 0.2 }
        domain = 'POLYGON((0 0,2 0,2 1,0 1),(0.7 0.4,0.9 0.3,0.8 0.6)) LINESTRING(1.1 1,2 0.3)'
        group = [{ start = 'POLYGON((0 0,0.5 0,0.5 1,0 1))', direction = [1, 0.4], unevenness = 1 },
                 { source = 'LINESTRING(1.3 0,1.6 0)', rate = 0.05, exit = 'LINESTRING(2 0,2 0.25)' }]";
    let start = AnyScenario::companion(scenario, &[]).unwrap();
    let end = run(start.clone(), |now| {
        assert!(
            (now.observable("mass") + now.observable("exited") - now.observable("entered")).abs()
                < 1e-12
        );
        assert!(
            (density_in(now, |_, _| true) / density_in(&start, |_, _| true) - 1.0).abs() < 1e-12
        );
        for row in now.rows() {
            let is_sealed_off = (row[0] - 1.1) * 0.7 + (row[1] - 1.0) * 0.9 > 0.0;
            assert!(
                row[2] >= 0.0 && row[4] >= 0.0 && (!is_sealed_off || row[2] + row[4] == 0.0),
                "{row:?}"
            );
        }
    });
    // Mass has in fact met the wall, and left by the exit.
    let at_wall = density_in(&end, |x, y| (x - 1.1) * 0.7 + (y - 1.0) * 0.9 > -0.06);
    assert!(end.observable("exited") > 0.01 && at_wall > 1.0, "{at_wall}");
}

#[test]
fn without_interaction_the_centre_moves_at_the_external_velocity() {
    let end = at_end(
        "measures/spreading",
        &["model.repulsion=0", "group.direction=[4, 3]", "duration=0.2", "model.dt=0.1"],
    );
    assert!(
        (end.observable("center_x") - 0.61).abs() < 1e-9
            && (end.observable("center_y") - 0.62).abs() < 1e-9
    );
}

#[test]
fn uniform_density_ahead_slows_by_the_integral_over_the_half_disc() {
    // The integral of cos θ / r over the half disc is twice its radius.
    let rows = example("measures/spreading", &["model.cell=0.005"]).rows();
    let middle = rows.iter().find(|row| row[0] > 0.45 && row[1] > 0.5).unwrap();
    assert!((middle[3] - (1.0 - 4.0 * 2.0 * 0.1)).abs() < 0.015, "{middle:?}");
}

#[test]
fn crossing_flows_form_lanes() {
    let rows = at_end("measures/lanes", &["duration=5"]).rows();
    let across = Vec::from_iter(rows.iter().filter(|row| (row[0] - 1.01).abs() < 1e-6));
    let share = across.iter().map(|row| (row[2] - row[4]).abs()).sum::<f64>()
        / across.iter().map(|row| row[2] + row[4]).sum::<f64>();
    let lanes = across.chunk_by(|a, b| (a[2] > a[4]) == (b[2] > b[4])).count();
    assert!(share > 0.9 && lanes >= 4, "{share}, {lanes}");
}

#[test]
fn topological_cohesion_merges_three_clusters_where_a_small_radius_merges_two() {
    let clusters = |overrides: &[&str]| {
        let end =
            at_end("measures/cohesion", &[&["duration=1", "model.cell=0.025"], overrides].concat());
        let profile = Vec::from_iter(
            end.rows()
                .chunk_by(|a, b| a[1] == b[1])
                .map(|row| row.iter().map(|cell| cell[2]).sum::<f64>()),
        );
        let least = 0.1 * profile.iter().copied().fold(0.0, f64::max);
        profile.split(|&mass| mass < least).filter(|cluster| !cluster.is_empty()).count()
    };
    assert_eq!(
        [
            clusters(&["duration=0"]),
            clusters(&[]),
            clusters(&["model.company=inf", "model.cohesion_radius=0.25"])
        ],
        [3, 1, 2]
    );
}

#[test]
fn the_bottleneck_jams_and_clears() {
    let (mut slowest, mut densest) = (1.0_f64, 0.0_f64);
    let end = run(example("measures/bottleneck", &[]), |now| {
        let before =
            Vec::from_iter(now.rows().into_iter().filter(|row| (0.7..0.9).contains(&row[0])));
        let mass: f64 = before.iter().map(|row| row[2]).sum();
        densest = before.iter().map(|row| row[2]).fold(densest, f64::max);
        slowest = slowest.min(if mass > 10.0 {
            before.iter().map(|row| row[2] * row[3]).sum::<f64>() / mass
        } else {
            1.0
        });
    });
    assert!(slowest < 0.4 && densest > 0.8, "{slowest}, {densest}");
    assert!(end.observable("exited") > 0.99 * end.observable("entered"));
}

#[test]
fn seven_in_company_make_angles_sixty_degrees_apart() {
    let rows = at_end("swarm/crystal", &[]).rows();
    let points = Vec::from_iter(rows.iter().map(|row| Point::new(row[1], row[2])));
    // How well the directions of the four nearest repeat when turned by a fraction of a circle.
    let symmetry = |fold: f64| {
        let turns = points.iter().flat_map(|&at| {
            let mut offsets = Vec::from_iter(points.iter().map(|&other| other - at));
            offsets.sort_by(|a, b| a.length().total_cmp(&b.length()));
            offsets.into_iter().skip(1).take(4).map(move |offset| {
                Point::from(<[f64; 2]>::from((fold * offset.y.atan2(offset.x)).sin_cos()))
            })
        });
        turns.fold(Point::default(), |sum, turn| sum + turn).length() / (4 * points.len()) as f64
    };
    assert!(symmetry(6.0) > 0.6 && symmetry(4.0) < 0.2, "{}, {}", symmetry(6.0), symmetry(4.0));
}

#[test]
fn narrow_sectors_make_a_line_and_bodies_never_overlap() {
    for sideways in ["model.sideways_repulsion=0", "model.sideways_repulsion=1"] {
        let end = run(example("swarm/line", &[sideways]), |now| {
            assert!(now.observable("least_distance") > 0.05 - 1e-9)
        });
        assert!(end.observable("length") > 15.0 * end.observable("width"));
    }
}

#[test]
fn the_line_is_straight_unless_repulsion_acts_across_it() {
    let [straight, zigzag] = ["model.sideways_repulsion=0", "model.sideways_repulsion=1"]
        .map(|setting| slant(&at_end("swarm/line", &[setting, "start.count=25"])));
    assert!(straight < 2.0 && zigzag > 20.0, "{straight}, {zigzag}");
}
