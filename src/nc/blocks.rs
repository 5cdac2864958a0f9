//! Cuts a curved path into the straight blocks that a control can run.
//!
//! Within a block every axis moves evenly, so the wheel strays from the path, most of all halfway.
//! Much of that is harmless, as a wheel that slips along its own rim grinds the same surface. What
//! counts is how far it then stands off the points that it should touch. That error goes with the
//! square of a block's length, so one measurement of each piece of the path says how many blocks it
//! needs. Their lengths change gradually along the path, and so the axes' speeds do too.

use crate::envelope::{Motion, Stroke, WheelPoint};
use crate::machine::{ALONG, Machine, Seat, between};
use crate::numeric::{V3, greatest, least, least_by, spaced, turned};
use crate::plan::Blank;
use crate::wheel::Outline;

/// The intervals of each element of the wheel whose contacts are held to the tolerance. A land
/// takes only a small part of a corner, so the points that lie just outside the bar count too.
const CONTACT_STEPS: usize = 24;

/// Those contacts count that are within this many radii of the bar, or of the nearest contact.
const NEAR_BAR: f64 = 0.1;

/// On a nose, contacts are sought within this many radii of its middle, in so many steps along the
/// rim. A gash's face is searched in as many circles, this many radii in from the rim.
const NOSE_REACH: f64 = 1.2;
const NOSE_STEPS: usize = 12;
const GASH_DEPTH: f64 = 0.4;

/// A block's error also tilts the surface, by four times the error over the block's length. This
/// bounds the error as a share of that length, which holds the angles to about 0.02°. It is what
/// decides on a small tool.
const ERROR_PER_LENGTH: f64 = 8e-5;

/// No block is made shorter for an error under this, in mm, which its words could not resolve.
const LEAST_ERROR: f64 = 4e-5;

/// A rake face asks for more. On a small tool the wheel's rim runs almost along the edge, and so
/// turns a slight ripple along the edge into a much greater tilt across it. The ends of those blocks
/// are moved to where their words round best, and they can then hold this error, in mm.
const LEAST_ERROR_ON_RAKE: f64 = 1e-5;

/// Nor is a block made shorter for this share of the step of a coarse control.
const LEAST_ERROR_IN_STEPS: f64 = 0.1;

/// Such an end is tried at this many places, within this share of a block to each side.
const ROUNDING_TRIALS: usize = 120;
const ROUNDING_PLAY: f64 = 0.08;

/// The contact that stands for the edge is a sample, whose normal may be this many radians off.
const NORMAL_DOUBT: f64 = 0.15;

/// A swivel about a distant pivot swings the wheel aside within a block. That may leave its contacts
/// on the surface and yet take another part of it into the tool, so it is held to this many tolerances.
const MOST_SWING: f64 = 20.0;

/// A roughing pass may use up this share of the stock that it leaves.
const SHARE_OF_STOCK: f64 = 0.4;

/// While any block is over the tolerance, their count grows by this factor, up to this many.
const GROWTH: f64 = 1.15;
const MOST_BLOCKS: usize = 2000;

/// One pass along a path, on one machine.
pub struct Division<'a> {
    pub motion: &'a Motion,
    pub wheel: &'a Outline,
    pub blank: &'a Blank,
    pub machine: &'a Machine,
    pub seat: Seat,
    /// The most that a finishing pass may leave the surface off, in mm.
    pub tolerance: f64,
    /// How far the pass is lifted from the finishing one, given halfway along it, in mm.
    pub stock: V3,
    /// Whether this pass leaves a finished rake face.
    pub finishes_rake: bool,
    pub left_cut: bool,
    pub surface: Surface,
}

/// What a path grinds, which says where on the wheel its contacts are.
#[derive(Clone, Copy, PartialEq)]
pub enum Surface {
    Side,
    /// The wheel's rim lies along a land of the nose.
    NoseLand,
    /// The wheel's flat face rolls along the edge of a ball.
    BallGash,
}

