//! What each control's programs must say, and that `verify` reads them as that control does.

use flutesmith::{ErrorKind, Options};

use crate::job::{Job, MachineFile, assert_cause, with_grinding, word};
use crate::{build, file, json, try_build};

fn in_dialect(dialect: &str) -> Job {
    Job::built(with_grinding(
        "thesis-6mm",
        &format!("dialect = '{dialect}'"),
    ))
}

/// The program with a block after the one that starts the coolant.
fn with_block(job: &Job, block: &str) -> Job {
    job.edited("M8\n", &format!("M8\n{block}\n"))
}

#[test]
fn a_fanuc_gets_its_units_in_a_block_of_their_own() {
    let job = in_dialect("fanuc");
    let with_units = job.program.lines().filter(|line| line.contains("G21"));
    assert_eq!(Vec::from_iter(with_units), ["G21"; 3]);
    assert!(job.program.find("G21") < job.program.find("G54"));
    assert_eq!(job.passes(), "[]");

    let shared = job.edited("G21\nG17", "G21 G17");
    assert!(shared.passes().contains("a block of its own"));
}

#[test]
fn a_program_can_be_restarted_at_any_wheel_change() {
    // Each leaves the control in modes that would crash the rest, if that did not state its own.
    let restarts = [
        ("linuxcnc", "G20 G91 G94\nT2 M6"),
        ("fanuc", "G20\nG91 G94\nT2 M6"),
        ("sinumerik", "G700 G91 G94\nT2 M6"),
    ];
    for (dialect, restart) in restarts {
        let job = in_dialect(dialect);
        assert_eq!(job.edited("T2 M6", restart).passes(), "[]", "{dialect}");
    }
}

#[test]
fn every_spindle_start_is_waited_for() {
    for (dialect, dwell) in [
        ("linuxcnc", "G4 P2.0"),
        ("fanuc", "G4 X2.0"),
        ("sinumerik", "G4 F2.0"),
    ] {
        let program = in_dialect(dialect).program;
        assert_eq!(program.matches(" M3\n").count(), 2);
        assert_eq!(
            program.matches(&format!(" M3\nM8\n{dwell}\n")).count(),
            2,
            "{dialect}"
        );
    }
}

#[test]
fn a_fanucs_words_keep_to_eight_digits() {
    let turns = |dialect: &str| {
        let text = with_grinding(
            "general-10mm",
            &format!("dialect = '{dialect}'\ndepth_per_pass = 0.2"),
        );
        let job = Job::built(text);
        let values = job.program.lines().filter_map(|block| word(block, 'A'));
        (values.map(f64::abs).fold(0.0, f64::max), job)
    };
    assert!(turns("linuxcnc").0 > 10_000.0);

    let (farthest, job) = turns("fanuc");
    assert!(farthest < 10_000.0, "{farthest}");
    with_block(&job, "G0 A-10146.4583").fails_for(&["more digits than the control takes"]);
}

#[test]
fn a_sinumerik_needs_straight_rapids_and_no_offset() {
    let job = in_dialect("sinumerik");
    assert_eq!(job.passes(), "[]");
    assert_eq!(job.program.matches("RTLION").count(), 3);

    let curved = job.with_program(job.program.replace("RTLION\n", ""));
    assert!(curved.passes().contains("no RTLION"));
    job.edited("T2 M6\nD0\n", "T2 M6\n").fails_for(&["no D0"]);
    job.edited("T2 M6\nD0\n", "D0\nT2 M6\n")
        .fails_for(&["no D0"]);

    let heading = "%_N_THESIS_6_MPF\n;$PATH=/_N_MPF_DIR\n";
    job.with_program(format!("{heading}{}", job.program))
        .passes();
    with_block(&job, "%_N_OTHER_MPF").is_unreadable("starts another");
    with_block(&job, "RTLIOF").is_unreadable("not a row of letters");
    with_block(&job, "G4 F2 M8").is_unreadable("a block of its own");
}

#[test]
fn each_control_refuses_what_its_manual_does() {
    let linuxcnc = in_dialect("linuxcnc");
    for (block, cause) in [
        ("G4 F2", "takes its time as P"),
        ("G4 P-1", "negative time"),
        ("G20 G21", "of one group"),
        ("G90 G91", "of one group"),
        ("M3 M5", "of one group"),
        ("D0", "D0 is not a word"),
        ("G55", "not this machine's work offset"),
    ] {
        with_block(&linuxcnc, block).is_unreadable(cause);
    }

    let fanuc = in_dialect("fanuc");
    for (block, cause) in [
        ("G1 Y97.0 F9", "F9 has no decimal point"),
        ("G20 G21", "of one group"),
        ("G4 P2.0", "takes no point"),
        ("G61.1", "G61.1 is not a code"),
    ] {
        with_block(&fanuc, block).is_unreadable(cause);
    }
}

