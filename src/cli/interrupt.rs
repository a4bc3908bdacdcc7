//! Ctrl-C, for the commands that have something to save first.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::io::Error;

/// As shells report a program that Ctrl-C has ended.
pub(super) const STATUS: u8 = 130;

static RAISED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C or a request to end raises this flag. A second one ends the program.
pub(super) fn flag() -> &'static AtomicBool {
    static CAUGHT: Once = Once::new();
    CAUGHT.call_once(|| {
        // Without a handler the signal ends the program, and the last checkpoint serves.
        let _ = ctrlc::set_handler(|| {
            if RAISED.swap(true, Relaxed) {
                std::process::exit(STATUS.into());
            }
        });
    });
    &RAISED
}

/// An error that ends in `cure`, if the flag is raised.
pub(super) fn check(cure: &str) -> Result<(), Error> {
    if RAISED.load(Relaxed) { Err(Error::interrupted(cure)) } else { Ok(()) }
}
