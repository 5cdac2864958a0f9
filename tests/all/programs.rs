//! Programs, good and spoilt, through `verify`.

use flutesmith::ErrorKind;
use serde_json::Value;

use crate::job::{Job, assert_cause, says, word};
use crate::{build, edited, file, json, near, sample, try_build};

/// What an inspection measured for one item, on each tooth.
fn measured(inspection: &Value, item: &str) -> Vec<f64> {
    let rows = inspection["rows"].as_array().unwrap();
    rows.iter()
        .filter(|row| row["item"] == item)
        .map(|row| row["measured"].as_f64().unwrap())
        .collect()
}

#[test]
fn end_teeth_measure_as_designed_for_2_3_4_and_6_flutes() {
    let items = [
        "end primary relief",
        "end secondary relief",
        "dish",
        "axial rake",
        "gash angle",
    ];
    let designs = [
        ("aluminium-8mm", 2, [8.0, 22.0, 2.0, 5.0, 40.0]),
        ("left-hand-5mm", 3, [7.0, 20.0, 2.0, 4.0, 38.0]),
        ("general-10mm", 4, [6.0, 18.0, 1.5, 3.0, 40.0]),
        ("finisher-25mm", 6, [6.0, 16.0, 1.5, 3.0, 35.0]),
    ];

    for (name, teeth, angles) in designs {
        let inspection = Job::sample(name).inspection();
        assert_eq!(inspection["passed"], true);

        for (item, wanted) in items.into_iter().zip(angles) {
            let found = measured(&inspection, item);
            assert_eq!(found.len(), teeth, "{name}: {item}");
            let all_near = found.iter().all(|angle| (angle - wanted).abs() < 0.1);
            assert!(all_near, "{name}: {item} is {found:?}");
        }
    }
}

#[test]
fn an_offset_of_30_micrometres_is_caught_on_any_slide() {
    let job = Job::sample("general-10mm");
    let slides = [
        ('X', "form measures"),
        ('Y', "form measures"),
        ('Z', "core radius of tooth"),
    ];
    for (letter, cause) in slides {
        job.with_words(letter, |mm| mm + 0.03).fails_for(&[cause]);
    }
}

#[test]
fn a_reversed_rotary_axis_is_caught() {
    // The wheel winds the wrong way round the bar, across every tooth.
    Job::sample("thesis-6mm")
        .with_words('A', |degrees| -degrees)
        .fails_for(&["into the finished tool", "flutes measures 0.0"]);
}

#[test]
fn a_missing_flute_is_caught() {
    let job = Job::sample("thesis-2axis");

    let mut program = String::new();
    let mut in_flute_3 = false;
    for line in job.program.lines() {
        if line.starts_with("(operation") {
            in_flute_3 = line.contains("flute 3");
        }
        if !(in_flute_3 && line.starts_with("G1")) {
            program += &format!("{line}\n");
        }
    }

    job.with_program(program).fails_for(&["flutes measures 3"]);
}

#[test]
fn any_feed_turned_into_a_rapid_is_caught_by_its_line() {
    let job = Job::sample("aluminium-8mm");
    let lines: Vec<&str> = job.program.lines().collect();
    let feeds: Vec<usize> = (0..lines.len())
        .filter(|&i| lines[i].starts_with("G1"))
        .collect();
    assert!(feeds.len() > 20, "only {} feeds", feeds.len());

    // A feed through the air may be a rapid, so those that are over `max_feed` are left alone.
    let is_slow = |index: &usize| word(lines[*index], 'F').unwrap() < 30.0;
    for index in feeds.into_iter().filter(is_slow).step_by(4) {
        let rapid = lines[index].replace("G1", "G0");
        let mut spoilt = lines.clone();
        spoilt[index] = &rapid;

        let inspection = job.with_program(spoilt.join("\n")).inspection();
        let fault = &inspection["faults"][0];
        assert_eq!(fault["line"], index + 1);
        assert_eq!(
            fault["message"],
            "a rapid move takes the wheel into the bar"
        );
    }
}

#[test]
fn a_chuck_strike_between_two_clear_ends_is_caught() {
    let across_chuck = "G0 Y250.0";
    let job = Job::sample("thesis-6mm").followed_by(&[
        "G0 X130.0 Y-250.0 C90.0",
        "G0 Z80.0",
        across_chuck,
        "G0 Z200.0",
    ]);

    job.fails_for(&["strikes the chuck"]);
    assert_eq!(
        job.inspection()["faults"][0]["line"],
        job.line_of(across_chuck)
    );
}

