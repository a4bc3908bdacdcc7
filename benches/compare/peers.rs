//! Our crowd beside JuPedSim's and RVO2's. All start alike, and take turns over the same steps.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use ddn::io::to_wkt;
use ddn::vtp::{Scenario, Simulation};
use tempfile::NamedTempFile;

use crate::crowd::{scenario, scenes, start, timed_steps};
use crate::{on_threads, parse, python_command, table_header};

const STEPS_A_TURN: u64 = 20;

/// A Python process that steps on request.
struct Peer {
    process: Child,
    _scene: NamedTempFile,
}

impl Peer {
    fn start(name: &str, simulation: &Simulation) -> Option<Self> {
        let scenario = simulation.scenario();
        let positions = simulation.agents().iter().map(|agent| <[f64; 2]>::from(agent.position()));
        let description = serde_json::json!({
            "plan": to_wkt(scenario.space.domain()?.shape()),
            "exit": to_wkt(&scenario.groups[0].exits[0].shape),
            "positions": Vec::from_iter(positions),
            "dt": scenario.model.dt,
        });
        let scene = NamedTempFile::new().ok()?;
        std::fs::write(&scene, description.to_string()).ok()?;
        let mut command = python_command("peer_steps.py")?;
        command.arg(name).arg(scene.path()).env("OMP_NUM_THREADS", "1");
        let process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        let mut peer = Self { process, _scene: scene };
        // It answers once it has finished starting.
        peer.timed_steps(0).map(|_| peer)
    }

    fn timed_steps(&mut self, steps: u64) -> Option<[f64; 2]> {
        writeln!(self.process.stdin.as_mut()?, "{steps}").ok()?;
        let answer = BufReader::new(self.process.stdout.as_mut()?).lines().next()?.ok()?;
        answer.split_once(' ').map(|(seconds, agent_steps)| [parse(seconds), parse(agent_steps)])
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // Waiting closes its input, at which it ends.
        let _ = self.process.wait();
    }
}

/// Microseconds an agent-step: the peer's, and ours on one thread and on two.
fn costs(name: &str, scenario: &Scenario, steps: u64) -> [f64; 3] {
    let (mut one, mut two) = (start(scenario), start(scenario));
    let (mut peer, mut sums) = (Peer::start(name, &one), [[0.0; 2]; 3]);
    for _ in 0..steps / STEPS_A_TURN {
        let turns = [
            peer.as_mut().and_then(|peer| peer.timed_steps(STEPS_A_TURN)).unwrap_or([f64::NAN; 2]),
            on_threads(1, || timed_steps(&mut one, STEPS_A_TURN)),
            on_threads(2, || timed_steps(&mut two, STEPS_A_TURN)),
        ];
        for (sum, turn) in sums.iter_mut().zip(turns) {
            *sum = [sum[0] + turn[0], sum[1] + turn[1]];
        }
    }
    sums.map(|[seconds, agent_steps]| 1e6 * seconds / agent_steps)
}

pub fn beside_peers() {
    table_header(&[
        "Scene",
        "Steps",
        "JuPedSim",
        "1 thread",
        "2 threads",
        "2 / 1 (target 0.6)",
        "Faster by, on 2",
    ]);
    // JuPedSim takes over a second for a step of the last.
    for ((name, text), (steps, target)) in
        scenes().into_iter().zip([(400, 10), (400, 80), (60, 200)])
    {
        let [peer, one, two] = costs("jupedsim", &scenario(&text, &[]), steps);
        println!(
            "| {name} | {steps} | {peer:.1} µs | {one:.2} µs | {two:.2} µs | {:.2} | {:.1} (target {target}) |",
            two / one,
            peer / two
        );
    }
    let [peer, one, _] = costs("rvo2", &scenario(&scenes()[0].1, &[]), 400);
    println!(
        "\nIn the hall RVO2 takes {peer:.2} µs. On one thread we take {:.2} of that (target 0.3).",
        one / peer
    );
}
