//! The observables that need no cells.

use smallvec::SmallVec;

use super::{Observables, Person};
use crate::geometry::Point;
use crate::space::{Space, SphereFrame};

/// A sum of vectors, beside the sum of their lengths.
#[derive(Clone, Copy, Default)]
struct Consensus {
    sum: [f64; 3],
    lengths: f64,
}

impl Consensus {
    fn add(&mut self, vector: [f64; 3], length: f64) {
        self.sum = [0, 1, 2].map(|axis| self.sum[axis] + vector[axis]);
        self.lengths += length;
    }

    fn value(&self) -> Option<f64> {
        ratio(self.sum.iter().map(|part| part * part).sum::<f64>().sqrt(), self.lengths)
    }
}

fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}

pub(super) fn measure(
    space: &Space,
    people: &[Person],
    center: Option<Point>,
    frame: &mut Observables,
) {
    polarize(space, people, frame);
    let center = center.unwrap_or_else(|| match *space {
        Space::Torus(side) => Point::new(side, side) / 2.0,
        Space::Sphere(_) => Point::new(0.0, 90.0),
        _ => {
            let first = people[0].position;
            first
                + people.iter().fold(Point::ZERO, |sum, person| sum + (person.position - first))
                    / people.len() as f64
        }
    });
    let (mut signed, mut absolute, mut most) = (0.0, 0.0, 0.0);
    let radii = people.iter().map(|person| {
        let (inward, velocity) =
            (space.offset(person.position, center), person.velocity.unwrap_or_default());
        let radius = inward.length();
        // On the sphere the lever is the distance from the axis, so both poles count alike.
        let lever = match *space {
            Space::Sphere(sphere) if radius > 0.0 => sphere * libm::sin(radius / sphere) / radius,
            _ => 1.0,
        };
        let momentum = velocity.cross(inward) * lever;
        (signed, absolute, most) = (
            signed + momentum,
            absolute + momentum.abs(),
            most + radius * lever * velocity.length(),
        );
        radius
    });
    let mut radii: Vec<f64> = radii.collect();
    frame.center = Some(center);
    frame.angular_momentum = ratio(f64::abs(signed), most);
    frame.absolute_angular_momentum = ratio(absolute, most);
    frame.inner_radius = radii.iter().copied().reduce(f64::min);
    let (below, &mut middle, _) = radii.select_nth_unstable_by(people.len() / 2, f64::total_cmp);
    let other_middle =
        below.iter().copied().reduce(f64::max).filter(|_| people.len().is_multiple_of(2));
    frame.median_radius = Some(other_middle.map_or(middle, |other| other.midpoint(middle)));
}

fn polarize(space: &Space, people: &[Person], frame: &mut Observables) {
    // On the sphere, vectors are compared by the axes that they turn about.
    let comparable = |person: &Person, vector: Point| match space {
        Space::Sphere(_) => SphereFrame::new(person.position).raise(vector.left()),
        _ => [vector.x, vector.y, 0.0],
    };
    let (mut headings, mut velocities, mut moving) =
        (Consensus::default(), Consensus::default(), 0.0);
    let mut groups = SmallVec::<[(u32, Consensus); 4]>::new();
    for person in people {
        if let Some(velocity) = person.velocity {
            velocities.add(comparable(person, velocity), velocity.length());
            moving += 1.0;
        }
        if let Some(heading) = person.heading.map(|heading| comparable(person, heading)) {
            let place = groups
                .binary_search_by_key(&person.group, |(group, _)| *group)
                .unwrap_or_else(|place| {
                    groups.insert(place, (person.group, Consensus::default()));
                    place
                });
            groups[place].1.add(heading, 1.0);
            headings.add(heading, 1.0);
        }
    }
    frame.mean_speed = ratio(velocities.lengths, moving);
    (frame.polarization, frame.weighted_polarization) = (headings.value(), velocities.value());
    frame.polarization_by_group =
        groups.iter().filter_map(|(group, consensus)| Some((*group, consensus.value()?))).collect();
    frame.group_polarization = ratio(
        frame.polarization_by_group.iter().map(|(_, value)| value).sum(),
        groups.len() as f64,
    );
}
