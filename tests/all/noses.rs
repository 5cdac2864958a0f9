//! Corner radii, chamfers and ball noses, and the square ends that need more than three strokes.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::OnceLock;

use flutesmith::results::Build;
use flutesmith::{Design, ErrorKind, Options, Report, Starter, jobs};

use crate::{Noise, build, design, edited, file, misses, near, sample, try_build, verify_program};

fn built(text: &str) -> Build {
    let outcome =
        jobs::build(&design(text), &Options::default()).unwrap_or_else(|error| panic!("{error}"));
    assert!(
        outcome.report.failure().is_none(),
        "{:?}",
        outcome.report.failure()
    );
    outcome.result
}

/// The two-flute ball, which is built once.
fn ball() -> &'static Report {
    static BALL: OnceLock<Report> = OnceLock::new();
    BALL.get_or_init(|| build(&sample("ball-10mm")))
}

/// The corners of a solid's triangles.
fn vertices(report: &Report) -> Vec<[f64; 3]> {
    let number = |bytes: &[u8]| f64::from(f32::from_le_bytes(bytes.try_into().unwrap()));
    let triangles = report.file("tool.stl").unwrap()[84..].chunks(50);
    let corners = triangles.flat_map(|triangle| triangle[12..48].chunks(12));
    corners
        .map(|corner| [0, 4, 8].map(|at| number(&corner[at..at + 4])))
        .collect()
}

#[test]
fn a_balls_solid_touches_the_sphere_all_the_way_up_and_never_leaves_it() {
    let mut proudest = [f64::NEG_INFINITY; 6];
    for [x, y, z] in vertices(ball()).into_iter().filter(|point| point[2] < 5.0) {
        let tilt = x.hypot(y).atan2(5.0 - z);
        let band = &mut proudest[(tilt / FRAC_PI_2 * 6.0) as usize];
        *band = band.max(x.hypot(y).hypot(5.0 - z) - 5.0);
    }
    assert!(
        proudest.iter().all(|proud| proud.abs() < 0.002),
        "{proudest:?}"
    );

    let step = file(ball(), "tool.step");
    for name in ["nose primary 1", "nose secondary 2", "gash 1"] {
        assert!(step.contains(&format!("'{name}'")), "{name}");
    }
    assert!(file(ball(), "report.html").contains("with its error magnified"));
}

#[test]
fn every_tooth_is_measured_round_each_kind_of_nose() {
    for (name, teeth, end, side) in [
        ("radius-10mm", 4, 8.0, 10.0),
        ("ball-12mm", 4, 10.0, 11.0),
        ("chamfer-8mm", 3, 8.0, 11.0),
    ] {
        let build = built(&sample(name));
        assert!(build.warnings.is_empty(), "{:?}", build.warnings);
        assert!(build.setup.wheels.len() <= 3, "{name}");

        let points = &build.inspection.nose;
        assert!(points.iter().any(|point| point.tooth == teeth));
        for point in points {
            let share = if name == "chamfer-8mm" {
                0.5
            } else {
                point.tilt / 90.0
            };
            assert!(
                (point.relief - (end + share * (side - end))).abs() < 0.5,
                "{name}: {point:?}"
            );
            assert!(
                point.profile.abs() < 0.002 && point.rake > -0.5,
                "{name}: {point:?}"
            );
        }
    }
}

#[test]
fn a_left_hand_ball_is_the_mirror_image() {
    let hands = "[flute]\ncut_hand = 'left'\nhelix_hand = 'left'";
    let left = build(&edited(&sample("ball-10mm"), "[flute]", hands));
    near(
        &left,
        "/solid/volume",
        ball().number("/solid/volume").unwrap(),
        0.05,
    );
    near(
        &left,
        "/section/ixy",
        -ball().number("/section/ixy").unwrap(),
        1e-3,
    );
}

#[test]
fn seeded_corners_of_every_size_are_ground_within_two_micrometres() {
    let mut noise = Noise(15);
    for _ in 0..3 {
        let radius = 0.2 * 15_f64.powf(noise.uniform());
        let text = edited(
            &sample("radius-10mm"),
            "corner_radius = 1",
            &format!("corner_radius = {radius:.3}"),
        );
        let text = edited(
            &text,
            "helix = 35",
            &format!("helix = {:.1}", 25.0 + 20.0 * noise.uniform()),
        );
        let points = built(&text).inspection.nose;
        assert!(
            points.len() > 40 && points.iter().all(|point| point.profile.abs() < 0.002),
            "{text}"
        );
    }
}

