//! A block that moves the axes: where it goes, what is wrong with it, and the strokes that it makes.

use std::sync::Arc;

use super::{Control, HandSetting, Outcome};
use crate::envelope::Sweep;
use crate::machine::{AXIS_COUNT, Dialect, Position, ROTARY, SWIVEL, UP};
use crate::nc::margins::{RAPID_PATH, REPLAYED_FEED_PATH};
use crate::nc::read::block::Block;
use crate::nc::read::codes::Motion;
use crate::nc::read::replay::Move;
use crate::nc::tooling::Mount;

// Limits that bound the time and memory that a spoilt program can take.
/// The inspection tries every move against the bar and the chuck.
const MOST_MOVES: usize = 50_000;
/// The turn of the bar in one block, in degrees. It is ten times what the longest tool needs.
const LONGEST_TURN: f64 = 200_000.0;
/// The swivel's value, in degrees. The strokes of a block grow in number with its swivel.
const GREATEST_SWIVEL: f64 = 720.0;
/// A slide's value, in mm. It is just past the longest travel that a machine file can give.
const GREATEST_SLIDE: f64 = 1e4;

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

impl<'a> Control<'a> {
    pub(super) fn move_axes(&mut self, block: &Block) -> Outcome {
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
    pub(super) fn record_standing(&mut self) {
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
}
