//! Serrated tools through the whole chain: design, grinding, inspection, forces and fitting.

use std::f64::consts::TAU;

use flutesmith::{EdgeColumns, Error, Report, fit_serration};
use serde_json::Value;

use crate::{build, csv, design, edited, file, json, near, sample, try_build};

const PROFILES: [&str; 8] = [
    "sinusoidal",
    "circular",
    "semi-circular",
    "circular-elliptical",
    "trapezoidal",
    "semi-elliptical",
    "inclined-circular",
    "inclined-semi-circular",
];

/// The wave of every serration here, in mm.
const WAVELENGTH: f64 = 1.6;
const AMPLITUDE: f64 = 0.3;

/// A short tool with a flat end, which builds quickly.
const SHORT_TOOL: &str = "
[tool]
diameter = 16
flutes = 4
flute_length = 8
overall_length = 80

[flute]
helix = 30
rake = 6
core_radius = 5.2
flute_angle = 62

[relief]
primary_angle = 9
primary_width = 1.2
secondary_angle = 25

[cut]
material = 'AISI 1045'
feed_per_tooth = 0.05
axial_depth = 5
radial_depth = 8
direction = 'up'
";

/// The short tool with a serration. `more` follows the keys of its `[serration]` table.
fn serrated(profile: &str, more: &str) -> String {
    format!(
        "{SHORT_TOOL}\n[serration]\nprofile = '{profile}'\n\
         wavelength = {WAVELENGTH}\namplitude = {AMPLITUDE}\n{more}\n"
    )
}

struct EdgePoint {
    z: f64,
    radius: f64,
}

/// The edge of one flute, which is counted from 1.
fn edge(report: &Report, flute: u8) -> Vec<EdgePoint> {
    let points: Vec<EdgePoint> = csv(report, "edges.csv")
        .iter()
        .filter(|row| row[0] == f64::from(flute))
        .map(|row| EdgePoint {
            z: row[1],
            radius: row[2],
        })
        .collect();
    assert!(!points.is_empty(), "flute {flute} has no edge");
    points
}

/// The entries of a list in a report whose `key` has this value.
fn entries(report: &Report, list: &str, key: &str, value: &str) -> Vec<Value> {
    let all = json(report);
    let list = all.pointer(list).unwrap().as_array().unwrap();
    let matching = list.iter().filter(|entry| entry[key] == value);
    matching.cloned().collect()
}

/// One number from the fit of one profile.
fn fitted_number(fitted: &Report, profile: &str, key: &str) -> f64 {
    let fits = entries(fitted, "/fits", "profile", profile);
    fits[0][key].as_f64().unwrap()
}

/// Fits the profiles to the rows of a file.
fn fit_rows(rows: &str, columns: EdgeColumns) -> Result<Report, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("edge.csv");
    std::fs::write(&path, rows).unwrap();
    fit_serration(path, columns)
}

#[test]
fn sinusoidal_forces() {
    let keys = [
        "mean/0",
        "mean/1",
        "mean/2",
        "peak_resultant",
        "unserrated/peak_resultant",
    ];
    let cases = [
        (1, [-49.19_f64, 45.61, 11.80, 148.5, 127.2]),
        (10, [-491.9, 456.9, 118.8, 1021.0, 1163.0]),
    ];

    for (depth, forces) in cases {
        let depth = format!("axial_depth = {depth}");
        let text = edited(&sample("rougher-16mm"), "axial_depth = 10", &depth);
        let report = design(&text).forces().unwrap();

        for (key, wanted) in keys.into_iter().zip(forces) {
            let pointer = format!("/forces/{key}");
            near(&report, &pointer, wanted, 0.005 * wanted.abs());
        }
        near(&report, "/forces/unserrated/tooth_peak_ratio", 1.0, 1e-6);
        assert!(report.number("/forces/tooth_peak_ratio").unwrap() > 1.01);
    }
}

