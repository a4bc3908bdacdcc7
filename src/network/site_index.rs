//! The sites that a place sees, near ones first: a k-d tree for each triangle of the domain,
//! searched through the windows of the view.

use std::ops::Range;

use crate::domain::{Domain, Place};
use crate::geometry::{Bounds, ExactPoint, Point, Segment};
use crate::mesh::{Triangle, Vertex, triangle_of};

const SITES_A_LEAF: usize = 8;
/// The label of a node whose sites differ.
const MIXED: u32 = u32::MAX;

/// A point, and the number it is known by.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Site {
    pub(crate) point: Point,
    pub(crate) id: u32,
}

/// What a search is for.
pub(crate) trait Seeker {
    /// Whether it is also shown the middle site of each branch, before the branch's halves.
    const MEETS_MIDDLES: bool = false;

    /// The squared distance beyond which no site matters. It may shrink as sites are met.
    fn squared_range(&self) -> f64;

    /// Takes a site in view, whose squared distance is within range.
    fn meet(&mut self, site: Site, squared: f64);

    /// Whether no site under a node matters; see [`SiteIndex::label_nodes`].
    fn skips(&self, _node: usize) -> bool {
        false
    }

    /// Whether a site may matter that is seen through a triangle, which begins this far away.
    fn looks_into(&self, _triangle: Triangle, _gap: f64) -> bool {
        true
    }

    /// Whether a site may matter that is seen across an edge.
    fn looks_across(&self, _edge: Segment) -> bool {
        true
    }
}

/// A node, for [`SiteIndex::describe_nodes`].
pub(crate) struct Branch<'a, T> {
    pub(crate) sites: &'a [Site],
    /// The first, the middle and the last along its longer side.
    pub(crate) guides: [Point; 3],
    /// What was made of its halves. None in a leaf.
    pub(crate) children: Option<[&'a T; 2]>,
}

struct Node {
    bounds: Bounds,
    middle: Site,
    sites: Range<u32>,
    /// The first child is the next node. Zero in a leaf.
    second_child: u32,
}

pub(crate) struct SiteIndex {
    domain: Domain,
    sites: Vec<Site>,
    nodes: Vec<Node>,
    /// By triangle.
    roots: Vec<Option<u32>>,
}

impl SiteIndex {
    /// The sites are numbered in the order of their places.
    pub(crate) fn new(domain: &Domain, places: &[Place]) -> Self {
        let mut starts = vec![0; domain.mesh().triangle_count() as usize + 1];
        places.iter().for_each(|place| starts[place.triangle() as usize + 1] += 1);
        (1..starts.len()).for_each(|triangle| starts[triangle] += starts[triangle - 1]);
        let (mut sites, mut ends) = (vec![Site::default(); places.len()], starts.clone());
        for (id, place) in (0..).zip(places) {
            let end = &mut ends[place.triangle() as usize];
            sites[*end] = Site { point: place.point, id };
            *end += 1;
        }
        let mut index = Self { domain: domain.clone(), sites, nodes: vec![], roots: vec![] };
        index.roots = starts.windows(2).map(|run| index.grow(run[0]..run[1])).collect();
        index
    }

    fn grow(&mut self, run: Range<usize>) -> Option<u32> {
        let (node, sites) = (self.nodes.len(), &mut self.sites[run.clone()]);
        let bounds = Bounds::around(sites.iter().map(|site| site.point))?;
        let half = sites.len() / 2;
        let (_, &mut middle, _) = if bounds.size().x > bounds.size().y {
            sites.select_nth_unstable_by(half, |a, b| a.point.x.total_cmp(&b.point.x))
        } else {
            sites.select_nth_unstable_by(half, |a, b| a.point.y.total_cmp(&b.point.y))
        };
        let sites = run.start as u32..run.end as u32;
        self.nodes.push(Node { bounds, middle, sites, second_child: 0 });
        if run.len() > SITES_A_LEAF {
            self.grow(run.start..run.start + half);
            self.nodes[node].second_child = self.grow(run.start + half..run.end)?;
        }
        Some(node as u32)
    }

    fn sites_of(&self, node: &Node) -> &[Site] {
        &self.sites[node.sites.start as usize..node.sites.end as usize]
    }

