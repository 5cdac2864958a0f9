//! Between a machine's axis values and a wheel's station in the tool frame.

use std::f64::consts::PI;

use super::{
    ACROSS, ALONG, Kinematics, Machine, PivotDatum, Position, ROTARY, SWIVEL, Seat, UP, between,
};
use crate::envelope::{Station, Stroke};
use crate::numeric::{V2, V3, spaced, turned};

impl Machine {
    /// The machine with a bar in its chuck, whose finished tip stands out by `stickout` mm. That
    /// fixes where a workhead's pivot lies from work zero.
    pub fn holding(&self, stickout: f64) -> Self {
        let mut machine = self.clone();
        if self.pivot_datum == PivotDatum::Chuck {
            machine.pivot.x += stickout;
            machine.pivot_datum = PivotDatum::NoseOrTip;
        }
        machine
    }

    /// The axis values that put a wheel at a station.
    pub fn position(&self, station: Station, seat: Seat) -> Position {
        // Machine X, Y and Z are tool z, x and y.
        let wheel = V3::new(station.at.z, station.at.x, station.at.y);
        let pivot = self.pivot_from_datum();
        let offset = V3::x() * seat.offset;
        let swivel = station.beta - half_turn_of(seat);

        let slides = match self.kinematics {
            Kinematics::WheelSwivel => wheel - turned(offset - pivot, swivel) - pivot,
            Kinematics::WorkheadSwivel => turned(wheel - pivot, -swivel) + pivot - offset,
        };

        // To carry the wheel one way round the bar, the machine turns the bar the other way.
        let rotary = -station.turn.to_degrees();
        self.signed([slides.x, slides.y, slides.z, rotary, swivel.to_degrees()])
    }

    /// Where axis values put a wheel. This is the inverse of [`Self::position`].
    pub fn station(&self, position: Position, seat: Seat) -> Station {
        let reference = self.signed(position);
        let slides = V3::new(reference[ALONG], reference[ACROSS], reference[UP]);
        let swivel = reference[SWIVEL].to_radians();
        let pivot = self.pivot_from_datum();
        let offset = V3::x() * seat.offset;

        let wheel = match self.kinematics {
            Kinematics::WheelSwivel => slides + pivot + turned(offset - pivot, swivel),
            Kinematics::WorkheadSwivel => turned(slides + offset - pivot, swivel) + pivot,
        };
        Station {
            at: V3::new(wheel.y, wheel.z, wheel.x),
            beta: swivel + half_turn_of(seat),
            turn: -reference[ROTARY].to_radians(),
        }
    }

    /// The swivel's value, in degrees, for a wheel whose own axis stands at `beta` radians.
    pub fn swivel_for(&self, beta: f64, seat: Seat) -> f64 {
        (beta - half_turn_of(seat)).to_degrees() * self.axes[SWIVEL].sign
    }

    fn pivot_from_datum(&self) -> V3 {
        debug_assert!(self.pivot_datum == PivotDatum::NoseOrTip, "it holds no bar");
        self.pivot.push(0.0)
    }

    /// From the reference machine's values to this machine's, or back.
    fn signed(&self, position: Position) -> Position {
        std::array::from_fn(|axis| position[axis] * self.axes[axis].sign)
    }

    /// What a straight block does to the wheel, as strokes that keep within `tolerance` mm of it.
    ///
    /// One stroke is enough, unless the block swivels about a point off the wheel's reference
    /// point. That bends the wheel's path.
    pub fn strokes(&self, from: Position, to: Position, seat: Seat, tolerance: f64) -> Vec<Stroke> {
        // Each of n even chords strays from a curve by at most its second derivative over 8n².
        let bend = self.greatest_bend(from, to, seat);
        let count = (bend / (8.0 * tolerance)).sqrt().ceil().max(1.0) as usize;

        let stations: Vec<Station> = spaced(0.0, 1.0, count)
            .map(|share| self.station(between(from, to, share), seat))
            .collect();
        stations
            .windows(2)
            .map(|pair| Stroke {
                from: pair[0],
                to: pair[1],
            })
            .collect()
    }

    /// A bound, in mm, on the second derivative of the wheel's path by the share of the block.
    fn greatest_bend(&self, from: Position, to: Position, seat: Seat) -> f64 {
        let swivel = (to[SWIVEL] - from[SWIVEL]).to_radians().abs();
        let arm = self.pivot.norm() + seat.offset.abs();

        match self.kinematics {
            Kinematics::WheelSwivel => arm * swivel * swivel,
            Kinematics::WorkheadSwivel => {
                // Seen from the bar, the slides swivel too. They lengthen the arm, and their own
                // travel is turned as it goes.
                let start = V2::new(from[ALONG], from[ACROSS]);
                let end = V2::new(to[ALONG], to[ACROSS]);
                let longest_arm = arm + start.norm().max(end.norm());
                let travel = (end.x - start.x).hypot(end.y - start.y);
                (longest_arm * swivel + 2.0 * travel) * swivel
            }
        }
    }
}

/// The angle from the spindle's axis to the wheel's own, in radians.
fn half_turn_of(seat: Seat) -> f64 {
    if seat.flipped { PI } else { 0.0 }
}
