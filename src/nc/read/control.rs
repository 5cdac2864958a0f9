//! A model of the control: its axes, its wheel and its spindle, as a program changes them.

use std::sync::Arc;

use super::Setting;
use super::block::Block;
use super::codes::{GCode, MCode, Motion, Stop};
use super::modes::Modes;
use super::replay::{Move, Replay};
use super::spindle::Spindle;
use super::words::{Line, words};
use crate::envelope::Sweep;
use crate::machine::{AXIS_COUNT, Dialect, Machine, Occasion, Position, ROTARY, SWIVEL, UP};
use crate::nc::margins::{RAPID_PATH, REPLAYED_FEED_PATH};
use crate::nc::tooling::Mount;
use crate::plan::Kind;

// Limits that bound the time and memory that a spoilt program can take.
/// The inspection tries every move against the bar and the chuck.
const MOST_MOVES: usize = 50_000;
/// The turn of the bar in one block, in degrees. It is ten times what the longest tool needs.
const LONGEST_TURN: f64 = 200_000.0;
/// The swivel's value, in degrees. The strokes of a block grow in number with its swivel.
const GREATEST_SWIVEL: f64 = 720.0;
/// A slide's value, in mm. It is just past the longest travel that a machine file can give.
const GREATEST_SLIDE: f64 = 1e4;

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

/// What a block does with the wheel.
#[derive(Clone, Copy)]
enum Travel {
    Rapid,
    Feed {
        minutes: f64,
    },
    /// It stands still, just before or just after it is changed or set.
    Changing,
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

