//! Ctrl-C, for the commands that have something to save first.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::io::Error;

/// As shells report a program that Ctrl-C has ended.
pub(super) const STATUS: u8 = 130;

static RAISED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, Ctrl-C or a request to end raises this flag. A second one ends the program.
pub(super) fn flag() -> &'static AtomicBool {
    static CAUGHT: Once = Once::new();
    CAUGHT.call_once(|| {
        for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
            // Without a handler the signal ends the program, and the last checkpoint serves.
            let _ = catch(signal);
        }
    });
    &RAISED
}

fn catch(signal: c_int) -> std::io::Result<()> {
    signal_hook::flag::register_conditional_shutdown(signal, STATUS.into(), Arc::clone(&RAISED))?;
    signal_hook::flag::register(signal, Arc::clone(&RAISED)).map(drop)
}

/// The hang-up signal, if it is known not to be ignored. To catch it under `nohup` would undo that.
fn hang_up() -> Option<c_int> {
    const SIGHUP: c_int = 1;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let ignored = u128::from_str_radix(mask.trim(), 16).ok()?;
    (ignored & 1 << (SIGHUP - 1) == 0).then_some(SIGHUP)
}

/// An error that ends in `cure`, if the flag is raised.
pub(super) fn check(cure: &str) -> Result<(), Error> {
    if RAISED.load(Relaxed) { Err(Error::interrupted(cure)) } else { Ok(()) }
}
