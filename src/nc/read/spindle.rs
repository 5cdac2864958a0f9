//! The spindle and the coolant, as a program switches them.

use super::codes::Motion;
use crate::machine::{Machine, Turning};
use crate::nc::tooling::Mount;

/// A wheel that feeds at a lower surface speed than this, in m/s, draws a warning. It is far under
/// any speed that is used for grinding, so the S word is probably a slip.
const CRAWLING_SPEED: f64 = 2.0;

#[derive(Default)]
pub struct Spindle {
    pub rpm: f64,
    /// `None` while it is stopped.
    pub turning: Option<Turning>,
    /// It has been started, and the program has not yet waited for it.
    pub is_starting: bool,
    pub coolant_on: bool,
}

impl Spindle {
    pub fn switch(&mut self, turning: Option<Turning>, machine: &Machine) {
        self.is_starting |= turning != self.turning && machine.shop.spindle_wait > 0.0;
        self.turning = turning;
    }

    /// Why a wheel must not make a move like this.
    pub fn fault(&self, motion: Motion, mount: &Mount) -> Option<String> {
        if motion == Motion::Feed && (self.turning.is_none() || self.rpm == 0.0) {
            return Some("the wheel feeds with its spindle stopped".into());
        }
        (self.turning.is_some() && self.rpm > mount.top_rpm).then(|| {
            format!(
                "S{} is above the rating of wheel {}, of its pack or of the spindle",
                self.rpm, mount.wheel.name
            )
        })
    }

    /// What is unwise in a feed move of this wheel.
    pub fn warnings(&self, mount: &Mount) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(turning) = self.turning.filter(|&turning| turning != mount.turning) {
            warnings.push(format!("M{} reverses the spindle", turning.code()));
        }
        if self.is_starting {
            warnings
                .push("the wheel feeds with no dwell for the spindle to reach its speed".into());
        }
        if !self.coolant_on {
            warnings.push("the wheel feeds with no coolant".into());
        }
        if self.rpm < mount.wheel.rpm_at(CRAWLING_SPEED) {
            warnings.push("the wheel feeds at under 2 m/s of surface speed".into());
        }
        warnings
    }
}
