//! Real grinders: their pivots, resolutions and hand-set axes, and the time that a program takes.

use flutesmith::{ErrorKind, Shelf, jobs};
use nalgebra::{Isometry3, Point3, Vector3};

use crate::job::{Job, MachineFile, assert_cause, machine_text, with_grinding, word};
use crate::{build, edited, file, json, misses, near, sample, try_build};

/// The X, Y, Z, A and C at the end of each feed block of a program in mm.
fn feed_ends(program: &str) -> Vec<[f64; 5]> {
    let mut at = [0.0; 5];
    let mut ends = Vec::new();
    for block in program.lines() {
        for (value, letter) in at.iter_mut().zip("XYZAC".chars()) {
            *value = word(block, letter).unwrap_or(*value);
        }
        if block.starts_with("G1 ") {
            ends.push(at);
        }
    }
    ends
}

fn shift(x: f64, y: f64, z: f64) -> Isometry3<f64> {
    Isometry3::translation(x, y, z)
}

fn turn(axis: Vector3<f64>, degrees: f64) -> Isometry3<f64> {
    Isometry3::rotation(axis * degrees.to_radians())
}

#[test]
fn a_workheads_pivot_follows_the_chuck_at_any_stickout() {
    let workhead = edited(
        &machine_text("generic-5axis"),
        "wheel-swivel",
        "workhead-swivel",
    );
    let machine = MachineFile::new(&format!(
        "{workhead}\npivot_from_chuck = [-20, 7]\nwheel_offsets = [15, 15, 15, 15]"
    ));
    let reference = feed_ends(&Job::sample("general-10mm").program);

    for stickout in [36.0, 40.0] {
        let report = build(&machine.grinding("general-10mm", &format!("stickout = {stickout}")));
        assert!(!json(&report)["warnings"].to_string().contains("pivot"));
        let ends = feed_ends(&file(&report, "program.nc"));
        assert_eq!(ends.len(), reference.len());

        for ([x, y, z, a, c], [x0, y0, z0, a0, c0]) in ends.into_iter().zip(reference.clone()) {
            // From the bed, whose origin is the tip with the workhead square: out to the pivot, round
            // the swivel, on to the chuck's face, round the bar, and back along it to the tip.
            let pivot = shift(stickout - 20.0, 7.0, 0.0);
            let tool = pivot
                * turn(Vector3::z(), -c)
                * shift(20.0, -7.0, 0.0)
                * turn(Vector3::x(), a)
                * shift(-stickout, 0.0, 0.0);
            let wheel = tool.inverse() * shift(x + 15.0, y, z);
            let wanted = turn(Vector3::x(), -a0) * shift(x0, y0, z0) * turn(Vector3::z(), c0);

            for along_axis in [0.0, 10.0] {
                let point = Point3::new(along_axis, 0.0, 0.0);
                assert!((wheel * point - wanted * point).norm() < 4e-4);
            }
        }
    }
}

#[test]
fn the_example_workhead_has_other_words_at_another_stickout() {
    let at = |stickout| {
        Job::built(with_grinding(
            "general-10mm",
            &format!("machine = 'example-sinumerik'\nstickout = {stickout}"),
        ))
    };
    let (short, long) = (at(36), at(40));
    let mixed = long.with_program(short.program);
    assert!(mixed.verify().unwrap().failure().is_some());
}

#[test]
fn released_machine_keys_still_work_and_warn() {
    let text = edited(
        &machine_text("example-sinumerik"),
        "pivot_from_chuck = [20, 0]",
        "pivot = [60, 0]",
    );
    let machine = MachineFile::new(&edited(
        &edited(&text, "wheel_offset = 60", "wheel_offsets = [20, 45, 70]"),
        "housing =",
        "# housing =",
    ));
    let report = build(&machine.grinding("thesis-6mm", ""));

    let sheet = file(&report, "setup.txt");
    assert!(sheet.contains("holds for one stick-out only") && sheet.contains("give `[[packs]]`"));
    assert!(sheet.contains("pivot 60 along") && sheet.contains("offset 45"));

    let both = MachineFile::like("example-sinumerik", "pivot = [60, 0]");
    assert_cause(
        &try_build(&both.grinding("thesis-6mm", "")).unwrap_err(),
        "both place the swivel",
    );
}

#[test]
fn a_coarse_control_gets_only_words_that_it_resolves() {
    let cases = [
        ("generic-5axis", "taper-steep-3mm", "linuxcnc"),
        ("generic-5axis", "straight-3mm", "sinumerik"),
        ("example-fanuc", "left-hand-5mm", "fanuc"),
        ("example-sinumerik", "chamfer-8mm", "fanuc"),
    ];
    for (machine, name, dialect) in cases {
        let machine = MachineFile::like(machine, "resolution = 0.001");
        let report = build(&machine.grinding(name, &format!("dialect = '{dialect}'")));

        let program = file(&report, "program.nc");
        let moves = program
            .lines()
            .filter(|line| line.starts_with("G0 ") || line.starts_with("G1 "));
        for word in moves.flat_map(|block| block.split(' ').skip(1)) {
            assert!(word.split_once('.').unwrap().1.len() <= 3, "{name}: {word}");
        }
        assert!(file(&report, "setup.txt").contains("each length by 0.45 µm"));

        let rows = json(&report)["inspection"]["rows"].clone();
        let form = rows.as_array().unwrap().last().unwrap();
        assert!((form["tolerance"].as_f64().unwrap() - 0.00245).abs() < 1e-12);
    }
}