#[test]
fn a_ball_that_is_ten_micrometres_small_fails() {
    let small = build(&edited(
        &sample("ball-10mm"),
        "diameter = 10",
        "diameter = 9.98\nshank_diameter = 9.98",
    ));
    let report = verify_program(&sample("ball-10mm"), &file(&small, "program.nc"));
    assert!(report.failure().is_some());
    assert!(
        misses(&report, "rows", "nose profile, miss")
            .iter()
            .all(|&miss| miss > 3.0)
    );
}

/// A program with a change to each line of one operation. `None` leaves the line out.
fn with_operation_changed(
    program: &str,
    name: &str,
    change: impl Fn(&str) -> Option<String>,
) -> String {
    let mut is_within = false;
    let mut lines = Vec::new();
    for line in program.lines() {
        if line.starts_with("(operation:") {
            is_within = line.contains(name);
        }
        lines.extend(if is_within {
            change(line)
        } else {
            Some(line.into())
        });
    }
    assert_ne!(lines.join("\n"), program.trim_end());
    lines.join("\n") + "\n"
}

/// A block with its wheel moved along the bar.
fn shifted(line: &str, by: f64) -> String {
    let word = |word: &str| match word.strip_prefix('X').and_then(|x| x.parse::<f64>().ok()) {
        Some(x) => format!("X{:.4}", x + by),
        None => word.into(),
    };
    line.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_ball_with_one_tooths_land_missing_fails() {
    let program = file(ball(), "program.nc");
    let in_the_air = with_operation_changed(&program, "nose primary 2", |line| {
        Some(shifted(line, -20.0))
    });
    let report = verify_program(&sample("ball-10mm"), &in_the_air);

    let failure = report.failure().unwrap().to_string();
    assert!(
        failure.contains("nose") && failure.contains("of tooth 2"),
        "{failure}"
    );
    assert!(!failure.contains("of tooth 1"), "{failure}");
}

#[test]
fn a_step_where_the_nose_meets_the_side_fails() {
    // Each side land is ground 10 µm too deep, under a nose that is right.
    let thinner = "diameter = 9.98\nshank_diameter = 9.98";
    let text = sample("radius-10mm");
    let wanted = edited(
        &text,
        "corner_radius = 1",
        "corner_radius = 1\nshank_diameter = 10",
    );
    let other = edited(
        &edited(&text, "diameter = 10", thinner),
        "corner_radius = 1",
        "corner_radius = 0.99",
    );
    let [right, thin] = [&wanted, &other].map(|text| file(&build(text), "program.nc"));

    let side_lands = |program: &str| {
        let [from, to] = ["- primary land 1, pass 1", "- nose secondary 1, pass 1"]
            .map(|name| program[..program.find(name).unwrap()].rfind('(').unwrap());
        from..to
    };
    let mut stepped = right.clone();
    stepped.replace_range(side_lands(&right), &thin[side_lands(&thin)]);

    let report = verify_program(&wanted, &stepped);
    assert!(report.failure().is_some());
    assert!(
        misses(&report, "rows", "nose profile, miss")
            .iter()
            .all(|&miss| miss > 3.0)
    );
}

/// A slot by a nose of this radius on a 10 mm tool with three flutes, which has no grinding keys.
fn slot(nose: &str, depth: f64) -> Design {
    design(&format!(
        "[tool]\ndiameter = 10\nflutes = 3\n{nose}\n[flute]\nhelix = 30\n[cut]\n\
         coefficients = {{ ktc = 1800, krc = 700, kac = 0, kte = 25, kre = 35, kae = 0 }}\n\
         feed_per_tooth = 0.05\naxial_depth = {depth}\nradial_depth = 10\ndirection = 'down'"
    ))
}

/// The integrals of the mean slot forces, in closed form over an arc and then a cylinder.
fn closed_form(arc: f64, depth: f64) -> [f64; 3] {
    let [ktc, krc, kte, kre, feed] = [1800.0, 700.0, 25.0, 35.0, 0.05];
    let top = (1.0 - depth.min(arc) / arc).acos();
    let side = (depth - arc).max(0.0);

    let length = arc * top + side;
    let sine_squared = arc * (top / 2.0 - (2.0 * top).sin() / 4.0) + side;
    let (cosine, sine_cosine) = (arc * top.sin(), arc * top.sin().powi(2) / 2.0);
    [
        -(FRAC_PI_2 * krc * feed * sine_squared + 2.0 * kre * depth),
        FRAC_PI_2 * ktc * feed * depth + 2.0 * kte * length,
        2.0 * krc * feed * sine_cosine + PI * kre * cosine,
    ]
    .map(|integral| 3.0 / TAU * integral)
}

#[test]
fn mean_slot_forces_of_a_ball_and_a_bull_nose_are_the_closed_form() {
    for (nose, arc) in [
        ("ball_nose = true", 5.0),
        ("corner_radius = 1.5", 1.5),
        ("corner_radius = 0.2", 0.2),
    ] {
        for depth in [0.02 * arc, 0.3 * arc, arc, 8.0] {
            let mean = jobs::forces(&slot(nose, depth))
                .unwrap()
                .result
                .forces
                .figures
                .mean;
            for (found, wanted) in mean.into_iter().zip(closed_form(arc, depth)) {
                assert!(
                    (found / wanted - 1.0).abs() < 0.005,
                    "{nose} at {depth}: {found} for {wanted}"
                );
            }
        }
    }
}

#[test]
fn a_ball_reports_its_cutting_diameter_and_its_scallop() {
    near(
        ball(),
        "/forces/nose/cutting_diameter",
        2.0 * 4.75_f64.sqrt(),
        1e-9,
    );
    near(
        ball(),
        "/forces/nose/scallop_height",
        5.0 - (25.0 - 0.0625_f64).sqrt(),
        1e-9,
    );
}

#[test]
fn a_balls_radial_depth_is_its_step_over() {
    // With only a chip force along the cut, the torque gives the stock that a turn removes. The last
    // pass left the same circle one step aside, so that stock is a step wide, or the whole chord.
    let text = "[tool]\ndiameter = 10\nflutes = 2\nball_nose = true\n[flute]\nhelix = 30\n[cut]\n\
                coefficients = { ktc = 1000, krc = 0, kac = 0, kte = 0, kre = 0, kae = 0 }\n\
                feed_per_tooth = 0.01\naxial_depth = 1\nradial_depth = 0.5\ndirection = 'up'";
    let forces = jobs::forces(&design(text)).unwrap().result.forces;

    let chord = |z: f64| 2.0 * (z * (10.0 - z)).sqrt();
    let widths = (0..4000).map(|i| chord((f64::from(i) + 0.5) / 4000.0).min(0.5));
    let stock_a_turn = 2.0 * 0.01 * widths.sum::<f64>() / 4000.0;
    let wanted = 1000.0 * stock_a_turn / TAU;
    let torque = forces.torque.mean;
    assert!(
        (torque / wanted - 1.0).abs() < 0.005,
        "{torque} for {wanted}"
    );
}

#[test]
fn a_router_bit_has_an_end_tooth_and_a_known_unbalance() {
    let build = built(&sample("single-flute-6mm"));
    assert!(
        build
            .inspection
            .rows
            .iter()
            .any(|row| row.item == "end primary relief" && row.passed())
    );

    // The solid's own triangles give the first moment independently of the sections.
    let corners = vertices(&crate::build(&sample("single-flute-6mm")));
    let mut moment = [0.0; 2];
    for [a, b, c] in corners
        .chunks(3)
        .map(|three| [three[0], three[1], three[2]])
    {
        let cross = |i: usize, j: usize| b[i] * c[j] - b[j] * c[i];
        let volume = (a[0] * cross(1, 2) + a[1] * cross(2, 0) + a[2] * cross(0, 1)) / 6.0;
        for axis in 0..2 {
            moment[axis] += volume * (a[axis] + b[axis] + c[axis]) / 4.0;
        }
    }
    let wanted = moment[0].hypot(moment[1]) * build.body.mass / build.body.volume;
    assert!(
        (build.body.unbalance / wanted - 1.0).abs() < 0.02,
        "{} for {wanted}",
        build.body.unbalance
    );
}

#[test]
fn the_gashes_of_eight_steep_flutes_stop_short_and_keep_their_angle() {
    let report = build(&sample("eight-flute-10mm"));
    assert_eq!(misses(&report, "rows", "gash angle").len(), 8);
}

#[test]
fn a_serrated_tools_waves_start_above_its_corner() {
    let text = edited(
        &sample("rougher-16mm"),
        "[tool]",
        "[tool]\ncorner_radius = 1",
    );
    let text = edited(
        &edited(&text, "flute_length = 32", "flute_length = 8"),
        "axial_depth = ",
        "axial_depth = 4 #",
    );
    let report = build(&text);
    assert_eq!(misses(&report, "rows", "nose profile, miss").len(), 4);
    assert_eq!(misses(&report, "rows", "serrated edge, miss").len(), 4);
}

#[test]
fn noses_that_cannot_exist_name_their_key() {
    let cases = [
        (
            "radius-10mm",
            "corner_radius = 1",
            "corner_radius = 5",
            "tool.corner_radius",
        ),
        (
            "radius-10mm",
            "[tool]",
            "[tool]\nball_nose = true",
            "tool.ball_nose",
        ),
        (
            "radius-10mm",
            "[tool]",
            "[tool]\nchamfer_angle = 30",
            "tool.chamfer_angle",
        ),
        ("radius-10mm", "dish = 1.5", "", "end.dish"),
        (
            "ball-10mm",
            "flute_length = 20",
            "flute_length = 4",
            "tool.ball_nose",
        ),
        (
            "ball-10mm",
            "[end]",
            "[end]\ncenter_cutting = false",
            "end.center_cutting",
        ),
        (
            "rougher-16mm",
            "[tool]",
            "[tool]\nball_nose = true",
            "tool.ball_nose",
        ),
        (
            "thesis-6mm",
            "[tool]",
            "[tool]\ncorner_radius = 0.5",
            "[end]",
        ),
    ];
    for (name, from, to, key) in cases {
        let error = try_build(&edited(&sample(name), from, to)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{error}");
        assert!(error.to_string().contains(key), "{key}: {error}");
    }
}

#[test]
fn a_nose_on_a_reversed_helix_is_refused() {
    for name in ["radius-10mm", "ball-10mm"] {
        let error = try_build(&edited(
            &sample(name),
            "[flute]",
            "[flute]\nhelix_hand = 'left'",
        ))
        .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Refused);
        assert!(
            error.to_string().contains("of the cut's own hand"),
            "{error}"
        );
    }
}

#[test]
fn first_designs_of_every_kind_build_with_no_warning() {
    let changes: [fn(&mut Starter); 4] = [
        |starter| starter.corner_radius = Some(1.0),
        |starter| starter.chamfer = Some(0.3),
        |starter| (starter.ball, starter.taper, starter.flutes) = (true, Some(3.0), Some(2)),
        |starter| {
            (starter.flutes, starter.diameter, starter.material) =
                (Some(1), Some("6".into()), Some("aluminium".into()))
        },
    ];
    for change in changes {
        let mut starter = Starter::default();
        change(&mut starter);
        let folder = tempfile::tempdir().unwrap();
        let text = jobs::new_design(folder.path().join("new.toml"), &starter)
            .unwrap()
            .result
            .design;
        assert_eq!(built(&text).warnings, [""; 0], "{text}");
    }
}

#[test]
fn a_scan_of_a_ball_steps_over_as_its_design_does() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("edges.csv");
    std::fs::write(&path, file(ball(), "edge-points.csv")).unwrap();
    let text = edited(&sample("ball-10mm"), "ball_nose = true", "");
    let text = edited(&text, "[end]", "[end]\ndish = 1");
    let scanned = design(&format!("{text}\n[scan]\nfile = '{}'", path.display()));

    let peak = jobs::forces(&scanned)
        .unwrap()
        .result
        .forces
        .figures
        .peak_resultant;
    near(ball(), "/forces/peak_resultant", peak, 0.15 * peak);
}

#[test]
fn the_tip_of_a_tapered_ball_does_not_carry_the_whole_torque() {
    let report = design(&sample("tapered-ball-2mm")).deflect().unwrap();
    assert!(report.number("/deflection/stress/z").unwrap() > 2.0);
}
