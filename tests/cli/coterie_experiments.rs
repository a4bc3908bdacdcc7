use crate::Desk;

/// Compares a histogram with (δ, mean, share even) from an independent brute force of 3,000
/// configurations. Both are samples, so four standard errors of the difference are allowed, and
/// the rounding of the reference.
fn assert_reproduces(experiment: &str, reference: &[(f64, f64, f64)]) -> Desk {
    let (desk, deltas) =
        (Desk::new(), Vec::from_iter(reference.iter().map(|row| row.0.to_string())));
    desk.ddn(&format!("{experiment} --delta {} --samples 3000 --seed 7 -o out", deltas.join(",")));
    assert!(desk.read("out/histogram.csv").starts_with("delta,coteries,count\n"));
    for &(delta, mean, even) in reference {
        let rows: Vec<_> =
            desk.numbers("out/histogram.csv").into_iter().filter(|row| row[0] == delta).collect();
        let mean_of = |value: &dyn Fn(f64) -> f64| {
            rows.iter().map(|row| value(row[1]) * row[2]).sum::<f64>() / 3000.0
        };
        assert_eq!(mean_of(&|_| 1.0), 1.0);
        let allowed = |variance: f64| 4.0 * (2.0 * variance / 3000.0).sqrt();
        let (our_mean, our_even) = (mean_of(&|count| count), mean_of(&|count| 1.0 - count % 2.0));
        let variance = mean_of(&|count| (count - our_mean).powi(2));
        assert!(
            (our_mean - mean).abs() <= allowed(variance) + 0.05,
            "δ = {delta}: mean {our_mean}"
        );
        assert!(
            (our_even - even).abs() <= allowed(even * (1.0 - even)) + 0.005,
            "δ = {delta}: {our_even} even"
        );
    }
    desk
}

#[test]
fn the_two_rooms_agree_with_the_brute_force() {
    let reference = [
        (0.001, 8.66, 0.999),
        (0.01, 39.4, 0.60),
        (0.1, 75.6, 0.51),
        (0.2, 80.5, 0.51),
        (0.3, 81.2, 0.50),
        (0.4, 78.4, 0.51),
        (0.5, 71.1, 0.49),
        (0.7, 42.1, 0.50),
        (0.9, 12.45, 0.09),
        (0.99, 1.52, 0.00),
    ];
    assert_reproduces("two-room", &reference);
}

#[test]
fn the_corner_agrees_with_the_brute_force() {
    let reference =
        [(0.1, 2.41, 0.0), (0.3, 17.9, 0.0), (0.5, 33.8, 0.0), (0.7, 19.3, 0.0), (0.9, 4.08, 0.25)];
    let desk = assert_reproduces("corner", &reference);
    assert!(
        desk.numbers("out/summary.csv")
            .iter()
            .map(|row| row[1])
            .eq([132.0, 121.0, 100.0, 68.0, 25.0])
    );
}

#[test]
fn a_shut_door_gives_two_coteries_and_no_wall_one() {
    for variant in ["", "--sampling quasi", "--room circle", "--points 40"] {
        let desk = Desk::new();
        desk.ddn(&format!("two-room --delta 0,1 --samples 50 -o out {variant}"));
        assert_eq!(desk.read("out/histogram.csv"), "delta,coteries,count\n0,2,50\n1,1,50\n");
    }
}

#[test]
fn the_seed_fixes_the_output_on_any_threads() {
    let desk = Desk::new();
    let [first, second, third] = [(1, 1), (1, 5), (2, 1)].map(|(seed, threads)| {
        desk.ddn(&format!("two-room --delta 0.2 --sampling quasi --samples 300 --seed {seed} --threads {threads} -o out --force"));
        desk.read("out/histogram.csv")
    });
    assert!(first == second && first != third && first.lines().count() > 8);
}

#[test]
fn a_delta_out_of_range_is_refused() {
    for command in [
        "two-room --delta 1.5",
        "two-room --delta -0.1",
        "two-room --delta nan",
        "corner --delta 0.5,1",
    ] {
        Desk::new().assert_refused(command, &["--delta", "from 0 to"]);
    }
}

#[test]
fn a_users_plan_gets_its_niceness() {
    let desk = Desk::new();
    desk.write(
        "rooms.wkt",
        "POLYGON((-1 -1,1 -1,1 1,-1 1)) MULTILINESTRING((0 -1,0 -0.3),(0 0.3,0 1))",
    );
    desk.ddn("coteries rooms.wkt --random 100 --samples 2000 -o nice.csv --plot nice.svg");
    assert!((desk.numbers("nice.csv")[0][5] - 0.812).abs() < 0.006);
    desk.assert_refused("coteries rooms.wkt", &["POINTS"]);
}
