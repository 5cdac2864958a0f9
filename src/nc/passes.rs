//! An operation as roughing and finishing passes.
//!
//! A roughing pass is the plan's own motion, lifted out of the cut by the stock that it leaves.

use super::blocks::{Division, Surface};
use super::feeds::{LEAST_DEPTH, Pace};
use super::load::Cut;
use super::pass::{Leg, Pass};
use super::rounding::{Aim, Rounder, Touch};
use super::seating::swivel_turns;
use super::tooling::Mount;
use crate::design::{Cutter, Process};
use crate::envelope::{Motion, Station, Stroke};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::numeric::{V3, border, greatest, least_by, spaced};
use crate::plan::{Blank, Operation, Role};

/// An operation gets a finishing pass only if it is deeper than this many of them. Otherwise its
/// roughing pass would be the lighter of the two.
const LEAST_FINISH_DEPTHS: f64 = 2.0;
/// A wheel that is lifted by its own radius and this many of the bar's is taken to be clear.
const SURE_LIFT_RADII: f64 = 4.0;
/// The lift that clears the bar is found to this, in mm. Any excess is only a longer feed in air.
const LIFT_TOLERANCE: f64 = 0.05;

/// The blocks of a nose's primary land hold it to this share of its fall, and so its relief to a
/// fraction of a degree. They need not hold it closer than their words can, in mm.
const NOSE_ERROR_PER_FALL: f64 = 0.01;
const LEAST_NOSE_ERROR: f64 = 1e-4;

/// An even stroke's contacts are taken at the one of these steps along it where they are nearest the bar.
const CONTACT_TRIALS: usize = 8;

/// Even roughing passes, and then the plan's own motion. The `machine` holds the bar.
pub fn passes(
    operation: &Operation,
    mount: &Mount,
    cutter: &Cutter,
    blank: &Blank,
    machine: &Machine,
) -> Result<Vec<Pass>> {
    let process = &cutter.grinding.process;
    let planner = PassPlanner {
        operation,
        mount,
        cutter,
        process,
        blank,
        machine,
    };

    let finish_depth = if operation.depth > LEAST_FINISH_DEPTHS * process.finish_depth {
        process.finish_depth
    } else {
        0.0
    };
    let rough_stock = operation.depth - finish_depth;
    let rough_count = (rough_stock / process.depth_per_pass).ceil().max(1.0);
    let rough_depth = rough_stock / rough_count;

    let mut passes = Vec::new();
    for still_to_come in (0..rough_count as usize).rev() {
        let stock_left = finish_depth + still_to_come as f64 * rough_depth;
        passes.push(planner.pass(rough_depth, stock_left)?);
    }
    if finish_depth > 0.0 {
        passes.push(planner.pass(finish_depth, 0.0)?);
    }
    Ok(passes)
}

/// Lays out the passes of one operation.
struct PassPlanner<'a> {
    operation: &'a Operation,
    mount: &'a Mount,
    cutter: &'a Cutter,
    process: &'a Process,
    blank: &'a Blank,
    machine: &'a Machine,
}

