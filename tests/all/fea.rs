//! The fast model against stored results of 3-D FEA, and the `fea` command.

use std::process::{Command, Output};

use flutesmith::{Meshing, jobs};

use crate::{design, edited, sample};

/// A 10 mm tool of `scripts/validate_fea.py`. The first text goes into `[tool]`, and the second ends
/// the file.
fn tool(flute: &str, in_tool: &str, rest: &str) -> String {
    format!(
        "[tool]\ndiameter = 10\noverall_length = 100\n{in_tool}\n[flute]\nrake = 8\n{flute}\n\
         [relief]\nprimary_angle = 9\nprimary_width = 0.6\nsecondary_angle = 25\n\
         [cut]\nmaterial = 'Al 7075'\nfeed_per_tooth = 0.05\naxial_depth = 5\nradial_depth = 3\n\
         direction = 'down'\n{rest}\n"
    )
}

/// What the FEA gives, in µm/N, Hz, N/mm² and mm.
struct Found {
    compliance: [f64; 2],
    frequency: f64,
    stress: f64,
    z: f64,
}

#[track_caller]
fn assert_meets(text: &str, fea: Found) {
    let bending = jobs::deflect(&design(text)).unwrap().result;
    let off = |model: f64, fea: f64| (model / fea - 1.0).abs();
    for (model, fea) in bending
        .stiffness
        .tip_compliance
        .into_iter()
        .zip(fea.compliance)
    {
        assert!(off(1e3 * model, fea) < 0.015, "{model}");
    }
    assert!(off(bending.stiffness.frequencies[0], fea.frequency) < 0.03);

    let stress = bending.deflection.unwrap().stress;
    assert!(off(stress.peak, fea.stress) < 0.1, "{stress:?}");
    assert!((stress.z - fea.z).abs() < 2.0, "{stress:?}");
}

#[test]
fn a_tool_is_most_stressed_in_the_groove_of_its_run_out() {
    let flute = "helix = 45\ncore_radius = 2.8\nflute_angle = 92";
    let fea = Found {
        compliance: [0.1095; 2],
        frequency: 6219.0,
        stress: 300.0,
        z: 27.6,
    };
    assert_meets(
        &tool(flute, "flutes = 3\nflute_length = 25", "stickout = 38"),
        fea,
    );
}

#[test]
fn two_flutes_are_softer_one_way_than_the_other() {
    let flute = "helix = 20\ncore_radius = 2.6\nflute_angle = 135";
    let fea = Found {
        compliance: [0.1384, 0.1206],
        frequency: 5145.0,
        stress: 218.0,
        z: 27.4,
    };
    assert_meets(
        &tool(flute, "flutes = 2\nflute_length = 22", "stickout = 36"),
        fea,
    );
}

#[test]
fn a_necked_tool_is_most_stressed_at_its_shoulder() {
    let flute = "helix = 35\ncore_radius = 3\nflute_angle = 70";
    let necked = "flutes = 4\nflute_length = 12\nneck_diameter = 8.4\nneck_length = 42";
    let fea = Found {
        compliance: [0.2111; 2],
        frequency: 3702.0,
        stress: 307.0,
        z: 42.0,
    };
    assert_meets(&tool(flute, necked, "stickout = 50"), fea);
}

#[test]
fn a_serration_on_a_low_helix_is_most_stressed_in_its_last_valley() {
    let flute = "helix = 10\ncore_radius = 2.8\nflute_angle = 88";
    let rest = "stickout = 19\n[serration]\nprofile = 'sinusoidal'\nwavelength = 3\namplitude = 0.3\nplain_length = 1";
    let serrated = tool(flute, "flutes = 3\nflute_length = 22", rest);

    // The holder hides the run-out here. The FEA of the same cut has 236 N/mm² at z = 18.3.
    let bending = jobs::deflect(&design(&serrated)).unwrap().result;
    let stress = bending.deflection.unwrap().stress;
    assert!((stress.peak / 236.0 - 1.0).abs() < 0.1, "{stress:?}");
    assert!((stress.z - 18.3).abs() < 0.2, "{stress:?}");
}

#[test]
fn the_stress_mirrors_with_the_hand() {
    let right = sample("general-10mm");
    let left = edited(
        &right,
        "helix = 35",
        "helix = 35\ncut_hand = 'left'\nhelix_hand = 'left'",
    );
    let [right, left] = [right, left].map(|text| {
        jobs::deflect(&design(&text))
            .unwrap()
            .result
            .deflection
            .unwrap()
            .stress
    });
    assert!(
        (right.peak / left.peak - 1.0).abs() < 0.02,
        "{right:?} {left:?}"
    );
}

/// Runs `fea` with the given programs in place of Gmsh and CalculiX.
fn fea_with(program: &str, more: &[&str]) -> (Output, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("fea.json"), "earlier").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_flutesmith"))
        .args(["fea", "designs/thesis-6mm.toml", "--out"])
        .arg(folder.path())
        .args(more)
        .envs([
            ("PATH", ""),
            ("FLUTESMITH_GMSH", program),
            ("FLUTESMITH_CCX", program),
        ])
        .output();
    (output.unwrap(), folder)
}

#[track_caller]
fn assert_fails(program: &str, more: &[&str], status: i32, passages: &[&str]) {
    let (output, folder) = fea_with(program, more);
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(status), "{said}");
    assert!(
        passages.iter().all(|passage| said.contains(passage)),
        "{said}"
    );
    assert_eq!(
        std::fs::read_to_string(folder.path().join("fea.json")).unwrap(),
        "earlier"
    );
}

#[test]
fn without_its_programs_it_says_how_to_install_them() {
    assert_fails(
        "",
        &[],
        2,
        &[
            "`gmsh` is not on PATH",
            "`ccx` is not on PATH",
            "apt install",
        ],
    );
    assert_fails("no/such", &[], 2, &["FLUTESMITH_GMSH is `no/such`"]);
    assert_fails(
        "",
        &["--size", "0.001"],
        2,
        &["--size cannot be 0.001", "0.12 to 1.8"],
    );
}

#[test]
fn a_program_that_fails_is_quoted() {
    // Flutesmith itself stands in for a Gmsh that refuses its arguments.
    assert_fails(
        env!("CARGO_BIN_EXE_flutesmith"),
        &[],
        1,
        &["Gmsh failed: error:", "fea.geo"],
    );
}

#[test]
#[ignore = "needs Gmsh and CalculiX"]
fn gmsh_and_calculix_agree_with_the_fast_model() {
    let flute = "helix = 20\ncore_radius = 2.6\nflute_angle = 135";
    let text = tool(flute, "flutes = 2\nflute_length = 22", "stickout = 36");
    let outcome = jobs::fea(&design(&text), &Meshing::default(), &|_, _| ()).unwrap();

    let fea = &outcome.result;
    assert!(
        fea.tip_compliance
            .iter()
            .all(|own| own.difference().abs() < 0.015),
        "{fea:?}"
    );
    assert!(
        fea.frequencies
            .iter()
            .all(|own| own.difference().abs() < 0.03)
    );
    assert!(fea.cut.unwrap().tip_deflection.difference().abs() < 0.03);
    assert!(fea.stress.peak.unwrap().difference().abs() < 0.1);

    let deck = crate::file(&outcome.report, "fea.inp");
    for set in ["CLAMP", "RAKE_1", "PRIMARY_LAND_2", "UNIT_X", "CUT"] {
        assert!(deck.contains(&format!("*NSET, NSET={set}\n")), "{set}");
    }
}
