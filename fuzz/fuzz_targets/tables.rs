//! Any bytes, as points and as a trajectory: no panic.
#![no_main]

use ddn::io::trajectory::{Scales, Trajectory};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Default::default();
    let Ok(text) = ddn::io::decode(bytes.to_vec(), &options) else { return };
    let _ = ddn::io::PointSet::parse(&text, &options, true);
    for scales in [Scales::default(), Scales { unit: Some("cm".into()), frame_rate: Some(16.0) }] {
        if let Ok(trajectory) = Trajectory::parse(&text, &scales, &options) {
            let _ =
                trajectory.for_each_moving_frame((&ddn::vtp::Space::Plane, 0.4), drop, |_| Ok(()));
        }
    }
});