#[test]
fn each_control_takes_what_its_manual_does() {
    let cases = [
        ("linuxcnc", "G61.1\nG64 P0.001\nG4 P0.5\nG61\nG80 G0"),
        ("fanuc", "G4 X2.0\nG4 P2000\nG94 F100\nG93"),
        ("sinumerik", "RTLION\nG4 F2\nG4 S30"),
    ];
    for (dialect, blocks) in cases {
        assert_eq!(
            with_block(&in_dialect(dialect), blocks).passes(),
            "[]",
            "{dialect}"
        );
    }
}

#[test]
fn a_program_from_another_work_zero_passes_with_its_origin() {
    let sound = Job::sample("thesis-6mm");
    // This zero is on the chuck's face, 30 mm up the bar, and a quarter turn round.
    let moved = sound
        .with_words('X', |mm| mm - 30.0)
        .with_words('A', |degrees| degrees - 90.0);
    assert!(moved.verify().unwrap().failure().is_some());

    let mut options = Options::default();
    options.origin = vec![('X', 30.0), ('A', 90.0)];
    assert!(moved.verify_with(&options).unwrap().failure().is_none());
    assert!(sound.verify_with(&options).unwrap().failure().is_some());

    for (origin, cause) in [(('B', 1.0), "names B"), (('X', f64::NAN), "cannot have X")] {
        options.origin = vec![origin];
        assert_cause(&moved.verify_with(&options).unwrap_err(), cause);
    }
}

const SHOP: &str = "program_number = 42
work_offset = 'G56'
coolant_on = [88, 8]
coolant_off = [89]
direction = 'M4'
start_blocks = ['G65 P9810 Z10. F3000 (PROBE THE BAR)', '#500=#5063']
change_blocks = ['M98 P9000']
end_blocks = ['G53 G0 Z0.']";

#[test]
fn a_shops_codes_and_blocks_are_written_and_read_back() {
    let machine = MachineFile::like("generic-5axis", SHOP);
    for (dialect, number) in [
        ("linuxcnc", "(program: 42)"),
        ("fanuc", "%\nO0042"),
        ("sinumerik", "%_N_42_MPF"),
    ] {
        let text = format!(
            "name = 'M98 P1'\n{}",
            machine.grinding("thesis-6mm", &format!("dialect = '{dialect}'"))
        );
        let report = build(&text);
        let job = Job {
            design: text,
            program: file(&report, "program.nc"),
        };

        assert!(job.program.starts_with(number), "{}", job.program);
        for (blocks, count) in [
            ("\nG65 P9810 Z10. F3000 (PROBE THE BAR)\n#500=#5063\n", 1),
            ("\nM98 P9000\n", 2),
            ("\nG53 G0 Z0.\nM30", 1),
            (" M4\nM88\nM8\n", 2),
            ("\nM89\nM5\n", 2),
            ("G54", 0),
        ] {
            assert_eq!(
                job.program.matches(blocks).count(),
                count,
                "{dialect}: {blocks}"
            );
        }
        assert!(file(&report, "setup.txt").contains("NOT CHECKED:\n    M98 P9000"));
        assert!(
            json(&report)["inspection"]["warnings"]
                .to_string()
                .contains("not checked")
        );

        // Only the file's very blocks go unchecked, and only after their comment.
        job.edited("M98 P9000", "G0 Z0.")
            .is_unreadable("own blocks go on with");
        job.edited("M88\n", "M88\nM98 P9000\n")
            .is_unreadable("M98 is not a code");
        assert!(
            job.edited(" M4\n", " M3\n")
                .passes()
                .contains("M3 reverses")
        );
    }
}

#[test]
fn a_shops_keys_are_checked() {
    for (keys, cause) in [
        ("start_blocks = [\"G0 Z1\\nG0 Z2\"]", "no line of NC text"),
        ("end_blocks = [7]", "end_blocks"),
        ("coolant_on = [30]", "cannot be M30"),
        ("coolant_on = [3]", "coolant_on"),
        ("coolant_on = [9]", "both have M9"),
        ("work_offset = 'G53'", "work_offset"),
        ("resolution = 0.003", "decimal steps"),
    ] {
        let machine = MachineFile::like("generic-5axis", keys);
        let error = try_build(&machine.grinding("thesis-6mm", "")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert_cause(&error, cause);
        assert!(error.to_string().contains("mine.toml:"), "{error}");
    }
}

#[test]
fn after_a_wheel_change_the_wheel_must_be_lifted_and_waited_for() {
    let job = in_dialect("linuxcnc");
    let lift = job
        .program
        .lines()
        .find(|line| line.starts_with("G0 Z"))
        .unwrap();
    let after_change = |blocks: &str| {
        let (before, after) = job.program.split_once("T2 M6").unwrap();
        job.with_program(format!("{before}T2 M6{}", after.replacen(lift, blocks, 1)))
    };

    after_change("").fails_for(&["before it is lifted"]);
    assert!(
        after_change(&format!("{lift} X0.0"))
            .passes()
            .contains("should only lift")
    );
    assert!(job.edited("G4 P2.0\n", "").passes().contains("no dwell"));
}