    /// Three kinds of comment matter: the name of an operation, a hand setting, and the start of the
    /// shop's own blocks.
    fn read_comment(&mut self, comment: &str) -> Outcome {
        match comment.split_once([':', '=']) {
            Some(("operation", text)) => self.start_operation(text),
            Some(("setup", text)) if self.machine.has_hand_axes() => self.set_by_hand(text),
            Some(("shop", text)) => {
                self.expect_shop_blocks(text);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// They are not replayed, so nothing is known of the machine once they have run.
    fn expect_shop_blocks(&mut self, text: &str) {
        let name = text.split_whitespace().next();
        let occasion = Occasion::ALL
            .into_iter()
            .find(|own| Some(own.name()) == name);
        self.shop_blocks = occasion.map_or(&[], |own| self.machine.shop.blocks(own));
        if self.shop_blocks.is_empty() {
            return;
        }

        self.warn("the machine file's own blocks are not checked");
        self.record_standing();
        self.placed = false;
        self.stated = [false; AXIS_COUNT];
        self.modes = Modes::default();
        self.spindle = Spindle::default();
        self.straight_rapids = false;
        self.has_offset = self.machine.dialect == Dialect::Sinumerik;
    }

    /// Only the very text of the machine's file goes unchecked.
    fn pass_over_shop_block(&mut self, text: &str) -> Outcome {
        let expected = &self.shop_blocks[0];
        if text.trim() != expected.trim() {
            return Err(format!(
                "the machine file's own blocks go on with {expected:?}"
            ));
        }
        self.shop_blocks = &self.shop_blocks[1..];
        Ok(())
    }

    fn start_operation(&mut self, text: &str) -> Outcome {
        let name = text.split_whitespace().next().unwrap_or_default();
        let kind = Kind::ALL
            .into_iter()
            .find(|kind| kind.name() == name)
            .ok_or_else(|| format!("{name:?} is no kind of operation that this version knows"))?;
        self.kind = Some(kind);
        Ok(())
    }

    fn set_by_hand(&mut self, text: &str) -> Outcome {
        for word in words(text)? {
            let axis = self
                .machine
                .axis_named(word.letter)
                .filter(|&axis| !self.machine.is_controlled(axis))
                .ok_or_else(|| format!("{} is not set by hand", word.letter))?;
            self.at[axis] = self.setting.origin[axis] + self.modes.value(axis, word);
        }

        self.hand_setting = HandSetting::Awaited;
        self.record_standing();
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

    fn stop_for_operator(&mut self) {
        if self.hand_setting != HandSetting::Awaited {
            return;
        }
        if self.spindle.turning.is_some() {
            self.fault("the operator is called to set a spinning wheel");
        } else {
            self.hand_setting = HandSetting::Made;
        }
    }

    fn move_axes(&mut self, block: &Block) -> Outcome {
        let motion = self
            .modes
            .motion
            .ok_or("an axis moves before any G0 or G1")?;
        let from = self.at;
        let to = self.destination(block)?;
        self.at = to;
        self.note_unknown_axes(block, motion);

        if !self.is_ready() {
            return match motion {
                Motion::Rapid => Ok(()),
                Motion::Feed => Err("the program feeds before a wheel is mounted and set".into()),
            };
        }
        if motion == Motion::Feed {
            self.require_feed_is_known()?;
            self.find_working_wheel(from, to);
        }
        self.note_faults(motion);
        self.note_warnings(motion);

        if !self.placed {
            self.placed = true;
            self.record(to, to, Travel::Changing);
        } else if motion == Motion::Feed {
            let minutes = self.modes.minutes(from, to);
            self.record(from, to, Travel::Feed { minutes });
        } else {
            self.record(from, to, Travel::Rapid);
        }

        if self.replay.moves.len() > MOST_MOVES {
            return Err(format!(
                "the program is past the limit of {MOST_MOVES} moves"
            ));
        }
        Ok(())
    }

    /// A wheel change leaves the axes anywhere. The wheel must first go straight up, and every axis must
    /// be given before it grinds.
    fn note_unknown_axes(&mut self, block: &Block, motion: Motion) {
        let was_lifted = self.stated[UP];
        for (stated, target) in self.stated.iter_mut().zip(&block.targets) {
            *stated |= target.is_some();
        }
        if self.mounted.is_empty() || !self.machine.can_lift() {
            return;
        }

        let mut controlled = (0..AXIS_COUNT).filter(|&axis| self.machine.is_controlled(axis));
        if !self.stated[UP] {
            self.fault(
                "the wheel moves before it is lifted, from wherever the wheel change left it",
            );
        } else if !was_lifted && block.targets.iter().flatten().count() > 1 {
            self.warn("the first move after a wheel change is not checked, and should only lift the wheel");
        } else if motion == Motion::Feed && controlled.any(|axis| !self.stated[axis]) {
            self.warn("an axis is taken to stand where it did before the wheel change");
        }
    }

    /// Where a block takes the axes. To pass the end of a travel is a fault.
    fn destination(&mut self, block: &Block) -> Result<Position, String> {
        let machine = self.machine;
        let turns_wrapped_axis = machine.wrapped && block.targets[ROTARY].is_some();
        if block.way_round.is_some() && !turns_wrapped_axis {
            return Err("ACP, ACN and DC are for a wrapped rotary axis".into());
        }

        let from = self.at;
        let mut to = from;
        for (axis, word) in block.targets.into_iter().enumerate() {
            let Some(word) = word else { continue };
            let origin = self.setting.origin[axis];
            let here = from[axis] - origin;
            to[axis] = origin
                + self
                    .modes
                    .target(machine, axis, here, word, block.way_round)?;
            if let Err(beyond) = machine.check_travel(axis, to[axis]) {
                self.fault(beyond.cause());
            }
        }

        if (to[ROTARY] - from[ROTARY]).abs() > LONGEST_TURN
            || to[SWIVEL].abs() > GREATEST_SWIVEL
            || to[..ROTARY]
                .iter()
                .any(|slide| slide.abs() > GREATEST_SLIDE)
        {
            return Err("the move is far larger than any grinder".into());
        }
        Ok(to)
    }

    /// Whether a wheel is mounted, and has any hand setting that it needs.
    fn is_ready(&self) -> bool {
        let is_set = !self.machine.has_hand_axes() || self.hand_setting != HandSetting::Unknown;
        is_set && !self.mounted.is_empty()
    }

    fn mount(&self) -> &'a Arc<Mount> {
        &self.mounted[self.working]
    }

    /// A program names only a pack, so the wheel that grinds is known by reaching the bar. If two
    /// do, the one that was at work stays so, and the inspection finds the other's strike.
    fn find_working_wheel(&mut self, from: Position, to: Position) {
        if self.mounted.len() == 1 {
            return;
        }
        let tolerance = RAPID_PATH * self.machine.clearance;
        let reaches_bar = |index: &usize| {
            let mount = &self.mounted[*index];
            let strokes = self.machine.strokes(from, to, mount.seat, tolerance);
            let mut gaps = strokes
                .into_iter()
                .map(|own| self.setting.space.blank.gap(&mount.outline, own));
            gaps.any(|gap| gap <= tolerance)
        };
        let mut in_turn = [self.working].into_iter().chain(0..self.mounted.len());
        self.working = in_turn.find(reaches_bar).unwrap_or(self.working);
    }

    /// A feed move can be replayed only if its speed and its start are known.
    fn require_feed_is_known(&self) -> Outcome {
        self.modes.require_feed()?;
        if !self.placed {
            return Err(
                "the first move of a wheel must be a rapid to a safe place, \
                        as its start is unknown"
                    .into(),
            );
        }
        Ok(())
    }

    fn note_faults(&mut self, motion: Motion) {
        if let Some(fault) = self.spindle.fault(motion, self.mount()) {
            self.fault(fault);
        }
        if self.has_offset {
            self.fault(
                "no D0 has followed the wheel change, so the control adds its own tool offset",
            );
        }

        if self.hand_setting == HandSetting::Awaited {
            self.fault(
                "the wheel moves before the program has stopped, with M0, for the hand setting",
            );
            // The replay goes on as if the setting had been made.
            self.hand_setting = HandSetting::Made;
        }
    }

    fn note_warnings(&mut self, motion: Motion) {
        if !self.modes.has_units() {
            self.warn("the program states no units; mm are assumed");
        }
        if self.machine.dialect == Dialect::Sinumerik && !self.straight_rapids {
            self.warn("rapid moves are checked as straight, but the program has no RTLION");
        }
        if motion == Motion::Feed {
            for warning in self.spindle.warnings(self.mount()) {
                self.warn(&warning);
            }
        }
    }

    /// Records where the wheel stands as it is changed or set, so that the place can be judged.
    fn record_standing(&mut self) {
        if self.is_ready() && self.placed {
            self.record(self.at, self.at, Travel::Changing);
        }
    }

    /// Records one block, as the strokes that follow it.
    fn record(&mut self, from: Position, to: Position, travel: Travel) {
        let mount = self.mount();
        let tolerance = match travel {
            Travel::Feed { .. } => REPLAYED_FEED_PATH,
            Travel::Rapid | Travel::Changing => RAPID_PATH * self.machine.clearance,
        };
        let strokes = self.machine.strokes(from, to, mount.seat, tolerance);

        let minutes = match travel {
            Travel::Feed { minutes } => minutes / strokes.len() as f64,
            Travel::Rapid | Travel::Changing => 0.0,
        };
        for stroke in strokes {
            self.replay.moves.push(Move {
                line: self.line,
                sweep: Sweep::new(mount.outline.clone(), stroke),
                mount: mount.clone(),
                rapid: !matches!(travel, Travel::Feed { .. }),
                minutes,
                changing: matches!(travel, Travel::Changing),
                kind: self.kind,
            });
        }
    }

    fn fault(&mut self, message: impl Into<String>) {
        self.replay.fault(self.line, message);
    }

    fn warn(&mut self, message: &str) {
        self.replay.warn(self.line, message);
    }
}
