//! Whether a point is in the tool, and which patches of surface pass by it.
//!
//! A point is in the tool if it is inside the blank and outside every sweep. So its depth in the
//! tool is the least of its signed distances to them. The blank is treated as a wheel that stands
//! still on the tool's axis, with inside and outside exchanged.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use super::patch::{Half, Patch, Source};
use crate::envelope::{Foot, Phase, Pose, Station, Sweep, SweepIndex};
use crate::error::{Error, Result};
use crate::numeric::{V2, V3, least, polar};
use crate::plan::{Blank, Plan};
use crate::wheel::{Element, Knot, Outline};

/// Joints of the blank's outline are kept at least this far apart, in mm. Closer ones would leave a
/// sliver of a face between them.
const LEAST_JOINT_SPACING: f64 = 1e-3;

/// An element of the blank whose far end is within this of a height, in mm, ends there. It exceeds
/// [`LEAST_JOINT_SPACING`], because an existing joint may stand in for one at that height.
const ENDS_AT_JOINT: f64 = 2e-3;

/// An element whose line or circle is farther than this from a point's closest approach, in mm,
/// leaves no patch there. This only saves time, and must be well above any corner size.
const FAR_FROM_ELEMENT: f64 = 0.01;

/// Two feet on one patch are on the same sheet if their times, as shares of the stroke, differ by
/// less than this. Both are settled, so they then differ only by the error of that search.
const SAME_TIME: f64 = 1e-6;

/// The least half-width of an index's cubes, as a share of the radius. Smaller cubes hold fewer
/// sweeps, but more of them must be made.
const FINEST_CUBE: f64 = 0.06;

/// Up to this many sweeps, as on any smooth tool, are kept as a plain list. Each of those runs the
/// length of the flutes or crosses the end, so an index would rule out too few to pay for itself.
const FEW_SWEEPS: usize = 80;

/// The blank less what the wheels sweep.
#[derive(Clone, Debug)]
pub struct Body {
    pub blank: Blank,
    /// What the wheels sweep. It is shared, so that a copy of the body keeps what it has learnt.
    pub index: Arc<SweepIndex>,
    /// The cutting radius at the tip. See also [`Self::size_at`].
    pub radius: f64,
    /// The height at which the blank has that radius, after any rough nose.
    side_from: f64,
    /// The blank as a standing body of revolution, with a joint at `halved_from`.
    bar: Sweep,
    /// Past this height the blank's faces may run right round, so each is made in two halves.
    halved_from: f64,
    /// The normal of the plane that parts those halves.
    seam_normal: V3,
}

impl Body {
    /// The seam's angle about the axis, in radians, unless another is chosen. It is no simple
    /// fraction of a turn, so that it is unlikely to meet a corner of a symmetrical tool.
    pub const USUAL_SEAM: f64 = 0.3;

    /// The tracer lists the sweeps within this share of the radius. It bounds a stride where the
    /// sweeps are many, and a longer reach makes the lists longer.
    pub(super) const INDEXED_REACH: f64 = 0.05;

    /// The blank's round faces are halved from the height `halved_from` onward. Below that height,
    /// the sweeps must interrupt them.
    pub fn new(blank: Blank, sweeps: Vec<Sweep>, halved_from: f64) -> Result<Self> {
        let side_start = blank.side_start();
        Ok(Self {
            radius: side_start.y,
            side_from: side_start.x,
            bar: standing_bar(&blank, halved_from)?,
            index: Arc::new(if sweeps.len() > FEW_SWEEPS {
                index_over(&blank, sweeps)
            } else {
                SweepIndex::list(sweeps)
            }),
            blank,
            halved_from,
            seam_normal: seam_normal(Self::USUAL_SEAM),
        })
    }

    /// What the finishing passes of a plan leave, from the tip up to `cut_at` if that is given.
    pub fn of(plan: &Plan, flute_length: f64, cut_at: Option<f64>) -> Result<Self> {
        let mut blank = plan.blank.clone();
        if let Some(z) = cut_at {
            let outline = &mut blank.outline;
            outline.retain(|point| point.x < z - LEAST_JOINT_SPACING);
            outline.push(V2::new(z, plan.blank.radius_at(z)));
        }
        Self::new(blank, plan.sweeps(), flute_length)
    }

