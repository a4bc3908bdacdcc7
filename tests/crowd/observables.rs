//! Each observable on a configuration whose answer is known.

use std::f64::consts::{PI, TAU};

use ddn::observe::{Branching, Observables, Observer, Person};
use ddn::vtp::Space;
use ddn::{Domain, Point, Polygon, Shape};

fn observe(space: impl Into<Space>, people: &[Person]) -> Observables {
    Observer::new(space).observe(people).unwrap()
}

fn in_group(group: u32, mut person: Person) -> Person {
    person.group = group;
    person
}

fn room(width: f64, height: f64) -> Shape {
    Polygon::rectangle([0.0, 0.0], [width, height]).into()
}

#[track_caller]
fn assert_near(value: Option<f64>, expected: f64) {
    assert!((value.unwrap() - expected).abs() < 1e-9, "{value:?} is not {expected}");
}

#[test]
fn polarization_counts_headings_or_velocities() {
    let people = [
        Person::moving([0.0, 0.0], [3.0, 0.0]),
        Person::moving([1.0, 0.0], [0.0, 4.0]),
        in_group(1, Person::moving([0.0, 1.0], [-3.0, 0.0])),
    ];
    let frame = observe(Space::Plane, &people);
    assert_near(frame.polarization, 1.0 / 3.0);
    assert_near(frame.weighted_polarization, 0.4);
    assert_near(frame.group_polarization, (0.5_f64.sqrt() + 1.0) / 2.0);
    assert_near(frame.mean_speed, 10.0 / 3.0);
    assert_eq!(frame.polarization_by_group[1], (1, 1.0));
}

#[test]
fn rings_that_turn_against_each_other_have_only_absolute_momentum() {
    let ring = |radius: f64, speed: f64| {
        (0..8).map(move |step| {
            let (sine, cosine) = (TAU * f64::from(step) / 8.0).sin_cos();
            Person::moving([7.0 + radius * cosine, radius * sine], [-speed * sine, speed * cosine])
        })
    };
    let frame = observe(Space::Plane, &Vec::from_iter(ring(1.0, 3.0).chain(ring(3.0, -1.0))));
    assert_near(frame.angular_momentum, 0.0);
    assert_near(frame.absolute_angular_momentum, 1.0);
    assert_near(frame.median_radius, 2.0);
    assert_near(frame.inner_radius, 1.0);
    assert_near(observe(Space::Plane, &Vec::from_iter(ring(2.0, 1.0))).angular_momentum, 1.0);
}

#[test]
fn a_rigid_rotation_of_the_sphere_has_full_momentum() {
    let at = |index: i32| Point::new(f64::from(index * 47 % 360 - 180), f64::from(index * 8 - 80));
    let people = Vec::from_iter(
        (0..20).map(at).map(|at| Person::moving(at, [at.y.to_radians().cos(), 0.0])),
    );
    assert_near(observe(Space::Sphere(2.0), &people).angular_momentum, 1.0);
}

#[test]
fn a_hexagonal_lattice_has_energy_one() {
    // 26 by 30 is the regular lattice stretched by 0.07%, which changes the energy by its square.
    let lattice = (0..26 * 30).map(|index| (f64::from(index % 26), index / 26));
    let people = lattice.map(|(column, row)| {
        Person::at([column + f64::from(row % 2) / 2.0, f64::from(row) * 26.0 / 30.0])
    });
    let frame = observe(Space::Torus(26.0), &Vec::from_iter(people));
    assert!((frame.energy.unwrap() - 1.0).abs() < 1e-6);
    assert_near(frame.pressure, 30.0 / 26.0);
}

#[test]
fn a_square_lattice_in_two_halves() {
    let cell = |index: u32| {
        in_group(
            index % 6 / 3,
            Person::at([index % 6, index / 6].map(|step| f64::from(step) + 0.5)),
        )
    };
    let people = Vec::from_iter((0..24).map(cell));
    let frame = observe(Domain::new(&room(6.0, 4.0)).unwrap(), &people);
    assert_near(frame.energy, 3.0 * 3_f64.sqrt() / 5.0);
    assert_near(frame.pressure, 1.0);
    assert_near(frame.interface, 4.0);
    let divided = Domain::new(&room(6.0, 4.0).with_line([[3.0, 0.0], [3.0, 4.0]])).unwrap();
    assert_near(observe(divided, &people).interface, 0.0);
}

#[test]
fn an_unbounded_cell_adds_no_pressure() {
    let cross = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [-2.0, 0.0], [0.0, -2.0]].map(Person::at);
    assert_near(observe(Space::Plane, &cross).pressure, 0.25 / 5.0);
}

