//! The control's modes, which G codes set, and what axis words and feeds mean under them.

use std::ops::Range;

use super::codes::{GCode, Motion};
use super::words::{WayRound, Word};
use crate::machine::{AXIS_COUNT, Dialect, Machine, Position, ROTARY, is_slide};
use crate::numeric::wrapped;
use crate::units::MM_PER_INCH;

/// A wrapped axis that is this near its target, in degrees, is there already. This is far under a
/// word's last digit, and keeps rounding from sending the axis a whole turn round.
const SAME_ANGLE: f64 = 1e-7;

/// What stays in force from one block to the next.
#[derive(Default)]
pub struct Modes {
    pub motion: Option<Motion>,
    /// G91: an axis word is a distance, and not a place.
    incremental: bool,
    /// G93: F is one over the block's minutes.
    inverse_time: bool,
    /// `None` until the program states its units.
    mm_per_unit: Option<f64>,
    /// The F in force, or 0 for none.
    feed: f64,
}

impl Modes {
    pub fn set(&mut self, code: GCode) {
        match code {
            GCode::Motion(motion) => self.motion = motion,
            GCode::Units { inch } => self.mm_per_unit = Some(if inch { MM_PER_INCH } else { 1.0 }),
            GCode::Distance { incremental } => self.incremental = incremental,
            GCode::FeedMode { inverse_time } => {
                self.inverse_time = inverse_time;
                self.feed = 0.0;
            }
            _ => {}
        }
    }

    /// Takes a line's F word. In inverse time, an F does not outlast its line.
    pub fn set_feed(&mut self, word: Option<Word>, dialect: Dialect) -> Result<(), String> {
        match word {
            Some(word) if self.inverse_time => self.feed = with_point(word, dialect)?.value,
            Some(word) => self.feed = word.value,
            None if self.inverse_time => self.feed = 0.0,
            None => {}
        }
        Ok(())
    }

    /// Refuses a feed move that has no F in force.
    pub fn require_feed(&self) -> Result<(), String> {
        if self.feed != 0.0 {
            Ok(())
        } else if self.inverse_time {
            Err("under G93 each feed move needs its own F".into())
        } else {
            Err("the feed move has no F".into())
        }
    }

    pub fn has_units(&self) -> bool {
        self.mm_per_unit.is_some()
    }

    /// The size of the slides' unit. It is a millimetre until the program says otherwise.
    pub fn mm_per_unit(&self) -> f64 {
        self.mm_per_unit.unwrap_or(1.0)
    }

    /// An axis word's number, in mm or degrees.
    pub fn value(&self, axis: usize, word: Word) -> f64 {
        if is_slide(axis) {
            word.value * self.mm_per_unit()
        } else {
            word.value
        }
    }

    /// The time of a feed move. Under G94, F is the speed of the slides, or of the rotary axes if
    /// they move alone.
    pub fn minutes(&self, from: Position, to: Position) -> f64 {
        if self.inverse_time {
            return 1.0 / self.feed;
        }

        let slid = distance(from, to, 0..ROTARY) / self.mm_per_unit();
        if slid > 0.0 {
            slid / self.feed
        } else {
            distance(from, to, ROTARY..AXIS_COUNT) / self.feed
        }
    }

    /// Where a word takes an axis that stands `here`. A wrapped axis is counted on past 360°.
    pub fn target(
        &self,
        machine: &Machine,
        axis: usize,
        here: f64,
        word: Word,
        way_round: Option<WayRound>,
    ) -> Result<f64, String> {
        let mut value = self.value(axis, with_point(word, machine.dialect)?);
        if machine.resolution.is_some() {
            // The sign of a zero gives a wrapped axis its way round.
            value = machine.rounded_value(axis, value).copysign(value);
        }

        // ACP, ACN and DC give a place, even under G91.
        if machine.wraps(axis) && (!self.incremental || way_round.is_some()) {
            return Ok(here + wrapped_turn(machine.dialect, here, value, way_round)?);
        }
        let origin = if self.incremental { here } else { 0.0 };
        Ok(origin + value)
    }
}

/// Refuses a number that a Fanuc would take as a count of its least increments.
fn with_point(word: Word, dialect: Dialect) -> Result<Word, String> {
    if dialect == Dialect::Fanuc && !word.has_point && word.value != 0.0 {
        return Err(format!(
            "{}{} has no decimal point, so a Fanuc may read it in thousandths",
            word.letter, word.value
        ));
    }
    Ok(word)
}

/// The length of a move in some of its axes.
fn distance(from: Position, to: Position, axes: Range<usize>) -> f64 {
    let squares = axes.map(|axis| (to[axis] - from[axis]).powi(2));
    squares.sum::<f64>().sqrt()
}

/// How far a wrapped axis turns, in degrees, to obey a word with this value.
fn wrapped_turn(
    dialect: Dialect,
    here: f64,
    value: f64,
    stated: Option<WayRound>,
) -> Result<f64, String> {
    if value.abs() >= 360.0 {
        return Err("a wrapped axis takes 0 to 359.9999".into());
    }

    // On LinuxCNC the sign gives the way round, and is no part of the place.
    let way_round = match dialect {
        Dialect::LinuxCnc if value.is_sign_negative() => WayRound::Falling,
        Dialect::LinuxCnc => WayRound::Rising,
        Dialect::Fanuc => WayRound::Shortest,
        Dialect::Sinumerik => {
            stated.ok_or("a modulo axis needs ACP, ACN or DC to fix its way round")?
        }
    };
    let place = if dialect == Dialect::LinuxCnc {
        value.abs()
    } else {
        value
    };

    let shortest = wrapped((place - here).to_radians()).to_degrees();
    Ok(match way_round {
        WayRound::Rising if shortest < -SAME_ANGLE => shortest + 360.0,
        WayRound::Falling if shortest > SAME_ANGLE => shortest - 360.0,
        _ => shortest,
    })
}
