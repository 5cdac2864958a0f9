//! Wheel packs, and the other bodies that move with a wheel or stand in its way.

use flutesmith::{ErrorKind, Report};
use nalgebra::{Rotation3, Vector3};
use serde_json::Value;

use crate::job::{Job, MachineFile, assert_cause, with_grinding, word};
use crate::{build, edited, file, json, near, try_build};

fn with_packs(packs: &[&str]) -> MachineFile {
    let tables = packs
        .iter()
        .map(|wheels| format!("[[packs]]\nwheels = [{wheels}]\n"));
    MachineFile::like("generic-5axis", &String::from_iter(tables))
}

fn pairs(list: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(list.clone()).unwrap()
}

/// The least gap from the bar and from the chuck's nose to any wheel that is not at work, by sampling
/// the program's own text on the reference machine. Each wheel is taken as its whole cylinder.
fn least_idle_gap(report: &Report) -> f64 {
    let whole = json(report);
    let blank = pairs(&whole["blank"]);
    let stickout = report.number("/program/stickout").unwrap();
    let (tip, radius) = (blank[0][0], blank[0][1]);

    let (mut pack, mut working) = (&Value::Null, String::new());
    let (mut at, mut least) = ([0.0, 0.0, 500.0, 0.0], f64::INFINITY);
    for block in file(report, "program.nc").lines() {
        if let Some(number) = block.strip_suffix(" M6") {
            pack = &whole["packs"][number[1..].parse::<usize>().unwrap() - 1];
        } else if let Some(name) = block.strip_prefix("(wheel: ") {
            working = name.trim_end_matches(')').into();
        }
        let from = at;
        for (value, letter) in at.iter_mut().zip("XYZC".chars()) {
            *value = word(block, letter).unwrap_or(*value);
        }
        if from == at || from[2] == 500.0 {
            continue;
        }

        let wheels = pack["wheels"]
            .as_array()
            .unwrap()
            .iter()
            .zip(pack["outlines"].as_array().unwrap());
        for (_, outline) in wheels.filter(|(wheel, _)| wheel["name"] != *working) {
            let outline = pairs(outline);
            let extreme = |part: usize, sign: f64| {
                sign * outline
                    .iter()
                    .map(|p| sign * p[part])
                    .fold(f64::MIN, f64::max)
            };
            let (near, far, rim) = (extreme(0, -1.0), extreme(0, 1.0), extreme(1, 1.0));

            for share in [0.25, 0.5, 0.75, 1.0] {
                let [x, y, z, c] = [0, 1, 2, 3].map(|i| from[i] + share * (at[i] - from[i]));
                let axis =
                    Rotation3::from_euler_angles(0.0, 0.0, f64::to_radians(c)) * Vector3::x();
                // Balls along the axis lie within the bar, and within the chuck's nose behind it.
                for along in (0..=60).map(|step| tip + radius + f64::from(step)) {
                    let ball = if along > stickout + radius + 3.0 {
                        radius + 3.0
                    } else {
                        radius
                    };
                    let arm = Vector3::new(along - x, -y, -z);
                    let h = arm.dot(&axis);
                    let beside = (near - h).max(h - far).max(0.0);
                    least =
                        least.min(beside.hypot(((arm - axis * h).norm() - rim).max(0.0)) - ball);
                }
            }
        }
    }
    least
}

#[test]
fn packs_grind_with_their_own_wheels_and_keep_the_idle_ones_clear() {
    for name in ["general-10mm", "left-hand-5mm", "ball-10mm"] {
        let report = build(&with_grinding(name, "machine = 'example-packs'"));
        let whole = json(&report);

        for wheel in whole["wheels"].as_array().unwrap() {
            let pack = &whole["packs"][wheel["tool_number"].as_u64().unwrap() as usize - 1];
            assert!(
                pack["wheels"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|own| own["name"] == wheel["name"])
            );
        }
        let program = file(&report, "program.nc");
        for tool in ["T1 M6", "T2 M6", "T3 M6"] {
            assert!(program.matches(tool).count() <= 1, "{name}: {tool}");
        }

        let gap = least_idle_gap(&report);
        assert!((0.5..40.0).contains(&gap), "{name}: {gap}");
        assert!(file(&report, "report.html").contains("Pack T2"));

        // The cup is flipped: its rim is its far end, and its back is at its offset.
        let cup = pairs(&whole["packs"][1]["outlines"][1]);
        let rim = cup.iter().max_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
        assert!((cup[0][0] - 90.0).abs() < 1e-9 && (rim[0] - 125.0).abs() < 0.2);
    }
}

