//! The density around each agent of a simulation.

use smallvec::SmallVec;

use crate::crowd::Simulation;

/// In falloffs: neighbours who are further off than this have no say.
const NEAR: f64 = 3.0;

impl Simulation {
    /// By agent: one over the median area of its cell and the cells of its near neighbours. One cell
    /// alone would be too small whenever two brush past each other, and too large at a crowd's rim.
    pub(crate) fn densities(&mut self) -> Vec<f64> {
        self.tessellate();
        let (tessellation, near) = (self.tessellation(), NEAR * self.scenario().model.falloff);
        let cells = tessellation.map_views(|index, view| {
            let area = view.area(tessellation.space().domain().zip(self.viewpoint(index)));
            let neighbors = view.neighbors.iter().filter(|(_, offset)| offset.length() <= near);
            (area, SmallVec::<[u32; 8]>::from_iter(neighbors.map(|&(other, _)| other)))
        });
        let density = |(own, neighbors): &(f64, SmallVec<[u32; 8]>)| {
            let areas = neighbors.iter().map(|&other| cells[other as usize].0).chain([*own]);
            let mut areas = SmallVec::<[f64; 12]>::from_iter(areas);
            let middle = areas.len() / 2;
            1.0 / *areas.select_nth_unstable_by(middle, f64::total_cmp).1
        };
        cells.iter().map(density).collect()
    }
}
