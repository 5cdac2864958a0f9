//! Tapers, changing cores and helices, eccentric relief and necks.

use flutesmith::{ErrorKind, Measured, Options, jobs};

use crate::{build, csv, design, edited, file, json, misses, sample, try_build, verify};

/// A sample with its flutes and lands alone, which builds faster.
fn flat_ended(name: &str) -> String {
    let text = sample(name);
    text[..text.find("[end]").unwrap()].into()
}

#[test]
fn a_program_with_the_wrong_taper_fails() {
    let wanted = flat_ended("taper-6mm");
    let report = verify(&wanted, &edited(&wanted, "taper = 3", "taper = 2.95"));
    assert!(report.failure().is_some());
    assert!(
        misses(&report, "along", "cutting radius")
            .iter()
            .any(|&miss| miss > 1.0)
    );
}

#[test]
fn a_core_that_is_right_only_at_half_length_fails() {
    let wanted = flat_ended("general-10mm");
    let at_tip = 3.0 - 11.0 * 0.1_f64.to_radians().tan();
    let tapered = edited(
        &wanted,
        "core_radius = 3",
        &format!("core_radius = {at_tip}\ncore_taper = 0.1"),
    );

    let report = verify(&wanted, &tapered);
    assert!(report.failure().is_some());
    assert!(
        misses(&report, "rows", "core radius")
            .iter()
            .all(|&miss| miss <= 1.0)
    );
    assert!(
        misses(&report, "along", "core radius")
            .iter()
            .any(|&miss| miss > 5.0)
    );
}

#[test]
fn a_steady_taper_has_similar_sections() {
    let report = build(&flat_ended("taper-6mm"));
    let radius = |z: f64| 3.0 + z * 3.0_f64.to_radians().tan();
    let rows = csv(&report, "inertia.csv");
    let fluted = rows.iter().filter(|row| row[0] < 18.0);
    let shares: Vec<f64> = fluted.map(|row| row[1] / radius(row[0]).powi(2)).collect();

    // Only the shape of the flute's back changes, as the same wheel grinds a growing section.
    assert!(shares.len() > 5);
    assert!(
        shares
            .iter()
            .all(|share| (share / shares[0] - 1.0).abs() < 0.02),
        "{shares:?}"
    );
}

#[test]
fn a_path_is_blended_in_every_dialect() {
    let text = flat_ended("taper-6mm");
    for (machine, word) in [
        ("generic-5axis", "G64 P"),
        ("example-fanuc", "G64"),
        ("example-sinumerik", "CTOL="),
    ] {
        let report = build(&format!("{text}[grinding]\nmachine = '{machine}'\n"));
        assert!(file(&report, "program.nc").contains(word), "{machine}");
    }
}

#[test]
fn a_measured_first_part_corrects_a_taper() {
    let mut options = Options::default();
    options.measured = Some("rake=8.4,core_radius=2.09".parse::<Measured>().unwrap());
    let solved = jobs::solve(&design(&flat_ended("taper-6mm")), &options).unwrap();

    // The part is measured at half length, and the set-up aims as far the other way.
    let core = 0.6 * (3.0 + 9.0 * 3.0_f64.to_radians().tan());
    let aim = solved.result.setup.flutes[0].shape;
    assert!((aim.rake - 7.6).abs() < 1e-3, "{aim:?}");
    assert!(
        (aim.core_radius - (2.0 * core - 2.09)).abs() < 1e-4,
        "{aim:?}"
    );
}

#[test]
fn a_flute_that_cannot_be_ground_all_along_is_refused_with_its_height() {
    let text = edited(
        &flat_ended("general-10mm"),
        "core_radius = 3",
        "core_radius = 3\ncore_taper = -5",
    );
    let error = try_build(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Refused);
    assert!(error.to_string().contains("at z = "), "{error}");
}