    /// The cutting radius at a height, or at the nearer end of the flutes. It sets the scale of
    /// every search there.
    pub fn size_at(&self, z: f64) -> f64 {
        self.blank
            .radius_at(z.max(self.side_from).min(self.halved_from))
    }

    /// The same body, with its seam at `angle` radians about the axis.
    pub fn with_seam(&self, angle: f64) -> Self {
        Self {
            seam_normal: seam_normal(angle),
            ..self.clone()
        }
    }

    /// A point where the seam meets the rim of the blank's far end.
    pub fn far_corner(&self) -> V3 {
        let end = self.blank.outline[self.blank.outline.len() - 1];
        let normal = self.seam_normal;
        V3::new(normal.y * end.y, -normal.x * end.y, end.x)
    }

    pub fn sweeps(&self) -> &[Sweep] {
        self.index.sweeps()
    }

    /// The outline and the stroke of a source. A level has none of its own, and gets the blank's.
    pub fn sweep(&self, source: Source) -> &Sweep {
        match source {
            Source::Sweep(index) => &self.sweeps()[index],
            Source::Blank | Source::Level => &self.bar,
        }
    }

    /// The line or arc that leaves a patch.
    pub fn element(&self, patch: &Patch) -> &Element {
        &self.sweep(patch.source).outline.elements[patch.element]
    }

    /// How far `p` is on the material's side of one source: outside a sweep, or inside the blank.
    /// Above `ceiling` it is only a lower bound, which is quicker to find.
    pub fn room(&self, source: Source, p: V3, ceiling: f64) -> f64 {
        match source {
            Source::Sweep(index) => self.sweeps()[index].distance(p, ceiling),
            Source::Blank | Source::Level => {
                -self
                    .bar
                    .outline
                    .nearest(V2::new(p.z, p.xy().norm()))
                    .distance
            }
        }
    }

    /// The depth of `p` in the tool, negative in the air. Above `ceiling` it is a lower bound.
    pub fn depth(&self, p: V3, ceiling: f64) -> f64 {
        let nearby = self.index.near(p, ceiling);
        let to_sweeps = nearby.bounds().map(|bound| {
            if bound.distance >= ceiling {
                bound.distance
            } else {
                self.sweeps()[bound.sweep].distance(p, ceiling)
            }
        });
        least(to_sweeps)
            .min(nearby.others())
            .min(self.room(Source::Blank, p, ceiling))
    }

    /// The foot of `p` on a patch, with its height and its normal toward the material.
    pub fn foot(&self, patch: &Patch, p: V3) -> Option<Foot> {
        match patch.source {
            Source::Sweep(index) => {
                self.sweeps()[index].foot(patch.element, patch.phase, p, patch.t)
            }
            Source::Blank => self.foot_on_blank(patch, p),
            Source::Level => Some(Foot {
                height: patch.t - p.z,
                normal: -V3::z(),
                t: patch.t,
                insets: [Foot::NO_RIM; Foot::RIMS],
            }),
        }
    }

    /// The material is inside the blank, so the signs are the opposite of a wheel's. The seam is
    /// the third rim of a half.
    fn foot_on_blank(&self, patch: &Patch, p: V3) -> Option<Foot> {
        let outside = self.bar.foot(patch.element, Phase::Start, p, 0.0)?;
        let [after_start, before_end, ..] = outside.insets;
        let from_seam = match patch.half {
            Half::Behind => -self.seam_normal.dot(&p),
            Half::Whole => Foot::NO_RIM,
            Half::Ahead => self.seam_normal.dot(&p),
        };

        Some(Foot {
            height: -outside.height,
            normal: -outside.normal,
            t: 0.0,
            insets: [after_start, before_end, from_seam, Foot::NO_RIM],
        })
    }

