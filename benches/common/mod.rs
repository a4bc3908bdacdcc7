//! What the benchmarks that print tables share.

use std::path::PathBuf;
use std::time::Instant;

use ddn::Domain;

pub fn data(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("DDN_DATA").expect("DDN_DATA names the folder with plans/"))
        .join(name)
}

pub fn plan(name: &str) -> Domain {
    ddn::io::read_domain(data(&format!("plans/{name}.wkt")), &Default::default())
        .expect("the plan is valid")
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .expect("threads start")
        .install(work)
}

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    std::hint::black_box(work());
    started.elapsed().as_secs_f64()
}

/// The median of each measurement. They take turns, so that a busy moment hits all alike.
pub fn medians<const N: usize>(rounds: usize, measurements: [&dyn Fn() -> f64; N]) -> [f64; N] {
    let results: Vec<[f64; N]> =
        (0..rounds).map(|_| measurements.map(|measure| measure())).collect();
    std::array::from_fn(|index| {
        let mut values: Vec<f64> = results.iter().map(|round| round[index]).collect();
        values.sort_by(f64::total_cmp);
        values[rounds / 2]
    })
}

pub fn table_header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
