//! `replay.html`: one page that holds a film, its geometry, and a player.

mod pack;
mod reel;

use base64::prelude::{BASE64_STANDARD, Engine};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::film::Still;
use super::page::{self, Grid};
use super::{Film, Outflow, Series, Stage};
use crate::io::rounded;
use pack::{AREA_STEPS, Packer};

const PAGE: &str = include_str!("page.html");
const SCRIPTS: [&str; 3] =
    [include_str!("reel.js"), include_str!("data.js"), include_str!("player.js")];
/// The page stays under 25 MB. Base64 adds a third, and the rest is for the charts and the player.
const MOST_BYTES: usize = 17_000_000;
/// A corner of the plan is in the page twice, as text.
const BYTES_A_COORDINATE: usize = 12;
/// Up to the first number of agents, over all frames, each has its geometry. For more that would take
/// long beside the run itself, and only the second number have.
const MOST_VIEWS: [usize; 2] = [150_000, 60_000];
/// The page unpacks a reel at a time, and must not be felt to.
const DOTS_A_REEL: usize = 20_000;
const MOST_FRAMES_A_REEL: usize = 48;

impl Film {
    /// `names` stand for the ids from 0, where those are not numbers.
    pub(crate) fn replay(
        &self,
        stage: &Stage,
        (series, outflow): (&Series, &Outflow),
        names: &[String],
    ) -> String {
        let grid = Grid::new(stage, self.dots().map(|dot| dot.position));
        let top_speed = self.dots().map(|dot| dot.speed).fold(f32::MIN_POSITIVE, f32::max).into();
        let packer = Packer { stage, grid, top_speed };
        let motion = self.reels(1, |stills| packer.motion(stills));
        let corners = packer.corners();
        let taken = size(&motion) + BYTES_A_COORDINATE * corners.len();
        let (stride, geometry) = self.geometry(&packer, MOST_BYTES.saturating_sub(taken));
        let header = json!({
            "setting": page::setting(stage, &grid),
            "charts": page::charts(&series.charts(stage.is_of_people(), outflow)),
            "corners": corners,
            "speedStep": packer.speed_step(),
            "areaSteps": AREA_STEPS,
            "topSpeed": top_speed,
            "names": names,
            "recordedFrames": self.frames,
            "lacksPeople": self.lacks_people,
            "times": Value::from_iter(self.stills.iter().map(|still| rounded(still.time))),
            "framesAReel": self.frames_a_reel(),
            "geometryStride": stride,
        });
        // No text of the user's can then end the element that holds it.
        let header = header.to_string().replace('<', "\\u003c");
        let mut data =
            format!("<script id=\"header\" type=\"application/json\">{header}</script>\n");
        for (id, reels) in [("motion", motion), ("geometry", geometry)] {
            let reels = Vec::from_iter(reels.iter().map(|reel| BASE64_STANDARD.encode(reel)));
            data +=
                &format!("<script id=\"{id}\" type=\"text/plain\">{}</script>\n", reels.join("\n"));
        }
        page::assemble(PAGE, &data, &SCRIPTS, "")
    }

    fn frames_a_reel(&self) -> usize {
        let most_dots = self.stills.iter().map(|still| still.dots.len()).fold(1, usize::max);
        (DOTS_A_REEL / most_dots).clamp(1, MOST_FRAMES_A_REEL)
    }

    /// Of every `stride`th still.
    fn reels(&self, stride: usize, pack: impl Fn(&[&Still]) -> Vec<u8> + Sync) -> Vec<Vec<u8>> {
        let stills = Vec::from_iter(self.stills.iter().step_by(stride));
        stills.par_chunks(self.frames_a_reel()).map(&pack).collect()
    }

    /// For evenly spaced stills, as many as fit in `room` bytes; and how far apart those are.
    fn geometry(&self, packer: &Packer<'_>, room: usize) -> (usize, Vec<Vec<u8>>) {
        let dots = self.dots().count();
        let mut stride = if dots <= MOST_VIEWS[0] { 1 } else { dots.div_ceil(MOST_VIEWS[1]) };
        if self.lacks_people {
            return (stride, Vec::new());
        }
        loop {
            let reels = self.reels(stride, |stills| packer.geometry(stills));
            if size(&reels) <= room {
                return (stride, reels);
            }
            if stride >= self.stills.len() {
                return (stride, Vec::new());
            }
            stride *= size(&reels).div_ceil(room.max(1));
        }
    }
}

fn size(reels: &[Vec<u8>]) -> usize {
    reels.iter().map(Vec::len).sum()
}
