//! A Voronoi cell on the unit sphere, in polar coordinates about its site.
//!
//! Let w be a neighbour's stereographic image from the site. In the direction of the unit vector e,
//! their bisector is at the angle r with cot r = w · e. So the cell is the support function of the
//! images' convex hull, and each side spans the directions between two of the hull's normals.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::geometry::{Point, angle_of, direction_at};

#[derive(Debug, Default)]
pub(super) struct SphereCell {
    /// Counter-clockwise.
    pub(super) images: Vec<Point>,
}

/// The side that faces one neighbour, between two directions at most a half turn apart.
struct Side {
    neighbor: usize,
    image: Point,
    start: Point,
    end: Point,
}

impl Side {
    /// The integral of cos r over the directions from `start` to `end`.
    fn cosine_integral(&self, start: Point, end: Point) -> f64 {
        let scale = (1.0 + self.image.length_squared()).sqrt();
        let primitive =
            |direction| libm::asin((self.image.cross(direction) / scale).clamp(-1.0, 1.0));
        primitive(end) - primitive(start)
    }

    /// The integral of a function of r over the side's directions, by Gauss's two-point rule.
    fn integrate(&self, integrand: impl Fn(f64) -> f64) -> f64 {
        const PANELS: usize = 8;
        let span = angle_of(Point::new(self.start.dot(self.end), self.start.cross(self.end).abs()));
        let nodes = (0..2 * PANELS).map(|node| {
            let from_middle = if node % 2 == 0 { -0.5 } else { 0.5 } / 3_f64.sqrt();
            let angle = span * ((node / 2) as f64 + 0.5 + from_middle) / PANELS as f64;
            integrand(radius(self.image.dot(self.start.turned(direction_at(angle)))))
        });
        nodes.sum::<f64>() * span / (2 * PANELS) as f64
    }
}

fn radius(cotangent: f64) -> f64 {
    FRAC_PI_2 - libm::atan(cotangent)
}

impl SphereCell {
    fn sides(&self) -> impl Iterator<Item = Side> {
        let count = self.images.len();
        // One neighbour bounds a hemisphere: two sides of a half turn each.
        let side_count = if count == 1 { 2 } else { count };
        let corner = move |side: usize| match count {
            1 => Point::new(if side == 0 { 1.0 } else { -1.0 }, 0.0),
            _ => (self.images[side] - self.images[(side + 1) % count]).left().unit_or_zero(),
        };
        let mut start = side_count.checked_sub(1).map_or(Point::ZERO, corner);
        (0..side_count).map(move |side| {
            let (neighbor, end) = (side % count, corner(side));
            Side {
                neighbor,
                image: self.images[neighbor],
                start: std::mem::replace(&mut start, end),
                end,
            }
        })
    }

    pub(super) fn ray_length(&self, direction: Point) -> f64 {
        radius(
            self.images.iter().map(|image| image.dot(direction)).fold(f64::NEG_INFINITY, f64::max),
        )
    }

    pub(super) fn area(&self) -> f64 {
        if self.images.is_empty() {
            return 2.0 * TAU;
        }
        TAU - self.sides().map(|side| side.cosine_integral(side.start, side.end)).sum::<f64>()
    }

    pub(super) fn forward_area(&self, direction: Point) -> f64 {
        if self.images.is_empty() {
            return TAU;
        }
        let left = direction.left();
        let ahead = self.sides().map(|side| {
            let (start, end) = (side.start.dot(direction), side.end.dot(direction));
            // A side that starts exactly on the right runs ahead; one that starts on the left, behind.
            match (start > 0.0 || (start == 0.0 && side.start.dot(left) < 0.0), end > 0.0) {
                (true, true) => side.cosine_integral(side.start, side.end),
                (true, false) => side.cosine_integral(side.start, left),
                (false, true) => side.cosine_integral(-left, side.end),
                (false, false) => 0.0,
            }
        });
        (PI - ahead.sum::<f64>()).max(0.0)
    }

    /// The integral of the squared angle from the site.
    pub(super) fn second_moment(&self) -> f64 {
        let within = |r: f64| 2.0 * r * libm::sin(r) + (2.0 - r * r) * libm::cos(r) - 2.0;
        if self.images.is_empty() {
            TAU * within(PI)
        } else {
            self.sides().map(|side| side.integrate(within)).sum()
        }
    }

    /// Each side's neighbour and length.
    pub(super) fn side_lengths(&self) -> impl Iterator<Item = (usize, f64)> {
        self.sides().map(|side| {
            let corner = |direction: Point| {
                let tilt = direction_at(radius(side.image.dot(direction)));
                (direction * tilt.y, tilt.x)
            };
            let ((start, start_height), (end, end_height)) = (corner(side.start), corner(side.end));
            let chord = Point::new(start.distance(end), start_height - end_height).length();
            (side.neighbor, 2.0 * libm::asin((chord / 2.0).min(1.0)))
        })
    }

    /// Each corner's direction times its angle from the site.
    pub(super) fn corners(&self) -> impl Iterator<Item = Point> {
        self.sides().map(|side| side.start * radius(side.image.dot(side.start)))
    }
}
