//! A touch probe on the replayed tool.
//!
//! The probe is a point. It is in the air while it is inside some wheel's sweep, and it touches
//! metal where it leaves the last of them. It does not see the bar's own surface, so it can run
//! round the full radius to find the edges.
//!
//! Points are given in the right-cut frame, so that one set of measurements serves both hands.

use super::feed::feeds;
use crate::design::Cutter;
use crate::envelope::SweepIndex;
use crate::ground::index_over;
use crate::nc::Move;
use crate::numeric::{Reading, V3, least, root_between, spaced};
use crate::plan::{Blank, Kind};

/// A probe's depth in the metal is exact up to this share of the radius. It only has to guide the
/// search for a touch, and a higher ceiling makes every sweep slower to ask.
const PROBE_CEILING: f64 = 0.02;

/// A touch is found to this share of the radius. Normals come from touches that are only
/// [`NORMAL_SPREAD`] apart, so it must be far smaller than that.
const TOUCH_TOLERANCE: f64 = 1e-10;

/// The form is first measured up to this ceiling, which is quick, and is just above its tolerance.
/// Only a point that reaches it is measured again, up to [`FORM_CEILING_MM`].
const QUICK_FORM_CEILING_MM: f64 = 0.003;
const FORM_CEILING_MM: f64 = 0.1;

/// The steps in which a straight probe looks for metal. It may step over a wall thinner than one.
const STRAIGHT_STEPS: usize = 24;

/// A normal comes from four touches at this share of the radius round a first one. They must be
/// close enough to land on the same face.
const NORMAL_SPREAD: f64 = 1e-4;

/// Those touches are looked for within this many spreads before and after the first. That finds a
/// face that the probe meets at little more than a degree.
const NORMAL_WINDOW: f64 = 50.0;

/// The bar, and the moves of a program that cut it.
pub struct Workpiece<'a> {
    pub cutter: &'a Cutter,
    pub blank: &'a Blank,
    /// One for each of [`Kind::ALL`].
    families: Vec<Family>,
}

/// The feed moves of one kind.
struct Family {
    kind: Kind,
    index: SweepIndex,
    /// The pass that each of the index's sweeps belongs to.
    passes: Vec<usize>,
}

/// A probe that sees the workpiece as only some of the moves leave it.
pub struct Gauge<'a> {
    /// The tool's radius where the gauge is used, in mm.
    pub radius: f64,
    families: Vec<&'a Family>,
    blank: &'a Blank,
    /// −1 for a left-hand cut, whose tool frame is the right-cut frame mirrored in y; otherwise 1.
    y_sign: f64,
}

impl<'a> Workpiece<'a> {
    pub fn new(moves: &[Move], cutter: &'a Cutter, blank: &'a Blank) -> Self {
        let feeds = feeds(moves, cutter, blank);
        let family = |kind: Kind| {
            let own = || feeds.iter().filter(move |feed| feed.kind == kind);
            Family {
                kind,
                index: index_over(blank, own().map(|feed| feed.sweep.clone()).collect()),
                passes: own().map(|feed| feed.pass).collect(),
            }
        };
        Self {
            cutter,
            blank,
            families: Kind::ALL.map(family).into(),
        }
    }

    /// A gauge that sees some kinds of operation, for use near a height.
    pub fn gauge(&self, kinds: &[Kind], z: f64) -> Gauge<'_> {
        let is_seen = |family: &&Family| kinds.contains(&family.kind) && !family.passes.is_empty();
        let teeth = &self.cutter.teeth;
        Gauge {
            radius: teeth.side().radius_at(z),
            families: self.families.iter().filter(is_seen).collect(),
            blank: self.blank,
            y_sign: if teeth.left_cut { -1.0 } else { 1.0 },
        }
    }
}