impl Division<'_> {
    /// The times at which the blocks start and end, from 0 to 1. It is `None` if the most blocks that
    /// there may be do not hold the tolerance.
    pub fn times(&self) -> Option<Vec<f64>> {
        let pieces = self.motion.chords().len();
        let knots = Vec::from_iter(spaced(0.0, 1.0, pieces));
        let mut needed = vec![0.0];
        for piece in knots.windows(2) {
            needed.push(needed[needed.len() - 1] + self.blocks_needed(piece[0], piece[1]));
        }

        let total = needed[pieces];
        // A block whose ends are moved may grow by the play at both.
        let most_needed = if self.finishes_rake {
            1.0 / (1.0 + 2.0 * ROUNDING_PLAY)
        } else {
            1.0
        };
        let mut count = (total / most_needed).ceil() as usize;
        while count <= MOST_BLOCKS {
            let times =
                Vec::from_iter(spaced(0.0, total, count).map(|blocks| time_after(&needed, blocks)));
            let holds = |ends: &[f64]| self.blocks_needed(ends[0], ends[1]) <= most_needed;
            if times.windows(2).all(holds) {
                return Some(if self.finishes_rake {
                    self.moved_to_round_well(&times)
                } else {
                    times
                });
            }
            count = (count as f64 * GROWTH).ceil() as usize;
        }
        None
    }

    /// The times, with each but the first and the last moved a little along the path, to where the
    /// rounding of the axis words leaves the edge least off. That costs nothing, as the path is the same.
    fn moved_to_round_well(&self, times: &[f64]) -> Vec<f64> {
        let mut moved = times.to_vec();
        for (end, near) in moved[1..].iter_mut().zip(times.windows(3)) {
            let play = ROUNDING_PLAY * (near[1] - near[0]).min(near[2] - near[1]);
            let station = self.motion.at(near[1]);
            let Some(edge) = self.contact_at_edge(near[1]) else {
                continue;
            };

            // The contact hardly moves on the wheel within the play, so it is carried along with it.
            let swing = V3::y().cross(&(edge.at - station.at));
            let error = |&t: &f64| {
                let exact = self.motion.at(t);
                let words = self
                    .machine
                    .rounded(self.machine.position(exact, self.seat));
                let rounded = self.machine.station(words, self.seat);
                let shift = rounded.at - exact.at + swing * (rounded.beta - exact.beta);
                shift.dot(&edge.normal).abs() + NORMAL_DOUBT * shift.xy().norm()
            };
            let trials = spaced(near[1] - play, near[1] + play, ROUNDING_TRIALS);
            *end = least_by(trials, error).unwrap_or(near[1]);
        }
        moved
    }

    /// The contact on the rake face that is nearest to the bar's side, before the bar's turn.
    fn contact_at_edge(&self, t: f64) -> Option<WheelPoint> {
        let hand = if self.left_cut { -1.0 } else { 1.0 };
        let on_rake_face =
            |contact: &WheelPoint| hand * contact.at.xy().perp(&contact.normal.xy()) > 0.0;
        let off_side = |contact: &WheelPoint| {
            (contact.at.xy().norm() - self.blank.radius_at(contact.at.z)).abs()
        };

        let edge = least_by(self.contacts(t).into_iter().filter(on_rake_face), off_side)?;
        Some(edge.turned(-self.motion.at(t).turn))
    }

    fn chord(&self, from: f64, to: f64) -> Stroke {
        Stroke {
            from: self.motion.at(from),
            to: self.motion.at(to),
        }
    }

    /// How many blocks the path needs between two times, as a fraction. A path that is straight
    /// still gets two in all, so that none is judged at its middle alone.
    fn blocks_needed(&self, from: f64, to: f64) -> f64 {
        let chord = self.chord(from, to);
        let [start, end] =
            [chord.from, chord.to].map(|station| self.machine.position(station, self.seat));
        let halfway = self.machine.station(between(start, end, 0.5), self.seat);
        let swing = (halfway.at - chord.at(0.5).at).norm();
        let halfway = halfway.in_tool_frame();

        let t = (from + to) / 2.0;
        let contacts = self.contacts(t);
        let off = |contact: &WheelPoint| {
            self.wheel
                .nearest(halfway.meridian_of(contact.at))
                .distance
                .abs()
        };
        let error = greatest(contacts.iter().map(off)).max(0.0);

        let length = chord.travel().z.abs();
        let least_error = if self.finishes_rake {
            LEAST_ERROR_ON_RAKE
        } else {
            LEAST_ERROR
        };
        let least_error = least_error.max(LEAST_ERROR_IN_STEPS * self.machine.excess_step(ALONG));
        let for_place = (error / self.tolerance).sqrt();
        // On a nose the rim spans the land, so an error shifts the land and does not tilt it.
        let for_tilt = match self.surface {
            Surface::Side => {
                (error / (ERROR_PER_LENGTH * length)).min((error / least_error).sqrt())
            }
            Surface::NoseLand | Surface::BallGash => 0.0,
        };
        let for_stock = (error / (SHARE_OF_STOCK * self.least_stock(&contacts, t))).sqrt();
        for_place
            .max(for_tilt)
            .min(for_stock)
            .max((swing / (MOST_SWING * self.tolerance)).sqrt())
            .max(2.0 * (to - from))
    }

    /// Where the wheel touches what it leaves, in or near the bar.
    pub fn contacts(&self, t: f64) -> Vec<WheelPoint> {
        if self.surface != Surface::Side {
            return self.contacts_on_nose(t);
        }

        let outside = |contact: &WheelPoint| {
            contact.at.xy().norm() / self.blank.radius_at(contact.at.z) - 1.0
        };
        let mut contacts = self.motion.moment(t).contacts(self.wheel, CONTACT_STEPS);
        let nearest = least(contacts.iter().map(outside)).max(0.0);
        contacts.retain(|contact| outside(contact) <= nearest + NEAR_BAR);
        contacts
    }

    fn contacts_on_nose(&self, t: f64) -> Vec<WheelPoint> {
        let moment = self.motion.moment(t);
        let radius = self.blank.side_start().y;
        let middle = V3::z() * (radius / 2.0);

        let mut contacts =
            moment.contacts_along_rim(self.wheel, middle, NOSE_REACH * radius, NOSE_STEPS);
        if self.surface == Surface::BallGash {
            contacts.extend(moment.contacts_on_face(self.wheel, GASH_DEPTH * radius, NOSE_STEPS));
        }

        // A roughing pass may miss the bar for a while, and must not cut a corner meanwhile.
        let [tip, _] = self.blank.z_range();
        let outside =
            |point: V3| (point.xy().norm() - self.blank.radius_at(point.z)).max(tip - point.z);
        let nearest = least(contacts.iter().map(|contact| outside(contact.at))).max(0.0);
        contacts.retain(|contact| outside(contact.at) <= nearest + NEAR_BAR * radius);
        contacts
    }

    /// The thinnest stock that the pass leaves on any of these points, in mm.
    fn least_stock(&self, contacts: &[WheelPoint], t: f64) -> f64 {
        let station = self.motion.at(t);
        let stock = turned(self.motion.carried(self.stock, station), station.turn);
        least(contacts.iter().map(|contact| -contact.normal.dot(&stock))).max(0.0)
    }
}

/// The time by which a path has needed so many blocks. `needed` is their running total, at even
/// steps of time from 0 to 1.
fn time_after(needed: &[f64], blocks: f64) -> f64 {
    let pieces = needed.len() - 1;
    let after = needed
        .partition_point(|&so_far| so_far < blocks)
        .clamp(1, pieces);
    let share = (blocks - needed[after - 1]) / (needed[after] - needed[after - 1]);
    (after as f64 - 1.0 + share) / pieces as f64
}
