//! What the torus and the sphere share: the same regimes, and the same phase plane.

use ddn::cli::experiment::Folder;
use ddn::io::Error;
use ddn::render::Figure;
use ddn::sweep::Sweep;

use crate::effort::Effort;
use crate::regimes::Gallery;
use crate::velocities;

pub const PARTS: [&str; 4] = ["free", "targets", "velocities", "phases"];

pub struct ClosedSpace<'a> {
    pub without_targets: &'a [(&'a str, &'a str)],
    pub with_targets: &'a [(&'a str, &'a str)],
    /// The mean distance between agents: the falloff at which μ is 1.
    pub spacing: f64,
    /// The step at which the thesis draws the velocities.
    pub scatter_step: u64,
    pub picture_size: (u32, u32),
}

impl ClosedSpace<'_> {
    pub fn show(&self, effort: &Effort, folder: &Folder) -> Result<(), Error> {
        let free = Gallery {
            name: "free",
            regimes: self.without_targets,
            observables: &["weighted_polarization", "energy"],
            tail: 2.0 / 3.0,
            columns: 3,
            picture_size: self.picture_size,
        };
        free.show(effort, folder)?;
        let observables = &["angular_momentum", "absolute_angular_momentum", "energy"];
        Gallery { name: "targets", regimes: self.with_targets, observables, ..free }
            .show(effort, folder)?;
        if effort.wants("velocities") {
            velocities::scatter(self.without_targets, self.scatter_step, folder)?;
        }
        if effort.wants("phases") {
            self.phase_plane(effort, folder)?;
        }
        Ok(())
    }

    fn phase_plane(&self, effort: &Effort, folder: &Folder) -> Result<(), Error> {
        let (count, steps) = (effort.grid(8, 33), if effort.full { 1500 } else { 600 });
        let grid = format!(
            "set = {{ steps = {steps}, output.every = 10 }}
            grid.model.falloff = {{ from = {}, to = {}, count = {count} }}
            grid.model.alignment = {{ from = 0.25, to = 2.5, count = {count} }}",
            0.5 * self.spacing,
            4.0 * self.spacing
        );
        let mut sweep = Sweep::parse(&grid, Some(self.without_targets[0].1), folder.path())?;
        let results = folder.sweep("phases", &mut sweep)?;
        let panels = ["tail_weighted_polarization", "tail_energy"].map(|name| results.panel(name));
        folder.save(
            "phases.png",
            &Figure::grid(panels.into_iter().flatten().collect(), 2, (520, 380)),
        )
    }
}
