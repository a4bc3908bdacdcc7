//! `report.html`: one page that needs no other file, and prints on A4.

mod assumptions;
mod html;
mod pictures;

use rayon::prelude::*;

use super::findings::Findings;
use super::statistics::{Difference, Sample};
use crate::io::Error;
use crate::io::words::counted;
use crate::run::CONGESTION;
use html::{Page, picture};

/// The IMO's guidelines ask for this many runs, and call a spot congested from this share of the time.
const ENOUGH_RUNS: usize = 50;
const CONGESTED_SHARE: f64 = 0.1;

pub(super) fn page(all: &[Findings<'_>], runs_wanted: usize) -> Result<String, Error> {
    let names = Vec::from_iter(all.iter().map(|findings| findings.case.name.as_str()));
    let mut page = Page::new(&format!("Evacuation study: {}", names.join(", ")));
    sentences(all).iter().for_each(|sentence| page.add("p class=\"lead\"", sentence));
    for warning in warnings(all, runs_wanted) {
        page.add("p class=\"warning\"", &warning);
    }
    write_times(&mut page, all)?;
    for findings in all.iter().filter(|findings| !findings.records.is_empty()) {
        page.add(
            "h2",
            &if all.len() > 1 {
                format!("Scenario {}", findings.case.name)
            } else {
                "In detail".to_owned()
            },
        );
        write_exits(&mut page, findings)?;
        write_spots(&mut page, findings);
        write_waits(&mut page, findings);
        write_maps(&mut page, findings)?;
        assumptions::write(&mut page, findings);
    }
    write_method(&mut page);
    Ok(page.finish())
}

/// One on each scenario, and one on how each compares with the first.
pub(super) fn sentences(all: &[Findings<'_>]) -> Vec<String> {
    let own = all.iter().map(|findings| {
        let (name, runs) = (&findings.case.name, counted(findings.records.len(), "run"));
        match (findings.evacuation.mean(), findings.p95()) {
            (Some(mean), Some(p95)) => {
                format!("{name}: all are out after {mean:.1} s on average, and within {p95:.1} s in 95% of {runs}.")
            }
            _ if findings.records.is_empty() => format!("{name}: no run is done."),
            _ => format!("{name}: in {} of {runs} not all got out, so there is no time to report.", findings.unfinished()),
        }
    });
    let compared = all[1..].iter().map(|other| {
        let (name, base) = (&other.case.name, &all[0].case.name);
        let Some(difference @ Difference { mean, margin }) = other.against(&all[0]) else {
            return format!("{name} cannot be compared with {base}: that takes two runs of each, and that all get out.");
        };
        let verdict = if difference.exceeds_noise() { "exceeds" } else { "is within" };
        let (size, way) = (mean.abs(), if mean < 0.0 { "quicker" } else { "slower" });
        format!("{name} is {size:.1} s {way} than {base}, give or take {margin:.1} s. The difference {verdict} the noise.")
    });
    own.chain(compared).collect()
}

fn warnings(all: &[Findings<'_>], runs_wanted: usize) -> Vec<String> {
    let fewest = all.iter().map(|it| it.records.len() + it.errors.len()).min().unwrap_or(0);
    let general = if fewest < runs_wanted {
        Some(format!(
            "The study was stopped after {fewest} of {runs_wanted} runs. The same command goes on with it."
        ))
    } else {
        (fewest < ENOUGH_RUNS).then(|| {
            format!(
                "With {}, the 95th percentile is rough. It usually takes {ENOUGH_RUNS} or more.",
                counted(fewest, "run")
            )
        })
    };
    let own = all
        .iter()
        .flat_map(|it| it.warnings().into_iter().map(|text| format!("{}: {text}.", it.case.name)));
    own.chain(general).collect()
}

fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or("–".to_owned(), |value| format!("{value:.decimals$}"))
}

fn mean_and_sd(sample: &Sample, decimals: usize) -> String {
    let sd = sample.sd().map_or(String::new(), |sd| format!(" ± {sd:.decimals$}"));
    figure(sample.mean(), decimals) + &sd
}

fn write_times(page: &mut Page, all: &[Findings<'_>]) -> Result<(), Error> {
    page.add("h2", "Evacuation time");
    let header = [
        "Scenario",
        "Runs",
        "People",
        "Mean (s)",
        "SD (s)",
        "Least (s)",
        "Most (s)",
        "95th percentile (s)",
        "Peak density (/m²)",
        "Time in congestion (s)",
    ];
    let rows = all.iter().map(|findings| {
        let times = &findings.evacuation;
        let mut row = vec![
            findings.case.name.clone(),
            findings.records.len().to_string(),
            figure(findings.sample("agents").mean(), 0),
        ];
        row.extend(
            [times.mean(), times.sd(), times.min(), times.max(), findings.p95()]
                .map(|it| figure(it, 1)),
        );
        row.extend(
            [("peak_density", 1), ("congestion_time", 0)]
                .map(|(key, decimals)| mean_and_sd(&findings.sample(key), decimals)),
        );
        row
    });
    page.table(&header, 1, rows);
    if all.iter().any(|findings| !findings.records.is_empty()) {
        page.pictures([
            picture(&pictures::spread(all), true, "The share of runs that have ended, over time")?,
            picture(&pictures::progress(all), true, "How many have left, over time")?,
        ]);
        page.add("p class=\"method\"", "A line is the mean over the runs, and its band goes from the least to the most. A figure with ± is a mean and a standard deviation.");
    }
    Ok(())
}

/// For each item of a list of the summary: its label, and the mean of each key with so many decimals.
fn rows_of(
    findings: &Findings<'_>,
    list: &str,
    labels: Vec<String>,
    keys: &[(&str, usize)],
) -> Vec<Vec<String>> {
    let row = |(index, label)| {
        let figures = keys
            .iter()
            .map(|&(key, decimals)| mean_and_sd(&findings.sample_in(list, index, key), decimals));
        [label].into_iter().chain(figures).collect()
    };
    labels.into_iter().enumerate().map(row).collect()
}

fn write_exits(page: &mut Page, findings: &Findings<'_>) -> Result<(), Error> {
    let (names, summary) = (findings.names("exits"), &findings.records[0].1.summary);
    let labels = Vec::from_iter(names.iter().enumerate().map(|(index, &name)| {
        let is_shared = names.iter().filter(|&&other| other == name).count() > 1;
        let group = summary["exits"][index]["groups"][0].as_str().filter(|_| is_shared);
        group.map_or(name.to_owned(), |group| format!("{name} of group {group}"))
    }));
    page.add("h3", "Exits");
    let rows =
        rows_of(findings, "exits", labels.clone(), &[("count", 0), ("last", 1), ("flow", 2)]);
    page.table(&["Exit", "People", "Last out (s)", "Flow (/s)"], 1, rows);
    let charts = pictures::exits(findings, &labels);
    let charts =
        charts.iter().map(|it| picture(it, true, "How many have left by each exit, over time"));
    page.pictures(charts.collect::<Result<Vec<_>, _>>()?);
    Ok(())
}

fn write_spots(page: &mut Page, findings: &Findings<'_>) {
    page.add("h3", "Worst spots");
    if findings.spots.is_empty() {
        return page.add("p", "No spot is at level of service D or worse for more than a moment.");
    }
    let (levels, whole) = (findings.case.scenario.level_names(), findings.sample("time").mean());
    let rows = (1..).zip(&findings.spots).map(|(number, spot)| {
        let (at, share) = (spot.at.point, whole.map_or(0.0, |time| spot.patch.congested / time));
        let level =
            levels.get(spot.at.level).map_or(String::new(), |name| format!(" on level {name}"));
        vec![
            format!("{number}"),
            spot.near.clone().unwrap_or("–".to_owned()),
            format!("({:.1}, {:.1}){level}", at.x, at.y),
            format!(
                "{:.1} ({})",
                spot.patch.density,
                pictures::level_of_service(spot.patch.density).0
            ),
            format!("{:.0}", spot.patch.congested),
            format!(
                "{:.0}%{}",
                100.0 * share,
                if share > CONGESTED_SHARE { ", congested" } else { "" }
            ),
        ]
    });
    page.table(
        &["No.", "Near", "Place", "Density (/m²)", "Time in congestion (s)", "Share of the run"],
        3,
        rows,
    );
}

fn write_waits(page: &mut Page, findings: &Findings<'_>) {
    let waits = [("count", 0), ("mean_wait", 1), ("max_wait", 1)];
    let areas = [("mean_density", 2), ("peak_density", 2), ("mean_speed", 2)];
    for (title, list, header, keys) in [
        ("Waits at doors", "doors", ["Door", "People", "Mean wait (s)", "Longest wait (s)"], waits),
        (
            "Waits in queues",
            "queues",
            ["Queue", "People", "Mean wait (s)", "Longest wait (s)"],
            waits,
        ),
        (
            "Named areas",
            "areas",
            ["Area", "Mean density (/m²)", "Peak density (/m²)", "Mean speed (m/s)"],
            areas,
        ),
    ] {
        let names = Vec::from_iter(findings.names(list).into_iter().map(str::to_owned));
        if !names.is_empty() {
            page.add("h3", title);
            page.table(&header, 1, rows_of(findings, list, names, &keys));
        }
    }
}

fn write_maps(page: &mut Page, findings: &Findings<'_>) -> Result<(), Error> {
    let Some(domain) =
        findings.case.scenario.space.domain().filter(|_| !findings.patches.is_empty())
    else {
        return Ok(());
    };
    page.add("h3", "Maps");
    page.add(
        "p class=\"method\"",
        "Fruin's levels of service on walkways, by the mean density while somebody is there: A to F part at \
         0.31, 0.43, 0.72, 1.08 and 2.17 people per m². Nobody came where the floor is white. A stair is on \
         the map of its lower level, and the numbers are those of the worst spots.",
    );
    let maps = (0..domain.level_count()).into_par_iter().map(|level| {
        let [service, congestion] = pictures::maps(findings, level);
        Ok(picture(&service, false, "A map of the levels of service")?
            + &picture(&congestion, false, "A map of the time in congestion")?)
    });
    page.pictures(maps.collect::<Result<Vec<_>, Error>>()?);
    Ok(())
}

fn write_method(page: &mut Page) {
    page.add("h2", "Method and limits");
    page.list([
        format!("Each run has a seed of its own, which fixes the places, speeds, delays and service times. They were made by ddn {}.", env!("CARGO_PKG_VERSION")),
        "The evacuation time is when the last person leaves. Its 95th percentile is the least time that 95% of the runs do not exceed.".to_owned(),
        "Two scenarios differ by more than the noise if the 95% confidence interval of the difference of their means, by Welch's test, leaves out zero.".to_owned(),
        "The density around a person is one over the median area of its own and its neighbours' Voronoi cells, which no wall crosses. It is taken once a second.".to_owned(),
        format!("Congestion is a density over {CONGESTION} per m². After the IMO's guidelines, a spot is congested if that holds for more than {}% of the time.", 100.0 * CONGESTED_SHARE),
        "The wait at a door is the time lost in the hold-up that ends there. The wait in a queue runs until service begins.".to_owned(),
        "The spread is that of chance alone. It does not cover errors of the model or of the assumptions. People know the whole building, and there is no smoke, panic or fatigue. This report shows no compliance with any standard.".to_owned(),
    ]);
}
