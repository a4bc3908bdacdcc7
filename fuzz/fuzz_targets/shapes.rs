//! WKT and GeoJSON: no panic, and what is read is written to the same.
#![no_main]

use ddn::io::{parse_shape, to_wkt};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = ddn::io::parse_plan(text, &Default::default());
    if let Ok(shape) = parse_shape(text)
        && let Ok(domain) = ddn::Domain::new(&shape)
    {
        let again = parse_shape(&to_wkt(&shape)).expect("our WKT is valid");
        assert_eq!(ddn::Domain::new(&again).expect("it is the same plan").area(), domain.area());
    }
});
