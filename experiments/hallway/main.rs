//! Two streams in a hallway: figures 5 to 7 of the VTP article, 3.1 and 3.2 of its appendix, and 8
//! of the thesis.

#[path = "../common/effort.rs"]
mod effort;
mod phases;
#[path = "../common/regimes.rs"]
mod regimes;
mod signs;

use std::process::ExitCode;

use ddn::cli::experiment::{Folder, refusal};
use ddn::io::{Error, ScenarioFile};
use ddn::observe::{Branching, Observer, Person};
use ddn::render::{Figure, Panel};
use ddn::sweep::side_by_side;
use effort::Effort;
use signs::Signs;

const ABOUT: &str =
    "Run the hallway's regimes, map its phase planes, and fit the line at which it jams";
const PARTS: [&str; 8] =
    ["regimes", "shares", "lanes", "corridor", "area-1", "area-2", "distance-1", "distance-2"];
const WEAKLY_ALIGNED: [(&str, &str); 4] =
    examples!("hallway": "1-queues", "2-transient", "3-marginal", "4-jam");
const STRONGLY_ALIGNED: [(&str, &str); 3] =
    examples!("hallway": "5-two-phase", "6-split", "7-vortices");
const PICTURE_SIZE: (u32, u32) = (760, 260);

fn main() -> ExitCode {
    let gallery = regimes::Gallery {
        name: "regimes",
        regimes: &[&WEAKLY_ALIGNED[..], &STRONGLY_ALIGNED].concat(),
        observables: &["group_polarization", "energy", "agents", "interface", "queuing"],
        tail: 2.0 / 3.0,
        columns: 2,
        picture_size: PICTURE_SIZE,
    };
    effort::main("hallway", ABOUT, &PARTS, |effort, folder| {
        gallery.show(effort, folder)?;
        if effort.wants("shares") {
            shares(effort, folder)?;
        }
        if effort.wants("lanes") {
            lanes(folder)?;
        }
        if effort.wants("corridor") {
            corridor(effort, folder)?;
        }
        phases::show(WEAKLY_ALIGNED[0].1, effort, folder)
    })
}

/// How many seeds show regimes V, VI and VII. Regime I should show none.
fn shares(effort: &Effort, folder: &Folder) -> Result<(), Error> {
    let seeds = Vec::from_iter(1..=if effort.full { 24 } else { 8 });
    let mut each = String::from(
        "scenario,seed,share_one_interface,share_two_interfaces,collapses,polarization\n",
    );
    let mut counts = String::from("scenario,seeds,one_interface,two_interfaces,mills\n");
    for (name, text) in [&WEAKLY_ALIGNED[..1], &STRONGLY_ALIGNED].concat() {
        let runs =
            side_by_side(&seeds, |&seed| Ok(Signs::of(&mut regimes::start(text, seed, &[])?)))?;
        for (seed, signs) in seeds.iter().zip(&runs) {
            let (one, two, collapses) =
                (signs.share_with(1), signs.share_with(2), signs.collapses());
            each += &format!(
                "{name},{seed},{one:.2},{two:.2},{collapses},{:.2}\n",
                signs.polarization()
            );
        }
        let [one, two, mills] =
            [0, 1, 2].map(|regime| runs.iter().filter(|signs| signs.regimes()[regime]).count());
        counts += &format!("{name},{},{one},{two},{mills}\n", seeds.len());
    }
    folder.write("signs.csv", &each)?;
    folder.report("shares.csv", &counts)
}

/// Regime I with each kind of lane, and regime V.
fn lanes(folder: &Folder) -> Result<(), Error> {
    let ends = side_by_side(&[WEAKLY_ALIGNED[0].1, STRONGLY_ALIGNED[0].1], |text| {
        let mut simulation = ScenarioFile::parse(text, "", &[])?.start()?;
        while !simulation.is_finished() {
            simulation.step();
        }
        Ok(simulation)
    })?;
    let (queues, two_phase, mut panels) = (&ends[0], &ends[1], Vec::new());
    for (title, simulation, branching) in [
        ("I", queues, Branching::None),
        ("V", two_phase, Branching::None),
        ("I, branching within 0.6", queues, Branching::Within(0.6)),
        ("I, best branching", queues, Branching::Best),
    ] {
        let people = Vec::from_iter(simulation.agents().iter().map(Person::from));
        let mut observer =
            Observer::new(simulation.scenario().space.clone()).with_branching(branching);
        let frame = observer.observe(&people).map_err(refusal)?;
        let (count, quality) = (frame.lanes.len(), frame.queuing.unwrap_or(f64::NAN));
        let title = format!("{title}: {count} lanes, Q = {quality:.2}");
        panels.push(Panel::lanes(&title, simulation, &frame));
    }
    folder.save("lanes.png", &Figure::grid(panels, 2, PICTURE_SIZE))
}

/// The thesis's three inflows, with no alignment and with some, since it does not say.
fn corridor(effort: &Effort, folder: &Folder) -> Result<(), Error> {
    let [(_, text)] = examples!("hallway": "thesis-corridor");
    let seeds = regimes::seed_count(effort);
    let cases =
        [4, 3, 2].into_iter().flat_map(|spacing| [0, 1].map(|alignment| (spacing, alignment)));
    let runs = Vec::from_iter(cases.flat_map(|case| (1..=seeds).map(move |seed| (case, seed))));
    let outcomes = side_by_side(&runs, |&((spacing, alignment), seed)| {
        let settings =
            [format!("group.source_spacing={spacing}"), format!("model.alignment={alignment}")];
        let mut simulation = regimes::start(text, seed, &settings.each_ref().map(String::as_str))?;
        let (series, picture) =
            regimes::run(&format!("Ls = {spacing}, ν = {alignment}"), &mut simulation);
        let [order, inside] =
            ["group_polarization", "agents"].map(|name| series.tail_mean(name, 2.0 / 3.0));
        let row = format!(
            "{spacing},{alignment},{seed},{order:.3},{inside:.0},{}\n",
            simulation.exited()
        );
        Ok((row, (seed == 1).then_some(picture)))
    })?;
    let (rows, pictures): (String, Vec<_>) = outcomes.into_iter().unzip();
    let header = "source_spacing,alignment,seed,group_polarization,agents,exited";
    folder.report("corridor.csv", &format!("{header}\n{rows}"))?;
    let pictures = pictures.into_iter().flatten().collect();
    folder.save("corridor.png", &Figure::grid(pictures, 2, PICTURE_SIZE))
}
