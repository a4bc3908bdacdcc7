//! A floor of several sheets, which share their x and y and are sewn together at seams.

use super::build::Draft;
use super::seams::{self, Joint};
use super::storeys::Storeys;
use super::{Domain, DomainError, Layout, Place, PointFault, Prepared, Sheet};
use crate::geometry::{Bounds, Point, Segment, Shape};
use crate::mesh::{self, Hem, Location, Mesh, Run, Ties, Triangle, hilbert_order};

pub(crate) struct Surface {
    /// Each sheet as a domain of its own, with walls for seams; and its first triangle in the whole.
    sheets: Vec<Option<(Domain, Triangle)>>,
    /// By triangle.
    sheet_of: Vec<Sheet>,
    /// The whole mesh before it is sewn. A walk in it keeps to one sheet.
    loose: Mesh,
    seams: Vec<Seam>,
    hems: Vec<Hem>,
    /// Empty for a surface that was worked out from another.
    pub(super) storeys: Storeys,
}

/// A stretch along which two sheets are open to each other. The first is on its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seam {
    pub(crate) line: Segment,
    pub(crate) sheets: [Sheet; 2],
    pub(super) joint: usize,
}

impl Seam {
    /// With the floor of `sheet` on its left, if that is one of the two.
    pub(crate) fn seen_from(&self, sheet: Sheet) -> Option<Segment> {
        let side = self.sheets.iter().position(|&own| own == sheet)?;
        Some(if side == 0 { self.line } else { self.line.reversed() })
    }
}

impl Domain {
    /// A surface of computed shapes, each less its cut-outs. None if no floor is left.
    pub(crate) fn from_sheets(sheets: &[(Shape, Shape)], joints: &[Joint]) -> Option<Self> {
        let draft = |(shape, cutouts): &(Shape, Shape)| Draft::computed(shape, cutouts).ok();
        Self::sewn(&Vec::from_iter(sheets.iter().map(draft)), joints, Storeys::default()).ok()
    }

    pub(super) fn sewn(
        drafts: &[Option<Draft>],
        joints: &[Joint],
        storeys: Storeys,
    ) -> Result<Self, DomainError> {
        let (plain, openings) = seams::join(drafts, joints)?;
        let (mut sheets, mut sheet_of, mut walkable) = (Vec::new(), Vec::new(), Vec::new());
        for (sheet, domain) in (0..).zip(plain) {
            let first = walkable.len() as Triangle;
            walkable.extend(domain.iter().flat_map(|domain| &domain.0.walkable));
            sheet_of.resize(walkable.len(), sheet);
            sheets.push(domain.map(|domain| (domain, first)));
        }
        let (mut seams, mut hems) = (Vec::new(), Vec::new());
        for opening in openings {
            let joined = joints[opening.joint].sheets;
            let [Some(left), Some(right)] = joined.map(|sheet| &sheets[sheet as usize]) else {
                continue;
            };
            let void = |(domain, first): &(Self, Triangle), edge| {
                mesh::edges_of(*first)[0] + domain.mesh().twin(edge)
            };
            hems.push([void(left, opening.edges[0]), void(right, opening.edges[1])]);
            let line = left.0.mesh().segment(opening.edges[0]);
            seams.push(Seam { line, sheets: joined, joint: opening.joint });
        }
        let parts = || sheets.iter().flatten().map(|(domain, _)| domain);
        let bounds = Bounds::around(parts().flat_map(|part| part.bounds().corners()))
            .ok_or(DomainError::NothingWalkable)?;
        let (area, shape) = (parts().map(Self::area).sum(), storeys.first_plan());
        let loose = Mesh::gathered(&Vec::from_iter(parts().map(Self::mesh)), &hems);
        let mesh = loose.clone();
        mesh.sew(&hems);
        let layout = Layout::Sewn(Surface { sheets, sheet_of, loose, seams, hems, storeys });
        Ok(Self(
            Prepared { shape, mesh, walkable, layout, bounds, area, beyond: Default::default() }
                .into(),
        ))
    }
}

impl Surface {
    pub(crate) fn sheet_count(&self) -> Sheet {
        self.sheets.len() as Sheet
    }

    pub(super) fn plain(&self, sheet: Sheet) -> Option<&Domain> {
        self.sheets.get(sheet as usize)?.as_ref().map(|(domain, _)| domain)
    }

