//! Time-evolving measures, spatial flocking, and Voronoi diagrams in other metrics.

mod flocking;
mod measures;
mod voronoi;

use ddn::companions::Companion;
use ddn::run::AnyScenario;

fn example(name: &str, overrides: &[&str]) -> Companion {
    let text =
        std::fs::read_to_string(format!("{}/examples/{name}.toml", env!("CARGO_MANIFEST_DIR")));
    AnyScenario::companion(&text.unwrap(), overrides).unwrap()
}

fn run(mut companion: Companion, mut watch: impl FnMut(&Companion)) -> Companion {
    while !companion.is_finished() {
        companion.step();
        watch(&companion);
    }
    companion
}

fn at_end(name: &str, overrides: &[&str]) -> Companion {
    run(example(name, overrides), |_| {})
}
