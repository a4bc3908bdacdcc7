use ddn::io::ScenarioFile;
use ddn::vtp::{ScenarioError, Start};

use crate::{assert_all_left, positions, run, run_watching, start};

const TWO_GROUPS: &str = "
    domain = 'POLYGON((0 0,30 0,30 20,0 20),(14 8,16 8,16 12,14 12))'
    [[group]]
    count = 300
    exit = 'LINESTRING(0 5,0 15)'
    [[group]]
    count = 300
    speed = 1.0
    alignment = 0.2
    exit = ['LINESTRING(10 20,13 20)', 'LINESTRING(20 20,23 20)']";

#[test]
fn each_group_leaves_by_its_own_exits() {
    let (mut simulation, mut counts) = (start(TWO_GROUPS, &[]), [[0; 2]; 2]);
    run_watching(&mut simulation, |simulation| {
        for departure in simulation.departures() {
            let agent = departure.agent();
            assert!(if agent.group() == 0 {
                agent.position().x < 0.2
            } else {
                agent.position().y > 19.8
            });
            counts[agent.group()][departure.exit()] += 1;
        }
    });
    assert_all_left(&simulation);
    assert!(counts[0] == [300, 0] && counts[1][0] > 50 && counts[1][1] > 50, "{counts:?}");
}

#[test]
fn the_seed_changes_a_run_and_the_threads_do_not() {
    let on = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| positions(&run(TWO_GROUPS, &["steps=100", seed])))
    };
    assert_eq!(on(1, "seed=1"), on(5, "seed=1"));
    assert_ne!(on(1, "seed=1"), on(1, "seed=2"));
}

#[test]
fn agents_can_be_added_and_removed_on_the_way() {
    let mut simulation = start(TWO_GROUPS, &["group.count=2"]);
    simulation.observe();
    assert_eq!(simulation.add_agent(1, [5.0, 5.0]), Ok(4));
    assert_eq!(simulation.remove_agent(1).map(|agent| agent.group()), Some(0));
    assert!(simulation.remove_agent(1).is_none());
    let mut again = Start::from([6.0, 6.0]);
    again.id = Some(1);
    assert_eq!(simulation.add_agent(0, again), Ok(1));
    assert!(
        simulation.add_agent(0, again).is_err() && simulation.add_agent(2, [7.0, 7.0]).is_err()
    );
    assert!(matches!(
        simulation.add_agent(0, [15.0, 10.0]),
        Err(ScenarioError::InvalidPosition { .. })
    ));
    assert!(simulation.agents().iter().map(|agent| agent.id()).eq(0..5));
    run_watching(&mut simulation, |_| {});
    assert_eq!((simulation.entered(), simulation.exited()), (6, 5));
}

#[test]
fn the_model_can_change_on_the_way() {
    let mut simulation = start(TWO_GROUPS, &["group.count=5"]);
    let mut model = simulation.scenario().model.clone();
    model.speed = 0.0;
    simulation.set_model(None, model.clone()).unwrap();
    simulation.step();
    assert!(
        simulation
            .agents()
            .iter()
            .all(|agent| (agent.velocity().length() == 0.0) == (agent.group() == 0))
    );
    model.falloff = f64::NAN;
    assert_eq!(simulation.set_model(Some(1), model).unwrap_err().key(), "group.1.falloff");
}

#[test]
fn observing_does_not_change_a_run() {
    let mut observed = start(TWO_GROUPS, &["steps=40"]);
    while !observed.is_finished() {
        observed.observe();
        observed.step();
    }
    assert_eq!(positions(&observed), positions(&run(TWO_GROUPS, &["steps=40"])));
}

#[test]
fn the_filled_in_scenario_is_the_same_scenario() {
    let written = ScenarioFile::parse(TWO_GROUPS, "", &["steps=30", "group.1.falloff=0.3"])
        .unwrap()
        .to_toml();
    assert_eq!(ScenarioFile::parse(&written, "", &[]).unwrap().to_toml(), written);
    assert_eq!(
        positions(&run(&written, &[])),
        positions(&run(TWO_GROUPS, &["steps=30", "group.1.falloff=0.3"]))
    );
}
