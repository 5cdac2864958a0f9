//! Holds the LinuxCNC reader against LinuxCNC's own interpreter, on seeded edits of good programs.
//!
//! It needs `rs274`, so it is left out of the usual run: `cargo test --release --lib rs274 -- --ignored`.

use std::process::{Command, Stdio};

use rayon::prelude::*;

use super::{Replay, Setting};
use crate::machine::{Machine, Position};
use crate::nc::{Program, post};
use crate::numeric::lattice;
use crate::plan::Plan;
use crate::{Design, Options};

const EDITS_OF_EACH: usize = 1000;

/// `rs274` prints four decimals, which may be of an inch.
const SAME_PLACE: f64 = 0.0013;

/// Words and blocks that an operator might type, or mistype.
const WORDS: &str = "G0 G1 G00 G01 G2 G3 G4 G4P1 G4P-1 G4F2 G4X2 G10 G17 G18 G19 G20 G21 G28 G40 G41 G43 G49 \
    G53 G54 G55 G61 G61.1 G64 G64P0.001 G64P0.01Q0 G64Q0 G80 G81 G90 G91 G91.1 G92 G93 G94 G95 G1.5 G-1 G+1 \
    M0 M1 M2 M3 M4 M5 M6 M7 M8 M9 M30 M48 M3.5 M-3 M7M8 M3M5 T0 T1 T2 T9 T1.5 T-1 S0 S3000 S-5 F0 F5 F2.5 F-1 \
    P1 Q0 D0 D1 H1 I1 R2 L1 E1 X1 X-2.5 Y.5 Z90. A10 A-10 A360 A-0 B1 C5 U1 X X- X. X1.2.3 X--1 X+1 X1E2 \
    N10 N1.5 N N-1 O1 O0001 % / ( ) (note) (a(b)) ; ;note #1=2 [1] * = $ @1 ^1 G20G21 G90G91 G0G1 G80G0 G93G94";

/// One move, as both readers give it.
#[derive(Debug)]
struct Traced {
    rapid: bool,
    to: Position,
}

/// A seeded source of choices.
struct Dice(usize);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (lattice(self.0 >> 44).x * count as f64) as usize
    }
}

/// The program with one line spoilt in one of several ways.
fn edited(program: &str, dice: &mut Dice) -> String {
    let mut lines: Vec<String> = program.lines().map(String::from).collect();
    let stock: Vec<&str> = WORDS.split_whitespace().collect();
    let word = stock[dice.below(stock.len())];
    // The opening blocks set the modes, so they get more than their share.
    let reach = [20, lines.len()][dice.below(2)];
    let at = dice.below(reach);
    let mut words: Vec<&str> = program.lines().nth(at).unwrap().split(' ').collect();
    let (place, letter) = (dice.below(words.len()), dice.below(lines[at].len()));

    match dice.below(9) {
        0 => drop(lines.remove(at)),
        1 => lines.insert(at, word.into()),
        2 => lines[at] = format!("{} {word}", lines[at]),
        3 => lines[at] = format!("{word} {}", lines[at]),
        4 => {
            words[place] = word;
            lines[at] = words.join(" ");
        }
        5 => {
            words.remove(place);
            lines[at] = words.join(" ");
        }
        6 => drop(lines[at].remove(letter)),
        7 => lines[at].insert_str(letter, word),
        _ if at + 1 < lines.len() => {
            let next = lines.remove(at + 1);
            lines[at] += &format!(" {next}");
        }
        _ => lines[at] = lines[at].to_lowercase(),
    }
    lines.join("\n") + "\n"
}

/// The moves after the first wheel change, or `None` if `rs274` refuses the program.
fn by_rs274(text: &str, machine: &Machine) -> Option<Vec<Traced>> {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("edited.nc", text);
    write("tools.tbl", "T1 P1 ;\nT2 P2 ;\nT3 P3 ;\nT4 P4 ;\n");
    write(
        "machine.ini",
        &format!(
            "[EMC]\nVERSION = 1.1\n[TRAJ]\nLINEAR_UNITS = mm\n[AXIS_A]\nWRAPPED_ROTARY = {}\n",
            u8::from(machine.wrapped)
        ),
    );

    let run = Command::new("rs274")
        .args(["-g", "-i", "machine.ini", "-t", "tools.tbl", "edited.nc"])
        .current_dir(folder.path())
        .env("HOME", folder.path())
        .stdin(Stdio::null())
        .output()
        .expect("rs274 is not installed");
    run.status
        .success()
        .then(|| traced_calls(&String::from_utf8_lossy(&run.stdout)))
}

