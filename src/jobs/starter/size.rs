//! The diameter that a first design is asked for, and the unit that the design is written in.

use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::input::fraction;
use crate::units::{LengthUnit, MM_PER_INCH};

/// The diameters that the usual proportions cover, mm.
const DIAMETERS: RangeInclusive<f64> = 0.5..=40.0;

/// A unit of length, and the round sizes of a shop that works in it.
pub struct Unit {
    /// Its name in a design's file, and in a sentence.
    pub key: &'static str,
    pub plural: &'static str,
    pub in_mm: f64,
    /// The steps that a flute length and an overall length are rounded to.
    pub flute_length_step: f64,
    pub bar_length_step: f64,
    /// A smaller tool gets a shank of this diameter.
    pub least_shank: f64,
    /// The shank of a taper is rounded up to this step.
    pub shank_step: f64,
}

const MM: Unit = Unit {
    key: "mm",
    plural: "mm",
    in_mm: 1.0,
    flute_length_step: 0.5,
    bar_length_step: 1.0,
    least_shank: 3.0,
    shank_step: 1.0,
};

const INCH: Unit = Unit {
    key: "inch",
    plural: "inches",
    in_mm: MM_PER_INCH,
    flute_length_step: 1.0 / 32.0,
    bar_length_step: 0.25,
    least_shank: 0.125,
    shank_step: 0.0625,
};

pub struct Size {
    /// In the design's own unit.
    pub diameter: f64,
    /// The diameter as a value of TOML. A fraction stays one, in quotes.
    pub written: String,
    pub unit: Unit,
}

impl Size {
    /// Reads `10`, `0.375in` or `3/8`. `inch` is the unit of a decimal that names none.
    pub fn read(diameter: Option<&str>, inch: bool) -> Result<Self> {
        let usual = if inch { "3/8" } else { "10" };
        let given = diameter.unwrap_or(usual).trim().to_lowercase();

        match Self::parse(&given, inch) {
            Some(size) if DIAMETERS.contains(&(size.diameter * size.unit.in_mm)) => Ok(size),
            _ => {
                let (least, most) = DIAMETERS.into_inner();
                Err(Error::input(
                    format!("--diameter cannot be {given:?}"),
                    format!("give {least} to {most} mm, as 10, 0.375in or 3/8"),
                ))
            }
        }
    }

    fn parse(text: &str, inch: bool) -> Option<Self> {
        let (number, suffix) = LengthUnit::split_suffix(text);
        let unit = match suffix {
            Some(LengthUnit::Inch) => INCH,
            None if inch || text.contains('/') => INCH,
            Some(LengthUnit::Millimetre) | None => MM,
        };

        let (diameter, written) = match number.replace(',', ".").parse::<f64>() {
            Ok(decimal) => (decimal, decimal.to_string()),
            Err(_) => (fraction(number)?, format!("\"{number}\"")),
        };
        Some(Self {
            diameter,
            written,
            unit,
        })
    }

    /// A length that is given in mm, in the design's unit.
    pub fn in_own_unit(&self, mm: f64) -> f64 {
        mm / self.unit.in_mm
    }
}
