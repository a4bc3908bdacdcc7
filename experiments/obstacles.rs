//! What the VTP papers left for later: their two streams, among walls.

#[path = "common/effort.rs"]
mod effort;
#[path = "common/regimes.rs"]
mod regimes;

use std::process::ExitCode;

use ddn::render::Figure;
use ddn::sweep::Sweep;

const ABOUT: &str = "Run two opposing streams past pillars, round a corner, and between two rooms";

fn main() -> ExitCode {
    let gallery = regimes::Gallery {
        name: "regimes",
        regimes: &examples!("obstacles": "pillars", "corner", "two-rooms"),
        observables: &["group_polarization", "mean_speed", "agents", "energy", "interface"],
        tail: 2.0 / 3.0,
        columns: 3,
        picture_size: (520, 480),
    };
    effort::main("obstacles", ABOUT, &["regimes", "throughput"], |effort, folder| {
        gallery.show(effort, folder)?;
        if !effort.wants("throughput") {
            return Ok(());
        }
        let (count, seeds) = (effort.grid(9, 65), if effort.full { 10 } else { 1 });
        let grid = format!(
            "seeds = {seeds}\ngrid.group.source_spacing = {{ from = 2, to = 10, count = {count} }}"
        );
        let mut panels = Vec::new();
        for (name, text) in gallery.regimes {
            let mut sweep = Sweep::parse(&grid, Some(text), folder.path())?;
            let panel = folder.sweep(name, &mut sweep)?.panel("exited");
            panels.extend(
                panel.map(|panel| panel.titled(&format!("{name}: agents who got through"))),
            );
        }
        folder.save("throughput.png", &Figure::grid(panels, 3, (460, 280)))
    })
}