#[test]
fn a_stray_groove_is_caught_by_its_line_at_any_height() {
    let sound = Job::sample("thesis-6mm");
    let once_round = "G1 A360.0 F2.0";
    // The last wheel has a radius of 50 mm, and the bar one of 3 mm.
    let touching_height = 53.0;

    for (z, depth) in [(4.1, 0.08), (9.7, 0.5), (21.3, 1.0), (24.9, 0.15)] {
        let job = sound.followed_by(&[
            &format!("G0 X{z} Y0.0 A0.0 C180.0"),
            &format!("G1 Z{} F2.0", touching_height - depth),
            once_round,
            "G1 Z120.0 F2.0",
        ]);

        let inspection = job.inspection();
        let faults = inspection["faults"].as_array().unwrap();
        let caught = faults.iter().any(|fault| {
            fault["line"] == job.line_of(once_round) && says(fault, "into the finished tool")
        });
        assert!(caught, "{z}: {faults:?}");
    }
}

#[test]
fn unsafe_wheel_changes_and_feeds_are_caught() {
    let job = Job::sample("thesis-6mm");

    job.edited("T2 M6\n", "T2 M6\nG0 Z-150.0\n")
        .fails_for(&["below a safe height"]);

    let flute_2 = "(operation: flute - flute 2";
    let change_at_the_bar = format!("T2 M6\nG0 Z130.0\nT1 M6\nG0 Z130.0\nM3\n{flute_2}");
    job.edited(flute_2, &change_at_the_bar)
        .fails_for(&["below a safe height"]);

    job.with_words('F', |inverse_time| 10.0 * inverse_time)
        .fails_for(&["three times `max_feed`"]);
}

#[test]
fn unsafe_hand_settings_are_caught() {
    let job = Job::sample("thesis-2axis");
    job.edited("M0\n", "")
        .fails_for(&["before the program has stopped"]);
    job.edited("M5\n", "").fails_for(&["spinning wheel"]);
}

#[test]
fn a_pass_that_a_wrapped_axis_splits_is_gauged_whole() {
    let left_cut = edited(
        &sample("aluminium-8mm"),
        "[flute]",
        "[flute]\ncut_hand = 'left'",
    );
    let steep = edited(&left_cut, "helix = 30", "helix = 42");
    let wrapped = steep + "\n[grinding]\nmachine = 'example-fanuc'";

    // Each length moves the split, and `build` must pass its own inspection wherever that falls.
    for length in 16..24 {
        let flute_length = format!("flute_length = {length}");
        let job = Job::built(edited(&wrapped, "flute_length = 20", &flute_length));

        let first_pass = job.program.split("(OPERATION").nth(1).unwrap();
        let turning_feeds = first_pass
            .lines()
            .filter(|line| line.starts_with("G1") && line.contains(" A"));
        assert!(turning_feeds.count() > 1, "not split: {first_pass}");
    }
}

#[test]
fn spindle_and_travel_faults_are_caught() {
    let job = Job::sample("thesis-6mm");
    job.edited(" M3", "").fails_for(&["spindle stopped"]);
    job.edited("M8\n", "S9000\n")
        .fails_for(&["above the rating"]);
    job.edited("M8\n", "G0 Z301\n")
        .fails_for(&["beyond the travel"]);
}

#[test]
fn what_is_not_understood_is_an_error_with_its_line() {
    let job = Job::sample("thesis-6mm");
    let place = format!("edited.nc:{}\n", job.line_of("M8") + 1);
    let blocks = [
        ("G0 X1 Y1 I1", "I1 is not a word"),
        ("G2 X1 Y1", "G2 is not a code"),
        ("G43 H1", "G43 is not a code"),
        ("M8 P1", "P1 is not a word"),
        ("M98", "M98 is not a code"),
        ("G0 B5", "B5 is not a word"),
        ("G1 X#1", "'#' is not part"),
        ("/G0 X1", "'/' is not part"),
        ("T9 M6", "T9 is none of"),
        ("G1 X1", "needs its own F"),
        ("G0 X1 X2", "X stands twice"),
        ("G61.2", "G61.2 is not a code"),
        ("(operation: polish)", "no kind of operation"),
    ];

    for (block, cause) in blocks {
        let spoilt = job.edited("M8\n", &format!("M8\n{block}\n"));
        let error = spoilt.verify().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert_cause(&error, cause);
        assert!(error.to_string().contains(&place), "{block}: {error}");
    }

    assert_cause(&job.edited("M30", "").verify().unwrap_err(), "cut short");
}

