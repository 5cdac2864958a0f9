//! The post-processor: steps as NC text, in the machine's dialect.
//!
//! Feeds are in inverse time (G93), where F is one over the block's minutes. That means the same on
//! every control, however a move mixes slides and rotary axes. docs/programs.md says what else each
//! dialect assumes.

use super::dialect;
use super::program::Program;
use super::step::Step;
use super::tooling::Tooling;
use crate::machine::{AXIS_COUNT, Dialect, Machine, Occasion, Position, ROTARY, Turning, between};
use crate::numeric::greatest_by;

/// A wrapped axis turns no more than this in a block, in degrees. That is safely under half a turn,
/// so that its way round is never in doubt.
const LONGEST_TURN: f64 = 170.0;

/// A slide that moves by more than this many steps can say where a block is divided. The division
/// then moves by far less than the turn has to spare.
const MANY_STEPS: f64 = 1000.0;

/// The text of a program. `name` is the design's.
pub fn post(program: &Program, name: &str) -> String {
    let mut writer = Writer {
        machine: &program.machine,
        tooling: &program.tooling,
        lines: Vec::new(),
        at: [None; AXIS_COUNT],
        rotary: 0.0,
        running: None,
    };

    writer.open(name, program.stickout);
    for step in &program.steps {
        writer.step(step);
    }
    writer.close();

    writer.lines.join("\n") + "\n"
}

/// The lines so far, and the state that they leave the control in.
struct Writer<'a> {
    machine: &'a Machine,
    tooling: &'a Tooling,
    lines: Vec<String>,
    /// The axis values that the control is known to hold. Their words can be left out.
    at: [Option<f64>; AXIS_COUNT],
    /// The last rotary value, which tells a wrapped axis its way round.
    rotary: f64,
    /// The way that the spindle turns, while it and the coolant are on.
    running: Option<Turning>,
}

