//! The two constructions against each other, on a small lattice, where ties abound.
#![no_main]

use ddn::{Domain, Method, Network, Point, Polygon, Shape};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [walls, holes, scale, nodes @ ..] = bytes else { return };
    // The second and third scales round the lattice, and turn ties into near misses.
    let (scale, shift) = [(1.0, 0.0), (0.1, 0.0), (0.3, 5e6), (1e-30, 0.0)][usize::from(scale % 4)];
    let at = |x: f64, y: f64| Point::new(x * scale + shift, y * scale + shift);
    let mut nodes = nodes.iter().map(|node| at(f64::from(node % 16), f64::from(node / 16)));
    let room = Polygon::rectangle(at(0.0, 0.0), at(15.0, 15.0));
    let room = (0..holes % 4).fold(room, |room, _| room.with_hole(nodes.by_ref().take(3)));
    let plan =
        (0..walls % 12).fold(Shape::from(room), |plan, _| plan.with_line(nodes.by_ref().take(2)));
    let Ok(domain) = Domain::new(&plan) else { return };
    let mut points: Vec<Point> = Vec::new();
    for node in nodes.filter(|&node| domain.contains(node)) {
        points.extend((!points.contains(&node)).then_some(node));
    }
    let [local, reference] = [Method::Local, Method::Coterie].map(|method| {
        Network::with_method(&domain, points.clone(), method).expect("the points are valid")
    });
    assert!(local.edges().eq(reference.edges()), "{plan:?} {points:?}");
    let people = Vec::from_iter(points.iter().copied().map(ddn::observe::Person::at));
    let seen =
        ddn::observe::Observer::new(domain).surroundings(&people).expect("the points are valid");
    let agrees = |(index, one): (usize, &ddn::observe::Surroundings)| {
        (one.area - local.cell(index).area()).abs() < 1e-5 * scale * scale
    };
    assert!(seen.iter().enumerate().all(agrees), "{plan:?} {points:?}");
});
