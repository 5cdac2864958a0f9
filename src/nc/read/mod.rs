//! Runs NC text as the control would, and keeps what each block does to the wheel.
//!
//! `words` splits a line into words and comments, `codes` knows each dialect's G and M codes, and
//! `block` checks that the machine takes them together. `modes` holds what the G codes have set, and
//! so gives each word its meaning. `control` runs the blocks with its `spindle`, and writes what
//! happens into a `replay`.
//!
//! Trouble has three grades. A line that cannot be understood is an *error*, and ends the replay. A
//! thing that a control would do, and must not, is a *fault*. Anything doubtful is a *warning*.

mod block;
mod codes;
mod control;
mod modes;
mod replay;
mod spindle;
#[cfg(test)]
mod tests;
mod words;

pub use replay::{Fault, Move, Replay};

use self::control::Control;
use super::tooling::Tooling;
use super::workspace::Workspace;
use crate::error::{Error, Place, Result};
use crate::machine::Position;

/// How the grinder is set up for a program.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub space: Workspace<'a>,
    pub tooling: &'a Tooling,
    /// Where the program's work zero lies from the set-up sheet's, on each axis.
    pub origin: Position,
}

impl Replay {
    /// Runs a program. The error is the first line that cannot be run.
    pub fn of(text: &str, file: &str, setting: Setting) -> Result<Self> {
        let mut control = Control::new(setting);
        for (line, number) in text.lines().zip(1..) {
            control.run_line(line, number).map_err(|why| {
                let remedy =
                    "correct the line; docs/programs.md lists the codes that can be replayed";
                Error::input(why, remedy).at(Place::line(file, number, line))
            })?;
            if control.has_ended() {
                return Ok(control.into_replay());
            }
        }

        let message = "the program has no end, so it may be cut short";
        Err(Error::input(message, "end it with M30 or M2").at(Place::file(file)))
    }
}
