//! The comments that tell the replay something: an operation's name, a hand setting, and the shop's own blocks.

use super::{Control, HandSetting, Outcome};
use crate::machine::{AXIS_COUNT, Dialect, Occasion};
use crate::nc::read::modes::Modes;
use crate::nc::read::spindle::Spindle;
use crate::nc::read::words::words;
use crate::plan::Kind;

impl Control<'_> {
    /// Three kinds of comment matter: the name of an operation, a hand setting, and the start of the
    /// shop's own blocks.
    pub(super) fn read_comment(&mut self, comment: &str) -> Outcome {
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

    pub(super) fn stop_for_operator(&mut self) {
        if self.hand_setting != HandSetting::Awaited {
            return;
        }
        if self.spindle.turning.is_some() {
            self.fault("the operator is called to set a spinning wheel");
        } else {
            self.hand_setting = HandSetting::Made;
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
    pub(super) fn pass_over_shop_block(&mut self, text: &str) -> Outcome {
        let expected = &self.shop_blocks[0];
        if text.trim() != expected.trim() {
            return Err(format!(
                "the machine file's own blocks go on with {expected:?}"
            ));
        }
        self.shop_blocks = &self.shop_blocks[1..];
        Ok(())
    }
}
