//! The text of a benchmark's report.

use std::path::Path;

use super::{Parallel, Report, Site, Times, Whole};

pub(super) fn text(report: &Report) -> String {
    let mut text = format!("{} of each, all with the same output", count(report.runs, "run"));
    if let Some(status) = report.exit_status.filter(|&status| status != 0) {
        text += &format!(" and exit status {status}");
    }
    text += ". Times are medians, with half their range.\n\n";

    let mut rows = vec![cells(["", "whole run", "speed-up", "without compiling", "speed-up"])];
    rows.push(whole_row("serial".into(), &report.serial, None));
    for parallel in &report.parallel {
        let speedups = Some((parallel.total_speedup, parallel.run_speedup));
        rows.push(whole_row(title(parallel), &parallel.whole, speedups));
    }
    text += &aligned(&rows);
    for parallel in report.parallel.iter().filter(|parallel| parallel.threads_used > 1) {
        text += &sites(parallel);
    }
    text
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn title(parallel: &Parallel) -> String {
    let asked = count(parallel.threads, "thread");
    match parallel.threads_used {
        used if used < parallel.threads => format!("{asked} ({})", count(used, "core")),
        _ => asked,
    }
}

fn cells<const N: usize>(texts: [&str; N]) -> Vec<String> {
    texts.map(String::from).into()
}

fn whole_row(title: String, whole: &Whole, speedups: Option<(f64, f64)>) -> Vec<String> {
    let (total, run) = speedups.unzip();
    vec![title, time(whole.total_seconds), ratio(total), time(whole.run_seconds), ratio(run)]
}

fn sites(parallel: &Parallel) -> String {
    if parallel.sites.is_empty() {
        return "\nEvery site is serial; `uma advise` says why.\n".into();
    }
    let mut sites: Vec<&Site> = parallel.sites.iter().collect();
    let weight = |site: &Site| site.serial_seconds.map_or(0.0, |times| times.median);
    sites.sort_by(|a, b| b.used_threads.cmp(&a.used_threads).then(weight(b).total_cmp(&weight(a))));
    let heading =
        cells(["site", "method", "verdict", "serial", "parallel", "speed-up", "used threads"]);
    let rows: Vec<_> = [heading].into_iter().chain(sites.into_iter().map(site_row)).collect();
    format!("\nOn {}:\n{}", title(parallel), aligned(&rows))
}

fn site_row(site: &Site) -> Vec<String> {
    let name = Path::new(&site.file).file_name().unwrap_or_default().to_string_lossy();
    let threads = match &site.reason {
        Some(reason) => format!("no: {reason}"),
        None if site.speedup.is_none() => "yes, briefly or inside another site".into(),
        None => "yes".into(),
    };
    vec![
        format!("{name}:{}", site.line),
        site.method.clone(),
        site.verdict.clone(),
        site.serial_seconds.map(time).unwrap_or_default(),
        site.parallel_seconds.map(time).unwrap_or_default(),
        ratio(site.speedup),
        threads,
    ]
}

fn time(times: Times) -> String {
    let spread = 50.0 * (times.most - times.least) / times.median;
    match times.median {
        seconds if seconds >= 1.0 => format!("{seconds:.2} s ±{spread:.0}%"),
        seconds => format!("{:.1} ms ±{spread:.0}%", 1000.0 * seconds),
    }
}

fn ratio(speedup: Option<f64>) -> String {
    speedup.map(|speedup| format!("{speedup:.2}")).unwrap_or_default()
}

fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..rows[0].len()).filter_map(width).collect();
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:<width$}  "));
        padded.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