impl Gauge<'_> {
    fn in_tool_frame(&self, point: V3) -> V3 {
        V3::new(point.x, self.y_sign * point.y, point.z)
    }

    /// The distance from a point of the tool frame to the nearest sweep. It is negative inside a
    /// sweep, and is exact within `limit` either way.
    fn distance_to_sweeps(&self, point: V3, limit: f64) -> f64 {
        let mut nearest = limit;
        for family in &self.families {
            if nearest >= -limit {
                nearest = nearest.min(family.index.distance(point, -limit, nearest.max(0.0)));
            }
        }
        nearest
    }

    /// How far a point lies under the ground surfaces, in mm. It is negative in the air.
    pub fn depth(&self, point: V3) -> f64 {
        self.distance_to_sweeps(self.in_tool_frame(point), PROBE_CEILING * self.radius)
    }

    /// Whether a point has been ground away.
    pub fn in_air(&self, point: V3) -> bool {
        let point = self.in_tool_frame(point);
        self.families
            .iter()
            .any(|family| family.index.removes(point))
    }

    /// How far a point of the *tool* frame lies under any surface, the bar's own included, up to
    /// [`FORM_CEILING_MM`].
    pub fn depth_in_tool(&self, point: V3) -> f64 {
        let [tip, end] = self.blank.z_range();
        let under_side = self.blank.radius_at(point.z) - point.xy().norm();
        let in_bar = least([under_side, point.z - tip, end - point.z]);

        let quick = self.distance_to_sweeps(point, QUICK_FORM_CEILING_MM);
        if quick.abs() < QUICK_FORM_CEILING_MM || (quick > 0.0 && in_bar < QUICK_FORM_CEILING_MM) {
            return in_bar.min(quick);
        }
        in_bar.min(self.distance_to_sweeps(point, FORM_CEILING_MM))
    }

    /// The distance from `to` to the groove that holds `within`. The groove is all that is swept by
    /// the passes that grind that point away.
    pub fn distance_to_groove(&self, within: V3, to: V3) -> f64 {
        let within = self.in_tool_frame(within);
        let to = self.in_tool_frame(to);

        let mut nearest = 2.0 * self.radius;
        for Family { index, passes, .. } in &self.families {
            let sweeps = index.sweeps();
            let nearby = index.near(within, 0.0);
            let cutting = nearby
                .bounds()
                .filter(|bound| sweeps[bound.sweep].removes(within));
            let cutting: Vec<usize> = cutting.map(|bound| passes[bound.sweep]).collect();

            // Finishing passes come last and lie nearest, which lets the others be ruled out quickly.
            for (sweep, _) in sweeps
                .iter()
                .zip(passes)
                .rev()
                .filter(|(_, pass)| cutting.contains(pass))
            {
                nearest = nearest.min(sweep.distance(to, nearest.max(0.0)));
            }
        }
        nearest
    }

    /// The unit normal into the metal of that groove, where it is nearest to `from`.
    pub fn normal_of_groove(&self, within: V3, from: V3) -> Option<V3> {
        let rise = |axis: usize, _| {
            let step = V3::ith(axis, NORMAL_SPREAD * self.radius);
            self.distance_to_groove(within, from + step)
                - self.distance_to_groove(within, from - step)
        };
        V3::from_fn(rise).try_normalize(0.0)
    }

    /// The parameter at which a path first meets metal, looked for in `steps` between two values.
    /// `None` if it does not start in the air, or never leaves it.
    pub fn touch(
        &self,
        [from, to]: [f64; 2],
        steps: usize,
        path: impl Fn(f64) -> V3,
    ) -> Option<f64> {
        let depth_at = |parameter| self.depth(path(parameter));
        let mut last_in_air = Reading {
            x: from,
            value: depth_at(from),
        };
        if last_in_air.value >= 0.0 {
            return None;
        }

        for parameter in spaced(from, to, steps).skip(1) {
            let next = Reading {
                x: parameter,
                value: depth_at(parameter),
            };
            if next.value >= 0.0 {
                let tolerance = TOUCH_TOLERANCE * self.radius;
                return root_between(last_in_air, next, tolerance, depth_at);
            }
            last_in_air = next;
        }
        None
    }

    /// The unit normal into the metal, where a probe that moves by `travel` from `from` touches.
    /// The travel must not lie along x.
    pub fn normal(&self, from: V3, travel: V3) -> Option<V3> {
        let first = self.touch([0.0, 1.0], STRAIGHT_STEPS, |share| from + travel * share)?;

        let spread = NORMAL_SPREAD * self.radius;
        let window = NORMAL_WINDOW * spread / travel.norm();
        let touch_from = |start: V3| {
            let range = [first - window, first + window];
            let share = self.touch(range, 1, |share| start + travel * share)?;
            Some(start + travel * share)
        };

        // Two chords of the surface, which cross at the first touch.
        let along = travel.normalize();
        let across = along.cross(&V3::x()).normalize();
        let [one, other] = [across, along.cross(&across)].map(|aside| {
            Some(touch_from(from + aside * spread)? - touch_from(from - aside * spread)?)
        });
        one?.cross(&other?).try_normalize(0.0)
    }
}
