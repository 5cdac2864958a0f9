//! The nose and the taper that a first design is asked for.

use std::ops::RangeInclusive;

use super::Starter;
use super::size::Size;
use crate::design::Nose;
use crate::error::{Error, Result};
use crate::jobs::ranges::within;

/// What the usual proportions cover. Corners are shares of the diameter, and tapers are in degrees.
const CORNER_RADII: RangeInclusive<f64> = 0.01..=0.45;
const CHAMFERS: RangeInclusive<f64> = 0.005..=0.2;
const TAPERS: RangeInclusive<f64> = -3.0..=15.0;

/// A corner radius over this share of the diameter is nearly a ball.
const NEARLY_A_BALL: f64 = 0.3;

/// A limit is quoted to this many parts of the design's unit.
const QUOTED_PARTS: f64 = 1e4;

const CHAMFER_ANGLE: f64 = 45.0;

pub struct Shape {
    /// Its sizes are in the design's own unit.
    nose: Nose,
    pub taper: f64,
}

impl Shape {
    pub fn read(starter: &Starter, size: &Size) -> Result<Self> {
        let sizes = |shares: RangeInclusive<f64>| {
            let quoted = |share: f64| (share * size.diameter * QUOTED_PARTS).round() / QUOTED_PARTS;
            quoted(*shares.start())..=quoted(*shares.end())
        };
        let nose = match (starter.corner_radius, starter.chamfer, starter.ball) {
            (None, None, false) => Nose::Square,
            (Some(radius), None, false) => {
                Nose::Radius(within("--corner-radius", radius, sizes(CORNER_RADII))?)
            }
            (None, Some(width), false) => Nose::Chamfer {
                width: within("--chamfer", width, sizes(CHAMFERS))?,
                angle: CHAMFER_ANGLE,
            },
            (None, None, true) => Nose::Ball,
            _ => {
                return Err(Error::input(
                    "a tool can have only one nose",
                    "give one of --corner-radius, --chamfer and --ball",
                ));
            }
        };
        let taper = within("--taper", starter.taper.unwrap_or(0.0), TAPERS)?;
        Ok(Self { nose, taper })
    }

    pub fn is_ball(&self) -> bool {
        self.nose == Nose::Ball
    }

    pub fn is_nearly_a_ball(&self, size: &Size) -> bool {
        matches!(self.nose, Nose::Radius(radius) if radius > NEARLY_A_BALL * size.diameter)
    }

    /// Its part of the design's name.
    pub fn words(&self) -> String {
        let nose = match self.nose {
            Nose::Square => String::new(),
            Nose::Radius(radius) => format!(", corner radius {radius}"),
            Nose::Chamfer { width, .. } => format!(", chamfer {width}"),
            Nose::Ball => " ball nose".into(),
        };
        if self.taper == 0.0 {
            nose
        } else {
            format!("{nose}, taper {}°", self.taper)
        }
    }

    /// Its lines of `[tool]`.
    pub fn lines(&self) -> String {
        let nose = match self.nose {
            Nose::Square => String::new(),
            Nose::Radius(radius) => format!("corner_radius = {radius}\n"),
            Nose::Chamfer { width, angle } => {
                format!("corner_chamfer = {width}  # radial width\nchamfer_angle = {angle}\n")
            }
            Nose::Ball => "ball_nose = true\n".into(),
        };
        if self.taper == 0.0 {
            nose
        } else {
            format!("{nose}taper = {}  # degrees a side\n", self.taper)
        }
    }
}
