//! One site's out-neighbours, from the mesh of walls and sites.
//!
//! A site next to the viewer in the mesh is a neighbour, ties aside. Where wall vertices are next
//! to it instead, more neighbours may lie beyond, and the search looks through those triangles.
//!
//! Between two known sites less than a half turn apart, a further one matters only inside the
//! circle through them and the viewer. The mesh is constrained Delaunay, so lifted to a paraboloid
//! it is convex along every line of sight. Hence each edge on the way to a site inside that
//! circle has an end inside it too, and the search stops at any edge that has none.

use super::SiteMesh;
use super::fans::Fans;
use crate::geometry::{ExactPoint, Lifted, Point, in_circle, orient};
use crate::mesh::{Edge, SmallRing, Triangle, Vertex, next, previous};

/// What a skip along a fan costs, in steps.
const SKIP_COST: usize = 4;

/// Working memory for finding neighbours.
#[derive(Debug, Default)]
pub(crate) struct StarFinder {
    /// Sites in view, counter-clockwise.
    found: Vec<Vertex>,
    /// The same, where no search was needed.
    small: SmallRing,
    /// The edges that face the viewer, counter-clockwise.
    rim: Vec<Edge>,
    pending: Vec<Window>,
    steps: usize,
}

/// The part of an edge that is seen strictly between the rays through two vertices.
#[derive(Clone, Copy, Debug)]
struct Window {
    edge: Edge,
    right: Vertex,
    left: Vertex,
    /// The next known site counter-clockwise from the window.
    ahead: Option<Vertex>,
    /// Whether `right` is a site to record before looking through.
    starts_at_find: bool,
    /// Whether it is an edge of the rim between two sites, through which nothing is to be found.
    is_shut: bool,
}

impl StarFinder {
    /// The out-neighbours of the site of this rank, counter-clockwise from any of them.
    #[inline]
    pub(crate) fn find(&mut self, sites: &SiteMesh, rank: usize) -> &[Vertex] {
        let Some(star) = sites.small_star(rank) else { return self.find_any(sites, rank) };
        self.small = star;
        self.small.as_slice()
    }

    /// The same without the shortcut for a small star.
    #[inline]
    pub(crate) fn find_any(&mut self, sites: &SiteMesh, rank: usize) -> &[Vertex] {
        let viewer = sites.first_site + rank as Vertex;
        self.found.clear();
        let mut lowest = viewer;
        for spoke in sites.mesh.spokes(viewer) {
            let adjacent = sites.mesh.destination(spoke);
            lowest = lowest.min(adjacent);
            self.found.push(adjacent);
        }
        if !sites.is_site(lowest) {
            self.search(sites, viewer);
        } else if sites.has_ties {
            drop_redundant(&mut self.found, sites, sites.point(viewer));
        }
        &self.found
    }

    /// The out-neighbours that a new site at `eye` would have. It lies in `triangle`, at no corner.
    pub(in crate::network) fn find_for_probe(
        &mut self,
        sites: &SiteMesh,
        eye: Point,
        triangle: Triangle,
    ) -> &[Vertex] {
        self.rim.clear();
        sites.trace_cavity(eye, triangle, &mut self.rim);
        self.found.clear();
        self.found.extend(self.rim.iter().map(|&edge| sites.mesh.origin(edge)));
        if !self.found.iter().all(|&vertex| sites.is_site(vertex)) {
            self.search_beyond_rim(sites, eye);
        }
        &self.found
    }

    #[inline(never)]
    fn search(&mut self, sites: &SiteMesh, viewer: Vertex) {
        if sites.plain_if_due().is_some_and(|plain| plain.find(sites, viewer, &mut self.found)) {
            return;
        }
        self.rim.clear();
        self.rim.extend(sites.mesh.spokes(viewer).map(next));
        self.search_beyond_rim(sites, sites.point(viewer));
    }

    fn search_beyond_rim(&mut self, sites: &SiteMesh, eye: Point) {
        let mesh = &sites.mesh;
        let site_at = |&edge: &Edge| Some(mesh.origin(edge)).filter(|&v| sites.is_site(v));
        let first = self.rim.iter().position(|edge| site_at(edge).is_some());
        self.rim.rotate_left(first.unwrap_or(0));

        // Clockwise, so that they come off the stack counter-clockwise.
        let mut ahead = site_at(&self.rim[0]);
        for &edge in self.rim.iter().rev() {
            let (right, left) = (mesh.origin(edge), mesh.destination(edge));
            let starts_at_find = sites.is_site(right);
            let is_shut = starts_at_find && ahead == Some(left);
            self.pending.push(Window { edge, right, left, ahead, starts_at_find, is_shut });
            ahead = site_at(&edge).or(ahead);
        }
        self.found.clear();
        self.steps = 0;
        let fans = sites.fans_if_due();
        while let Some(window) = self.pending.pop() {
            if window.starts_at_find {
                self.found.push(window.right);
            }
            if !window.is_shut && !mesh.is_wall(window.edge) {
                self.look_through(sites, fans, eye, window);
            }
        }
        sites.count_search(self.steps);
        drop_redundant(&mut self.found, sites, eye);
    }

