use crate::geometry::Point;

/// What a stage or a party asks of an agent for one step.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Order {
    /// Follow the way to the goal, at a share of the free speed, and drawn aside by `pull`.
    Follow {
        ease: f64,
        pull: Point,
    },
    /// Walk straight to a point, and stop there.
    GoTo(Point),
    Stand,
    /// Stay near a point, and step aside for those who pass.
    Linger(Point),
}

impl Order {
    pub(crate) const FREE: Self = Self::Follow { ease: 1.0, pull: Point::ZERO };
}
