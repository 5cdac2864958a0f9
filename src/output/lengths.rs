//! Lengths in the words of a design's unit, for its page, its set-up sheet and its drawing.
//!
//! Every length comes in as millimetres. What is small, such as a deflection, is told in a *fine
//! unit*: µm beside millimetres, and thou beside inches.

use super::plot::Axis;
use super::summary::rounded;
use crate::units::{LengthUnit, MICRONS_PER_MM};

/// An inch takes this many more decimals than a millimetre, so that it tells a length as finely.
const MORE_DECIMALS_IN_INCHES: u32 = 2;

impl LengthUnit {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Millimetre => "mm",
            Self::Inch => "in",
        }
    }

    /// The unit's name in a sentence.
    pub(crate) fn plural(self) -> &'static str {
        match self {
            Self::Millimetre => "mm",
            Self::Inch => "inches",
        }
    }

    pub(crate) fn fine_symbol(self) -> &'static str {
        match self {
            Self::Millimetre => "µm",
            Self::Inch => "thou",
        }
    }

    /// The decimals that are as fine as so many of a millimetre.
    pub(crate) fn decimals(self, mm_decimals: u32) -> u32 {
        match self {
            Self::Millimetre => mm_decimals,
            Self::Inch => mm_decimals + MORE_DECIMALS_IN_INCHES,
        }
    }

    /// A length in this unit, rounded as finely as so many decimals of a millimetre.
    pub(crate) fn rounded(self, length_mm: f64, mm_decimals: u32) -> f64 {
        rounded(length_mm / self.in_mm(), self.decimals(mm_decimals))
    }

    /// A length in this unit, to about a micrometre. It prints with no trailing zeros.
    pub(crate) fn short(self, length_mm: f64) -> f64 {
        self.rounded(length_mm, 3)
    }

    /// That number with the unit's symbol.
    pub(crate) fn words(self, length_mm: f64) -> String {
        format!("{} {}", self.short(length_mm), self.symbol())
    }

    /// A length with all its decimals, as in a column, and never as a negative zero.
    pub(crate) fn fixed(self, length_mm: f64, mm_decimals: u32) -> String {
        let decimals = self.decimals(mm_decimals) as usize;
        format!("{:.decimals$}", self.rounded(length_mm, mm_decimals))
    }

    /// A small length in the fine unit, with its symbol.
    pub(crate) fn fine_words(self, length_mm: f64, micron_decimals: u32) -> String {
        let number = self.fixed(MICRONS_PER_MM * length_mm, micron_decimals);
        format!("{number} {}", self.fine_symbol())
    }

    /// A plot's axis in this unit, for data in mm. Its name may be empty.
    pub(crate) fn axis(self, name: &str) -> Axis {
        Axis::new(name, self.symbol(), self.in_mm())
    }

    /// A plot's axis in the fine unit, for data in µm.
    pub(crate) fn fine_axis(self, name: &str) -> Axis {
        Axis::new(name, self.fine_symbol(), self.in_mm())
    }
}
