//! A grinder as its file describes it, and its wheel packs.

use std::sync::Arc;

use serde::Serialize;

use super::setup::listed_outline;
use super::{Dialect, FORMAT, Kinematics};
use crate::machine::{Machine, ROLES};
use crate::nc::{self, Mount, Tooling, positive_way};
use crate::setup::Setup;
use crate::wheel::Wheel;

/// The chord error of a wheel's outline where no design uses it, mm.
const CHORD_ERROR: f64 = 1e-3;

/// What [`jobs::check_machine`](crate::jobs::check_machine()) reads in a machine's file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MachineCheck {
    /// See [`FORMAT`](super::FORMAT).
    pub format: u32,
    /// The machine's name.
    pub name: String,
    /// Which part of it swivels.
    pub kinematics: Kinematics,
    /// The language of its control.
    pub dialect: Dialect,
    /// Its axes, in the order of the reference machine's.
    pub axes: Vec<MachineAxis>,
    /// Its packs, without the spare arbors.
    pub packs: Vec<Pack>,
    /// What is unsafe in the file.
    pub warnings: Vec<String>,
}

/// One axis of a grinder.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MachineAxis {
    /// Its key in the machine's file, such as `x`.
    pub role: String,
    /// Its letter on the control.
    pub letter: char,
    /// What is seen to happen as its value rises.
    pub positive_way: String,
    /// Its least and greatest value, in mm or degrees. It is `None` if the axis starts again at 360°.
    pub travel: Option<[f64; 2]>,
    /// Whether the operator sets it.
    pub hand_set: bool,
}

/// The wheels on one arbor.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pack {
    /// The T word that mounts it.
    pub tool_number: usize,
    /// Every wheel, used or not.
    pub wheels: Vec<PackedWheel>,
    /// Each of those wheels' outlines as `[h, radius]` in mm, with h from the spindle's nose.
    pub outlines: Vec<Vec<[f64; 2]>>,
}

/// One wheel of a pack.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PackedWheel {
    /// Its name.
    pub name: String,
    /// From the spindle's nose to its nearer face, mm.
    pub offset: f64,
    /// Whether it has its face h = 0 outward.
    pub flipped: bool,
}

impl MachineCheck {
    pub(crate) fn of(machine: &Machine, tooling: &Tooling) -> Self {
        let axes = machine
            .axes
            .iter()
            .enumerate()
            .map(|(index, axis)| MachineAxis {
                role: ROLES[index].into(),
                letter: axis.letter,
                positive_way: positive_way(machine, index).into(),
                travel: (!machine.wraps(index)).then_some(axis.travel),
                hand_set: !machine.is_controlled(index),
            });
        let mut warnings = machine.warnings.clone();
        if !machine.has_arbors() {
            warnings.push("no arbor is checked, and a cup may face the spindle; give `[[packs]]` or `wheel_offset`".into());
        }
        if machine.housing.is_empty() {
            warnings.push("the spindle's housing is not checked; give `housing`".into());
        }
        let pack = |mounts| Pack::of(mounts, |wheel| wheel.outline.points(CHORD_ERROR));

        Self {
            format: FORMAT,
            name: machine.name.clone(),
            kinematics: Kinematics::of(machine.kinematics),
            dialect: Dialect::of(machine.dialect),
            axes: axes.collect(),
            packs: tooling.packs().map(pack).collect(),
            warnings,
        }
    }
}

impl Pack {
    /// The packs of a program's machine. There are none if its file gives no arbors.
    pub(crate) fn all(setup: &Setup, program: &nc::Program) -> Vec<Self> {
        if !program.machine.has_arbors() {
            return Vec::new();
        }
        let pack = |mounts| Self::of(mounts, |wheel| listed_outline(setup, wheel));
        program.tooling.packs().map(pack).collect()
    }

    fn of(mounts: &[Arc<Mount>], outline_of: impl Fn(&Wheel) -> Vec<[f64; 2]>) -> Self {
        let wheels = mounts.iter().map(|mount| PackedWheel {
            name: mount.wheel.name.clone(),
            offset: mount.nearer_face(),
            flipped: mount.seat.flipped,
        });
        let outlines = mounts.iter().map(|mount| {
            let mut points = outline_of(&mount.wheel);
            points
                .iter_mut()
                .for_each(|[h, _]| *h = mount.beyond_nose(*h));
            if mount.seat.flipped {
                points.reverse();
            }
            points
        });

        Self {
            tool_number: mounts[0].seat.tool_number,
            wheels: wheels.collect(),
            outlines: outlines.collect(),
        }
    }
}
