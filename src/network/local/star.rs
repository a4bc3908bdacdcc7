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
use crate::geometry::Point;
use crate::mesh::{Edge, Eye, Seen, SmallRing, Threshold, Triangle, Vertex, next};

/// What a skip along a fan costs, in steps.
const SKIP_COST: usize = 4;

/// Working memory for finding neighbours.
#[derive(Debug, Default)]
pub(crate) struct StarFinder {
    /// Sites in view, counter-clockwise.
    pub(super) found: Vec<Vertex>,
    /// The same, where no search was needed.
    small: SmallRing,
    /// The edges that face the viewer, counter-clockwise.
    rim: Vec<Edge>,
    /// The same as `found`, during a search.
    finds: Vec<Find>,
    pending: Vec<Window>,
    steps: usize,
}

/// A site in view.
#[derive(Clone, Copy, Debug)]
struct Find {
    site: Seen,
    /// Whether it is known to be a neighbour.
    is_sure: bool,
}

/// The part of an edge that is seen strictly between the rays through two vertices. The right one
/// is the edge's origin.
#[derive(Clone, Copy, Debug)]
struct Window {
    edge: Threshold,
    destination: Vertex,
    right: Vertex,
    left: Vertex,
    /// The next known site counter-clockwise from the window.
    ahead: Option<Vertex>,
    /// Whether `right` is a site to record before looking through.
    starts_at_find: bool,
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
            self.drop_ties(sites, viewer);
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
            self.search_beyond_rim(sites, eye, false);
        }
        &self.found
    }

    #[inline(never)]
    fn search(&mut self, sites: &SiteMesh, viewer: Vertex) {
        if sites.plain_if_due().is_some_and(|plain| plain.find(sites, viewer, self)) {
            return;
        }
        self.rim.clear();
        self.rim.extend(sites.mesh.spokes(viewer).map(next));
        self.search_beyond_rim(sites, sites.point(viewer), !sites.has_ties);
    }

    fn search_beyond_rim(&mut self, sites: &SiteMesh, eye: Point, rim_is_sure: bool) {
        let (mesh, eye) = (&sites.mesh, Eye::new(&sites.mesh, eye));
        let (fans, count) = (sites.fans_if_due(), self.rim.len());
        self.found.clear();
        self.found.extend(self.rim.iter().map(|&edge| mesh.origin(edge)));
        self.found.extend_from_within(..);
        self.finds.clear();
        self.steps = 0;
        let first = self.found.iter().position(|&vertex| sites.is_site(vertex)).unwrap_or(0);
        let mut next_site = 0;
        for at in first..first + count {
            let (right, left) = (self.found[at], self.found[at + 1]);
            if sites.is_site(right) {
                self.finds.push(Find { site: eye.see(right), is_sure: rim_is_sure });
            }
            // Nothing is to be found through an edge between two sites.
            if sites.is_site(right.min(left)) {
                continue;
            }
            if next_site <= at {
                let later = self.found[at + 1..].iter().position(|&it| sites.is_site(it));
                next_site = later.map_or(usize::MAX, |later| at + 1 + later);
            }
            let edge = eye.threshold(self.rim[if at < count { at } else { at - count }]);
            let ahead = self.found.get(next_site).copied();
            let window =
                Window { edge, destination: left, right, left, ahead, starts_at_find: false };
            let mut waiting = Some(window);
            while let Some(window) = waiting {
                if window.starts_at_find {
                    self.finds.push(Find { site: eye.see(window.right), is_sure: false });
                }
                if !window.edge.is_wall() {
                    self.look_through(sites, fans, eye, window);
                }
                waiting = self.pending.pop();
            }
        }
        sites.count_search(self.steps);
        self.keep_neighbors(eye);
    }

    /// Follows the right-hand part of a window to its end, and leaves the other parts pending.
    #[inline(always)]
    fn look_through(
        &mut self,
        sites: &SiteMesh,
        fans: Option<&Fans>,
        eye: Eye<'_>,
        window: Window,
    ) {
        let mesh = &sites.mesh;
        let Window { mut edge, mut destination, .. } = window;
        let (right, mut left) = (eye.see(window.right), eye.see(window.left));
        let behind = self.finds.last().map(|find| find.site);
        let ahead = window.ahead.map(|site| eye.see(site));
        let mut ahead = ahead.or(self.finds.first().map(|find| find.site));
        let mut reach = Reach::new(eye, behind, ahead);
        let (mut origin, mut holds_origin) = (right.vertex, reach.holds(right));
        let mut holds_destination = reach.holds(eye.see(destination));

        while !edge.is_wall() & (holds_origin | holds_destination) {
            self.steps += 1;
            let (apex, [to_apex, from_apex]) = eye.beyond(edge);
            let holds_apex = reach.holds(apex);
            if eye.side(right, apex) <= 0.0 {
                (edge, origin, holds_origin) = (from_apex, apex.vertex, holds_apex);
                if let Some(fans) = fans {
                    self.steps += SKIP_COST;
                    let near = mesh.twin(edge.far_side());
                    let last = fans.skip_around_destination(mesh, near, eye.point(), right.vertex);
                    (edge, origin) = (eye.threshold(last), mesh.origin(last));
                    holds_origin = reach.holds(eye.see(origin));
                }
            } else if eye.side(left, apex) >= 0.0 {
                (edge, destination, holds_destination) = (to_apex, apex.vertex, holds_apex);
                if let Some(fans) = fans {
                    self.steps += SKIP_COST;
                    let near = mesh.twin(edge.far_side());
                    let last = fans.skip_around_origin(mesh, near, eye.point(), left.vertex);
                    (edge, destination) = (eye.threshold(last), mesh.destination(last));
                    holds_destination = reach.holds(eye.see(destination));
                }
            } else {
                let starts_at_find = sites.is_site(apex.vertex) & holds_apex;
                // The reach only shrinks, so an edge with no end in it now will never have one.
                if starts_at_find | !from_apex.is_wall() & (holds_apex | holds_destination) {
                    let (right, left, ahead) =
                        (apex.vertex, left.vertex, ahead.map(|it| it.vertex));
                    self.pending.push(Window {
                        edge: from_apex,
                        destination,
                        right,
                        left,
                        ahead,
                        starts_at_find,
                    });
                }
                (edge, destination, left) = (to_apex, apex.vertex, apex);
                holds_destination = holds_apex;
                if starts_at_find {
                    ahead = Some(apex);
                    reach = Reach::new(eye, behind, ahead);
                    (holds_origin, holds_destination) =
                        (reach.holds(eye.see(origin)), reach.circle.is_none());
                }
            }
        }
    }

    /// Drops from `found` the sites that only touch the viewer's cell.
    pub(super) fn drop_ties(&mut self, sites: &SiteMesh, viewer: Vertex) {
        let eye = Eye::new(&sites.mesh, sites.point(viewer));
        self.finds.clear();
        self.finds.extend(self.found.iter().map(|&it| Find { site: eye.see(it), is_sure: false }));
        self.keep_neighbors(eye);
    }

    /// Writes to `found` the neighbours among the finds, by a Graham scan around the viewer: a site
    /// goes unless it is strictly inside the circle through the viewer and the sites on its two
    /// sides, or those are a half turn or more apart.
    fn keep_neighbors(&mut self, eye: Eye<'_>) {
        let finds = &mut self.finds[..];
        let redundant = |before: &Find, middle: &Find, after: &Find| {
            !middle.is_sure
                && eye.side(before.site, after.site) > 0.0
                && eye.depth(before.site, middle.site, after.site) <= 0.0
        };
        let (mut start, mut end) = (0, 0);
        for position in 0..finds.len() {
            while end >= 2 && redundant(&finds[end - 2], &finds[end - 1], &finds[position]) {
                end -= 1;
            }
            finds[end] = finds[position];
            end += 1;
        }
        while end - start >= 3 {
            if redundant(&finds[end - 2], &finds[end - 1], &finds[start]) {
                end -= 1;
            } else if redundant(&finds[end - 1], &finds[start], &finds[start + 1]) {
                start += 1;
            } else {
                break;
            }
        }
        self.found.clear();
        self.found.extend(finds[start..end].iter().map(|find| find.site.vertex));
    }
}

/// Where a site between two known ones would have to be to become a neighbour.
struct Reach<'a> {
    eye: Eye<'a>,
    /// The two sites, whose circle through the viewer it is. None means anywhere.
    circle: Option<(Seen, Seen)>,
}

impl<'a> Reach<'a> {
    #[inline(always)]
    fn new(eye: Eye<'a>, behind: Option<Seen>, ahead: Option<Seen>) -> Self {
        Self { eye, circle: behind.zip(ahead).filter(|&(a, b)| eye.side(a, b) > 0.0) }
    }

    #[inline(always)]
    fn holds(&self, seen: Seen) -> bool {
        let Some((a, b)) = self.circle else { return true };
        seen.vertex != a.vertex && seen.vertex != b.vertex && self.eye.depth(a, b, seen) < 0.0
    }
}
