//! Neighbours from trees of the sites, for a viewer whose search would pass a whole row.
//!
//! A site in view changes the viewer's cell only if it is inside the circle through the viewer and
//! two neighbours in a row, or in a gap of a half turn or more. A branch with no such site is left
//! out. The middle site of each other branch is tried first, which halves the rest of a row.

use std::cell::Cell;

use smallvec::SmallVec;

use super::SiteMesh;
use super::band::{Band, Disc};
use super::hulls::Hull;
use super::search::is_redundant;
use crate::domain::Place;
use crate::geometry::{Bounds, Segment};
use crate::mesh::{Eye, Seen, Vertex};
use crate::network::site_index::{Branch, Seeker, Site, SiteIndex};

/// A hull settles what a band cannot: sites exactly on a line. Those have few corners.
const MOST_CORNERS: usize = 16;
/// A search passes each site at most once, at the cost of so many tests.
const TESTS_A_SITE: usize = 4;
const FEWEST_TESTS: usize = 4096;
const MOST_LIKELY: usize = 16;

pub(super) struct Trees {
    index: SiteIndex,
    /// By rank.
    places: Vec<Place>,
    /// By node.
    outlines: Vec<Outline>,
}

struct Outline {
    band: Band,
    hull: Option<Hull>,
}

impl Outline {
    fn new(branch: Branch<'_, Self>) -> Self {
        let points = branch.sites.iter().map(|site| site.point);
        let corners = match branch.children {
            None => Some(points.clone().collect()),
            Some(children) => match children.map(|child| child.hull.as_ref()) {
                [Some(first), Some(second)] => Some([first.corners(), second.corners()].concat()),
                _ => None,
            },
        };
        Self {
            band: Band::around(points, branch.guides),
            hull: corners.map(Hull::new).filter(|hull| hull.corners().len() <= MOST_CORNERS),
        }
    }
}

impl Trees {
    pub(super) fn new(sites: &SiteMesh) -> Option<Self> {
        let places = sites.places()?;
        let index = SiteIndex::new(&sites.domain, &places);
        let outlines = index.describe_nodes(Outline::new);
        Some(Self { index, places, outlines })
    }

    /// `found` has sites in view, and then gets the neighbours, counter-clockwise. False, with
    /// `found` as it was, if there are so many that a search is quicker.
    pub(super) fn find(
        &self,
        sites: &SiteMesh,
        viewer: Vertex,
        memory: &mut Carving,
        found: &mut Vec<Vertex>,
    ) -> bool {
        let place = self.places[sites.rank(viewer)];
        // The last viewer was close by, so its neighbours are a good start.
        let earlier = memory.ring.drain(..).take(MOST_LIKELY).map(|site| site.vertex);
        let likely: SmallVec<[Vertex; MOST_LIKELY]> =
            earlier.filter(|&site| self.is_in_view(sites, place, site)).collect();
        memory.tests.set(0);
        let mut carver = Carver {
            sites,
            outlines: &self.outlines,
            viewer,
            eye: Eye::new(&sites.mesh, place.point),
            most_tests: FEWEST_TESTS + TESTS_A_SITE * self.places.len(),
            cell: memory,
        };
        for &site in found.iter().filter(|&&vertex| sites.is_site(vertex)).chain(&likely) {
            carver.add(site);
        }
        carver.list_reaches();
        self.index.search(place, &mut carver);
        if !carver.may_go_on() {
            return false;
        }
        found.clear();
        found.extend(memory.ring.iter().map(|site| site.vertex));
        true
    }

    /// The vertex may be left over from another mesh.
    fn is_in_view(&self, sites: &SiteMesh, viewer: Place, vertex: Vertex) -> bool {
        if !sites.vertices().contains(&vertex) {
            return false;
        }
        let other = self.places[sites.rank(vertex)];
        match sites.domain.surface() {
            Some(_) => sites.domain.is_in_view(viewer, other),
            None => sites.domain.first_hit(viewer, other.point).is_none(),
        }
    }
}

/// Working memory: the cell among the sites met so far.
#[derive(Debug, Default)]
pub(super) struct Carving {
    /// Counter-clockwise.
    ring: Vec<Seen>,
    /// Where a further site would matter: in these discs, and strictly left of these lines.
    discs: Vec<Disc>,
    lines: Vec<(Disc, Segment)>,
    pub(super) tests: Cell<usize>,
}

struct Carver<'a> {
    sites: &'a SiteMesh,
    outlines: &'a [Outline],
    viewer: Vertex,
    eye: Eye<'a>,
    most_tests: usize,
    cell: &'a mut Carving,
}

