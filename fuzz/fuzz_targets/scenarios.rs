//! Scenarios and sweeps: no panic, the filled-in copy reads back the same, and small crowds step.
#![no_main]

use ddn::io::ScenarioFile;
use ddn::vtp::Members;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A scenario may name any file, and a companion system starts as it is read, at any size.
    if text.contains(['/', '\\']) || text.contains("system") {
        return;
    }
    let nowhere = std::path::Path::new("no-such-folder");
    let _ = ddn::sweep::Sweep::parse(text, None, nowhere);
    let Ok(file) = ScenarioFile::parse(text, nowhere, &[]) else { return };
    let again = ScenarioFile::parse(&file.to_toml(), nowhere, &[]).expect("our TOML is valid");
    assert_eq!(again.to_toml(), file.to_toml());
    let is_small = file.scenario().groups.iter().all(|group| {
        let few_enter =
            group.source.as_ref().is_none_or(|source| source.limit.is_some_and(|limit| limit < 50));
        few_enter
            && matches!(group.members, Members::Listed(_) | Members::Random { count: 0..50, .. })
    });
    if is_small
        && file.scenario().model.homing != ddn::vtp::Homing::Potential
        && let Ok(mut simulation) = file.start()
    {
        (0..3).for_each(|_| simulation.step());
        simulation.observe();
    }
});
