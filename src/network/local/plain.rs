//! Neighbours from the Delaunay triangulation without walls.
//!
//! Take any set of sites that holds all that a viewer sees. If it sees each of its Delaunay
//! neighbours in that set, those are its out-neighbours. This serves sites in a row or on a circle,
//! each of which would search the whole of it.

use std::sync::OnceLock;

use super::screened::screened_groups;
use super::{SiteMesh, StarFinder};
use crate::domain::Place;
use crate::geometry::{Bounds, Point};
use crate::mesh::{Location, Mesh, Ties, Vertex, apart};

/// As far as the frame can be before the fourth powers in the predicates overflow.
const FRAME_REACH: f64 = 1e74;
const FRAME_CORNERS: Vertex = 3;

pub(super) struct Plain {
    /// The first has all sites.
    groups: Vec<Group>,
    /// For each rank, its group and its place among the members.
    memberships: Vec<(u32, u32)>,
    /// For each rank, where it is in the domain's own mesh.
    locations: Vec<Location>,
}

struct Group {
    members: Vec<Vertex>,
    /// The members follow the frame's corners in it.
    mesh: OnceLock<Option<(Mesh, Ties)>>,
}

impl Plain {
    /// None on several levels.
    pub(super) fn new(sites: &SiteMesh) -> Option<Self> {
        if sites.domain.surface().is_some() {
            return None;
        }
        let locations = Vec::from_iter(sites.places()?.iter().map(|place| place.location));
        let mut memberships = Vec::from_iter((0..locations.len() as u32).map(|rank| (0, rank)));
        let mut groups = vec![Group { members: sites.vertices().collect(), mesh: OnceLock::new() }];
        for screened in screened_groups(sites) {
            let mut members = [&screened.viewers[..], &screened.others].concat();
            members.sort();
            for (place, member) in (0..).zip(&members) {
                if screened.others.binary_search(member).is_err() {
                    memberships[sites.rank(*member)] = (groups.len() as u32, place);
                }
            }
            groups.push(Group { members, mesh: OnceLock::new() });
        }
        Some(Self { groups, memberships, locations })
    }

    /// Writes the viewer's Delaunay neighbours counter-clockwise, and says whether it sees them all.
    pub(super) fn find(&self, sites: &SiteMesh, viewer: Vertex, finder: &mut StarFinder) -> bool {
        let (group, place) = self.memberships[sites.rank(viewer)];
        let Group { members, mesh } = &self.groups[group as usize];
        let Some((mesh, ties)) = mesh.get_or_init(|| apart(|| triangulate(sites, members))?) else {
            return false;
        };
        let (eye, location) = (sites.point(viewer), self.locations[sites.rank(viewer)]);
        let is_hidden = |other: Vertex| {
            let start = Place { point: eye, location, sheet: 0 };
            self.locations[sites.rank(other)].triangle() != location.triangle()
                && sites.domain.first_hit(start, sites.point(other)).is_some()
        };
        finder.found.clear();
        for spoke in mesh.spokes(FRAME_CORNERS + place) {
            let Some(other) = mesh.destination(spoke).checked_sub(FRAME_CORNERS) else { continue };
            finder.found.push(members[other as usize]);
        }
        if *ties == Ties::Possible {
            finder.drop_ties(sites, viewer);
        }
        !finder.found.iter().any(|&other| is_hidden(other))
    }
}

/// None if a circle through three of the sites might reach the frame.
fn triangulate(sites: &SiteMesh, members: &[Vertex]) -> Option<(Mesh, Ties)> {
    let points = || members.iter().map(|&member| sites.point(member));
    // Twice a triangle's area is a multiple of the two finest steps, and a circle's diameter is the
    // product of the sides over that.
    let finest = |coordinate: fn(Point) -> f64| {
        let sizes = points().map(|point| coordinate(point).abs()).filter(|&size| size > 0.0);
        sizes.fold(Point::MAX_COORDINATE, f64::min) * f64::EPSILON / 2.0
    };
    let longest_side = Bounds::around(points())?.size().length();
    if longest_side.powi(3) / (finest(|it| it.x) * finest(|it| it.y)) > FRAME_REACH {
        return None;
    }
    let frame =
        Mesh::new(Vec::new(), &[], Bounds::new(Point::ZERO, Point::ZERO).padded(FRAME_REACH / 2.0));
    let mut mesh = Mesh::default();
    let ties = mesh.rebuild(&frame, points(), |_, _| true).ok()?;
    Some((mesh, ties))
}
