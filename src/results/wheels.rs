//! Wheels, as they lie on the shelf and as a program mounts them.

use serde::Serialize;

use crate::wheel::Wheel;

/// The wheels that [`jobs::list_wheels`](crate::jobs::list_wheels()) finds on a shelf.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WheelList {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// The wheels, in the order of their names.
    pub wheels: Vec<ShelfWheel>,
}

/// A wheel that a design may choose.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ShelfWheel {
    /// The name that a design calls it by.
    pub name: String,
    /// The code of its shape, such as `1A1`.
    pub shape: String,
    /// Its diameter, mm.
    pub diameter: f64,
    /// Its width, mm.
    pub width: f64,
    /// The radius of its working corner, mm.
    pub corner_radius: f64,
    /// Its drawing in one line, as an operator would dress it.
    pub dressing: String,
}

/// A wheel that grinds the tool.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MountedWheel {
    /// Its number in the program, from 1. The wheels of one pack share it.
    pub tool_number: usize,
    /// Its name.
    pub name: String,
    /// Its drawing in one line, as an operator would dress it.
    pub dressing: String,
    /// Its outline as `[h, radius]` in mm, where h runs along its axis.
    pub outline: Vec<[f64; 2]>,
}

impl ShelfWheel {
    pub(crate) fn of(wheel: &Wheel) -> Self {
        Self {
            name: wheel.name.clone(),
            shape: wheel.size.shape.code().into(),
            diameter: wheel.size.diameter,
            width: wheel.size.width,
            corner_radius: wheel.size.corner_radius,
            dressing: wheel.dressing(),
        }
    }
}
