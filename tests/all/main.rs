//! Tests through the public API and the command line. They share one binary, which links once.

mod analysis;
mod chatter;
mod command_line;
mod dialects;
mod exports;
mod fea;
mod file_forms;
mod identification;
mod input;
mod job;
mod machines;
mod measurements;
mod noses;
mod outputs;
mod packs;
mod pages;
mod programs;
mod released;
mod results;
mod serrations;
mod setups;
mod shapes;
mod step;
mod validation;

use flutesmith::{Design, Error, Options, Report};
use serde_json::Value;

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("designs/{name}.toml")).unwrap()
}

fn design(text: &str) -> Design {
    Design::parse(text, "trial.toml").unwrap_or_else(|error| panic!("{error}"))
}

/// The text with one passage changed, which must be there.
fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

fn try_build(text: &str) -> Result<Report, Error> {
    Design::parse(text, "trial.toml")?.build(&Options::default())
}

fn build(text: &str) -> Report {
    let report = try_build(text).unwrap_or_else(|error| panic!("{error}"));
    assert!(report.failure().is_none(), "{:?}", report.failure());
    report
}

fn json(report: &Report) -> Value {
    serde_json::from_str(&report.to_json()).unwrap()
}

fn file(report: &Report, name: &str) -> String {
    String::from_utf8(report.file(name).unwrap().to_vec()).unwrap()
}

fn csv(report: &Report, name: &str) -> Vec<Vec<f64>> {
    file(report, name)
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect()
}

/// The program of one design, held against another.
fn verify(design_text: &str, ground_as: &str) -> Report {
    verify_program(design_text, &file(&build(ground_as), "program.nc"))
}

fn verify_program(design_text: &str, program: &str) -> Report {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("other.nc");
    std::fs::write(&path, program).unwrap();
    design(design_text)
        .verify(path, &Options::default())
        .unwrap()
}

/// The misses of one item of an inspection's list, as shares of their tolerance.
fn misses(report: &Report, list: &str, item: &str) -> Vec<f64> {
    let whole = json(report);
    let rows = whole["inspection"][list].as_array().unwrap().iter();
    let miss = |row: &serde_json::Value| {
        let [wanted, measured, tolerance] =
            ["wanted", "measured", "tolerance"].map(|key| row[key].as_f64().unwrap());
        (measured - wanted).abs() / tolerance
    };
    let misses: Vec<f64> = rows.filter(|row| row["item"] == item).map(miss).collect();
    assert!(!misses.is_empty(), "no {item} in {list}");
    misses
}

#[track_caller]
fn near(report: &Report, pointer: &str, wanted: f64, tolerance: f64) {
    let found = report
        .number(pointer)
        .unwrap_or_else(|| panic!("no {pointer}"));
    assert!(
        (found - wanted).abs() <= tolerance,
        "{pointer} is {found}, and should be {wanted} ± {tolerance}"
    );
}

/// Seeded random numbers, by SplitMix64.
struct Noise(u64);

impl Noise {
    fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = [
            (30, 0xbf58_476d_1ce4_e5b9),
            (27, 0x94d0_49bb_1331_11eb),
            (31, 1),
        ]
        .into_iter()
        .fold(self.0, |bits, (shift, factor)| {
            (bits ^ (bits >> shift)).wrapping_mul(factor)
        });
        (mixed >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn normal(&mut self) -> f64 {
        (0..12).map(|_| self.uniform()).sum::<f64>() - 6.0
    }
}