#[test]
fn files_are_lanes_whose_quality_is_their_angle() {
    let files = |angle: f64, length: u32| {
        let person = |index: u32| {
            let (group, turn) = (index % 2, PI * f64::from(index % 2) + angle);
            in_group(
                group,
                Person::moving(
                    [f64::from(index / 2) + 0.5, f64::from(group) + 0.5],
                    [turn.cos(), turn.sin()],
                ),
            )
        };
        observe(Domain::new(&room(5.0, 2.0)).unwrap(), &Vec::from_iter((0..2 * length).map(person)))
    };
    assert_eq!(files(0.0, 5).lanes, [[0, 2, 4, 6, 8], [1, 3, 5, 7, 9]]);
    assert_near(files(0.0, 5).queuing, 0.0);
    // Half of all are in each group's one lane, whose four links weigh 0.3 each.
    assert_near(files(0.3, 5).queuing, 2.0 * (4.0 * 0.3) / 16.0);
    assert_eq!(files(0.0, 2).queuing, Some(f64::INFINITY));
}

#[test]
fn a_lane_branches_only_by_links_within_the_tolerance() {
    // A file of four forks into two more, at 0.3 and at 0.5 radians from the way that all go.
    let fork = [0.3_f64, -0.5].map(|angle| [3.0 + angle.cos(), angle.sin()]);
    let places = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.0], fork[0], fork[1]];
    let people = places.map(|place| Person::moving(place, [1.0, 0.0]));
    let hall = Domain::new(&Polygon::rectangle([-0.5, -0.6], [4.5, 0.6]).into()).unwrap();
    let with =
        |branching| Observer::new(hall.clone()).with_branching(branching).observe(&people).unwrap();
    for chain in [Branching::None, Branching::Within(0.0)].map(with) {
        assert_eq!(chain.lanes, [[0, 1, 2, 3, 4]]);
        assert_eq!(chain.lane_links, [[0, 1], [1, 2], [2, 3], [3, 4]]);
    }
    let tree = with(Branching::Within(1.0));
    assert_eq!((tree.lanes.len(), tree.lanes[0].len(), tree.lane_links.len()), (1, 6, 5));
    assert!(tree.queuing > with(Branching::Best).queuing);
}

#[test]
fn the_best_branching_is_the_best_of_all_tolerances() {
    let domain = Domain::new(&room(20.0, 6.0)).unwrap();
    for seed in 0..10 {
        let turns = domain.random_points(100 + seed).map(|it| (it.y - 3.0) * 0.2 * seed as f64);
        let places = domain.random_points(seed).zip(turns).take(25);
        let people =
            Vec::from_iter(places.map(|(at, turn)| Person::moving(at, [turn.cos(), turn.sin()])));
        let quality = |branching| {
            let mut observer = Observer::new(domain.clone()).with_branching(branching);
            observer.observe(&people).unwrap().queuing.unwrap()
        };
        let tried = (0..1600).map(|step| quality(Branching::Within(0.001 * f64::from(step))));
        assert_near(Some(quality(Branching::Best)), tried.fold(f64::INFINITY, f64::min));
    }
}

#[test]
fn nobody_is_observed_through_a_wall() {
    let domain = Domain::new(&room(4.0, 2.0).with_line([[1.0, 0.0], [1.0, 2.0]])).unwrap();
    let people = [[0.9, 1.0], [1.5, 1.0], [3.5, 1.0]].map(Person::at);
    let seen = Observer::new(domain).surroundings(&people).unwrap();
    assert_eq!(
        Vec::from_iter(seen.iter().map(|one| one.neighbors.clone())),
        [vec![], vec![2], vec![1]]
    );
    seen.iter().zip([2.0, 3.0, 3.0]).for_each(|(one, area)| assert_near(Some(one.area), area));
}

#[test]
fn the_observer_has_the_cells_of_the_network() {
    let plan = format!("{}/examples/school.wkt", env!("CARGO_MANIFEST_DIR"));
    let domain = ddn::io::read_domain(plan, &Default::default()).unwrap();
    // On a lattice, cells' corners and walls' ends meet exactly.
    let lattice = (0..80 * 34)
        .step_by(3)
        .map(|node| Point::from([node % 80, node / 80].map(|step| f64::from(step) / 2.0)));
    let on_lattice = Vec::from_iter(lattice.filter(|&node| domain.contains(node)));
    for points in [30, 300, 5000]
        .map(|count| Vec::from_iter(domain.random_points(1).take(count)))
        .into_iter()
        .chain([on_lattice])
    {
        let network = ddn::Network::new(&domain, points.clone()).unwrap();
        let seen = Observer::new(domain.clone())
            .surroundings(&Vec::from_iter(points.into_iter().map(Person::at)))
            .unwrap();
        seen.iter()
            .enumerate()
            .for_each(|(index, one)| assert_near(Some(one.area), network.cell(index).area()));
    }
}