const FLUTING: &str = "{ wheel = '1A1-75x6', offset = 40 }";
const OTHERS: [&str; 3] = [
    "{ wheel = '1V1-100x10-45', offset = 40 }",
    "{ wheel = '11V9-100x35', offset = 40, flipped = true }",
    "{ wheel = '1A1-75x10', offset = 40 }",
];

/// A machine whose fluting wheel shares its pack.
fn fluting_beside(neighbours: &str) -> MachineFile {
    with_packs(&[&[format!("{FLUTING}, {neighbours}").as_str()][..], &OTHERS].concat())
}

const NAMED: &str =
    "flute_wheel = '1A1-75x6'\nend_wheel = '1A1-75x10'\ngash_wheel = '1V1-100x10-45'";

#[test]
fn a_pack_that_cannot_clear_is_refused_with_a_picture() {
    let machine = fluting_beside(
        "{ wheel = '1A1-150x20', offset = 48 }, { wheel = '1A1-150x20', offset = 18 }",
    );
    let error = try_build(&machine.grinding("general-10mm", NAMED)).unwrap_err();

    assert_eq!(error.kind(), ErrorKind::Refused);
    assert_cause(&error, "idle wheel 1A1-150x20 strikes the bar");
    let page = error.page().unwrap();
    assert!(
        page.contains("T1 grinding a flute, from above") && page.contains("idle wheel 1A1-150x20")
    );
}

#[test]
fn a_symmetric_wheel_is_turned_end_for_end_to_clear_its_neighbour() {
    let first_swivel = |neighbour: &str| {
        let report = build(&fluting_beside(neighbour).grinding("general-10mm", NAMED));
        near(&report, "/program/stickout", 36.0, 0.0);
        file(&report, "program.nc")
            .lines()
            .find_map(|block| word(block, 'C'))
            .unwrap()
    };

    // Either way the larger wheel must stand on the tip's side of the fluting one.
    let behind = first_swivel("{ wheel = '1A1-100x6', offset = 10 }");
    let beyond = first_swivel("{ wheel = '1A1-100x6', offset = 70 }");
    assert!((behind - beyond - 180.0).abs() < 1e-3, "{behind}, {beyond}");
}

#[test]
fn verify_finds_an_idle_wheel_the_arbor_and_the_housing() {
    let packs = String::from_iter(
        [FLUTING]
            .iter()
            .chain(&OTHERS)
            .map(|wheels| format!("[[packs]]\nwheels = [{wheels}]\n")),
    );
    let on = |keys: &str| {
        let machine = MachineFile::like("generic-5axis", keys);
        let design = machine.grinding("general-10mm", &format!("{NAMED}\nstickout = 50"));
        (machine, design)
    };
    let (_machine, design) = on(&packs);
    let sound = Job::built(design);

    let crowded = edited(
        &packs,
        FLUTING,
        &format!("{FLUTING}, {{ wheel = '1A1-100x6', offset = 10 }}"),
    );
    let (_machine, design) = on(&crowded);
    let strays = [
        (
            "G0 X10.0 Y-13.0 C90.0\nG0 Z52.0",
            "idle wheel 1A1-100x6 strikes the bar",
        ),
        (
            "G0 X-30.0 Y0.0 C0.0\nG0 Z60.0\nG0 X60.0",
            "idle wheel 1A1-100x6 strikes the chuck",
        ),
    ];
    for (blocks, cause) in strays {
        Job {
            design: design.clone(),
            program: sound.program.clone(),
        }
        .edited("G4 P2.0\n", &format!("G4 P2.0\n{blocks}\nG0 Z120.0\n"))
        .fails_for(&[cause]);
    }

    let (_machine, design) = on(&format!("housing = [[0, 20], [100, 30]]\n{packs}"));
    let housed = Job::built(design);
    for (across, cause) in [
        (-20.0, "the arbor strikes the bar"),
        (50.0, "the spindle's housing strikes the bar"),
    ] {
        let blocks = format!("G4 P2.0\nG0 X4.0 Y{across:.1} C90.0\nG0 Z18.0\nG0 Z120.0\n");
        housed.edited("G4 P2.0\n", &blocks).fails_for(&[cause]);
    }
}

