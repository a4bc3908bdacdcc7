use ddn::Point;
use ddn::vtp::Start;

use crate::{assert_all_left, assert_within, positions, run, run_watching, start, try_start};

/// Two rooms of 10 × 10, with a door of this width in the thin wall between them.
fn two_rooms(door: f64, group: &str) -> String {
    let (below, above) = (5.0 - door / 2.0, 5.0 + door / 2.0);
    format!(
        "domain = 'POLYGON((0 0,20 0,20 10,0 10)) MULTILINESTRING((10 0,10 {below}),(10 {above},10 10))'
         [[group]]
         exit = 'LINESTRING(20 0,20 10)'
         {group}"
    )
}

#[test]
fn nobody_is_pushed_into_a_wall_at_any_time_step() {
    let scenario = two_rooms(0.8, "count = 300\nstart = 'POLYGON((0 0,10 0,10 10,0 10))'");
    for dt in [0.05, 0.5, 3.0, 1e3, 1e9] {
        for rule in ["model.speed_rule=distance", "model.speed_rule=area"] {
            let simulation = run(&scenario, &[&format!("model.dt={dt}"), rule, "steps=300"]);
            assert!(dt > 1.0 || simulation.exited() > 0);
        }
    }
}

#[test]
fn filling_one_sealed_room_changes_nothing_in_the_other() {
    let scenario = "
        domain = 'POLYGON((0 0,8 0,8 4,0 4)) LINESTRING(4 0,4 4)'
        steps = 150
        [[group]]
        start = 'POLYGON((4 0,8 0,8 4,4 4))'
        target = 'POINT(4.3 2)'
        count = 0
        [[group]]
        start = 'POLYGON((0 0,4 0,4 4,0 4))'
        target = 'POINT(3.7 2)'
        count = 40";
    for variant in ["model.speed_rule=distance", "model.speed_rule=area", "model.neighbors=cell"] {
        let [alone, beside] = ["group.0.count=0", "group.0.count=70"].map(|count| {
            let mut left = positions(&run(scenario, &[count, variant, "model.alignment=0.5"]));
            left.retain(|position| position.x < 4.0);
            left
        });
        assert_eq!((alone.len(), &alone), (40, &beside));
    }
}

#[test]
fn mirror_images_both_get_through_a_narrow_door() {
    for (x, offset) in [(7.0, 2.0), (9.0, 0.25), (9.5, 1.0), (2.0, 0.5), (9.75, 4.0)] {
        let pair = format!("positions = [[{x}, {}, 0], [{x}, {}, 0]]", 5.0 - offset, 5.0 + offset);
        assert_all_left(&run(&two_rooms(0.6, &pair), &["duration=40"]));
    }
}

#[test]
fn a_goal_just_behind_an_obstacle_is_walked_round_to() {
    let obstacles = [
        "POLYGON((0 0,10 0,10 10,0 10),(4 4,6 4,6 6,4 6))",
        "POLYGON((0 0,10 0,10 10,0 10),(4 5,5 4,6 5,5 6))",
        "POLYGON((0 0,10 0,10 10,0 10)) LINESTRING(6 1,6 9)",
        "POLYGON((0 0,10 0,10 10,0 10)) LINESTRING(3 3,6 3,6 7,3 7)",
        "POLYGON((0 0,5.9 0,5.9 8,6 8,6 0,10 0,10 10,0 10))",
    ];
    for domain in obstacles {
        for exit in
            ["POLYGON((6.3 4.8,6.7 4.8,6.7 5.2,6.3 5.2))", "POLYGON((6 4.8,6.1 4.8,6.1 5.2,6 5.2))"]
        {
            let scenario =
                format!("domain = '{domain}'\n[[group]]\npositions = [[2, 5]]\nexit = '{exit}'");
            let simulation = run(&scenario, &["duration=15", "model.noise=0"]);
            assert_all_left(&simulation);
            assert!(simulation.departures()[0].agent().position().x > 5.7, "left through {domain}");
        }
    }
}

#[test]
fn straight_homing_traps_an_agent_behind_a_wall() {
    let scenario = two_rooms(1.0, "positions = [[5, 1]]");
    assert_eq!(run(&scenario, &["duration=60", "model.homing=straight"]).exited(), 0);
    assert_all_left(&run(&scenario, &["duration=20"]));
}

#[test]
fn agents_on_one_spot_part() {
    for domain in ["'POLYGON((0 0,9 0,9 9,0 9))'", "'plane'", "{ torus = 9 }", "{ sphere = 9 }"] {
        let mut simulation =
            start(&format!("domain = {domain}\nsteps = 60\n[[group]]\npositions = [[4, 4]]"), &[]);
        for _ in 0..3 {
            simulation.add_agent(0, Start::facing([4.0, 4.0], 0.0)).unwrap();
        }
        run_watching(&mut simulation, |_| {});
        let ends = positions(&simulation);
        assert!((0..4).all(|a| (0..a).all(|b| ends[a].distance(ends[b]) > 0.2)), "{ends:?}");
    }
}

#[test]
fn agents_that_step_onto_one_spot_go_on() {
    // Each is alone in its room, and so takes a whole step to where the wall ends.
    let scenario = "
        domain = 'POLYGON((-99 -99,99 -99,99 99,-99 99)) LINESTRING(-9 -9,-0.25 -0.25)'
        model = { preset = 'paper', wall_falloff = 0.01 }
        [[group]]
        positions = [[-1, 0], [0, -1]]
        target = 'POINT(0 0)'";
    let mut simulation = start(scenario, &["steps=5"]);
    simulation.step();
    assert_eq!(positions(&simulation), [Point::default(); 2]);
    run_watching(&mut simulation, |_| {});
    assert_ne!(positions(&simulation)[0], positions(&simulation)[1]);
}