fn traced_calls(output: &str) -> Vec<Traced> {
    let (mut moves, mut scale, mut is_mounted) = (Vec::new(), 1.0, false);
    for line in output.lines() {
        let Some((head, arguments)) = line.split_once('(') else {
            continue;
        };
        match head.split_whitespace().last().unwrap_or_default() {
            "USE_LENGTH_UNITS" => {
                scale = if arguments.contains("INCH") {
                    25.4
                } else {
                    1.0
                }
            }
            "CHANGE_TOOL" => is_mounted = true,
            call @ ("STRAIGHT_FEED" | "STRAIGHT_TRAVERSE") if is_mounted => {
                let numbers = arguments.trim_end_matches(')').split(',');
                let values = Vec::from_iter(numbers.map(|own| own.trim().parse::<f64>().unwrap()));
                moves.push(Traced {
                    rapid: call == "STRAIGHT_TRAVERSE",
                    to: [
                        values[0] * scale,
                        values[1] * scale,
                        values[2] * scale,
                        values[3],
                        values[5],
                    ],
                });
            }
            _ => {}
        }
    }
    moves
}

fn by_us(text: &str, program: &Program, plan: &Plan) -> Option<Vec<Traced>> {
    let setting = Setting {
        space: program.workspace(&plan.blank),
        tooling: &program.tooling,
        origin: Position::default(),
    };
    let replay = Replay::of(text, "edited.nc", setting).ok()?;
    let blocks = replay
        .moves
        .chunk_by(|a, b| a.line == b.line && a.changing == b.changing);
    let traced = blocks.map(|strokes| {
        let last = &strokes[strokes.len() - 1];
        Traced {
            rapid: last.rapid,
            to: program.machine.position(last.stroke().to, last.mount.seat),
        }
    });
    Some(traced.collect())
}

fn is_same_place(a: &Traced, b: &Traced) -> bool {
    a.to.iter()
        .zip(b.to)
        .all(|(a, b)| (a - b).abs() < SAME_PLACE)
}

/// Moves of no length say nothing of where the wheel goes.
fn moves_agree(mut ours: Vec<Traced>, mut theirs: Vec<Traced>) -> bool {
    // A lone G0 is such a move for `rs274`, even before any other.
    for moves in [&mut ours, &mut theirs] {
        moves.insert(
            0,
            Traced {
                rapid: true,
                to: Position::default(),
            },
        );
    }
    ours.dedup_by(|a, b| is_same_place(a, b));
    theirs.dedup_by(|a, b| is_same_place(a, b));
    let agree = |(a, b): (&Traced, &Traced)| a.rapid == b.rapid && is_same_place(a, b);
    ours.len() == theirs.len() && ours.iter().zip(&theirs).all(agree)
}

/// The first line at which an edit differs from its program.
fn first_change<'a>(program: &str, edit: &'a str) -> &'a str {
    let mut pairs = edit.lines().zip(program.lines().chain([""]));
    pairs
        .find(|(new, old)| new != old)
        .map_or("the end", |(new, _)| new)
}

#[test]
#[ignore = "needs LinuxCNC's rs274"]
fn we_refuse_what_rs274_refuses_and_move_as_it_does() {
    let jobs = [
        ("thesis-6mm", false, false),
        ("taper-6mm", false, false),
        ("aluminium-8mm", true, false),
        ("straight-3mm", false, true),
    ];

    let (mut differences, mut refused, mut agreed) = (Vec::new(), 0, 0);
    for (number, (name, wrapped, inch)) in jobs.into_iter().enumerate() {
        let design = Design::read(format!("designs/{name}.toml")).unwrap();
        let mut planned = design.planned(&Options::default()).unwrap();
        planned.cutter.grinding.machine.wrapped = wrapped;
        planned.cutter.grinding.machine.inch = inch;
        let program = Program::new(&planned.cutter, &planned.plan, &design.places).unwrap();
        let text = post(&program, name);

        let read_by_both = |text: &str| {
            (
                by_us(text, &program, &planned.plan),
                by_rs274(text, &program.machine),
            )
        };
        let (Some(ours), Some(theirs)) = read_by_both(&text) else {
            panic!("{name} is refused as it stands");
        };
        assert!(ours.len() > 20 && moves_agree(ours, theirs), "{name}");

        let mut dice = Dice(number);
        let edits = Vec::from_iter((0..EDITS_OF_EACH).map(|_| edited(&text, &mut dice)));
        let readings: Vec<_> = edits.par_iter().map(|edit| read_by_both(edit)).collect();
        for (edit, reading) in edits.iter().zip(readings) {
            let line = first_change(&text, edit);
            match reading {
                (None, None) => refused += 1,
                (None, Some(_)) => {}
                (Some(_), None) => {
                    differences.push(format!("{name}: rs274 alone refuses {line:?}"))
                }
                (Some(ours), Some(theirs)) => match moves_agree(ours, theirs) {
                    true => agreed += 1,
                    false => differences.push(format!("{name}: the moves differ after {line:?}")),
                },
            }
        }
    }

    println!("both refuse {refused}, and both run {agreed} alike");
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    assert!(refused > EDITS_OF_EACH / 2 && agreed > EDITS_OF_EACH);
}
