//! Every export is read back, and held against the report or against a closed form.

use std::collections::{HashMap, HashSet};
use std::f64::consts::PI;

use flutesmith::{Options, Report};
use nalgebra::Vector3;

use crate::{build, csv, design, edited, file, near, sample};

/// A binary STL file has a header and a count, and then one record for each triangle.
const STL_HEADER_BYTES: usize = 84;
const STL_RECORD_BYTES: usize = 50;

/// Carbide, in g/mm³.
const DENSITY: f64 = 0.0148;

pub fn triangles(report: &Report) -> Vec<[Vector3<f32>; 3]> {
    let records = &report.file("tool.stl").unwrap()[STL_HEADER_BYTES..];
    // A record's first vector is its normal, and the next three are its corners.
    records
        .chunks(STL_RECORD_BYTES)
        .map(|record| [1, 2, 3].map(|index| stl_vector(record, index)))
        .collect()
}

fn stl_vector(record: &[u8], index: usize) -> Vector3<f32> {
    Vector3::from_fn(|axis, _| {
        let start = 4 * (3 * index + axis);
        f32::from_le_bytes(record[start..start + 4].try_into().unwrap())
    })
}

/// What the mesh encloses.
struct Enclosed {
    volume: f64,
    centre: Vector3<f64>,
}

/// Measures the mesh, once it is shown to be watertight.
fn enclosed(report: &Report) -> Enclosed {
    let triangles = triangles(report);
    assert_watertight(&triangles);

    // Each triangle is the base of a tetrahedron whose apex is the origin.
    let mut volume = 0.0;
    let mut moment = Vector3::zeros();
    for corners in triangles {
        let [a, b, c] = corners.map(|corner| corner.cast::<f64>());
        let tetrahedron = a.dot(&b.cross(&c)) / 6.0;
        volume += tetrahedron;
        moment += (a + b + c) * tetrahedron / 4.0;
    }
    Enclosed {
        volume,
        centre: moment / volume,
    }
}

/// Each side must be run once in each direction.
fn assert_watertight(triangles: &[[Vector3<f32>; 3]]) {
    let mut runs: HashMap<_, usize> = HashMap::new();
    for corners in triangles {
        let [a, b, c] = corners.map(|corner| <[u32; 3]>::from(corner.map(f32::to_bits)));
        for side in [(a, b), (b, c), (c, a)] {
            *runs.entry(side).or_default() += 1;
        }
    }

    assert!(!runs.is_empty());
    for (&(from, to), &count) in &runs {
        assert_eq!(count, 1, "a side is run twice in one direction");
        assert!(runs.contains_key(&(to, from)), "a side is open");
    }
}

fn assert_mesh_has_volume(report: &Report, pointer: &str) {
    let volume = enclosed(report).volume;
    near(report, pointer, volume, 0.005 * volume);
}

fn deflected(text: &str) -> Report {
    design(text).deflect().unwrap()
}

/// The most that a sample's solid may have of each.
struct Limits {
    /// In mm. The builder itself refuses 0.001, so only a lower limit tests anything.
    deviation: f64,
    faces: usize,
    step_bytes: usize,
}

impl Limits {
    fn of_sample(name: &str, text: &str) -> Self {
        // Samples with these profiles lie up to 0.00072 mm off, and all others within 0.00003.
        let hardest = ["semi-circular", "semi-elliptical", "trapezoidal"];
        let is_hard = hardest.iter().any(|profile| name.ends_with(profile));
        let deviation = if is_hard { 8e-4 } else { 2e-4 };

        let is_serrated = text.contains("[serration]");
        Self {
            deviation,
            faces: if is_serrated { 3000 } else { 150 },
            step_bytes: if is_serrated { 8_000_000 } else { 3_000_000 },
        }
    }
}

#[test]
fn every_sample_is_watertight_small_and_named() {
    for entry in std::fs::read_dir("designs").unwrap() {
        let path = entry.unwrap().path();
        if path.is_file() {
            check_sample(path.file_stem().unwrap().to_str().unwrap());
        }
    }
}

fn check_sample(name: &str) {
    // The test harness shows this only if the test fails.
    println!("checking {name}");
    let text = sample(name);
    let report = build(&text);
    let limits = Limits::of_sample(name, &text);

    assert_mesh_has_volume(&report, "/solid/volume");
    near(&report, "/solid/deviation", 0.0, limits.deviation);

    let step = file(&report, "tool.step");
    assert!(step.len() < limits.step_bytes);
    assert!(step.matches("ADVANCED_FACE(").count() <= limits.faces);
    for face in ["rake 1", "primary land 1", "flute run-out 1", "shank"] {
        assert!(step.contains(&format!("ADVANCED_FACE('{face}'")), "{face}");
    }
    assert!(step.contains("CYLINDRICAL_SURFACE"));
    assert!(step.contains("=PLANE("));
}