impl Writer<'_> {
    fn open(&mut self, name: &str, stickout: f64) {
        let machine = self.machine;
        self.lines.extend(dialect::heading(machine));

        self.comment("design", name);
        self.comment("machine", &machine.name);
        let stickout = format!("{stickout} mm from the finished tip to the chuck");
        self.comment("stick-out", &stickout);
        self.comment(
            "caution",
            "checked by simulation only - run it in air first",
        );

        if !machine.shop.start_blocks.is_empty() {
            self.lines.extend(dialect::modes(machine));
        }
        self.shop_blocks(Occasion::Start);
        self.state_modes();
    }

    fn close(&mut self) {
        self.stop_spindle();
        if self.machine.shop.end_blocks.is_empty() {
            self.block("G94");
        }
        self.shop_blocks(Occasion::End);
        self.lines.extend(dialect::ending(self.machine));
    }

    /// All the modes that the moves rely on, so that the program may be restarted just before.
    fn state_modes(&mut self) {
        self.lines.extend(dialect::modes(self.machine));
        self.block("G93");
    }

    /// The shop's own lines, if it has any. They run with feeds by the minute, as a shop expects.
    fn shop_blocks(&mut self, occasion: Occasion) {
        let blocks = self.machine.shop.blocks(occasion);
        if !blocks.is_empty() {
            self.block("G94");
            self.comment("shop", &format!("{} blocks, not checked", occasion.name()));
            self.lines.extend_from_slice(blocks);
        }

        // A change of wheel brings in offset D1, but the offsets are already in the axis words.
        let may_have_offset = occasion == Occasion::Change || !blocks.is_empty();
        if self.machine.dialect == Dialect::Sinumerik
            && may_have_offset
            && occasion != Occasion::End
        {
            self.block("D0");
        }
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::Mount { tool_number } => self.mount(*tool_number),
            Step::HandSet(position) => self.call_operator(position),
            Step::Blend { tolerance } => self.block(dialect::blend(self.machine, *tolerance)),
            Step::StopBlending => self.block(dialect::stop_blending(self.machine)),
            Step::Run {
                wheel,
                rpm,
                turning,
            } => self.run_spindle(wheel, *rpm, *turning),
            Step::Operation {
                surface,
                pass,
                passes,
            } => {
                let kind = surface.role.kind().name();
                self.comment(
                    "operation",
                    &format!("{kind} - {surface}, pass {pass} of {passes}"),
                );
            }
            Step::Withdraw { axis, to } => {
                self.block(format!("G0 {}", self.word(*axis, *to)));
                self.at[*axis] = Some(*to);
            }
            Step::Move { to, minutes } => self.travel(*to, *minutes),
        }
    }

    fn mount(&mut self, tool_number: usize) {
        self.stop_spindle();
        let pack = self.tooling.pack(tool_number);
        let names = Vec::from_iter(pack.iter().map(|mount| mount.wheel.name.as_str()));
        let label = if names.len() == 1 { "wheel" } else { "pack" };
        self.comment(label, &names.join(" + "));

        self.block(format!("T{tool_number} M6"));
        self.shop_blocks(Occasion::Change);
        self.state_modes();
        self.at = [None; AXIS_COUNT];
    }

    /// Shows a hand setting, and stops the program for it.
    fn call_operator(&mut self, position: &Position) {
        if self.running.is_some() {
            self.stop_spindle();
            self.wait_for_spindle();
        }
        let axes = self.machine.hand_axes().iter();
        let words = Vec::from_iter(axes.map(|&axis| self.word(axis, position[axis])));
        self.comment("setup", &words.join(" "));
        self.block("M0");
        self.at = [None; AXIS_COUNT];
    }

    fn run_spindle(&mut self, wheel: &str, rpm: f64, turning: Turning) {
        let shop = &self.machine.shop;
        if self.running != Some(turning) {
            self.stop_spindle();
        }
        if !self.machine.packs.is_empty() {
            self.comment("wheel", wheel);
        }

        self.block(format!("S{rpm:.0} M{}", turning.code()));
        if self.running.is_none() {
            self.m_codes(&shop.coolant_on);
        }
        self.wait_for_spindle();
        self.running = Some(turning);
    }

    fn wait_for_spindle(&mut self) {
        let seconds = self.machine.shop.spindle_wait;
        if seconds > 0.0 {
            self.block(dialect::dwell(self.machine, seconds));
        }
    }

    fn stop_spindle(&mut self) {
        if self.running.take().is_some() {
            self.m_codes(&self.machine.shop.coolant_off);
            self.block("M5");
        }
    }

    fn m_codes(&mut self, codes: &[u32]) {
        self.lines
            .extend(codes.iter().map(|code| format!("M{code}")));
    }

    /// One move, in as many blocks as a wrapped axis needs. A rapid move has no `minutes`.
    fn travel(&mut self, to: Position, minutes: Option<f64>) {
        let from: Position = std::array::from_fn(|axis| self.at[axis].unwrap_or(to[axis]));
        let blocks = if self.machine.wrapped {
            let turn = (to[ROTARY] - from[ROTARY]).abs();
            (turn / LONGEST_TURN).ceil().max(1.0)
        } else {
            1.0
        };

        for block in 1..=blocks as usize {
            let share = self.share_on_a_step(from, to, block as f64 / blocks);
            let end = self.machine.rounded(between(from, to, share));
            self.straight_block(end, minutes.map(|whole| whole / blocks));
        }
    }

    /// The nearest share of a move at which its longest slide needs no rounding.
    fn share_on_a_step(&self, from: Position, to: Position, share: f64) -> f64 {
        let way = |axis: usize| to[axis] - from[axis];
        match greatest_by(0..ROTARY, |&axis| way(axis).abs()) {
            Some(axis) if way(axis).abs() > MANY_STEPS * self.machine.step(axis) => {
                let word = self
                    .machine
                    .rounded_value(axis, from[axis] + share * way(axis));
                (word - from[axis]) / way(axis)
            }
            _ => share,
        }
    }

    /// One G0 or G1, with a word for each axis that moves.
    fn straight_block(&mut self, to: Position, minutes: Option<f64>) {
        let words: Vec<String> = (0..AXIS_COUNT)
            .filter(|&axis| self.machine.is_controlled(axis) && self.at[axis] != Some(to[axis]))
            .map(|axis| self.word(axis, to[axis]))
            .collect();

        if !words.is_empty() {
            let words = words.join(" ");
            self.block(match minutes {
                Some(minutes) => format!("G1 {words} {}", dialect::feed_word(minutes)),
                None => format!("G0 {words}"),
            });
        }
        self.at = to.map(Some);
        self.rotary = to[ROTARY];
    }

    /// The word that takes an axis to a value in mm or degrees.
    fn word(&self, axis: usize, value: f64) -> String {
        if self.machine.wraps(axis) {
            dialect::wrapped_word(self.machine, value, value < self.rotary)
        } else {
            dialect::plain_word(self.machine, axis, value)
        }
    }

    fn comment(&mut self, label: &str, text: &str) {
        self.block(dialect::comment(self.machine, label, text));
    }

    fn block(&mut self, text: impl Into<String>) {
        self.lines.push(text.into());
    }
}