#[test]
fn a_hand_edited_program_passes_without_comments_and_with_numbers() {
    let job = Job::sample("general-10mm");

    let mut program = String::new();
    let blocks = job.program.lines().filter(|line| !line.starts_with('('));
    for (number, block) in blocks.enumerate() {
        program += &format!("n{number} {} ; mine\r\n", block.to_lowercase());
    }

    let report = job.with_program(program).verify().unwrap();
    assert!(report.failure().is_none(), "{report}");
}

/// The form is measured against one planned surface, so two programs differ by at most the sum of
/// their forms.
#[test]
fn both_kinematics_and_all_dialects_grind_the_same_tool() {
    for machine in ["generic-5axis", "example-fanuc", "example-sinumerik"] {
        for dialect in ["linuxcnc", "fanuc", "sinumerik"] {
            let grinding = format!("\n[grinding]\nmachine = '{machine}'\ndialect = '{dialect}'");
            let job = Job::built(sample("left-hand-5mm") + &grinding);

            let is_wrapped = machine != "generic-5axis";
            let states_way_round = job.program.contains("=AC");
            assert_eq!(states_way_round, is_wrapped && dialect == "sinumerik");

            let inspection = job.inspection();
            assert_eq!(inspection["passed"], true, "{machine}, {dialect}");
            let form = measured(&inspection, "form")[0];
            assert!(form < 5e-4, "{machine}, {dialect}: {form}");
        }
    }
}

#[test]
fn a_program_that_cannot_be_safe_is_refused() {
    let thesis = sample("thesis-6mm");
    let with_stickout = |mm| {
        edited(
            &thesis,
            "[grinding]",
            &format!("[grinding]\nstickout = {mm}"),
        )
    };

    let too_short = try_build(&with_stickout(22.0)).unwrap_err();
    assert_cause(&too_short, "would strike the chuck");
    assert!(too_short.to_string().contains("give at least 29.5"));
    build(&with_stickout(29.5));

    let stub = edited(&thesis, "overall_length = 60", "overall_length = 32");
    assert_cause(&try_build(&stub).unwrap_err(), "of shank to hold");
}

/// The time of a program's feed moves. Each F is in inverse time.
fn feed_minutes(program: &str) -> f64 {
    let mut minutes = 0.0;
    for block in program.lines().filter(|line| line.starts_with("G1 ")) {
        let (_, feed) = block.rsplit_once('F').unwrap();
        minutes += 1.0 / feed.parse::<f64>().unwrap();
    }
    minutes
}

#[test]
fn passes_feeds_and_speeds_follow_the_process() {
    let process = "[grinding]\n\
                   depth_per_pass = 0.3\n\
                   finish_depth = 0.05\n\
                   removal_rate = 0.5\n\
                   surface_speed = 90";
    let report = build(&edited(&sample("thesis-6mm"), "[grinding]", process));
    let program = file(&report, "program.nc");

    // The speed is held to the wheel's rating, which is 35 m/s on a diameter of 150 mm.
    assert!(program.contains("S4450 M3"));
    near(&report, "/program/operations/0/passes", 6.0, 1.0);

    // The rapid moves add no more than 0.6 minutes to the feeds.
    near(
        &report,
        "/program/minutes",
        feed_minutes(&program) + 0.3,
        0.3,
    );

    let whole = json(&report);
    let operations = whole["program"]["operations"].as_array().unwrap();
    let removed: f64 = operations
        .iter()
        .map(|operation| operation["volume"].as_f64().unwrap())
        .sum();
    let blank = std::f64::consts::PI * 9.0 * 60.0;
    near(&report, "/body/volume", blank - removed, 0.03 * removed);
}

#[test]
fn a_heel_that_would_rub_is_a_warning() {
    let relieved = sample("aluminium-8mm");
    assert!(!build(&relieved).to_string().contains("will rub"));

    let unrelieved = edited(&relieved, "secondary_angle = 30\n", "");
    assert!(build(&unrelieved).to_string().contains("will rub"));
}
