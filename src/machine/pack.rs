//! Wheel packs: the wheels that share an arbor, and where each sits on the spindle.

use super::Machine;
use crate::wheel::Wheel;

/// Over its spacers and flanges, in mm. It suits wheels with a bore of 20 mm.
pub const USUAL_ARBOR_DIAMETER: f64 = 32.0;

/// Wheels on one arbor, which are mounted together.
#[derive(Clone, Debug)]
pub struct Pack {
    pub places: Vec<PackPlace>,
    /// Of the arbor with its spacers and flanges, in mm.
    pub arbor_radius: f64,
    /// From the spindle's nose to the end of the arbor's nut, in mm. Without it, the arbor ends in
    /// the outermost wheel.
    pub arbor_length: Option<f64>,
}

/// One wheel's place on an arbor.
#[derive(Clone, Debug)]
pub struct PackPlace {
    /// `None` on a spare arbor, which takes a wheel that is dressed for one design.
    pub wheel: Option<Wheel>,
    /// From the spindle's nose to the wheel's nearer face, in mm.
    pub offset: f64,
    /// The wheel has its face h = 0 outward.
    pub flipped: bool,
    pub turning: Turning,
}

/// The way that the spindle turns, as the control counts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turning {
    Clockwise,
    Anticlockwise,
}

/// Where a wheel sits on the spindle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seat {
    /// The T word that mounts it, from 1.
    pub tool_number: usize,
    /// From the spindle's nose to the wheel's reference point, in mm.
    pub offset: f64,
    /// The wheel's h axis points at the nose.
    pub flipped: bool,
}

/// A wheel with the T word that mounts it.
#[derive(Clone, Debug)]
pub struct NumberedWheel {
    pub tool_number: usize,
    pub wheel: Wheel,
}

impl Pack {
    pub fn holds(&self, wheel: &Wheel) -> bool {
        self.wheels().any(|own| own.same_as(wheel))
    }

    pub fn wheels(&self) -> impl Iterator<Item = &Wheel> {
        self.places.iter().filter_map(|place| place.wheel.as_ref())
    }
}

impl Turning {
    /// The number of the M code that starts the spindle this way.
    pub fn code(self) -> u32 {
        match self {
            Self::Clockwise => 3,
            Self::Anticlockwise => 4,
        }
    }
}

impl Seat {
    /// The seat of a wheel whose nearer face is `offset` mm from the nose.
    pub fn of(wheel: &Wheel, tool_number: usize, offset: f64, flipped: bool) -> Self {
        let [front, back] = wheel.outline.h_range;
        Self {
            tool_number,
            offset: if flipped {
                offset + back
            } else {
                offset - front
            },
            flipped,
        }
    }
}

impl Machine {
    /// Each different wheel of the packs, in the order of their names.
    pub fn packed_wheels(&self) -> Vec<Wheel> {
        let mut wheels: Vec<Wheel> = Vec::new();
        for wheel in self.packs.iter().flat_map(Pack::wheels) {
            if !wheels.iter().any(|known| known.same_as(wheel)) {
                wheels.push(wheel.clone());
            }
        }
        wheels.sort_by(|a, b| a.name.cmp(&b.name));
        wheels
    }

    /// Whether one pack holds both wheels.
    pub fn share_a_pack(&self, first: &Wheel, second: &Wheel) -> bool {
        self.packs
            .iter()
            .any(|pack| pack.holds(first) && pack.holds(second))
    }

    /// Whether the file says where each wheel sits on an arbor. Otherwise a wheel hangs in the air
    /// at its offset, with its face h = 0 toward the nose.
    pub fn has_arbors(&self) -> bool {
        !self.packs.is_empty() || self.wheel_offset.is_some()
    }

    /// The seat of a wheel on a machine with no arbors.
    pub fn bare_seat(&self, tool_number: usize) -> Seat {
        let listed = self.wheel_offsets.get(tool_number - 1);
        Seat {
            tool_number,
            offset: listed.copied().unwrap_or(0.0),
            flipped: false,
        }
    }

    /// A wheel on an arbor of its own, if the machine mounts its wheels so.
    pub fn own_arbor(&self, wheel: &Wheel, flipped: bool) -> Option<Pack> {
        let place = PackPlace {
            wheel: Some(wheel.clone()),
            offset: self.wheel_offset?,
            flipped,
            turning: self.turning,
        };
        Some(Pack {
            places: vec![place],
            arbor_radius: USUAL_ARBOR_DIAMETER / 2.0,
            arbor_length: None,
        })
    }
}
