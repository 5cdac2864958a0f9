//! A model of the control: its axes, its wheel and its spindle, as a program changes them.

mod comments;
mod moves;

use std::sync::Arc;

use super::Setting;
use super::block::Block;
use super::codes::{GCode, MCode, Motion, Stop};
use super::modes::Modes;
use super::replay::Replay;
use super::spindle::Spindle;
use super::words::Line;
use crate::machine::{AXIS_COUNT, Dialect, Machine, Position};
use crate::nc::tooling::Mount;
use crate::plan::Kind;

/// Blending within more than this, in mm, could take the surface out of its tolerance on form.
const QUIET_BLENDING: f64 = 0.0011;

/// `Err` says why a line cannot be run.
type Outcome = Result<(), String>;

/// How far the operator's setting of a hand-set machine has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum HandSetting {
    /// No comment has given one, so the wheel's place is unknown.
    Unknown,
    /// A comment has asked for one, and the program has not yet stopped for it.
    Awaited,
    Made,
}

pub struct Control<'a> {
    machine: &'a Machine,
    setting: Setting<'a>,
    replay: Replay,

    /// The number of the line that is being run.
    line: usize,
    /// From the last operation comment.
    kind: Option<Kind>,
    /// A line with words has been run, so the program has no more heading.
    begun: bool,
    /// A line that is not blank has been read.
    opened: bool,
    ended: bool,
    /// The shop's own blocks that a comment has announced, and that are still to come.
    shop_blocks: &'a [String],

    modes: Modes,
    /// A Sinumerik has been told to make its rapid moves straight.
    straight_rapids: bool,
    /// A Sinumerik adds a tool offset of its own to every move.
    has_offset: bool,
    /// From the set-up sheet's work zero.
    at: Position,
    /// The wheel's place is known. After a wheel change it is not, until the first move.
    placed: bool,
    /// The axes that have had a word since a wheel change, which may have moved any.
    stated: [bool; AXIS_COUNT],
    hand_setting: HandSetting,

    /// The wheels of the last T word.
    selected: &'a [Arc<Mount>],
    /// The wheels on the spindle, and the index of the one that last reached the bar.
    mounted: &'a [Arc<Mount>],
    working: usize,
    spindle: Spindle,
}

impl<'a> Control<'a> {
    pub fn new(setting: Setting<'a>) -> Self {
        Self {
            machine: setting.space.machine,
            setting,
            replay: Replay::default(),

            line: 0,
            kind: None,
            begun: false,
            opened: false,
            ended: false,
            shop_blocks: &[],

            modes: Modes::default(),
            straight_rapids: false,
            has_offset: false,
            at: setting.origin,
            placed: false,
            stated: [false; AXIS_COUNT],
            hand_setting: HandSetting::Unknown,

            selected: &[],
            mounted: &[],
            working: 0,
            spindle: Spindle::default(),
        }
    }

    pub fn has_ended(&self) -> bool {
        self.ended
    }

    pub fn into_replay(self) -> Replay {
        self.replay
    }

    /// Runs one line, in the order that a control takes its words and not as they stand.
    pub fn run_line(&mut self, text: &str, number: usize) -> Outcome {
        self.line = number;
        if !self.shop_blocks.is_empty() {
            return self.pass_over_shop_block(text);
        }

        let line = Line::parse(text, self.machine.dialect)?;
        if (line.marks_tape && self.opened) || (line.names_program && self.begun) {
            return Err("this line ends the program, or starts another, before M30".into());
        }
        self.opened |= !text.trim().is_empty();
        self.begun |= !line.words.is_empty() || line.names_program;
        self.straight_rapids |= line.straightens_rapids;

        let block = Block::of(&line, self.machine)?;
        for comment in &line.comments {
            self.read_comment(comment)?;
        }
        self.set_modes(&block, &line)?;
        self.switch(&block)?;

        if block.moves() {
            self.move_axes(&block)?;
        } else if block.g_codes.contains(&GCode::Motion(Some(Motion::Feed)))
            && self.machine.dialect == Dialect::LinuxCnc
        {
            // LinuxCNC takes a lone G1 for a move of no length.
            self.modes.require_feed()?;
        }

        if block.m_codes.contains(&MCode::Stop(Stop::ForOperator)) {
            self.stop_for_operator();
        }
        self.ended = block.m_codes.contains(&MCode::Stop(Stop::End));
        Ok(())
    }

    fn set_modes(&mut self, block: &Block, line: &Line) -> Outcome {
        for &code in &block.g_codes {
            self.modes.set(code);
        }

        let within = block
            .tolerance
            .map(|tolerance| tolerance * self.modes.mm_per_unit());
        if block.blends() && within.is_none_or(|within| within > QUIET_BLENDING) {
            self.warn("G64 lets the control round corners, and the replay does not");
        }
        let states_units = block
            .g_codes
            .iter()
            .any(|code| matches!(code, GCode::Units { .. }));
        if self.machine.dialect == Dialect::Fanuc && states_units && line.words.len() > 1 {
            self.warn("a Fanuc wants G20 or G21 in a block of its own");
        }
        self.modes.set_feed(block.feed, self.machine.dialect)
    }

    /// Changes the wheel, and then switches the spindle and the coolant.
    fn switch(&mut self, block: &Block) -> Outcome {
        self.spindle.rpm = block.rpm.unwrap_or(self.spindle.rpm);
        if let Some(tool) = block.tool {
            self.select_wheel(tool)?;
        }
        if block.m_codes.contains(&MCode::WheelChange) {
            self.change_wheel()?;
        }
        self.has_offset &= !block.cancels_offset;

        for &code in &block.m_codes {
            match code {
                MCode::Spindle(turning) => self.spindle.switch(turning, self.machine),
                MCode::Coolant { on } => self.spindle.coolant_on = on,
                MCode::WheelChange | MCode::Stop(_) => {}
            }
        }
        self.spindle.is_starting &= !block.g_codes.contains(&GCode::Dwell);
        Ok(())
    }

    fn select_wheel(&mut self, number: f64) -> Outcome {
        let tooling = self.setting.tooling;
        self.selected = tooling.pack(number as usize);
        if number.fract() != 0.0 || self.selected.is_empty() {
            let count = tooling.packs().count();
            let tools = if self.machine.packs.is_empty() {
                "wheels"
            } else {
                "packs"
            };
            return Err(format!("T{number} is none of the design's {count} {tools}"));
        }
        Ok(())
    }

    fn change_wheel(&mut self) -> Outcome {
        if self.selected.is_empty() {
            return Err("M6 has no T word before it".into());
        }
        self.record_standing();
        self.mounted = self.selected;
        self.working = 0;
        self.spindle.turning = None;
        self.has_offset = self.machine.dialect == Dialect::Sinumerik;
        // A machine whose wheel cannot lift has no changer that could move the axes.
        self.placed = !self.machine.can_lift();
        self.stated = [false; AXIS_COUNT];
        Ok(())
    }

    fn fault(&mut self, message: impl Into<String>) {
        self.replay.fault(self.line, message);
    }

    fn warn(&mut self, message: &str) {
        self.replay.warn(self.line, message);
    }
}