impl Carver<'_> {
    /// Counts one test against each neighbour. False once too many were made.
    fn may_go_on(&self) -> bool {
        self.cell.tests.set(self.cell.tests.get() + self.cell.ring.len());
        self.cell.tests.get() <= self.most_tests
    }

    fn is_open_after(&self, at: usize) -> bool {
        let ring = &self.cell.ring;
        self.eye.side(ring[at], ring[(at + 1) % ring.len()]) <= 0.0
    }

    /// Says whether the ring changed.
    fn add(&mut self, vertex: Vertex) -> bool {
        let is_known = self.cell.ring.iter().any(|known| known.vertex == vertex);
        if is_known || vertex == self.viewer || !self.may_go_on() {
            return false;
        }
        let Some(at) = self.admit(self.eye.see(vertex)) else { return false };
        let ring = &mut self.cell.ring;
        ring.rotate_left(at);
        while ring.len() >= 3 && is_redundant(self.eye, [ring[0], ring[1], ring[2]]) {
            ring.remove(1);
        }
        while let [first, .., before, last] = ring[..]
            && is_redundant(self.eye, [before, last, first])
        {
            ring.pop();
        }
        true
    }

    /// Puts a site in its place in the ring, unless it leaves the cell as it is.
    fn admit(&mut self, site: Seen) -> Option<usize> {
        let (eye, count) = (self.eye, self.cell.ring.len());
        let (mut gap, mut before) = (None, self.cell.ring.last().map(|&it| eye.side(it, site)));
        for at in 0..count {
            let known = self.cell.ring[at];
            let side = eye.side(known, site);
            if side == 0.0 && known.offset().dot(site.offset()) > 0.0 {
                let way = Bounds::new(eye.point(), self.sites.point(known.vertex));
                if !way.contains(self.sites.point(site.vertex)) {
                    return None;
                }
                self.cell.ring[at] = site;
                return Some(at);
            }
            if before.is_some_and(|before| before > 0.0) && side < 0.0 {
                gap = Some(at);
            }
            before = Some(side);
        }
        if let Some(at) = gap {
            let ring = &self.cell.ring;
            if is_redundant(eye, [ring[(at + count - 1) % count], site, ring[at]]) {
                return None;
            }
        }
        let open_gap = || (0..count).find(|&at| self.is_open_after(at)).map_or(0, |at| at + 1);
        let at = gap.unwrap_or_else(open_gap);
        self.cell.ring.insert(at, site);
        Some(at)
    }

    fn list_reaches(&mut self) {
        self.cell.discs.clear();
        self.cell.lines.clear();
        let (eye, count) = (self.eye.point(), self.cell.ring.len());
        for at in 0..count {
            let (right, left) = (self.cell.ring[at], self.cell.ring[(at + 1) % count]);
            if !self.is_open_after(at) {
                self.cell.discs.push(Disc::through(right.offset(), left.offset()));
                continue;
            }
            let [from, to] = [right, left].map(|site| self.sites.point(site.vertex));
            self.cell.lines.push((Disc::left_of(right.offset()), Segment::new(eye, from)));
            self.cell.lines.push((Disc::left_of(-left.offset()), Segment::new(to, eye)));
        }
    }

    fn matters(&self, band: &Band, hull: Option<&Hull>) -> bool {
        let (eye, Carving { ring, discs, lines, .. }) = (self.eye.point(), &*self.cell);
        let reaches = |(half_plane, line): &(Disc, Segment)| {
            band.may_meet(half_plane, eye)
                && hull.is_none_or(|hull| hull.reaches_left_of(line.from, line.to))
        };
        // Two opposite neighbours give no disc, and their half-planes leave out the line between.
        let is_before = |site: &Seen| band.may_meet(&Disc::on_diameter(site.offset()), eye);
        self.may_go_on()
            && (discs.iter().any(|disc| band.may_meet(disc, eye))
                || lines.iter().any(reaches)
                || (discs.is_empty() && (ring.len() < 2 || ring.iter().any(is_before))))
    }
}

impl Seeker for Carver<'_> {
    const MEETS_MIDDLES: bool = true;

    fn squared_range(&self) -> f64 {
        f64::INFINITY
    }

    fn meet(&mut self, site: Site, _squared: f64) {
        let (offset, Carving { discs, lines, .. }) = (site.point - self.eye.point(), &*self.cell);
        let mut reaches = discs.iter().chain(lines.iter().map(|(half_plane, _)| half_plane));
        let may_matter = discs.is_empty() || reaches.any(|reach| reach.may_hold(offset));
        if may_matter && self.add(self.sites.first_site + site.id) {
            self.list_reaches();
        }
    }

    fn skips(&self, node: usize) -> bool {
        let Outline { band, hull } = &self.outlines[node];
        !self.matters(band, hull.as_ref())
    }

    /// Each reach is convex and has the eye on its border, so it gets beyond an edge only across it.
    fn looks_across(&self, edge: Segment) -> bool {
        self.matters(&Band::along(edge, self.sites.domain.rounding()), None)
    }
}
