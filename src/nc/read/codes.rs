//! The G and M codes that can be replayed, and what each means on a machine.

use crate::machine::{Dialect, Machine, Turning};

/// G0 or G1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Rapid,
    Feed,
}

/// A G code. Each variant is a modal group, of which a block may have only one code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GCode {
    /// `None` is G80, after which no axis may move.
    Motion(Option<Motion>),
    Dwell,
    Units {
        inch: bool,
    },
    Distance {
        incremental: bool,
    },
    FeedMode {
        inverse_time: bool,
    },
    Path(PathMode),
    // These leave a straight move as it is.
    Plane,
    NoRadiusCompensation,
    NoLengthCompensation,
    WorkOffset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathMode {
    /// Exact path or exact stop.
    Exact,
    Blending {
        takes_tolerance: bool,
    },
}

/// An M code. Each variant is a group, of which a block may have only one code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MCode {
    Stop(Stop),
    /// `None` stops the spindle.
    Spindle(Option<Turning>),
    WheelChange,
    Coolant {
        on: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    ForOperator,
    /// It may be switched off, so it counts for nothing.
    Optional,
    End,
}

impl GCode {
    /// `Err` says that it cannot be replayed.
    pub fn of(number: f64, machine: &Machine) -> Result<Self, String> {
        let linuxcnc = machine.dialect == Dialect::LinuxCnc;
        let sinumerik = machine.dialect == Dialect::Sinumerik;
        let work_offset = machine.shop.work_offset;

        Ok(match number {
            0.0 => Self::Motion(Some(Motion::Rapid)),
            1.0 => Self::Motion(Some(Motion::Feed)),
            80.0 if !sinumerik => Self::Motion(None),
            4.0 => Self::Dwell,

            20.0 | 21.0 if !sinumerik => Self::Units {
                inch: number == 20.0,
            },
            70.0 | 700.0 if sinumerik => Self::Units { inch: true },
            71.0 | 710.0 if sinumerik => Self::Units { inch: false },
            90.0 | 91.0 => Self::Distance {
                incremental: number == 91.0,
            },
            93.0 | 94.0 => Self::FeedMode {
                inverse_time: number == 93.0,
            },

            60.0 if sinumerik => Self::Path(PathMode::Exact),
            61.0 if !sinumerik => Self::Path(PathMode::Exact),
            61.1 if linuxcnc => Self::Path(PathMode::Exact),
            64.0 => Self::Path(PathMode::Blending {
                takes_tolerance: linuxcnc,
            }),
            642.0 if sinumerik => Self::Path(PathMode::Blending {
                takes_tolerance: true,
            }),

            17.0 | 18.0 | 19.0 => Self::Plane,
            40.0 => Self::NoRadiusCompensation,
            49.0 if !sinumerik => Self::NoLengthCompensation,
            _ if number == f64::from(work_offset) => Self::WorkOffset,
            54.0 | 55.0 | 56.0 | 57.0 | 58.0 | 59.0 => {
                return Err(format!(
                    "G{number} is not this machine's work offset, G{work_offset}"
                ));
            }
            _ => return Err(format!("G{number} is not a code that can be replayed")),
        })
    }
}

impl MCode {
    /// `Err` says that it cannot be replayed.
    pub fn of(number: f64, machine: &Machine) -> Result<Self, String> {
        let is_among = |codes: &[u32]| codes.iter().any(|&code| f64::from(code) == number);
        Ok(match number {
            0.0 => Self::Stop(Stop::ForOperator),
            1.0 => Self::Stop(Stop::Optional),
            2.0 | 30.0 => Self::Stop(Stop::End),
            3.0 => Self::Spindle(Some(Turning::Clockwise)),
            4.0 => Self::Spindle(Some(Turning::Anticlockwise)),
            5.0 => Self::Spindle(None),
            6.0 => Self::WheelChange,
            _ if is_among(&machine.shop.coolant_on) => Self::Coolant { on: true },
            _ if is_among(&machine.shop.coolant_off) => Self::Coolant { on: false },
            7.0 | 8.0 => Self::Coolant { on: true },
            9.0 => Self::Coolant { on: false },
            _ => return Err(format!("M{number} is not a code that can be replayed")),
        })
    }
}