    /// What `describe` makes of each node, by its number.
    pub(crate) fn describe_nodes<T>(&self, describe: impl Fn(Branch<'_, T>) -> T) -> Vec<T> {
        let mut backwards: Vec<T> = Vec::with_capacity(self.nodes.len());
        for (number, node) in self.nodes.iter().enumerate().rev() {
            let (sites, size) = (self.sites_of(node), node.bounds.size());
            let end_at = |corner: Point| {
                let is_level =
                    |it: &Point| if size.x > size.y { it.x == corner.x } else { it.y == corner.y };
                sites.iter().map(|site| site.point).find(is_level).unwrap_or(corner)
            };
            let guides = [end_at(node.bounds.min()), node.middle.point, end_at(node.bounds.max())];
            let described = |child: usize| &backwards[self.nodes.len() - 1 - child];
            let children = (node.second_child != 0)
                .then(|| [number + 1, node.second_child as usize].map(described));
            backwards.push(describe(Branch { sites, guides, children }));
        }
        backwards.reverse();
        backwards
    }

    /// For each node, the label that all its sites share, or one that no site has.
    pub(crate) fn label_nodes(&self, label_of_site: &[u32]) -> Vec<u32> {
        let common = |a: u32, b: u32| if a == b { a } else { MIXED };
        let mut labels = vec![MIXED; self.nodes.len()];
        for (number, node) in self.nodes.iter().enumerate().rev() {
            labels[number] = if node.second_child == 0 {
                let own = self.sites_of(node).iter().map(|site| label_of_site[site.id as usize]);
                own.reduce(common).unwrap_or(MIXED)
            } else {
                common(labels[number + 1], labels[node.second_child as usize])
            };
        }
        labels
    }

    /// Shows the seeker every site that `viewer` sees within its range, once. Sight is exact.
    pub(crate) fn search(&self, viewer: Place, seeker: &mut impl Seeker) {
        let (mesh, eye) = (self.domain.mesh(), viewer.point);
        let slack = self.domain.rounding();
        for triangle in self.domain.triangles_at(viewer) {
            self.search_triangle(triangle, eye, None, seeker);
        }
        self.domain.look_around(viewer, |window| {
            if mesh.is_wall(window.edge) || !seeker.looks_across(mesh.segment(window.edge)) {
                return false;
            }
            let gap = mesh.segment(window.edge).relative_to(eye).nearest(Point::ZERO).length();
            let (gap, beyond) = ((gap - slack).max(0.0), triangle_of(mesh.twin(window.edge)));
            let matters = gap * gap <= seeker.squared_range() && seeker.looks_into(beyond, gap);
            if matters {
                self.search_triangle(beyond, eye, Some([window.right, window.left]), seeker);
            }
            matters
        });
    }

    #[inline]
    fn search_triangle(
        &self,
        triangle: Triangle,
        eye: Point,
        between: Option<[Vertex; 2]>,
        seeker: &mut impl Seeker,
    ) {
        if let Some(root) = self.roots[triangle as usize] {
            let rays = between.map(|rays| rays.map(|vertex| self.domain.mesh().exact(vertex)));
            let view = View { eye, rays };
            self.search_node(root as usize, self.squared_gap(root as usize, eye), &view, seeker);
        }
    }

    fn squared_gap(&self, node: usize, eye: Point) -> f64 {
        (self.nodes[node].bounds.clamp(eye) - eye).length_squared()
    }

    fn search_node<S: Seeker>(&self, number: usize, squared_gap: f64, view: &View, seeker: &mut S) {
        let node = &self.nodes[number];
        if squared_gap > seeker.squared_range() || seeker.skips(number) || view.misses(node.bounds)
        {
            return;
        }
        if node.second_child == 0 {
            for &site in self.sites_of(node) {
                let squared = (site.point - view.eye).length_squared();
                if squared <= seeker.squared_range() && view.holds(site.point) {
                    seeker.meet(site, squared);
                }
            }
            return;
        }
        if S::MEETS_MIDDLES && view.holds(node.middle.point) {
            seeker.meet(node.middle, (node.middle.point - view.eye).length_squared());
        }
        let [first, second] = [number + 1, node.second_child as usize]
            .map(|child| (child, self.squared_gap(child, view.eye)));
        let (near, far) = if first.1 <= second.1 { (first, second) } else { (second, first) };
        self.search_node(near.0, near.1, view, seeker);
        self.search_node(far.0, far.1, view, seeker);
    }
}

/// What lies strictly between a right and a left ray from the eye; or everything.
struct View<'a> {
    eye: Point,
    rays: Option<[ExactPoint<'a>; 2]>,
}

impl View<'_> {
    fn side(&self, ray: ExactPoint<'_>, point: Point) -> f64 {
        ExactPoint::orient(ray, point.into(), self.eye.into())
    }

    fn holds(&self, point: Point) -> bool {
        self.rays.is_none_or(|[right, left]| {
            self.side(right, point) > 0.0 && self.side(left, point) < 0.0
        })
    }

    fn misses(&self, bounds: Bounds) -> bool {
        self.rays.is_some_and(|[right, left]| {
            let corners = bounds.corners();
            corners.iter().all(|&corner| self.side(right, corner) <= 0.0)
                || corners.iter().all(|&corner| self.side(left, corner) >= 0.0)
        })
    }
}
