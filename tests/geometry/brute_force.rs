//! The definitions, word for word, in integers. Shares no code with the library.

pub type Lattice = [i128; 2];

pub fn minus(a: Lattice, b: Lattice) -> Lattice {
    [a[0] - b[0], a[1] - b[1]]
}

pub fn cross(a: Lattice, b: Lattice) -> i128 {
    a[0] * b[1] - a[1] * b[0]
}

pub fn dot(a: Lattice, b: Lattice) -> i128 {
    a[0] * b[0] + a[1] * b[1]
}

pub fn turn(a: Lattice, b: Lattice, c: Lattice) -> i128 {
    cross(minus(b, a), minus(c, a)).signum()
}

pub fn on_segment(point: Lattice, [a, b]: [Lattice; 2]) -> bool {
    turn(a, b, point) == 0 && dot(minus(a, point), minus(b, point)) <= 0
}

pub fn touch([p, q]: [Lattice; 2], [a, b]: [Lattice; 2]) -> bool {
    (turn(p, q, a) * turn(p, q, b) < 0 && turn(a, b, p) * turn(a, b, q) < 0)
        || [p, q].iter().any(|&end| on_segment(end, [a, b]))
        || [a, b].iter().any(|&end| on_segment(end, [p, q]))
}

pub fn sees(walls: &[[Lattice; 2]], p: Lattice, q: Lattice) -> bool {
    !walls.iter().any(|&wall| touch([p, q], wall))
}

/// Whether a stretch of the bisector of p and q is nearer to them than to all `others`.
fn share_a_side(p: Lattice, q: Lattice, others: &[Lattice]) -> bool {
    // Fractions with positive denominators, bounding a parameter along the bisector.
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    for &other in others.iter().filter(|&&other| other != p && other != q) {
        let numerator = dot(minus(other, p), minus(other, q));
        match cross(minus(q, p), minus(other, p)) {
            0 if numerator < 0 => return false,
            0 => {}
            denominator if denominator > 0 => upper.push((numerator, denominator)),
            denominator => lower.push((-numerator, -denominator)),
        }
    }
    lower.iter().all(|low| upper.iter().all(|high| low.0 * high.1 < high.0 * low.1))
}

pub fn edges(walls: &[[Lattice; 2]], points: &[Lattice]) -> Vec<(usize, usize)> {
    let mut edges = Vec::new();
    for (source, &p) in points.iter().enumerate() {
        let visible: Vec<_> = points.iter().copied().filter(|&q| sees(walls, p, q)).collect();
        for (target, &q) in points.iter().enumerate() {
            if p != q && visible.contains(&q) && share_a_side(p, q, &visible) {
                edges.push((source, target));
            }
        }
    }
    edges
}

pub fn coteries(walls: &[[Lattice; 2]], points: &[Lattice]) -> Vec<usize> {
    let mut rows: Vec<Vec<bool>> = Vec::new();
    let label = |&p: &Lattice| {
        let row = points.iter().map(|&q| sees(walls, p, q)).collect();
        rows.iter().position(|known| *known == row).unwrap_or_else(|| {
            rows.push(row);
            rows.len() - 1
        })
    };
    points.iter().map(label).collect()
}