#[test]
fn the_step_file_defines_each_entity_once() {
    let step = file(&build(&sample("general-10mm")), "tool.step");

    let mut defined = HashSet::new();
    let mut used = HashSet::new();
    for piece in step.split('#').skip(1) {
        let (id, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap());
        if rest.trim_start().starts_with('=') {
            assert!(defined.insert(id), "#{id} twice");
        } else {
            used.insert(id);
        }
    }

    assert!(!used.is_empty() && used.is_subset(&defined));
    assert!(step.contains("ADVANCED_FACE('gash 3'"));
    assert!(step.contains("AUTOMOTIVE_DESIGN"));
}

#[test]
fn a_fine_mesh_converges_on_the_sections_volume_and_unbalance() {
    let text = sample("variable-12mm");
    let text = edited(&text, "[95, 85, 95, 85]", "[98, 88, 90, 84]");
    let text = edited(&text, "[37, 40, 37, 40]", "20");
    let mut options = Options::default();
    options.stl_tolerance = Some(5e-4);
    let report = design(&text).build(&options).unwrap();

    let Enclosed { volume, centre } = enclosed(&report);
    let mass = volume * DENSITY;
    near(&report, "/body/volume", volume, 2e-4 * volume);
    near(&report, "/body/mass", mass, 0.03);
    near(&report, "/body/centre_of_mass/2", centre.z, 0.005);

    let off_axis = centre.xy().norm();
    assert!(off_axis > 0.005);
    near(&report, "/body/unbalance", mass * off_axis, 0.02);

    let even = build(&sample("general-10mm"));
    near(&even, "/body/unbalance", 0.0, 1e-3);
}

#[test]
fn cut_at_exports_the_tip_alone() {
    for z in [3.0, 22.0, 26.0, 40.0] {
        let mut options = Options::default();
        options.cut_at = Some(z);
        let report = design(&sample("general-10mm")).build(&options).unwrap();
        assert!(report.failure().is_none(), "{z}: {:?}", report.failure());
        assert_mesh_has_volume(&report, "/solid/volume");

        let corners = triangles(&report).into_iter().flatten();
        let top = corners.map(|corner| corner.z).fold(0.0, f32::max);
        assert_eq!(top, z as f32);
    }
}

#[test]
fn tables_agree_with_the_report() {
    let report = build(&sample("aluminium-8mm"));

    // The last section is the round shank, of radius 5 at a height of 66.
    let shank = csv(&report, "inertia.csv").pop().unwrap();
    let [z, area, _, _, ixx, ..] = shank[..] else {
        panic!("too few columns: {shank:?}");
    };
    let miss = (z - 66.0).abs() + (area - 25.0 * PI).abs() + (ixx - 625.0 * PI / 4.0).abs();
    assert!(miss < 1e-6);

    let force = peak_of_last_column(&report, "forces.csv");
    let tip = peak_of_last_column(&report, "deflection.csv");
    near(&report, "/forces/peak_resultant", force, 1e-6);
    near(&report, "/deflection/peak_tip", tip, 1e-6);
}

fn peak_of_last_column(report: &Report, name: &str) -> f64 {
    let rows = csv(report, name);
    rows.iter()
        .map(|row| row[row.len() - 1])
        .fold(0.0, f64::max)
}

#[test]
fn a_shallow_cut_deflects_by_force_times_compliance() {
    let text = sample("thesis-6mm");
    let report = deflected(&edited(&text, "axial_depth = 3.5", "axial_depth = 0.02"));

    let force = report.number("/forces/peak_resultant").unwrap();
    let expected = force * report.number("/stiffness/tip_compliance/0").unwrap();
    near(&report, "/deflection/peak_tip", expected, 0.002 * expected);
}

#[test]
fn deflection_mirrors_with_the_hand() {
    let text = sample("aluminium-8mm");
    let right = deflected(&text).number("/deflection/peak_tip").unwrap();

    let hands = "[flute]\ncut_hand = 'left'\nhelix_hand = 'left'";
    let left = deflected(&edited(&text, "[flute]", hands));
    near(&left, "/deflection/peak_tip", right, 1e-4 * right);
}

#[test]
fn the_deepest_cut_keeps_its_tolerance() {
    let text = sample("general-10mm");
    let depth = deflected(&text).number("/deflection/deepest_cut").unwrap();

    let at_limit = edited(&text, "axial_depth = 10", &format!("axial_depth = {depth}"));
    near(&deflected(&at_limit), "/deflection/wall_error", 0.02, 5e-4);
}

