//! How to tell that three mills have jammed. The tests use this too.

/// Mills that cannot all turn one way have little angular momentum about their middle, until they
/// collapse into one.
const APART: f64 = 0.25;
const COLLAPSED: f64 = 0.55;
/// The frames of the start, when the mills have yet to form.
const FORMING: usize = 30;

/// From the angular momentum at every tenth step.
pub fn collapses(momenta: impl Iterator<Item = f64>) -> usize {
    let mut were_apart = false;
    let collapses = momenta.skip(FORMING).filter(|&momentum| {
        were_apart |= momentum < APART;
        momentum > COLLAPSED && std::mem::take(&mut were_apart)
    });
    collapses.count()
}
