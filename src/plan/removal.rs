//! The volume that each operation removes.
//!
//! Points are spread evenly through a tube that holds the whole cut. The volume is the tube's,
//! times the share of the points that this operation is the first to grind away.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::Plan;
use super::blank::Blank;
use super::operation::{Kind, Operation};
use crate::envelope::Sweep;
use crate::numeric::{V3, greatest, lattice, least, polar};

/// The points for each operation. They give its volume to a few percent, and the time grows in
/// step with them.
const POINTS: usize = 1500;

/// A path round a nose cuts no higher than this many radii. Its wheel swivels so far that a proof of
/// its reach would take longer than all the rest.
const NOSE_REACH: f64 = 1.6;

/// An operation's sweep, and the part of the bar that it can reach.
struct Cut {
    sweep: Sweep,
    tube: Tube,
}

/// The space between two radii and two heights, in mm.
struct Tube {
    inner: f64,
    outer: f64,
    low: f64,
    high: f64,
}

impl Plan {
    /// The volume in mm³ that each operation takes from what those before it have left.
    pub fn removed(&self) -> Vec<f64> {
        let cuts: Vec<Cut> = self
            .operations
            .iter()
            .map(|operation| Cut {
                sweep: operation.sweep(),
                tube: Tube::round(operation, &self.blank),
            })
            .collect();

        (0..cuts.len())
            .into_par_iter()
            .map(|index| cuts[index].volume_after(&cuts[..index], &self.blank))
            .collect()
    }
}

impl Cut {
    fn volume_after(&self, earlier: &[Cut], blank: &Blank) -> f64 {
        // Each operation takes its own stretch of the sequence, so that like teeth do not all
        // share one error.
        let first = earlier.len() * POINTS;
        let mut earlier: Vec<&Cut> = earlier.iter().filter(|cut| cut.overlaps(self)).collect();
        let own_points = (first..first + POINTS)
            .map(|index| self.tube.point(lattice(index)))
            .filter(|&point| point.xy().norm() < blank.radius_at(point.z))
            .filter(|&point| self.removes(point))
            .filter(|&point| !any_removes(&mut earlier, point));

        self.tube
            .volume_of(own_points.count() as f64 / POINTS as f64)
    }

    /// Whether the two share any height.
    fn overlaps(&self, other: &Self) -> bool {
        self.tube.low <= other.tube.high && other.tube.low <= self.tube.high
    }

    fn removes(&self, point: V3) -> bool {
        (self.tube.low..=self.tube.high).contains(&point.z) && self.sweep.removes(point)
    }
}

/// Whether any cut removes a point. One that does is moved to the front, since it is likely to
/// remove the next point too.
fn any_removes(cuts: &mut [&Cut], point: V3) -> bool {
    let found = cuts.iter().position(|cut| cut.removes(point));
    if let Some(place) = found {
        cuts[..=place].rotate_right(1);
    }
    found.is_some()
}

impl Tube {
    /// A tube that holds an operation's cut. It has no length if the wheel misses the bar.
    fn round(operation: &Operation, blank: &Blank) -> Self {
        let [low, high] = if operation.rounds_nose() {
            [blank.z_range()[0], NOSE_REACH * blank.side_start().y]
        } else {
            let reached = blank.heights_reached(&operation.wheel.outline, &operation.motion);
            reached.unwrap_or([0.0, 0.0])
        };

        // A side operation cuts no deeper than its stock. Leaving out the rest of the bar lets
        // even a thin land catch enough points.
        let inner = match operation.role.kind() {
            Kind::Gash | Kind::End => 0.0,
            Kind::Relief if operation.role.is_on_tip() => 0.0,
            Kind::Flute | Kind::Relief | Kind::Serration => {
                (least(blank.radii_between(low, high)) - operation.depth).max(0.0)
            }
        };

        Self {
            inner,
            outer: greatest(blank.radii_between(low, high)),
            low,
            high,
        }
    }

    /// The area of the cross-section, divided by π.
    fn ring(&self) -> f64 {
        self.outer * self.outer - self.inner * self.inner
    }

    /// Carries a point of the unit cube into the tube, so that an even spread stays even.
    fn point(&self, unit: V3) -> V3 {
        let radius = (self.inner * self.inner + self.ring() * unit.x).sqrt();
        let z = self.low + unit.z * (self.high - self.low);
        polar(radius, TAU * unit.y, z)
    }

    /// The volume of a share of the tube.
    fn volume_of(&self, share: f64) -> f64 {
        share * TAU / 2.0 * self.ring() * (self.high - self.low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::tests::{assert_near, flat_across, plain_wheel, rod};

    /// The area that a chord, `height` from the centre, cuts off a circle of radius 5.
    fn segment(height: f64) -> f64 {
        25.0 * (height / 5.0).acos() - height * (25.0 - height * height).sqrt()
    }

    #[test]
    fn each_flat_removes_the_segment_that_the_earlier_ones_left() {
        let wheel = plain_wheel(4.0);
        let heights = [3.0, 3.0, 1.0, 7.0];
        let plan = Plan {
            blank: rod(),
            operations: heights.map(|y| flat_across(&wheel, 10.0, y)).into(),
            wheels: vec![wheel],
            end_teeth: Vec::new(),
            serrating: None,
            warnings: Vec::new(),
        };

        let removed = plan.removed();

        let first = 4.0 * segment(3.0);
        let deeper = 4.0 * segment(1.0) - first;
        assert_near(removed[0], first, 0.04 * first);
        assert_eq!(removed[1], 0.0, "the same pass again");
        assert_near(removed[2], deeper, 0.04 * deeper);
        assert_eq!(removed[3], 0.0, "a pass through the air");
    }
}