#[test]
fn every_profile_is_ground_and_is_known_again_from_its_edge() {
    for profile in PROFILES {
        let report = build(&serrated(profile, "phase = [40, 130, 220, 310]"));
        assert_ground_true(&report, profile);

        let fitted = fit_first_edge(&report);
        let rms = |name| fitted_number(&fitted, name, "rms");
        assert!(rms(profile) < 0.002 * AMPLITUDE, "{profile}: {fitted}");
        assert!(rms("nurbs") < 0.02 * AMPLITUDE, "{profile}: {fitted}");
        near(&fitted, "/fits/0/wavelength", WAVELENGTH, 1e-3);
        near(&fitted, "/fits/0/amplitude", AMPLITUDE, 3e-3);

        // The fitted tables are sound designs, and mill as the first design does.
        let peak = report.number("/forces/peak_resultant").unwrap();
        for name in [profile, "nurbs"] {
            let forces = design(&fitted_design(&fitted, name)).forces().unwrap();
            near(&forces, "/forces/peak_resultant", peak, 0.02 * peak);
        }
    }
}

/// Asserts that all four edges are ground to within 5 µm, and that their flanks have clearance.
fn assert_ground_true(report: &Report, profile: &str) {
    let rows = entries(report, "/inspection/rows", "item", "serrated edge, miss");
    assert_eq!(rows.len(), 4, "{profile}");
    for row in rows {
        assert!(
            row["measured"].as_f64().unwrap() < 0.005,
            "{profile}: {row}"
        );
    }
    assert!(report.number("/serration/least_clearance").unwrap() > 2.0);
}

/// Fits the serrated stretch of the first flute's edge, with its points in falling order.
fn fit_first_edge(report: &Report) -> Report {
    let rows: String = edge(report, 1)
        .iter()
        .rev()
        .filter(|point| point.z < 6.0)
        .map(|point| format!("{},{}\n", point.z, point.radius))
        .collect();

    let mut columns = EdgeColumns::default();
    columns.helix = Some(30.0);
    fit_rows(&rows, columns).unwrap()
}

/// The short tool with a fitted table, whose waves step a quarter on from each flute to the next.
fn fitted_design(fitted: &Report, profile: &str) -> String {
    let table = file(fitted, &format!("serration-{profile}.toml"));
    let phase = fitted_number(fitted, profile, "phase");
    let phases = [0.0, 90.0, 180.0, 270.0].map(|step| phase + step);
    format!("{SHORT_TOOL}{table}phase = {phases:?}\n")
}

/// Unevenly spaced points of a sine wave with a few micrometres of noise. The wave is 0.907 mm
/// long, and has a crest a fifth of that from the start.
fn noisy_scan(amplitude: f64) -> String {
    let noise = |i: i32| (f64::from(i * i % 1009) * 12.9898).sin();

    let mut rows = String::new();
    for i in 0..500 {
        let distance = 0.011 * f64::from(i) + 0.01 * noise(i + 7);
        let wave = amplitude / 2.0 * (TAU * (distance / 0.907 - 0.2)).cos();
        rows += &format!("{distance},{}\n", 8.0 + wave + 0.004 * noise(i));
    }
    rows
}

#[test]
fn a_noisy_uneven_scan_is_fitted_and_noise_alone_is_refused() {
    let report = fit_rows(&noisy_scan(0.36), EdgeColumns::default()).unwrap();
    assert_eq!(json(&report)["fits"][0]["profile"], "sinusoidal");
    near(&report, "/fits/0/wavelength", 0.907, 1e-3);
    near(&report, "/fits/0/amplitude", 0.36, 2e-3);
    near(&report, "/fits/0/phase", 72.0, 0.5);

    let refusal = fit_rows(&noisy_scan(0.0), EdgeColumns::default()).unwrap_err();
    assert!(refusal.to_string().contains("no regular wave"), "{refusal}");
}

#[test]
fn placement_follows_flutes_phase_and_plain_length_in_any_hand() {
    let report = build(&edited(
        &serrated("sinusoidal", "flutes = [2, 3]\nplain_length = 2"),
        "helix = 30",
        "helix = [30, 33, 30, 33]\npitch = [95, 85, 95, 85]\ncut_hand = 'left'",
    ));

    // The first flute stays smooth, and the two serrated ones differ, so each needs its own wheel.
    assert!(edge(&report, 1).iter().all(|point| point.radius == 8.0));
    assert!(report.file("serration-wheel-2.dxf").is_some());

    // Three whole waves fit between the plain length and the flute's end.
    let period = WAVELENGTH * 33_f64.to_radians().cos();
    for EdgePoint { z, radius } in edge(&report, 2) {
        let waves = z / period - 95.0 / 360.0;
        let depth = if (2.0..5.0).contains(&waves) {
            AMPLITUDE / 2.0 * (1.0 - (TAU * waves).cos())
        } else {
            0.0
        };
        assert!((radius - (8.0 - depth)).abs() < 1e-6, "at z = {z}");
    }
}

