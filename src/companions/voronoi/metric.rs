use crate::geometry::{Point, direction_at};

/// A distance between two points. Any `Fn(Point, Point) -> f64` is one.
pub trait Metric: Sync {
    /// How far `point` is from `site`.
    fn distance(&self, site: Point, point: Point) -> f64;
}

impl<F: Fn(Point, Point) -> f64 + Sync> Metric for F {
    fn distance(&self, site: Point, point: Point) -> f64 {
        self(site, point)
    }
}

/// The built-in metrics: a p-norm, whose unit ball may be stretched and turned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Norm {
    exponent: f64,
    stretch: f64,
    axis: Point,
}

impl Norm {
    /// The usual distance.
    pub fn euclidean() -> Self {
        Self::p(2.0)
    }

    /// (|x|ᵖ + |y|ᵖ)^(1/p), for p from 1 to infinity. Below 1 it is no metric, and is refused.
    pub fn p(exponent: f64) -> Self {
        Self { exponent, stretch: 1.0, axis: Point::new(1.0, 0.0) }
    }

    /// Anisotropic: the unit ball is `ratio` times as long along the direction at `angle` radians.
    #[must_use]
    pub fn stretched(self, ratio: f64, angle: f64) -> Self {
        Self { stretch: ratio, axis: direction_at(angle), ..self }
    }
}

impl Metric for Norm {
    #[inline]
    fn distance(&self, site: Point, point: Point) -> f64 {
        let offset = point - site;
        let (along, across) =
            ((self.axis.dot(offset) / self.stretch).abs(), self.axis.cross(offset).abs());
        let (least, most) = if along < across { (along, across) } else { (across, along) };
        match self.exponent {
            2.0 => Point::new(along, across).length(),
            1.0.. if most == 0.0 => 0.0,
            exponent @ 1.0.. => {
                most * libm::pow(1.0 + libm::pow(least / most, exponent), 1.0 / exponent)
            }
            _ => f64::NAN,
        }
    }
}
