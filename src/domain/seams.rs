//! Where two sheets of floor are open to each other.
//!
//! Each sheet is first meshed alone, with walls all round. Along a joint, the walls of both sheets
//! are then cut at the same posts, and a stretch with floor on both sides becomes a seam.

use std::cmp::Ordering;

use super::build::{Draft, mesh_of};
use super::{Domain, DomainError, Sheet};
use crate::geometry::{ExactPoint, Segment};
use crate::mesh::{Edge, Vertex};

/// A line along which two sheets may meet. The first has its floor on the left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Joint {
    pub(crate) line: Segment,
    pub(crate) sheets: [Sheet; 2],
}

/// An open stretch of a joint.
pub(super) struct Opening {
    pub(super) joint: usize,
    /// In the mesh of each of the joint's sheets, the half-edge on the floor.
    pub(super) edges: [Edge; 2],
}

/// A wall, with floor on its left.
#[derive(Clone, Copy)]
struct Face<'a> {
    ends: [ExactPoint<'a>; 2],
    /// False for a thin wall that was drawn as such.
    may_open: bool,
}

/// Each sheet as a domain of its own, none if it has no floor; and the openings between them.
pub(super) fn join(
    drafts: &[Option<Draft>],
    joints: &[Joint],
) -> Result<(Vec<Option<Domain>>, Vec<Opening>), DomainError> {
    let mut faces: Vec<Vec<Face<'_>>> =
        drafts.iter().map(|draft| draft.iter().flat_map(faces_of).collect()).collect();
    let mut open = Vec::new();
    for (index, joint) in joints.iter().enumerate() {
        open.extend(cut_alike(&mut faces, joint).into_iter().map(|stretch| (index, stretch)));
    }
    let (mut sheets, mut corners) = (Vec::new(), Vec::new());
    for (draft, faces) in drafts.iter().zip(&faces) {
        let own = Corners::of(faces);
        let draft = draft.as_ref().filter(|_| !faces.is_empty());
        sheets.push(draft.map(|draft| own.domain(draft, faces)).transpose()?);
        corners.push(own);
    }
    let edge_of = |sheet: Sheet, [from, to]: [ExactPoint<'_>; 2]| {
        let (domain, corners) = (sheets[sheet as usize].as_ref()?, &corners[sheet as usize]);
        domain.mesh().find_edge(corners.vertex(from), corners.vertex(to))
    };
    let openings = open.into_iter().filter_map(|(joint, [from, to])| {
        let [left, right] = joints[joint].sheets;
        Some(Opening { joint, edges: [edge_of(left, [from, to])?, edge_of(right, [to, from])?] })
    });
    let openings = openings.collect();
    Ok((sheets, openings))
}

fn faces_of(draft: &Draft) -> impl Iterator<Item = Face<'_>> {
    draft.true_walls().map(|edge| Face {
        ends: [draft.mesh.origin(edge), draft.mesh.destination(edge)].map(|v| draft.mesh.exact(v)),
        may_open: draft.is_bare_border(edge),
    })
}

/// Cuts both sheets' faces along a joint at the same posts. Returns the stretches that both have.
fn cut_alike<'a>(faces: &mut [Vec<Face<'a>>], joint: &Joint) -> Vec<[ExactPoint<'a>; 2]> {
    let ends = [joint.line.from, joint.line.to].map(ExactPoint::from);
    let forwards = ends[0].lexicographic(ends[1]);
    let precedes = |a: ExactPoint<'_>, b: ExactPoint<'_>| a.lexicographic(b) == forwards;
    let is_on_line = |at: ExactPoint<'_>| {
        ExactPoint::orient(ends[0], ends[1], at) == 0.0
            && !precedes(at, ends[0])
            && !precedes(ends[1], at)
    };
    let mut posts = Vec::new();
    // For each side, the stretches that it offers, all in the joint's direction.
    let offers = [0, 1].map(|side| {
        let mut offers = Vec::new();
        faces[joint.sheets[side] as usize].retain(|face| {
            let stretch = [face.ends[side], face.ends[1 - side]];
            let on_line = stretch.map(is_on_line);
            if face.may_open && on_line == [true; 2] && precedes(stretch[0], stretch[1]) {
                offers.push(stretch);
                return false;
            }
            posts.extend((0..2).filter(|&end| on_line[end]).map(|end| stretch[end]));
            true
        });
        offers
    });
    posts.sort_by(|a, b| a.lexicographic(*b));
    posts.dedup_by(|a, b| a.lexicographic(*b).is_eq());
    if forwards == Ordering::Greater {
        posts.reverse();
    }
    let mut shared = Vec::new();
    for stretch in posts.windows(2).map(|pair| [pair[0], pair[1]]) {
        let overlaps = |&[from, to]: &[ExactPoint<'_>; 2]| {
            precedes(from, stretch[1]) && precedes(stretch[0], to)
        };
        let is_offered = offers.each_ref().map(|offers| offers.iter().any(overlaps));
        for side in (0..2).filter(|&side| is_offered[side]) {
            let face = Face { ends: [stretch[side], stretch[1 - side]], may_open: false };
            faces[joint.sheets[side] as usize].push(face);
        }
        shared.extend((is_offered == [true; 2]).then_some(stretch));
    }
    shared
}

/// The ends of a sheet's faces, in the order in which its mesh numbers them.
struct Corners<'a>(Vec<ExactPoint<'a>>);

fn mesh_order(a: &ExactPoint<'_>, b: &ExactPoint<'_>) -> Ordering {
    a.rational.is_none().cmp(&b.rational.is_none()).then_with(|| a.lexicographic(*b))
}

impl<'a> Corners<'a> {
    fn of(faces: &[Face<'a>]) -> Self {
        let mut corners = Vec::from_iter(faces.iter().flat_map(|face| face.ends));
        corners.sort_by(mesh_order);
        corners.dedup_by(|a, b| mesh_order(a, b).is_eq());
        Self(corners)
    }

    fn vertex(&self, corner: ExactPoint<'_>) -> Vertex {
        self.0.partition_point(|other| mesh_order(other, &corner).is_lt()) as Vertex
    }

    fn domain(&self, draft: &Draft, faces: &[Face<'_>]) -> Result<Domain, DomainError> {
        let faces = Vec::from_iter(faces.iter().map(|face| face.ends.map(|at| self.vertex(at))));
        let (mesh, walkable) = mesh_of(&self.0, &faces, draft.bounds);
        Domain::flat(draft.shape.clone(), mesh, walkable)
    }
}