#[test]
fn shapes_that_cannot_exist_name_their_key() {
    let cases = [
        ("taper-6mm", "taper = 3", "taper = 5", "tool.taper"),
        ("rougher-16mm", "[tool]", "[tool]\ntaper = -1", "tool.taper"),
        (
            "rougher-16mm",
            "[flute]",
            "[flute]\ncore_taper = 1",
            "flute.core_taper",
        ),
        (
            "stiff-core-12mm",
            "core_taper = 1.5",
            "core_taper = 8",
            "flute.core_taper",
        ),
        (
            "stiff-core-12mm",
            "neck_diameter = 11.4",
            "neck_diameter = 12.5",
            "tool.neck_diameter",
        ),
    ];
    for (name, from, to, key) in cases {
        let error = try_build(&edited(&sample(name), from, to)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert!(error.to_string().contains(key), "{error}");
    }
}

#[test]
fn a_taper_in_a_slot_takes_the_force_of_its_longer_edge() {
    let text = |taper: f64| {
        format!(
            "[tool]\ndiameter = 6\nflutes = 4\nflute_length = 10\ntaper = {taper}\n[flute]\nhelix = 30\n\
             [cut]\nfeed_per_tooth = 0.05\naxial_depth = 10\nradial_depth = 6\ndirection = 'up'\n\
             coefficients = {{ ktc = 800, krc = 0 }}\n"
        )
    };

    // The chip is thinner by as much as the edge is longer, so the mean force is N a Kt c / 4.
    for taper in [0.0, 12.0] {
        let rows = csv(&design(&text(taper)).forces().unwrap(), "forces.csv");
        let mean = rows.iter().map(|row| row[2]).sum::<f64>() / rows.len() as f64;
        assert!((mean / 400.0 - 1.0).abs() < 2e-3, "{mean}");
    }
}

#[test]
fn a_secondary_relief_clears_a_wide_heel() {
    let report = build(
        "[tool]\ndiameter = 6\nflutes = 2\nflute_length = 13\noverall_length = 57\n\
         [flute]\nhelix = 30\nrake = 8\ncore_radius = 1.74\nflute_angle = 111.6\n\
         [relief]\nprimary_angle = 11\nprimary_width = 0.42\nsecondary_angle = 25\n",
    );
    assert!(!report.to_string().contains("will rub"), "{report}");
}

/// Its flat face all but touches the rake face, so the distance to its sweep has very flat valleys.
#[test]
fn a_wheel_that_nearly_grazes_the_rake_face_leaves_a_solid() {
    let report = build(
        "[tool]\ndiameter = 3.7\nflutes = 6\nflute_length = 9.1\noverall_length = 78\nshank_diameter = 4\n\
         [flute]\nhelix = 22.1\nrake = 7.2\ncore_radius = 1.367\nflute_angle = 41.8\n\
         [relief]\nprimary_angle = 9.8\nprimary_width = 0.174\nsecondary_angle = 19.8",
    );
    assert!(report.file("tool.step").is_some());
}

/// The surface of its flute's bottom folds just outside the face, beside the face's own edge.
#[test]
fn a_face_beside_a_fold_of_its_surface_is_meshed() {
    let report = build(
        "[tool]\ndiameter = 1.3\nflutes = 5\nflute_length = 3.8\noverall_length = 73\n\
         shank_diameter = 4\ntaper = 2.8\n\
         [flute]\nhelix = 47.5\nhelix_end = 53\nconstant_lead = true\nrake = 9.3\n\
         core_radius = 0.41\nflute_angle = 44.8\n\
         [relief]\nprimary_angle = 11.8\nprimary_width = 0.067\nsecondary_angle = 27.2\n\
         [end]\nprimary_angle = 7\nprimary_width = 0.092\nsecondary_angle = 22.9\ndish = 2.3\n\
         gash_angle = 47.5\naxial_rake = 5.8\ncenter_cutting = true\n",
    );
    assert!(report.file("tool.step").is_some());
}

/// Its flutes are almost straight, so the edges on both sides of the fold stall well short of it.
#[test]
fn an_envelope_that_folds_slowly_leaves_a_solid() {
    let report = build(
        "[tool]\ndiameter = 22\nflutes = 3\nflute_length = 55.4\noverall_length = 232\n\
         [flute]\nhelix = 5.3\nhelix_hand = 'left'\nrake = 1.7\ncore_radius = 6.314\n\
         core_taper = 1.4\nflute_angle = 77.5\npitch = [126.3, 113.7, 120]\n\
         [relief]\nprimary_angle = 13\nprimary_width = 1.484\nsecondary_angle = 22.5\n",
    );
    assert!(report.file("tool.step").is_some());
}

#[test]
fn a_correction_keeps_like_flutes_alike_and_near_their_poses() {
    let steep = design(&sample("taper-steep-3mm"));
    let mut options = Options::default();
    let before = jobs::solve(&steep, &options).unwrap().result.setup.flutes[0].pose;

    options.measured = Some("rake=5.05".parse::<Measured>().unwrap());
    let flutes = jobs::solve(&steep, &options).unwrap().result.setup.flutes;
    assert!(flutes.iter().all(|flute| flute.pose == flutes[0].pose));
    assert!((flutes[0].pose.beta - before.beta).abs() < 0.5);
}

#[test]
fn a_long_tool_passes_its_own_replay() {
    let text = edited(
        &sample("general-10mm"),
        "flute_length = 22",
        "flute_length = 180",
    );
    let text = edited(&text, "overall_length = 72", "overall_length = 260");
    let report = build(&edited(&text, "stickout = 35", "stickout = 220"));
    assert_eq!(json(&report)["inspection"]["passed"], true);
}