    pub(super) fn first_triangle(&self, sheet: Sheet) -> Option<Triangle> {
        self.sheets.get(sheet as usize)?.as_ref().map(|&(_, first)| first)
    }

    pub(crate) fn seams(&self) -> &[Seam] {
        &self.seams
    }

    #[inline]
    pub(super) fn sheet_of(&self, triangle: Triangle) -> Sheet {
        self.sheet_of[triangle as usize]
    }

    pub(super) fn loose(&self) -> &Mesh {
        &self.loose
    }

    pub(crate) fn hems(&self) -> &[Hem] {
        &self.hems
    }

    /// Where to start a walk to `point` on a sheet.
    pub(super) fn triangle_near(&self, point: Point, sheet: Sheet) -> Option<Triangle> {
        let (domain, first) = self.sheets.get(sheet as usize)?.as_ref()?;
        Some(first + domain.triangle_near(point, 0)?)
    }

    /// The place of `point` on the sheet that `near` is on.
    #[inline]
    pub(super) fn place_near(
        &self,
        whole: &Domain,
        point: Point,
        near: Triangle,
    ) -> Result<Place, PointFault> {
        self.plain(self.sheet_of(near)).ok_or(PointFault::Outside)?.check_range(point)?;
        let location = match self.loose.locate(point.into(), near) {
            Location::OnEdge(edge) if self.loose.is_wall(edge) => {
                let is_on_floor = whole.is_walkable(mesh::triangle_of(edge));
                let edge = if is_on_floor { edge } else { self.loose.twin(edge) };
                Location::OnEdge(edge.min(whole.mesh().twin(edge)))
            }
            location => location,
        };
        whole.check_location(whole.mesh(), location)?;
        Ok(Place { point, location, sheet: self.sheet_of(location.triangle()) })
    }

    /// Makes `mesh` the loose mesh with these places added, but for those on seams. Returns the
    /// index of each new vertex's place, how many are on each seam, and whether there may be ties.
    pub(crate) fn add_to_sheets(
        &self,
        whole: &Domain,
        places: &[Place],
        mesh: &mut Mesh,
    ) -> Option<(Vec<u32>, Vec<usize>, Ties)> {
        let mut bins = vec![Vec::new(); self.sheets.len() + self.seams.len()];
        for (index, place) in (0_u32..).zip(places) {
            let on_seam = self.seam_under(*place).map(|seam| self.sheets.len() + seam);
            bins[on_seam.unwrap_or(place.sheet as usize)].push(index);
        }
        let point = |index: &u32| places[*index as usize].point;
        let (on_sheets, on_seams) = bins.split_at_mut(self.sheets.len());
        for_each_in_parallel(on_sheets, |bin| {
            let order = hilbert_order(&Vec::from_iter(bin.iter().map(point)));
            *bin = order.into_iter().map(|position| bin[position as usize]).collect();
        });
        for (bin, seam) in on_seams.iter_mut().zip(&self.seams) {
            bin.sort_by(|a, b| point(a).lexicographic(point(b)));
            if bin.windows(2).any(|pair| point(&pair[0]) == point(&pair[1])) {
                return None;
            }
            if seam.line.from.lexicographic(seam.line.to).is_gt() {
                bin.reverse();
            }
        }
        let runs = on_sheets.iter().zip(&self.sheets).filter_map(|(bin, sheet)| {
            sheet.as_ref().map(|&(_, start)| Run { count: bin.len(), start })
        });
        let (runs, counts) = (Vec::from_iter(runs), on_seams.iter().map(Vec::len).collect());
        let order = bins.concat();
        let is_free = |mesh: &Mesh, location| whole.check_location(mesh, location).is_ok();
        let ties = mesh.rebuild_sheets(&self.loose, order.iter().map(point), &runs, is_free);
        Some((order, counts, ties.ok()?))
    }

    fn seam_under(&self, place: Place) -> Option<usize> {
        let Location::OnEdge(edge) = place.location else { return None };
        let void = self.loose.is_wall(edge).then(|| self.loose.twin(edge))?;
        self.hems.iter().position(|hem| hem.contains(&void))
    }
}

fn for_each_in_parallel(bins: &mut [Vec<u32>], work: impl Fn(&mut Vec<u32>) + Sync + Send) {
    use rayon::prelude::*;
    if bins.iter().map(Vec::len).sum::<usize>() < Mesh::SITES_WORTH_THREADS {
        bins.iter_mut().for_each(work);
    } else {
        bins.par_iter_mut().for_each(work);
    }
}
