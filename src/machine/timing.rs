//! How long a move takes.

use super::{AXIS_COUNT, Machine, Position};
use crate::numeric::greatest;

pub const SECONDS_PER_MINUTE: f64 = 60.0;

impl Machine {
    /// The least time for a move at full speed, in minutes: that of its slowest axis.
    pub fn rapid_minutes(&self, from: Position, to: Position) -> f64 {
        greatest((0..AXIS_COUNT).map(|axis| (to[axis] - from[axis]).abs() / self.axes[axis].speed))
    }

    /// The time of a move from rest to rest, if it would take `minutes` at its steady speed. An axis
    /// whose acceleration is not given reaches any speed at once.
    pub fn minutes_from_rest(&self, from: Position, to: Position, minutes: f64) -> f64 {
        // The axes keep in step, so the one with the most way for its acceleration sets the ramps.
        let way_over_acceleration = |axis: usize| {
            let acceleration = self.axes[axis].acceleration?;
            Some((to[axis] - from[axis]).abs() / acceleration)
        };
        let seconds_squared = greatest((0..AXIS_COUNT).filter_map(way_over_acceleration)).max(0.0);
        let minutes_squared = seconds_squared / SECONDS_PER_MINUTE.powi(2);

        let reaches_speed = minutes_squared < minutes * minutes;
        if reaches_speed {
            minutes + minutes_squared / minutes
        } else {
            2.0 * minutes_squared.sqrt()
        }
    }
}