#[test]
fn chosen_words_hold_a_tool_better_than_the_nearest_do() {
    let fine = edited(
        &machine_text("example-fanuc"),
        "wheel_offset = 60",
        "wheel_offset = 90",
    );
    let machines = [
        MachineFile::new(&fine),
        MachineFile::new(&format!("{fine}\nresolution = 0.001")),
    ];

    let (mut nearest, mut chosen) = (0.0, 0.0);
    for name in ["thesis-6mm", "left-hand-5mm", "straight-3mm"] {
        let [fine, coarse] = machines
            .each_ref()
            .map(|own| Job::built(own.grinding(name, "")));
        let form = |job: &Job| misses(&job.verify().unwrap(), "rows", "form")[0];
        // The coarse control rounds each word of the fine program as it reads it.
        nearest += form(&coarse.with_program(fine.program));
        chosen += form(&coarse);
    }
    assert!(chosen < 0.7 * nearest, "{chosen} and {nearest}");
}

#[test]
fn four_axes_grind_a_square_end_and_name_what_they_cannot() {
    let on_four = |name| with_grinding(name, "machine = 'example-4axis'");
    let job = Job::built(on_four("general-10mm"));
    assert!(job.program.lines().all(|block| word(block, 'C').is_none()));
    // The four teeth share each surface's setting.
    assert_eq!(job.program.matches("(setup: C").count(), 6);
    assert_eq!(job.program.matches(")\nM0\n").count(), 6);

    job.edited("M0\n", "")
        .fails_for(&["before the program has stopped"]);
    job.edited("M8\n", "M8\nG0 C5.0\n")
        .is_unreadable("C5 is not a word");

    let error = try_build(&on_four("radius-10mm")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Refused);
    assert_cause(
        &error,
        "in which the wheel swivels: nose secondary, nose primary",
    );
}

#[test]
fn the_proving_program_moves_each_axis_out_and_back() {
    let checked = jobs::check_machine("example-fanuc", &Shelf::new(None).unwrap()).unwrap();
    let program = file(&checked.report, "proving.nc");
    assert!(program.contains("G91\n") && !program.contains("M3\n") && !program.contains("M6"));

    for letter in "XYZAB".chars() {
        let ways = Vec::from_iter(program.lines().filter_map(|block| word(block, letter)));
        assert_eq!(ways, [10.0, -10.0], "{letter}");
    }
    // This machine's Z is the reference machine's Y, reversed, and its Y is up.
    assert!(
        program.contains("Z+ - THE WHEEL GOES RIGHT") && program.contains("Y+ - THE WHEEL GOES UP")
    );
    assert_eq!(checked.result.axes[3].travel, None);
    assert_eq!(
        file(&checked.report, "machine.html")
            .matches("<figure>")
            .count(),
        2
    );
}

#[test]
fn the_samples_are_ground_in_good_time() {
    for (name, most) in [("general-10mm", 0.8 * 9.1), ("rougher-16mm", 18.0)] {
        let report = build(&sample(name));
        near(&report, "/program/process/removal_rate", 3.0, 0.0);
        assert!(report.number("/program/minutes").unwrap() < most, "{name}");
    }
}

#[test]
fn the_cycle_counts_wheel_changes_and_acceleration_where_they_are_given() {
    let minutes = |machine: &MachineFile| {
        let report = build(&machine.grinding("thesis-6mm", ""));
        (
            report.number("/program/minutes").unwrap(),
            file(&report, "program.nc"),
        )
    };
    let (plain, program) = minutes(&MachineFile::like("generic-5axis", ""));
    let (with_changes, _) = minutes(&MachineFile::like("generic-5axis", "change_time = 30"));
    assert!((with_changes - plain - 1.0).abs() < 1e-9);

    // Only Z is slow to start. Most blocks that move it are then all ramp, and take 2·√(way / a).
    let sluggish = edited(
        &machine_text("generic-5axis"),
        "[-200, 300], speed = 15000",
        "[-200, 300], speed = 15000, acceleration = 1",
    );
    let (with_ramps, _) = minutes(&MachineFile::new(&sluggish));
    let mut extra = 0.0;
    let mut height: Option<f64> = None;
    for block in program.lines() {
        height = height.filter(|_| !block.contains("M6"));
        if let Some(to) = word(block, 'Z') {
            let way = (to - height.replace(to).unwrap_or(to)).abs();
            let steady = word(block, 'F').map_or(way / 15000.0, f64::recip);
            // In a slow feed it does reach its speed, and the two ramps add speed / a.
            let ramps = if way.sqrt() > 60.0 * steady {
                2.0 * way.sqrt() / 60.0 - steady
            } else {
                way / (60.0 * steady) / 60.0
            };
            extra += if way > 0.0 { ramps } else { 0.0 };
        }
    }
    assert!(
        extra > 1.0 && ((with_ramps - plain) / extra - 1.0).abs() < 0.01,
        "{extra}: {plain}, {with_ramps}"
    );
}

#[test]
fn a_nose_is_ground_about_a_distant_pivot() {
    let report = build(&with_grinding("radius-10mm", "machine = 'example-fanuc'"));
    assert!(misses(&report, "rows", "form")[0] < 0.6);
    // On an arbor of its own, the cup is put with its mouth away from the spindle.
    assert!(file(&report, "setup.txt").contains("rim 3, corner radius 0.1; offset 60; flipped"));
}

#[test]
fn a_chuck_starts_at_its_face_wherever_its_outline_does() {
    let text = edited(
        &machine_text("generic-5axis"),
        "[[0, 3], [40, 8], [80, 12], [80, 40], [200, 40]]",
        "[[50, 3], [60, 3]]",
    );
    let report = build(&MachineFile::new(&text).grinding("thesis-6mm", ""));
    assert!(report.number("/program/least_stickout").unwrap() > 25.0);
}