impl PassPlanner<'_> {
    /// The pass that takes a depth and leaves some stock, both in mm.
    fn pass(&self, depth: f64, stock_left: f64) -> Result<Pass> {
        let motion = self
            .operation
            .motion
            .map(|station| self.lifted(station, stock_left));
        let depth = depth.max(LEAST_DEPTH);

        let mut legs = match motion.even() {
            Some(&stroke) => self.legs_of_stroke(self.started_in_air(stroke), depth, stock_left),
            None => self.legs_of_path(&motion, depth, stock_left)?,
        };

        // A wheel that cannot lift leaves the way that it came.
        let end = legs[legs.len() - 1].stroke.to;
        let exit = if self.machine.can_lift() {
            self.clear_above(end)
        } else {
            legs[0].stroke.from
        };
        legs.push(self.leg(
            Stroke {
                from: end,
                to: exit,
            },
            self.process.groove_feed(),
        ));

        // If no whole turn of the swivel fits, the pass is refused for its travel when it is routed.
        let strokes = Vec::from_iter(legs.iter().map(|leg| leg.stroke));
        let turns = swivel_turns(self.machine, self.mount.seat, &strokes).unwrap_or(0.0);
        Ok(Pass { legs }.map(|station| Station {
            beta: station.beta + turns,
            ..station
        }))
    }

    fn legs_of_stroke(&self, stroke: Stroke, depth: f64, stock_left: f64) -> Vec<Leg> {
        let cut = Cut {
            wheel: &self.operation.wheel.outline,
            blank: self.blank,
            stroke,
            lift: self.operation.lift,
            depth,
            whole_depth: self.operation.depth,
            clearance: self.machine.clearance,
        };
        let paces = self.process.paces(&cut, stock_left == 0.0);

        let mut stations = vec![stroke.from];
        stations.extend(paces.iter().map(|pace| stroke.at(pace.until)));

        if self.machine.resolution.is_some() {
            let touches = self.touches_of_stroke(stroke);
            let mut rounder = Rounder::new(self.machine, self.mount.seat);
            stations = stations
                .into_iter()
                .map(|own| rounder.next(self.aim(own, &touches, stock_left)))
                .collect();
        }

        let leg = |(ends, pace): (&[Station], &Pace)| {
            self.leg(
                Stroke {
                    from: ends[0],
                    to: ends[1],
                },
                pace.feed,
            )
        };
        stations.windows(2).zip(&paces).map(leg).collect()
    }

    fn legs_of_path(&self, motion: &Motion, depth: f64, stock_left: f64) -> Result<Vec<Leg>> {
        let division = self.division(motion, stock_left);
        let times = division.times().ok_or_else(|| self.no_blocks())?;

        let mut rounder = Rounder::new(self.machine, self.mount.seat);
        let station_at = |t: f64| {
            let station = motion.at(t);
            if self.machine.resolution.is_none() {
                return station;
            }
            let contacts = division.contacts(t);
            let touches = Vec::from_iter(contacts.iter().map(|own| Touch::of(own, station)));
            rounder.next(self.aim(station, &touches, stock_left))
        };
        let stations: Vec<Station> = times.into_iter().map(station_at).collect();

        let feed = self.process.feed_for(depth);
        let mut legs = self.plunge(stations[0], depth);
        legs.extend(stations.windows(2).map(|ends| {
            self.block(
                Stroke {
                    from: ends[0],
                    to: ends[1],
                },
                feed,
            )
        }));
        Ok(legs)
    }

    fn aim<'t>(&self, station: Station, touches: &'t [Touch], stock_left: f64) -> Aim<'t> {
        let lift = self.operation.motion.carried(self.operation.lift, station);
        Aim {
            station,
            touches,
            stock: (stock_left > 0.0).then_some(lift * stock_left),
        }
    }

    /// The wheel touches the surface of a screw or a slide at the same points all the way.
    fn touches_of_stroke(&self, stroke: Stroke) -> Vec<Touch> {
        let motion = Motion::from(stroke);
        let division = self.division(&motion, 0.0);
        let [tip, _] = self.blank.z_range();
        let outside = |at: V3| (at.xy().norm() - self.blank.radius_at(at.z)).max(tip - at.z);

        let trials = spaced(0.0, 1.0, CONTACT_TRIALS).map(|t| (t, division.contacts(t)));
        let nearest = least_by(trials, |(_, contacts)| {
            greatest(contacts.iter().map(|own| outside(own.at)))
        });
        let (t, contacts) = nearest.unwrap_or_default();
        contacts
            .iter()
            .map(|own| Touch::of(own, stroke.at(t)))
            .collect()
    }

    /// One block of a path. Round a nose the wheel swings about the tip, and the feed is counted there.
    fn block(&self, stroke: Stroke, feed: f64) -> Leg {
        let mut leg = self.leg(stroke, feed);
        if self.operation.rounds_nose() {
            let radius = self.cutter.teeth.radius;
            leg.minutes = greatest([0.0, radius].map(|z| stroke.length_near(z, radius))) / feed;
        }
        Leg {
            blends: true,
            ..leg
        }
    }

    /// The feed is in mm a minute at the tool's radius. A path's radius is that at its own height.
    fn leg(&self, stroke: Stroke, feed: f64) -> Leg {
        let z = stroke.at(0.5).at.z.clamp(0.0, self.cutter.flute_length);
        let minutes = stroke.length_at(self.cutter.teeth.side().radius_at(z)) / feed;
        Leg {
            stroke,
            minutes,
            blends: false,
        }
    }

    /// The plan's stroke starts clear of the bar, but a lifted one may need a longer run-in.
    fn started_in_air(&self, stroke: Stroke) -> Stroke {
        if self.is_clear(stroke.from) {
            return stroke;
        }
        self.blank.entered(
            &self.operation.wheel.outline,
            stroke,
            self.machine.clearance,
        )
    }

    /// The way down to the start of a path: quickly to where the pass before it ran, and then through
    /// this pass's own depth. There the rim cuts along a whole chord, so it goes slowly.
    fn plunge(&self, start: Station, depth: f64) -> Vec<Leg> {
        let clear = self.clear_above(start);
        let height = (clear.at - start.at).norm();
        let last_level = self.lifted(start, depth.min(height));
        let chord = (2.0 * self.operation.wheel.outline.radius * depth).sqrt();
        vec![
            self.leg(
                Stroke {
                    from: clear,
                    to: last_level,
                },
                self.process.groove_feed(),
            ),
            self.leg(
                Stroke {
                    from: last_level,
                    to: start,
                },
                self.process.feed_for(chord),
            ),
        ]
    }

    fn division<'m>(&'m self, motion: &'m Motion, stock_left: f64) -> Division<'m> {
        let surface = match self.operation.role {
            _ if !self.operation.rounds_nose() => Surface::Side,
            Role::Gash => Surface::BallGash,
            _ => Surface::NoseLand,
        };
        let tolerance = match self.operation.role {
            Role::NosePrimary => {
                let for_land = NOSE_ERROR_PER_FALL * self.cutter.least_land_fall();
                self.process
                    .path_tolerance
                    .min(for_land.max(LEAST_NOSE_ERROR))
            }
            _ => self.process.path_tolerance,
        };

        Division {
            surface,
            motion,
            wheel: &self.operation.wheel.outline,
            blank: self.blank,
            machine: self.machine,
            seat: self.mount.seat,
            tolerance,
            stock: self.operation.lift * stock_left,
            finishes_rake: self.operation.role == Role::Flute && stock_left == 0.0,
            left_cut: self.cutter.teeth.left_cut,
        }
    }

    fn no_blocks(&self) -> Error {
        let name = self.operation.name();
        Error::refused(
            format!("{name}: its path cannot be cut into blocks that hold it"),
            "raise `path_tolerance`, or name another wheel for it",
        )
    }

    /// The nearest station along the lift that is clear of the bar.
    fn clear_above(&self, station: Station) -> Station {
        if self.is_clear(station) {
            return station;
        }
        let wheel_radius = self.operation.wheel.outline.radius;
        let sure_lift = wheel_radius + SURE_LIFT_RADII * self.blank.greatest_radius();
        let lift = border(sure_lift, 0.0, LIFT_TOLERANCE, |lift| {
            self.is_clear(self.lifted(station, lift))
        });
        self.lifted(station, lift)
    }

    fn lifted(&self, station: Station, by: f64) -> Station {
        station.shifted(self.operation.motion.carried(self.operation.lift, station) * by)
    }

    fn is_clear(&self, station: Station) -> bool {
        let standing = Stroke::standing(station);
        self.blank.gap(&self.operation.wheel.outline, standing) > self.machine.clearance
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::envelope::Sweep;
    use crate::nc::Tooling;
    use crate::numeric::least;
    use crate::plan::Plan;
    use crate::{Design, Options};

    /// The least distance from a pass's blocks to the surface that the operation should leave.
    fn least_stock(pass: &Pass, operation: &Operation, plan: &Plan) -> f64 {
        let wheel = Arc::new(operation.wheel.outline.clone());
        let sweeps: Vec<Sweep> = pass
            .legs
            .iter()
            .map(|leg| Sweep::new(wheel.clone(), leg.stroke))
            .collect();
        let finish = Sweep::new(wheel.clone(), operation.motion.clone());

        let surface = spaced(0.013, 0.987, 37)
            .flat_map(|t| operation.motion.moment(t).contacts(&wheel, 40))
            .map(|contact| contact.at)
            .filter(|p| p.z > 0.0 && p.xy().norm() < plan.blank.radius_at(p.z))
            .filter(|&p| finish.distance(p, 1.0) > -1e-9);
        least(surface.map(|p| least(sweeps.iter().map(|sweep| sweep.distance(p, 1.0)))))
    }

    #[test]
    fn roughing_leaves_stock_on_a_path_and_finishing_holds_the_tolerance() {
        let design = Design::read("designs/taper-6mm.toml").unwrap();
        let planned = design.planned(&Options::default()).unwrap();
        let (cutter, plan) = (&planned.cutter, &planned.plan);

        let machine = &cutter.grinding.machine;
        let tooling = Tooling::new(machine, &plan.wheels).unwrap();

        let on_paths = plan
            .operations
            .iter()
            .filter(|own| own.tooth == 0 && own.motion.even().is_none());
        let mut roughing_passes = 0;
        for operation in on_paths {
            let mount = tooling
                .mounts
                .iter()
                .find(|own| own.wheel.same_as(&operation.wheel));
            let mut passes =
                passes(operation, mount.unwrap(), cutter, &plan.blank, machine).unwrap();
            let finish = least_stock(&passes.pop().unwrap(), operation, plan);
            assert!(
                finish.abs() <= cutter.grinding.process.path_tolerance,
                "{finish}"
            );

            for pass in &passes {
                let stock = least_stock(pass, operation, plan);
                assert!(stock > 0.0, "{}: {stock}", operation.name());
                roughing_passes += 1;
            }
        }
        assert!(roughing_passes > 2);
    }
}
