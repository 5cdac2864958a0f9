//! Chooses the axis words that best hold a finished surface, on a control of coarse resolution.
//!
//! The nearest word on each axis is not the nearest pose: the errors of the axes add up, and half a
//! step of the swivel moves a wheel on a long arbor by more than a step of a slide. So the words to
//! each side are tried, and those are kept that leave the wheel's contacts least off the surface.
//!
//! A roughing pass is lifted almost along the rake face, and may leave less than a step on it. Its
//! words are those that keep it farthest from the finished surface.

use crate::envelope::{Station, WheelPoint};
use crate::machine::{ACROSS, ALONG, AXIS_COUNT, Machine, Position, ROTARY, SWIVEL, Seat, UP};
use crate::numeric::{V3, greatest, least_by, turned};

/// A step of the rotary axis moves a small tool's surface far less than a slide's does, so it is
/// tried this many steps to each side. That is a small part of the tolerance on pitch.
const ROTARY_STEPS: i32 = 3;

/// An axis that moves by less than this share of a step stands still, but for rounding.
const STILL: f64 = 1e-3;

/// A point at which a wheel touches the surface that it leaves, before the bar's turn.
#[derive(Clone, Copy)]
pub struct Touch {
    /// From the wheel's reference point.
    arm: V3,
    normal: V3,
}

impl Touch {
    /// For a contact in the tool frame, of a wheel at this station.
    pub fn of(contact: &WheelPoint, station: Station) -> Self {
        Self {
            arm: turned(contact.at, -station.turn) - station.at,
            normal: turned(contact.normal, -station.turn),
        }
    }
}

/// A station that is to be rounded.
#[derive(Clone, Copy)]
pub struct Aim<'a> {
    pub station: Station,
    pub touches: &'a [Touch],
    /// How far it is lifted from the finishing pass, before the turn. It is `None` on that pass.
    pub stock: Option<V3>,
}

/// Rounds the stations of one pass, in their order.
pub struct Rounder<'a> {
    machine: &'a Machine,
    seat: Seat,

    last: Option<Rounded>,
}

#[derive(Clone, Copy)]
struct Rounded {
    exact: Position,
    words: Position,
}

impl<'a> Rounder<'a> {
    pub fn new(machine: &'a Machine, seat: Seat) -> Self {
        Self {
            machine,
            seat,
            last: None,
        }
    }

    /// The station that the best words give.
    pub fn next(&mut self, aim: Aim) -> Station {
        let exact = self.machine.position(aim.station, self.seat);
        let error = |words: &Position| self.error(aim, *words);
        let words = least_by(self.candidates(aim, exact), error)
            .unwrap_or_else(|| self.machine.rounded(exact));

        self.last = Some(Rounded { exact, words });
        self.machine.station(words, self.seat)
    }

    fn candidates(&self, aim: Aim, exact: Position) -> Vec<Position> {
        let Aim {
            station,
            touches,
            stock,
        } = aim;
        let is_roughing = stock.is_some();
        if touches.is_empty() {
            return Vec::new();
        }
        let middle = touches.iter().map(|touch| touch.arm).sum::<V3>() / touches.len() as f64;

        let mut candidates = Vec::new();
        for swivel in self.words_near(SWIVEL, exact[SWIVEL], exact, is_roughing) {
            // The slides make up for the swivel's rounding, so that the contacts stay where they are.
            let swing = (swivel - exact[SWIVEL]).to_radians() * self.machine.axes[SWIVEL].sign;
            let swung = Station {
                beta: station.beta + swing,
                ..station.shifted(-swing * V3::y().cross(&middle))
            };
            let centre = self.machine.position(swung, self.seat);

            let mut choices = vec![[swivel; AXIS_COUNT]];
            for axis in [ALONG, ACROSS, UP, ROTARY] {
                let words = self.words_near(axis, centre[axis], exact, is_roughing);
                let with_word = |mut choice: Position, word: f64| {
                    choice[axis] = word;
                    choice
                };
                choices = choices
                    .into_iter()
                    .flat_map(|choice| words.iter().map(move |&word| with_word(choice, word)))
                    .collect();
            }
            candidates.extend(choices);
        }
        candidates
    }

    /// The words of one axis that are near a value. None takes the axis against its way, or moves one
    /// that should stand still.
    fn words_near(&self, axis: usize, value: f64, exact: Position, is_roughing: bool) -> Vec<f64> {
        let machine = self.machine;
        // The roughing passes share the setting that the operator makes.
        if !machine.is_controlled(axis) {
            return vec![machine.rounded_value(axis, exact[axis])];
        }

        let step = machine.step(axis);
        let offsets = match axis {
            ROTARY | SWIVEL if is_roughing => vec![0.0],
            _ if is_roughing => vec![-1.5, -0.5, 0.5, 1.5],
            ROTARY => (-ROTARY_STEPS..=ROTARY_STEPS).map(f64::from).collect(),
            _ => vec![-0.5, 0.5],
        };
        let word = |steps: f64| {
            self.onward(
                axis,
                machine.rounded_value(axis, value + steps * step),
                exact,
            )
        };

        let mut words: Vec<f64> = offsets.into_iter().map(word).collect();
        words.dedup();
        words
    }

    /// The word, or else the last one if the axis should not move that way.
    fn onward(&self, axis: usize, word: f64, exact: Position) -> f64 {
        let Some(last) = self.last else {
            return word;
        };
        let way = exact[axis] - last.exact[axis];
        let is_still = way.abs() < STILL * self.machine.step(axis);
        if is_still || (word - last.words[axis]) * way < 0.0 {
            last.words[axis]
        } else {
            word
        }
    }

    /// The farthest that these words leave the wheel off the surface, in mm. For a roughing pass it is
    /// the deepest that they take it into the finished tool, which should be negative.
    fn error(&self, aim: Aim, words: Position) -> f64 {
        let exact = aim.station;
        let rounded = self.machine.station(words, self.seat);
        let (swing, turn) = (rounded.beta - exact.beta, rounded.turn - exact.turn);
        greatest(aim.touches.iter().map(|touch| {
            let shift = rounded.at - exact.at
                + swing * V3::y().cross(&touch.arm)
                + turn * V3::z().cross(&(exact.at + touch.arm));
            match aim.stock {
                None => shift.dot(&touch.normal).abs(),
                Some(stock) => (shift + stock).dot(&touch.normal),
            }
        }))
    }
}
