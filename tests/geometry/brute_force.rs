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

/// Walking distances to within 1e-5. A way that may touch walls, but passes no gap of no width, is
/// the limit of ways that touch nothing. These go by eight points close around each end of a wall.
pub fn distances(walls: &[[Lattice; 2]], points: &[Lattice]) -> Vec<Vec<f64>> {
    const SCALE: i128 = 1_000_000_000;
    const AROUND: [Lattice; 4] = [[97, 13], [59, 78], [-13, 97], [-78, 59]];
    let enlarged = |[x, y]: Lattice| [x * SCALE, y * SCALE];
    let walls = Vec::from_iter(walls.iter().map(|wall| wall.map(enlarged)));
    let ends = std::collections::BTreeSet::from_iter(walls.iter().flatten().copied());
    let around =
        |end| AROUND.into_iter().flat_map(move |[x, y]| [minus(end, [x, y]), minus(end, [-x, -y])]);
    let nodes = points.iter().copied().map(enlarged).chain(ends.into_iter().flat_map(around));
    let nodes = Vec::from_iter(nodes);
    let mut table = vec![vec![f64::INFINITY; nodes.len()]; nodes.len()];
    for (i, &p) in nodes.iter().enumerate() {
        for (j, &q) in nodes[..=i].iter().enumerate().filter(|&(_, &q)| sees(&walls, p, q)) {
            table[i][j] = (dot(minus(p, q), minus(p, q)) as f64).sqrt() / SCALE as f64;
            table[j][i] = table[i][j];
        }
    }
    for via in points.len()..nodes.len() {
        let onward = table[via].clone();
        for row in &mut table {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(best, rest)| *best = best.min(first + rest));
        }
    }
    table[..points.len()].iter().map(|row| row[..points.len()].to_vec()).collect()
}