#[test]
fn a_steady_rest_lengthens_the_stickout_or_is_struck() {
    let steady = |top: f64| {
        MachineFile::like(
            "generic-5axis",
            &format!("steady = {{ from_chuck = [0, 6], width = 20, top = {top} }}"),
        )
    };
    let least = |machine: &MachineFile| {
        build(&machine.grinding("thesis-6mm", ""))
            .number("/program/least_stickout")
            .unwrap()
    };

    // One that stays well under the bar is in no wheel's way, and one that wraps it is a longer chuck.
    assert_eq!(least(&steady(-30.0)), 29.5);
    let wrapping = steady(6.0);
    assert!((35.5..48.0).contains(&least(&wrapping)));

    let job = Job::built(wrapping.grinding("thesis-6mm", "stickout = 50"));
    job.followed_by(&["G0 X46.0 Y0.0 C180.0", "G0 Z55.0", "G0 Z130.0"])
        .fails_for(&["the wheel strikes the steady rest"]);
}

#[test]
fn a_wheel_on_no_pack_needs_a_spare_arbor() {
    let packs = [&[FLUTING][..], &OTHERS].concat();
    let named = "flute_wheel = '1A1-75x10'\nend_wheel = '1A1-100x10'";
    let error = try_build(&with_packs(&packs).grinding("general-10mm", named)).unwrap_err();
    assert_cause(&error, "holds wheel 1A1-100x10");

    let with_spare = with_packs(&[&packs[..], &["{ wheel = 'spare', offset = 25 }"]].concat());
    let report = build(&with_spare.grinding("general-10mm", named));
    assert_eq!(json(&report)["packs"][4]["wheels"][0]["name"], "1A1-100x10");
    near(&report, "/packs/4/outlines/0/0/0", 25.0, 1e-12);
}

#[test]
fn a_pack_turns_each_wheel_its_own_way_and_no_faster_than_any_is_rated() {
    let reversed = "{ wheel = '1V1-100x10-45', offset = 110, direction = 'M4' }";
    let machine = with_packs(&[&format!("{FLUTING}, {reversed}"), OTHERS[1], OTHERS[2]]);
    let job = Job::built(machine.grinding("general-10mm", &format!("{NAMED}\nsurface_speed = 35")));

    // 35 m/s is 8,910 rpm on the fluting wheel, but 6,700 on its larger neighbour.
    assert!(job.program.contains("(wheel: 1A1-75x6)\nS6700 M3"));
    assert!(job.program.contains("M5\n(wheel: 1V1-100x10-45)\nS6700 M4"));
    job.edited("S6700 M3", "S8000 M3")
        .fails_for(&["above the rating"]);
}

#[test]
fn packs_that_cannot_exist_are_input_errors() {
    for (wheels, cause) in [
        (
            "{ wheel = '1A1-100x20', offset = 20 }, { wheel = '11V9-100x35', offset = 39, flipped = true }",
            "overlap 1A1-100x20",
        ),
        (
            "{ wheel = '11V9-100x35', offset = 20 }, { wheel = '1A1-50x3', offset = 30 }",
            "overlap 11V9-100x35",
        ),
        ("{ wheel = '1A1-100x21', offset = 20 }", "no wheel named"),
        ("{ wheel = '1A1-100x20' }", "offset"),
        ("{ offset = 5 }", "wheel"),
        (
            "{ wheel = 'spare', offset = 5 }, { wheel = '1A1-50x3', offset = 90 }",
            "is a spare",
        ),
        ("", "lists no wheel"),
    ] {
        let error = try_build(&with_packs(&[wheels]).grinding("thesis-6mm", "")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert_cause(&error, cause);
    }

    let short = MachineFile::like(
        "generic-5axis",
        &format!("[[packs]]\narbor_length = 12\nwheels = [{FLUTING}]"),
    );
    assert_cause(
        &try_build(&short.grinding("thesis-6mm", "")).unwrap_err(),
        "ends before the outermost wheel",
    );

    let both = MachineFile::like(
        "generic-5axis",
        &format!("wheel_offsets = [1]\n[[packs]]\nwheels = [{FLUTING}]"),
    );
    assert_cause(
        &try_build(&both.grinding("thesis-6mm", "")).unwrap_err(),
        "both say where the wheels sit",
    );
}

#[test]
fn a_wheel_whose_arbor_cannot_clear_gives_way_to_another() {
    let on_packs = |keys: &str| {
        with_grinding(
            "straight-3mm",
            &format!("machine = 'example-packs'\n{keys}"),
        )
    };
    let warnings = json(&build(&on_packs("")))["warnings"].to_string();
    assert!(warnings.contains("is passed over for the"), "{warnings}");

    let passed_over = warnings
        .split("wheel ")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap();
    let error = try_build(&on_packs(&format!("relief_wheel = '{passed_over}'"))).unwrap_err();
    assert_cause(&error, "strikes the bar");
}
