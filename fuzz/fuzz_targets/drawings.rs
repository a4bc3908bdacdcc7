//! DXF: no panic, in reading it or in preparing the plan.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Blanks for line ends, and a fixed frame, so that mutations reach the entities.
    let (blocks, entities) = text.split_once('|').unwrap_or(("", text));
    let words = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    let drawing: String = words.split_whitespace().map(|word| format!("{word}\n")).collect();
    let _ = ddn::io::parse_plan(&drawing, &Default::default());
});