#[test]
fn down_milling_leaves_stock_and_takes_the_torque_of_its_arc() {
    let report = deflected(&sample("general-10mm"));
    let wall = csv(&report, "wall.csv");
    assert!(!wall.is_empty() && wall.iter().all(|row| row[1] > 0.0));

    let at_tip = &csv(&report, "deflection-shape.csv")[0];
    near(&report, "/deflection/peak_tip", at_tip[3], 1e-8);

    // The mean of (ktc h + kte) a R over the arc.
    let torque = 4.0 / (2.0 * PI) * 10.0 * 5.0 * (1925.0 * 0.05 * 0.5 + 24.0 * PI / 3.0);
    near(&report, "/forces/torque/mean", torque, 1e-3 * torque);
}

#[test]
fn a_holder_adds_its_own_give() {
    let text = sample("general-10mm");
    let pointer = "/stiffness/tip_compliance/0";
    let rigid = deflected(&text).number(pointer).unwrap();

    let held = deflected(&format!("{text}[holder]\nradial_stiffness = 5e4"));
    near(&held, pointer, rigid + 1.0 / 5e4, 1e-12);
}

#[test]
fn the_same_design_gives_the_same_bytes() {
    let first = build(&sample("left-hand-5mm"));
    let second = build(&sample("left-hand-5mm"));

    for name in [
        "program.nc",
        "setup.txt",
        "tool.step",
        "tool.stl",
        "section.dxf",
        "drawing.svg",
        "drawing.dxf",
        "tool.fctb",
        "tool-fusion.json",
        "tool.tbl",
        "tool-iso13399.csv",
        "inertia.csv",
        "forces.csv",
        "deflection.csv",
        "report.json",
        "report.html",
    ] {
        let same = first.file(name).unwrap() == second.file(name).unwrap();
        assert!(same, "{name}");
    }
}

#[test]
fn a_name_stays_text() {
    let name = r#"name = "MSG,x)\nG0 Z-5 (');#9 Fräser""#;
    let report = build(&format!("{name}\n{}", sample("thesis-6mm")));

    let program = file(&report, "program.nc");
    let comment = "(design: MSG,x G0 Z-5 9 Fr ser)";
    assert_eq!(program.lines().next(), Some(comment));

    let product = r"PRODUCT('MSG,x) G0 Z-5 ('')\X2\003B\X0\\X2\0023\X0\9 Fr\X2\00E4\X0\ser'";
    assert!(file(&report, "tool.step").contains(product));
}

#[test]
fn margins_that_wind_more_than_a_turn_are_built() {
    let relief = "[relief]\nprimary_angle = 9\nprimary_width = 0.55\nsecondary_angle = 30";
    let unrelieved = edited(&sample("thesis-6mm"), relief, "");
    build(&edited(&unrelieved, "= 18", "= 24"));
}

#[test]
fn flutes_that_run_out_into_the_cone_are_built() {
    let short_neck = "shank_diameter = 4\nneck_length = 3";
    build(&edited(
        &sample("micro-1mm"),
        "shank_diameter = 4",
        short_neck,
    ));
}

#[test]
fn lands_deeper_than_the_rim_of_a_cup_wheel_are_built() {
    build(
        "[tool]\ndiameter = 22.5\nflutes = 2\nflute_length = 40\noverall_length = 140\n\
         [flute]\nhelix = 0\nrake = 2.8\ncore_radius = 5.8\nflute_angle = 116\n\
         [relief]\nprimary_angle = 9.8\nprimary_width = 1.6\nsecondary_angle = 26.8",
    );
}

#[test]
fn an_end_that_does_not_cut_to_its_centre_is_built() {
    let end = "[end]\ncenter_cutting = false";
    build(&edited(&sample("aluminium-8mm"), "[end]", end));
}

/// Small two-flute tools, whose flutes run out on the neck's cone.
#[test]
fn edges_that_fade_or_fold_in_a_run_out_still_close_the_solid() {
    for (diameter, helix) in [(1.6, 35), (1.4, 32), (1.45, 35)] {
        let core_radius = 0.26 * diameter;
        let report = build(&format!(
            "[tool]\ndiameter = {diameter}\nflutes = 2\nflute_length = 4\noverall_length = 41\n\
             shank_diameter = 3\n\
             [flute]\nhelix = {helix}\nrake = 8\nflute_angle = 137\ncore_radius = {core_radius}\n\
             [relief]\nprimary_angle = 9\nprimary_width = 0.098\nsecondary_angle = 25"
        ));
        assert_mesh_has_volume(&report, "/body/volume");
    }
}
