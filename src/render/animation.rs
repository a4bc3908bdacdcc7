//! A film as an animated GIF.

use std::io;
use std::path::Path;

use rayon::prelude::*;

use super::map::dot_radius;
use super::{Color, Figure, Film, Stage, draw};
use crate::io::{Error, output};

const MOST_PICTURES: usize = 240;
const SIZE: (u32, u32) = (760, 620);
/// In hundredths of a second.
const DELAY: u16 = 6;

impl Film {
    pub(crate) fn save_gif(&self, stage: &Stage, path: &Path) -> Result<(), Error> {
        let view = stage.view(self.dots().map(|dot| dot.position));
        let radius =
            0.7 * dot_radius(self.stills.iter().map(|still| still.dots.len()).max().unwrap_or(1));
        let shown =
            self.stills.par_iter().step_by(self.stills.len().div_ceil(MOST_PICTURES).max(1));
        let pictures = shown.map(|still| {
            let mut panel = stage.ground(&format!("Time {:.0}", still.time), view);
            stage.draw_scenery(&mut panel);
            stage.draw_legend(&mut panel);
            still.dots.iter().for_each(|dot| {
                panel.dot(stage.spread.at(dot.spot()), Color::of_class(dot.group.into()), radius)
            });
            draw::pixels(&Figure::grid(vec![panel], 1, SIZE))
        });
        let pictures: Vec<_> = pictures.collect::<Result<_, _>>().map_err(Error::new)?;
        let (width, height) =
            pictures.first().map_or((1, 1), |&((width, height), _)| (width as u16, height as u16));
        let frames = pictures.par_iter().enumerate().map(|(index, (_, pixels))| {
            let before = index.checked_sub(1).map(|index| &pictures[index].1);
            // What has not changed is transparent, and takes no room.
            let changes = pixels.chunks_exact(3).enumerate().flat_map(|(at, rgb)| {
                let is_same = before.is_some_and(|before| before[3 * at..][..3] == *rgb);
                if is_same { [0; 4] } else { [rgb[0], rgb[1], rgb[2], 255] }
            });
            let frame =
                gif::Frame::from_rgba_speed(width, height, &mut changes.collect::<Vec<_>>(), 10);
            gif::Frame { delay: DELAY, dispose: gif::DisposalMethod::Keep, ..frame }
        });
        let frames: Vec<_> = frames.collect();
        output::write_whole(path, |file| {
            let mut encoder =
                gif::Encoder::new(file, width, height, &[]).map_err(io::Error::other)?;
            encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
            frames.iter().try_for_each(|frame| encoder.write_frame(frame)).map_err(io::Error::other)
        })
    }
}
