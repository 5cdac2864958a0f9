//! The values that a program's axis words can hold: their unit, their least step and their range.

use super::{ALONG, Dialect, Machine, Position, is_slide};
use crate::error::{Error, Result};
use crate::units::MM_PER_INCH;

/// The steps in a mm or a degree, where the machine's file gives no resolution. Ten times fewer
/// would put 0.5 µm or more into a core radius that must hold 1 µm.
const STEPS: f64 = 1e4;
/// The steps in an inch. Ten times fewer would round by a quarter of a micrometre, which the angles
/// of a small tool show.
const INCH_STEPS: f64 = 1e6;
/// A Fanuc has no finer increment than this, even so.
const FANUC_INCH_STEPS: f64 = 1e5;

/// A control resolves one more decimal of an inch than of a millimetre.
const INCH_STEPS_PER_MM_STEPS: f64 = 10.0;

/// No resolution that a file may give needs more decimals.
const MOST_DECIMALS: usize = 8;

/// The digits of an axis word, before and after its point together. A longer one raises an alarm.
const FANUC_DIGITS: usize = 8;
const SINUMERIK_DIGITS: usize = 9;

/// A control's least increment, as the whole numbers of steps in each unit.
#[derive(Clone, Copy, Debug)]
pub struct Resolution {
    per_mm: f64,
    per_inch: f64,
    per_degree: f64,
}

impl Resolution {
    /// For a control that has so many `steps` in an inch or else in a mm.
    pub fn new(steps: f64, inch: bool, per_degree: f64) -> Self {
        let per_mm = if inch {
            steps / INCH_STEPS_PER_MM_STEPS
        } else {
            steps
        };
        Self {
            per_mm,
            per_inch: per_mm * INCH_STEPS_PER_MM_STEPS,
            per_degree,
        }
    }
}

impl Machine {
    /// The size of one unit of an axis word, in mm or degrees.
    pub fn unit(&self, axis: usize) -> f64 {
        if self.is_in_inches(axis) {
            MM_PER_INCH
        } else {
            1.0
        }
    }

    fn is_in_inches(&self, axis: usize) -> bool {
        self.inch && is_slide(axis)
    }

    /// The steps in one unit of an axis word.
    fn steps(&self, axis: usize) -> f64 {
        match (self.resolution, self.is_in_inches(axis)) {
            (Some(resolution), true) => resolution.per_inch,
            (Some(resolution), false) if is_slide(axis) => resolution.per_mm,
            (Some(resolution), false) => resolution.per_degree,
            (None, true) if self.dialect == Dialect::Fanuc => FANUC_INCH_STEPS,
            (None, true) => INCH_STEPS,
            (None, false) => STEPS,
        }
    }

    /// The least change of an axis word, in mm or degrees.
    pub fn step(&self, axis: usize) -> f64 {
        self.unit(axis) / self.steps(axis)
    }

    /// How much coarser an axis's step is than the usual one, in mm or degrees. It is 0 unless the
    /// machine's file gives a resolution.
    pub fn excess_step(&self, axis: usize) -> f64 {
        match self.resolution {
            Some(_) => (self.step(axis) - 1.0 / STEPS).max(0.0),
            None => 0.0,
        }
    }

    /// The shift of a ground surface that no choice of words can avoid, in mm, beyond that of the usual
    /// step. It is half a step of a slide.
    pub fn forced_shift(&self) -> f64 {
        self.excess_step(ALONG) / 2.0
    }

    /// How many decimals an axis word has.
    pub fn decimals(&self, axis: usize) -> usize {
        let steps = self.steps(axis);
        (0..MOST_DECIMALS)
            .find(|&decimals| 10_f64.powi(decimals as i32) % steps == 0.0)
            .unwrap_or(MOST_DECIMALS)
    }

    /// The nearest position that axis words can hold.
    pub fn rounded(&self, position: Position) -> Position {
        std::array::from_fn(|axis| self.rounded_value(axis, position[axis]))
    }

    /// The nearest value that one axis's word can hold.
    pub fn rounded_value(&self, axis: usize, value: f64) -> f64 {
        let scale = self.steps(axis) / self.unit(axis);
        // Adding zero turns -0 into 0, so that no word is written as "-0.0".
        (value * scale).round() / scale + 0.0
    }

    /// The greatest size of a value that fits the control's digits, in mm or degrees.
    fn greatest_word(&self, axis: usize) -> f64 {
        let digits = match self.dialect {
            Dialect::LinuxCnc => return f64::INFINITY,
            Dialect::Fanuc => FANUC_DIGITS,
            Dialect::Sinumerik => SINUMERIK_DIGITS,
        };
        let whole_digits = digits as i32 - self.decimals(axis) as i32;
        10_f64.powi(whole_digits) * self.unit(axis) - self.step(axis)
    }

    /// Whether an axis can take a value, and a word can hold it.
    pub fn is_within_travel(&self, axis: usize, value: f64) -> bool {
        let [low, high] = self.axes[axis].travel;
        self.wraps(axis)
            || ((low..=high).contains(&value) && value.abs() <= self.greatest_word(axis))
    }

    /// Refuses a value that an axis cannot take.
    pub fn check_travel(&self, axis: usize, value: f64) -> Result<()> {
        if self.is_within_travel(axis, value) {
            return Ok(());
        }

        let letter = self.axes[axis].letter;
        let [low, high] = self.axes[axis].travel;
        if (low..=high).contains(&value) {
            return Err(Error::refused(
                format!("{letter}{value:.4} has more digits than the control takes"),
                "give the machine the `resolution` that its control has",
            ));
        }

        let message = format!(
            "{letter}{value:.4} is beyond the travel of machine {}, {low} to {high}",
            self.name
        );
        let remedy = if is_slide(axis) {
            "name a smaller wheel, or a machine with more travel"
        } else {
            "name a wheel of another shape for it, or a machine that turns farther"
        };
        Err(Error::refused(message, remedy))
    }
}
