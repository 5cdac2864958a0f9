//! One cut of a wheel, as the strokes that it is fed along.

use crate::envelope::{Station, Stroke};

/// One cut of the wheel through the bar. It starts and ends clear of it.
#[derive(Clone, Debug)]
pub struct Pass {
    /// Each starts where the one before it ends.
    pub legs: Vec<Leg>,
}

/// A stretch of a pass at one feed.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub stroke: Stroke,
    pub minutes: f64,
    /// It is one block of a curved path, and the control must not stop between it and the next.
    pub blends: bool,
}

impl Pass {
    pub fn start(&self) -> Station {
        self.legs[0].stroke.from
    }

    /// The pass with the bar turned farther, by some radians.
    pub fn turned(&self, by: f64) -> Self {
        self.map(|station| Station {
            turn: station.turn + by,
            ..station
        })
    }

    pub fn map(&self, change: impl Fn(Station) -> Station) -> Self {
        let legs = self.legs.iter().map(|leg| Leg {
            stroke: leg.stroke.map(&change),
            ..*leg
        });
        Self {
            legs: legs.collect(),
        }
    }
}