    /// Follows the right-hand part of a window to its end, and leaves the other parts pending.
    #[inline(always)]
    fn look_through(&mut self, sites: &SiteMesh, fans: Option<&Fans>, eye: Point, window: Window) {
        let mesh = &sites.mesh;
        let Window { mut edge, right, mut left, ahead, .. } = window;
        let behind = self.found.last().copied();
        let mut ahead = ahead.or(self.found.first().copied());
        let mut reach = Reach::new(sites, eye, behind, ahead);
        // Whether each end of the edge is within reach, as far as that had to be found out.
        let mut ends = [None; 2];
        let side = |ray, vertex| mesh.orient_point(ray, vertex, eye.into());

        while !mesh.is_wall(edge) && reach.holds_an_end(edge, &mut ends) {
            self.steps += 1;
            let beyond = mesh.twin(edge);
            let apex = mesh.apex(beyond);
            if side(right, apex) <= 0.0 {
                edge = previous(beyond);
                if let Some(fans) = fans {
                    self.steps += SKIP_COST;
                    edge = fans.skip_around_destination(mesh, edge, eye, right);
                }
                ends[0] = None;
            } else if side(left, apex) >= 0.0 {
                edge = next(beyond);
                if let Some(fans) = fans {
                    self.steps += SKIP_COST;
                    edge = fans.skip_around_origin(mesh, edge, eye, left);
                }
                ends[1] = None;
            } else {
                let starts_at_find = sites.is_site(apex) && reach.holds(apex);
                ends[1] = sites.is_site(apex).then_some(false);
                let (right, is_shut) = (apex, false);
                let rest =
                    Window { edge: previous(beyond), right, left, ahead, starts_at_find, is_shut };
                if starts_at_find || !mesh.is_wall(rest.edge) {
                    self.pending.push(rest);
                }
                (edge, left) = (next(beyond), apex);
                if starts_at_find {
                    ahead = Some(apex);
                    reach = Reach::new(sites, eye, behind, ahead);
                    ends = [None; 2];
                }
            }
        }
    }
}

/// A Graham scan around the viewer: a site goes unless it is strictly inside the circle through
/// the viewer and the sites on its two sides, or those are a half turn or more apart.
pub(super) fn drop_redundant(found: &mut Vec<Vertex>, sites: &SiteMesh, eye: Point) {
    let redundant = |trio: [Vertex; 3]| {
        let [before, middle, after] = trio.map(|site| sites.point(site));
        orient(before, after, eye) > 0.0 && in_circle(before, middle, after, eye) <= 0.0
    };
    let (mut start, mut end) = (0, 0);
    for position in 0..found.len() {
        while end >= 2 && redundant([found[end - 2], found[end - 1], found[position]]) {
            end -= 1;
        }
        found[end] = found[position];
        end += 1;
    }
    while end - start >= 3 {
        if redundant([found[end - 2], found[end - 1], found[start]]) {
            end -= 1;
        } else if redundant([found[end - 1], found[start], found[start + 1]]) {
            start += 1;
        } else {
            break;
        }
    }
    found.truncate(end);
    found.drain(..start);
}

/// Where a site between two known ones would have to be to become a neighbour.
struct Reach<'a> {
    sites: &'a SiteMesh,
    eye: Point,
    /// The two sites, whose circle through the viewer it is. None means anywhere.
    circle: Option<[(Vertex, Lifted); 2]>,
}

impl<'a> Reach<'a> {
    #[inline(always)]
    fn new(sites: &'a SiteMesh, eye: Point, behind: Option<Vertex>, ahead: Option<Vertex>) -> Self {
        let lifted = |site: Vertex| (site, Lifted::new(sites.point(site) - eye));
        let ends = behind
            .zip(ahead)
            .filter(|&(a, b)| a != b && orient(sites.point(a), sites.point(b), eye) > 0.0);
        Self { sites, eye, circle: ends.map(|(a, b)| [lifted(a), lifted(b)]) }
    }

    #[inline(always)]
    fn holds_an_end(&self, edge: Edge, [origin, destination]: &mut [Option<bool>; 2]) -> bool {
        *destination == Some(true)
            || *origin.get_or_insert_with(|| self.holds(self.sites.mesh.origin(edge)))
            || *destination.get_or_insert_with(|| self.holds(self.sites.mesh.destination(edge)))
    }

    #[inline(always)]
    fn holds(&self, vertex: Vertex) -> bool {
        let Some([(a, lifted_a), (b, lifted_b)]) = self.circle else { return true };
        if vertex == a || vertex == b {
            return false;
        }
        let (mesh, eye) = (&self.sites.mesh, self.eye);
        let lifted = if mesh.is_crossing(vertex) {
            Lifted::unknown()
        } else {
            Lifted::new(mesh.point(vertex) - eye)
        };
        let exactly =
            || ExactPoint::in_circle(mesh.exact(a), mesh.exact(b), mesh.exact(vertex), eye.into());
        Lifted::depth_of_origin(lifted_a, lifted_b, lifted).unwrap_or_else(exactly) < 0.0
    }
}