    /// Every patch of a source whose surface, carried on past its rim, is within `reach` of `p`.
    pub fn patches_near(&self, source: Source, p: V3, reach: f64) -> Vec<Patch> {
        let mut found: Vec<Patch> = Vec::new();
        for t in self.times_near(source, p, reach) {
            for candidate in self.candidates(source, p, t) {
                let Some(foot) = self.foot(&candidate, p) else {
                    continue;
                };

                let patch = candidate.at_time(foot.t);
                let known = found.iter().any(|old| old.is_same_sheet(&patch, SAME_TIME));
                if foot.height.abs() < reach && !known {
                    found.push(patch);
                }
            }
        }
        found
    }

    /// The times of a source's closest approaches to `p` that come within `reach`.
    fn times_near(&self, source: Source, p: V3, reach: f64) -> Vec<f64> {
        let mut times = Vec::new();
        if let Source::Sweep(index) = source {
            self.sweeps()[index].approaches(p, reach, |t, _| times.push(t));
        } else if self.room(source, p, reach) < reach {
            times.push(0.0);
        }
        times
    }

    /// The patches of each element that is near `p` at time `t`.
    fn candidates(&self, source: Source, p: V3, t: f64) -> Vec<Patch> {
        let sweep = self.sweep(source);
        let in_meridian = sweep.track(p, t).at;

        let mut patches = Vec::new();
        for (index, element) in sweep.outline.elements.iter().enumerate() {
            let height = element.offset_of(in_meridian).distance;
            if height.abs() >= FAR_FROM_ELEMENT {
                continue;
            }

            let whole = Patch {
                source,
                element: index,
                phase: Phase::Start,
                half: Half::Whole,
                t,
            };
            if let Source::Sweep(_) = source {
                let phases = sweep.phases(index).iter();
                patches.extend(phases.map(|&phase| Patch { phase, ..whole }));
            } else {
                let halves = self.halves_of_blank(element).iter();
                patches.extend(halves.map(|&half| Patch { half, ..whole }));
            }
        }
        patches
    }

    /// The patches that an element of the blank has. Its arcs are sharp corners, and have none.
    fn halves_of_blank(&self, element: &Element) -> &'static [Half] {
        if !element.is_line() {
            &[]
        } else if !element.is_flat() && element.ends[1].x > self.halved_from + ENDS_AT_JOINT {
            &[Half::Ahead, Half::Behind]
        } else {
            &[Half::Whole]
        }
    }
}

/// An index of some sweeps, for points in or near a blank.
pub fn index_over(blank: &Blank, sweeps: Vec<Sweep>) -> SweepIndex {
    let [tip, end] = blank.z_range();
    let half_width = (end - tip) / 2.0 + 2.0 * blank.greatest_radius();
    SweepIndex::new(
        sweeps,
        V3::z() * ((tip + end) / 2.0),
        half_width,
        FINEST_CUBE * blank.side_start().y,
    )
}

fn seam_normal(angle: f64) -> V3 {
    polar(1.0, angle + FRAC_PI_2, 0.0)
}

/// The blank as a wheel that stands on the tool's axis, with a joint in its outline at `joint_z`.
fn standing_bar(blank: &Blank, joint_z: f64) -> Result<Sweep> {
    let mut points = blank.outline.clone();
    let [_, end] = blank.z_range();
    let clear_of_joints = points
        .iter()
        .all(|point| (point.x - joint_z).abs() > LEAST_JOINT_SPACING);
    if joint_z < end && clear_of_joints {
        let place = points.partition_point(|point| point.x < joint_z);
        points.insert(place, V2::new(joint_z, blank.radius_at(joint_z)));
    }

    let knots: Vec<Knot> = points
        .iter()
        .map(|point| Knot::new(point.x, point.y, 0.0))
        .collect();
    let outline = Outline::new(&knots).map_err(|why| {
        Error::refused(
            format!("the blank makes no body: {why}"),
            "check its lengths",
        )
    })?;

    let on_axis = Station::of(Pose::new(0.0, 0.0, 0.0));
    Ok(Sweep::standing(outline, on_axis))
}