#[test]
fn a_crowd_uses_the_width_of_a_bend() {
    let scenario = "
        domain = 'POLYGON((0 0,30 0,30 20,26 20,26 4,0 4))'
        [[group]]
        count = 200
        start = 'POLYGON((0 0,20 0,20 4,0 4))'
        exit = 'LINESTRING(26 20,30 20)'";
    let (mut simulation, mut from_corner) =
        (start(scenario, &[]), std::collections::BTreeMap::new());
    run_watching(&mut simulation, |simulation| {
        for agent in simulation
            .agents()
            .iter()
            .filter(|agent| agent.position().x + agent.position().y > 30.0)
        {
            from_corner
                .entry(agent.id())
                .or_insert(agent.position().distance(Point::new(26.0, 4.0)));
        }
    });
    assert_all_left(&simulation);
    let share_beyond =
        |metres| from_corner.values().filter(|&&distance| distance > metres).count() as f64 / 200.0;
    assert_within(share_beyond(1.0), 0.5, 0.9);
    assert_within(share_beyond(2.0), 0.2, 0.7);
}

#[test]
fn a_wide_exit_is_used_along_its_width() {
    for exit in [
        "LINESTRING(20 0,20 10)",
        "POLYGON((19 0,20 0,20 10,19 10))",
        "POLYGON((20 0,21 0,21 10,20 10))",
    ] {
        let scenario = format!(
            "domain = 'POLYGON((0 0,20 0,20 10,0 10))'\n[[group]]\ncount = 300\nexit = '{exit}'"
        );
        let (mut simulation, mut fifths) = (start(&scenario, &[]), [0; 5]);
        run_watching(&mut simulation, |simulation| {
            simulation
                .departures()
                .iter()
                .for_each(|left| fifths[(left.agent().position().y / 2.0) as usize] += 1);
        });
        assert_all_left(&simulation);
        assert!(fifths.iter().all(|count| (40..=80).contains(count)), "{fifths:?}");
    }
}

#[test]
fn a_slit_is_no_short_cut() {
    let scenario = "
        domain = 'POLYGON((0 0,10 0,10 10,0 10)) MULTILINESTRING((5 0,5 1.9),(5 2.1,5 8),(5 9,5 10))'
        [[group]]
        count = 30
        start = 'POLYGON((1 0,4.9 0,4.9 4,1 4))'
        exit = 'LINESTRING(10 1,10 3)'";
    let mut simulation = start(scenario, &["duration=90"]);
    run_watching(&mut simulation, |simulation| {
        let in_the_slit = |position: &Point| position.distance(Point::new(5.0, 2.0)) < 0.1;
        assert!(!positions(simulation).iter().any(in_the_slit));
    });
    assert_all_left(&simulation);
}

#[test]
fn an_exit_that_cannot_be_reached_is_refused_by_name() {
    let plan = "POLYGON((0 0,20 0,20 10,0 10),(2 2,6 2,6 6,2 6)) MULTILINESTRING((10 0,10 10),(0 8,3 8),(3.2 8,10 8))";
    let exits = [
        "POLYGON((3 3,4 3,4 4,3 4))",
        "POLYGON((30 0,31 0,31 1,30 1))",
        "LINESTRING(20 4,20 6)",
        "POLYGON((10 4,11 4,11 6,10 6))",
        "LINESTRING(4 10,6 10)",
    ];
    for exit in exits {
        for members in ["count = 5\nstart = 'POLYGON((0 0,9 0,9 7,0 7))'", "positions = [[8, 1]]"] {
            let scenario = format!(
                "domain = '{plan}'\n[[group]]\nname = 'guests'\nexit = '{exit}'\n{members}"
            );
            let message = try_start(&scenario, &[]).expect_err(exit).to_string();
            assert!(
                message.starts_with("line 4: `group.0.exit` of group guests cannot be reached"),
                "{message}"
            );
        }
    }
}

#[test]
fn no_arch_and_no_straggler_stays_before_a_narrow_door() {
    for (half, seed) in
        [0.21, 0.25, 0.3].into_iter().flat_map(|half| (1..=8).map(move |seed| (half, seed)))
    {
        let scenario = format!(
            "domain = 'POLYGON((-4 -2,0 -2,0 -{half},1 -{half},1 {half},0 {half},0 2,-4 2))'\nseed = {seed}
            group = {{ count = 20, exit = 'LINESTRING(1 -1,1 1)' }}"
        );
        assert_all_left(&run(&scenario, &[]));
    }
}

#[test]
fn those_who_leave_a_sealed_room_are_not_felt_at_the_exit_next_door() {
    let paths = |count: usize| {
        let scenario = format!(
            "domain = 'POLYGON((0 0,8 0,8 4,0 4)) LINESTRING(4 0,4 4)'\ngroup = [
            {{ count = 30, start = 'POLYGON((0 0,4 0,4 4,0 4))', exit = 'LINESTRING(3.2 0,3.95 0)' }},
            {{ count = {count}, start = 'POLYGON((4 0,8 0,8 4,4 4))', exit = 'LINESTRING(4.05 0,4.8 0)' }}]"
        );
        let mut paths = Vec::new();
        run_watching(&mut start(&scenario, &[]), |now| {
            paths.extend(positions(now).into_iter().filter(|at| at.x < 4.0))
        });
        paths
    };
    assert!(paths(0) == paths(30));
}