#[test]
fn grooves_show_in_the_solid() {
    let smooth = build(SHORT_TOOL);
    let grooved = build(&serrated("sinusoidal", ""));

    let grooves = entries(&grooved, "/program/operations", "kind", "serration");
    let volumes = grooves.iter().map(|groove| groove["volume"].as_f64());
    let removed: f64 = volumes.map(Option::unwrap).sum();
    assert!(removed > 0.0);

    let wanted = smooth.number("/solid/volume").unwrap() - removed;
    near(&grooved, "/solid/volume", wanted, 0.15 * removed);
    assert!(file(&grooved, "tool.step").contains("ADVANCED_FACE('serration 4'"));
}

#[test]
fn an_offered_shelf_wheel_and_the_written_form_wheel_both_grind_it() {
    let text = serrated("sinusoidal", "flutes = [1]");
    let first = build(&text);
    let volume = first.number("/solid/volume").unwrap();

    let folder = tempfile::tempdir().unwrap();
    first.write(folder.path()).unwrap();
    let written = folder.path().join("serration-wheel-1.toml");
    let tracer = &json(&first)["serration"]["tracing_wheels"][0];

    for wheel in [tracer["wheel"].as_str(), written.to_str()].map(Option::unwrap) {
        let report = build(&format!("{text}[grinding]\nserration_wheel = '{wheel}'"));
        near(&report, "/solid/volume", volume, 0.2);

        // The named wheel is the one that is used, so no form wheel is computed.
        assert!(report.file("serration-wheel-1.dxf").is_none(), "{wheel}");
    }
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let refusal = try_build(text).unwrap_err();
    assert!(refusal.to_string().contains(cause), "{refusal}");
}

#[test]
fn refusals_give_their_limits() {
    let sinusoidal = |more| serrated("sinusoidal", more);

    let too_fine = edited(&sinusoidal(""), "wavelength = 1.6", "wavelength = 0.4");
    assert_refused(&too_fine, "the least is 0.04 mm");

    let too_round = serrated("circular", "valley_radius = 2");
    assert_refused(&too_round, "`valley_radius` closes from");

    let square_wheel = sinusoidal("[grinding]\nserration_wheel = '1A1-100x10'");
    assert_refused(&square_wheel, "cannot trace");

    let foreign_key = sinusoidal("crest_land = 0.1");
    assert_refused(&foreign_key, "`serration.crest_land` is not a known key");
}

#[test]
fn several_ribs_leave_the_same_edge_in_fewer_strokes() {
    // On a slow helix the edge hardly turns within a wave, so the relief allows many ribs.
    let slow = edited(&serrated("sinusoidal", ""), "helix = 30", "helix = 8");
    let with = |keys: &str| build(&format!("{slow}\n[grinding]\n{keys}"));
    let strokes =
        |report: &Report| entries(report, "/program/operations", "kind", "serration").len();

    let (single, ribbed) = (with("ribs = 1"), with(""));
    near(&ribbed, "/serration/ribs", 3.0, 0.0);
    assert_ground_true(&ribbed, "sinusoidal");
    assert!(2 * strokes(&ribbed) < strokes(&single));
    let volume = single.number("/solid/volume").unwrap();
    near(&ribbed, "/solid/volume", volume, 1e-4 * volume);

    // The wheel's own file can be named, so that it is dressed once and kept.
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.toml");
    std::fs::write(&path, file(&ribbed, "serration-wheel-1.toml")).unwrap();
    let kept = with(&format!("serration_wheel = '{}'", path.display()));
    assert_eq!(strokes(&kept), strokes(&ribbed));

    let uneven = serrated("sinusoidal", "plain_length = 1\n[grinding]\nribs = 7");
    assert_refused(&uneven, "rows of 7");
}
