//! The words that keys choose between, each beside what it means.

use crate::design::{LandForm, Material, Method};
use crate::machine::{Dialect, Kinematics, Turning};
use crate::modal::{Axis, Structure};
use crate::scan::Hand;

/// Down (climb) milling, or up (conventional) milling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Down,
    Up,
}

/// The strength is a round assumption.
pub const CARBIDE: Material = Material {
    modulus: 690.0,
    poisson: 0.24,
    density: 14_800.0,
    strength: Some(3000.0),
};

/// The strength is a round assumption.
pub const HIGH_SPEED_STEEL: Material = Material {
    modulus: 210.0,
    poisson: 0.29,
    density: 8100.0,
    strength: Some(2500.0),
};

pub const HANDS: [(&str, Hand); 2] = [("right", Hand::Right), ("left", Hand::Left)];

pub const DIRECTIONS: [(&str, Direction); 2] = [("down", Direction::Down), ("up", Direction::Up)];

pub const TOOL_MATERIALS: [(&str, Material); 2] = [("carbide", CARBIDE), ("hss", HIGH_SPEED_STEEL)];

pub const METHODS: [(&str, Method); 2] =
    [("5-axis", Method::FiveAxis), ("2-axis", Method::TwoAxis)];

pub const DIALECTS: [(&str, Dialect); 3] = [
    ("linuxcnc", Dialect::LinuxCnc),
    ("fanuc", Dialect::Fanuc),
    ("sinumerik", Dialect::Sinumerik),
];

pub const KINEMATICS: [(&str, Kinematics); 2] = [
    ("wheel-swivel", Kinematics::WheelSwivel),
    ("workhead-swivel", Kinematics::WorkheadSwivel),
];

pub const TURNINGS: [(&str, Turning); 2] =
    [("M3", Turning::Clockwise), ("M4", Turning::Anticlockwise)];

pub const WORK_OFFSETS: [(&str, u32); 6] = [
    ("G54", 54),
    ("G55", 55),
    ("G56", 56),
    ("G57", 57),
    ("G58", 58),
    ("G59", 59),
];

/// The letters that a control may give to a slide.
pub const SLIDE_LETTERS: [(&str, char); 6] = [
    ("X", 'X'),
    ("Y", 'Y'),
    ("Z", 'Z'),
    ("U", 'U'),
    ("V", 'V'),
    ("W", 'W'),
];

/// The letters that a control may give to an axis that turns.
pub const TURNING_LETTERS: [(&str, char); 3] = [("A", 'A'), ("B", 'B'), ("C", 'C')];

/// What may vibrate.
pub const BODIES: [(&str, Structure); 2] = [
    ("tool", Structure::Tool),
    ("workpiece", Structure::Workpiece),
];

/// The directions of a mode, in the cut's frame.
pub const AXES: [(&str, Axis); 2] = [("x", Axis::X), ("y", Axis::Y)];

/// The words alone, for the table of keys.
pub const fn names<T, const N: usize>(choices: &[(&'static str, T); N]) -> [&'static str; N] {
    let mut names = [""; N];
    // A constant function cannot use an iterator.
    let mut i = 0;
    while i < N {
        names[i] = choices[i].0;
        i += 1;
    }
    names
}

/// What a word means, in any case.
pub fn meaning<T: Copy>(word: &str, choices: &[(&str, T)]) -> Option<T> {
    let &(_, meaning) = choices
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    Some(meaning)
}

pub const LAND_FORMS: [(&str, LandForm); 2] =
    [("flat", LandForm::Flat), ("eccentric", LandForm::Eccentric)];
