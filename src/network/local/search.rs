//! Looking for neighbours beyond the wall vertices that are next to a viewer.
//!
//! Between two known sites less than a half turn apart, a further one matters only inside the
//! circle through them and the viewer. The mesh is constrained Delaunay, so lifted to a paraboloid
//! it is convex along every line of sight. Hence each edge on the way to a site inside that
//! circle has an end inside it too, and the search stops at any edge that has none.

use super::SiteMesh;
use super::fans::Fans;
use crate::mesh::{Edge, Eye, Seen, Threshold, Vertex};

/// What a skip along a fan costs, in steps.
const SKIP_COST: usize = 4;

/// Working memory.
#[derive(Debug, Default)]
pub(super) struct Search {
    /// Counter-clockwise.
    finds: Vec<Find>,
    pending: Vec<Window>,
    steps: usize,
    most_steps: usize,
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

impl Search {
    /// `rim` has the edges that face the eye, counter-clockwise. `found` has their origins, and then
    /// gets the neighbours. If the rim `is_sure`, every site on it is known to be one.
    /// False, with `found` spoilt, if it gave up after `most_steps`.
    pub(super) fn beyond_rim(
        &mut self,
        sites: &SiteMesh,
        eye: Eye<'_>,
        (rim, is_sure): (&[Edge], bool),
        most_steps: usize,
        found: &mut Vec<Vertex>,
    ) -> bool {
        // Two laps, so that one can start at a site and look ahead from anywhere.
        found.extend_from_within(..);
        let (corners, fans) = (&found[..], sites.fans_if_due());
        let site_from = |at: usize| (at..corners.len()).find(|&it| sites.is_site(corners[it]));
        self.finds.clear();
        (self.steps, self.most_steps) = (0, most_steps);
        let mut next_site = site_from(0);
        let first = next_site.unwrap_or(0);
        for (at, &edge) in (first..).zip(rim[first..].iter().chain(&rim[..first])) {
            let (right, left) = (corners[at], corners[at + 1]);
            if sites.is_site(right) {
                self.finds.push(Find { site: eye.see(right), is_sure });
                next_site = site_from(at + 1);
            }
            // Nothing is to be found through an edge between two sites.
            if sites.is_site(right) && sites.is_site(left) {
                continue;
            }
            let (edge, ahead) = (eye.threshold(edge), next_site.map(|it| corners[it]));
            let mut waiting =
                Some(Window { edge, destination: left, right, left, ahead, starts_at_find: false });
            while let Some(window) = waiting {
                if window.starts_at_find {
                    self.finds.push(Find { site: eye.see(window.right), is_sure: false });
                }
                if !window.edge.is_wall() {
                    self.look_through(sites, fans, eye, window);
                }
                if self.steps > most_steps {
                    self.pending.clear();
                    return false;
                }
                waiting = self.pending.pop();
            }
        }
        sites.count_search(self.steps);
        self.keep_neighbors(eye, found);
        true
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
        let (mesh, mut edge) = (&sites.mesh, window.edge);
        let (right, mut left) = (eye.see(window.right), eye.see(window.left));
        let behind = self.finds.last().map(|find| find.site);
        let first = self.finds.first().map(|find| find.site);
        let mut ahead = window.ahead.map(|site| eye.see(site)).or(first);
        let mut reach = Reach::new(eye, behind, ahead);
        let mut origin = reach.judge(right);
        let mut destination = reach.judge(eye.see(window.destination));

        while !edge.is_wall() & (origin.is_in_reach | destination.is_in_reach) {
            self.steps += 1;
            if self.steps > self.most_steps {
                return;
            }
            let (seen, [to_apex, from_apex]) = eye.beyond(edge);
            let apex = reach.judge(seen);
            if eye.side(right, seen) <= 0.0 {
                (edge, origin) = (from_apex, apex);
                if let Some(fans) = fans {
                    self.steps += SKIP_COST;
                    let near_side = mesh.twin(edge.far_side());
                    let last =
                        fans.skip_around_destination(mesh, near_side, eye.point(), right.vertex);
                    (edge, origin) = (eye.threshold(last), reach.judge(eye.see(mesh.origin(last))));
                }
            } else if eye.side(left, seen) >= 0.0 {
                (edge, destination) = (to_apex, apex);
                if let Some(fans) = fans {
                    self.steps += SKIP_COST;
                    let near_side = mesh.twin(edge.far_side());
                    let last = fans.skip_around_origin(mesh, near_side, eye.point(), left.vertex);
                    edge = eye.threshold(last);
                    destination = reach.judge(eye.see(mesh.destination(last)));
                }
            } else {
                let is_find = sites.is_site(apex.vertex) & apex.is_in_reach;
                // The reach only shrinks, so what is beyond it now need never be looked at.
                let is_open = !from_apex.is_wall() & (apex.is_in_reach | destination.is_in_reach);
                if is_find | is_open {
                    self.pending.push(Window {
                        edge: from_apex,
                        destination: destination.vertex,
                        right: apex.vertex,
                        left: left.vertex,
                        ahead: ahead.map(|site| site.vertex),
                        starts_at_find: is_find,
                    });
                }
                (edge, destination, left) = (to_apex, apex, seen);
                if is_find {
                    ahead = Some(seen);
                    reach = Reach::new(eye, behind, ahead);
                    (origin, destination) =
                        (reach.judge(eye.see(origin.vertex)), reach.judge(seen));
                }
            }
        }
    }

    /// Drops from a ring of sites those that only touch the viewer's cell.
    pub(super) fn drop_ties(&mut self, eye: Eye<'_>, found: &mut Vec<Vertex>) {
        self.finds.clear();
        self.finds.extend(found.iter().map(|&site| Find { site: eye.see(site), is_sure: false }));
        self.keep_neighbors(eye, found);
    }

    /// Writes the neighbours among the finds, by a Graham scan around the viewer.
    fn keep_neighbors(&mut self, eye: Eye<'_>, found: &mut Vec<Vertex>) {
        let finds = &mut self.finds[..];
        let redundant = |before: &Find, middle: &Find, after: &Find| {
            !middle.is_sure && is_redundant(eye, [before.site, middle.site, after.site])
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
        found.clear();
        found.extend(finds[start..end].iter().map(|find| find.site.vertex));
    }
}

/// Whether the middle one of three sites, counter-clockwise, is no neighbour: the other two are
/// less than a half turn apart, and it is not strictly inside their circle through the viewer.
#[inline(always)]
pub(super) fn is_redundant(eye: Eye<'_>, [before, middle, after]: [Seen; 3]) -> bool {
    eye.side(before, after) > 0.0 && eye.depth(before, middle, after) <= 0.0
}

/// One end of the edge that a search has come to.
#[derive(Clone, Copy)]
struct End {
    vertex: Vertex,
    is_in_reach: bool,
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
    fn judge(&self, seen: Seen) -> End {
        let is_in_reach = match self.circle {
            Some((a, b)) if seen.vertex == a.vertex || seen.vertex == b.vertex => false,
            Some((a, b)) => self.eye.depth(a, b, seen) < 0.0,
            None => true,
        };
        End { vertex: seen.vertex, is_in_reach }
    }
}
