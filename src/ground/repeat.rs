//! The screw step that carries one wave of a serrated tool onto the next.
//!
//! The step carries each groove onto the next one, and each flute and land along itself. A sweep
//! that nothing is carried onto, such as a gash or the first groove, is a *stranger*. Away from the
//! strangers, no wheel cuts a wave that did not cut the wave below it. So a piece of the surface is
//! also found one step higher, provided that all its patches are, and it need not be traced there.
//!
//! That does not hold downward, where the flutes may cut what their run-out has spared.

use rayon::prelude::*;

use super::body::Body;
use super::curve::Node;
use super::patch::{Patch, Source};
use super::tolerances::AT_END;
use super::winding::Winding;
use crate::envelope::{Foot, Phase, Placement, Stroke, Sweep};
use crate::numeric::{Angle, V3};

/// The step must carry one sweep to within this of another, in mm. A copied node is then about as
/// exact as a traced one. With much less, rounding would hide the likeness.
const SAME_SWEEP: f64 = AT_END;

/// Copies keep this share of the tool's radius from the strangers and from the blank's joints.
/// Only an edge's nodes are tested, and it may bulge between them.
const MARGIN: f64 = 0.02;

/// How a body repeats itself along its axis.
#[derive(Clone, Debug)]
pub struct Repeat {
    step: Step,
    /// What lies between these heights may be copied one step up.
    heights: [f64; 2],
    /// What the step makes of each of the body's sweeps.
    images: Vec<Option<Image>>,
}

/// A rise along the tool's axis, in mm, with a turn about it.
#[derive(Clone, Copy, Debug)]
struct Step {
    rise: f64,
    radians: f64,
    turn: Angle,
}

#[derive(Clone, Copy, Debug)]
enum Image {
    /// A screw is carried along itself, by this share of its stroke.
    Along { delay: f64 },
    /// A groove is carried onto another, whose stroke may start and end elsewhere on its line. The
    /// time t becomes `delay + pace * t`.
    Onto { sweep: usize, delay: f64, pace: f64 },
}

/// A slide that starts and ends in the air, so that only its line matters. It is in the tool frame.
struct Groove<'a> {
    sweep: &'a Sweep,
    start: Placement,
    travel: V3,
}

impl Repeat {
    /// `None` if the body has no waves, or if they differ, as they do where the helices do.
    /// `reached` has the heights between which each sweep may touch the blank.
    pub(super) fn of(body: &Body, winding: &Winding, reached: &[Option<[f64; 2]>]) -> Option<Self> {
        let rise = winding.period? * winding.ribs as f64;
        let radians = winding.turn_to(rise);
        let step = Step {
            rise,
            radians,
            turn: Angle::new(radians),
        };

        let [tip, joint] = [0, 1].map(|place| body.blank.outline[place]);
        if tip.y != joint.y {
            return None;
        }
        let cylinder = [tip.x + rise, joint.x.min(winding.flute_length)];

        let images = images(body, step);
        let [low, high] = widest_gap(cylinder, strangers(body, &images, reached));
        let margin = MARGIN * body.radius;
        let heights = [low + margin - rise, high - margin - rise];

        (heights[0] < heights[1]).then_some(Self {
            step,
            heights,
            images,
        })
    }

    /// The length of the step along the axis, in mm.
    pub fn rise(&self) -> f64 {
        self.step.rise
    }

    /// Whether what lies at this height may be copied.
    pub(super) fn covers(&self, z: f64) -> bool {
        (self.heights[0]..=self.heights[1]).contains(&z)
    }

    /// A point one step up. `None` if the tool may differ there.
    pub(super) fn point(&self, point: V3) -> Option<V3> {
        self.covers(point.z).then(|| self.step.carry(point))
    }

    pub(super) fn direction(&self, direction: V3) -> V3 {
        self.step.turn.turn(direction)
    }

    /// A patch one step up. `None` if no wheel grinds it there.
    pub(super) fn patch(&self, patch: Patch) -> Option<Patch> {
        let own = match patch.source {
            Source::Blank => return Some(patch),
            Source::Level => return Some(patch.at_time(patch.t + self.step.rise)),
            Source::Sweep(own) => own,
        };

        match self.images[own]? {
            Image::Along { delay } => {
                // A second step must fit too, since the time may be later between two nodes.
                let is_ground = (0.0..=1.0).contains(&(patch.t + 2.0 * delay));
                (patch.phase == Phase::Moving && is_ground).then(|| patch.at_time(patch.t + delay))
            }
            Image::Onto { sweep, delay, pace } => Some(Patch {
                source: Source::Sweep(sweep),
                ..patch.at_time(delay + pace * patch.t)
            }),
        }
    }

    /// A node one step up. `None` if it may not be on the tool there.
    pub(super) fn node(&self, node: &Node) -> Option<Node> {
        let patches = [self.patch(node.patches[0])?, self.patch(node.patches[1])?];
        Some(Node {
            point: self.point(node.point)?,
            tangent: self.direction(node.tangent),
            patches,
            feet: [0, 1].map(|side| self.foot(node.feet[side], &patches[side])),
        })
    }

    /// A foot one step up, where it lies on `patch`.
    fn foot(&self, mut foot: Foot, patch: &Patch) -> Foot {
        foot.normal = self.direction(foot.normal);
        foot.t = patch.t;
        if patch.phase == Phase::Moving {
            let [after_start, before_end, ..] = foot.insets;
            foot.insets = [after_start, before_end, foot.t, 1.0 - foot.t];
        }
        foot
    }
}

impl Step {
    fn carry(self, point: V3) -> V3 {
        self.turn.turn(point) + V3::z() * self.rise
    }

    /// The image of a sweep that is a screw of this step's own twist.
    fn along(self, sweep: &Sweep, radius: f64) -> Option<Image> {
        let stroke = sweep.motion.even()?;
        let delay = self.rise / stroke.travel().z;

        let drift = stroke.travel().xy().norm() * delay.abs();
        let slip = (stroke.spin() * delay - self.radians).abs() * radius;
        let is_screw = stroke.swivel() == 0.0 && delay.abs() < 1.0 && drift + slip < SAME_SWEEP;
        is_screw.then_some(Image::Along { delay })
    }

    /// The image of a groove, if the step carries it onto one of `grooves`.
    fn onto(self, own: &Groove, grooves: &[Option<Groove>]) -> Option<Image> {
        let start = self.carry(own.start.origin);
        let axis = self.turn.turn(own.start.axis);
        let travel = self.turn.turn(own.travel);
        let outline = &own.sweep.outline;

        grooves.iter().enumerate().find_map(|(sweep, other)| {
            let other = other.as_ref()?;
            let delay = other.time_at(start)?;
            let pace = other.time_at(start + travel)? - delay;

            let tilt = (axis - other.start.axis).norm() * outline.radius;
            let is_alike = *outline == other.sweep.outline && tilt < SAME_SWEEP;
            (is_alike && pace > 0.0).then_some(Image::Onto { sweep, delay, pace })
        })
    }
}

impl<'a> Groove<'a> {
    fn of(body: &Body, sweep: &'a Sweep) -> Option<Self> {
        let stroke = sweep.motion.even().filter(|stroke| stroke.slides())?;
        let is_in_air = |at| body.blank.gap(&sweep.outline, Stroke { from: at, to: at }) > 0.0;

        (is_in_air(stroke.from) && is_in_air(stroke.to)).then(|| Self {
            sweep,
            start: stroke.from.in_tool_frame(),
            travel: stroke.velocity(V3::zeros(), 0.0),
        })
    }

    /// When the wheel's reference point is at `point`. `None` if that is off its line.
    fn time_at(&self, point: V3) -> Option<f64> {
        let arm = point - self.start.origin;
        let t = arm.dot(&self.travel) / self.travel.norm_squared();
        ((arm - self.travel * t).norm() < SAME_SWEEP).then_some(t)
    }
}

fn images(body: &Body, step: Step) -> Vec<Option<Image>> {
    let sweeps = body.sweeps().par_iter();
    let grooves: Vec<Option<Groove>> = sweeps.clone().map(|own| Groove::of(body, own)).collect();

    sweeps
        .zip(&grooves)
        .map(|(sweep, groove)| {
            step.along(sweep, body.radius)
                .or_else(|| step.onto(groove.as_ref()?, &grooves))
        })
        .collect()
}

/// The heights that each stranger may reach. The lowest step of a screw's stroke is one too.
fn strangers(body: &Body, images: &[Option<Image>], reached: &[Option<[f64; 2]>]) -> Vec<[f64; 2]> {
    let mut strangers = reached.to_vec();
    for (own, image) in images.iter().enumerate() {
        match *image {
            Some(Image::Onto { sweep, .. }) => strangers[sweep] = None,
            Some(Image::Along { delay }) => {
                let Sweep {
                    outline, motion, ..
                } = &body.sweeps()[own];
                let lowest = if delay > 0.0 { 0.0 } else { 1.0 };
                let first_step = Stroke {
                    from: motion.at(lowest),
                    to: motion.at(lowest + delay),
                };
                strangers[own] = body.blank.heights_reached(outline, &first_step.into());
            }
            None => {}
        }
    }
    strangers.into_iter().flatten().collect()
}

/// The longest part of a range that none of the `taken` ranges overlaps. It may be empty.
fn widest_gap([mut low, top]: [f64; 2], mut taken: Vec<[f64; 2]>) -> [f64; 2] {
    taken.push([top, top]);
    taken.sort_by(|a, b| a[0].total_cmp(&b[0]));

    let mut widest = [low, low];
    for [from, to] in taken {
        let high = from.min(top);
        if high - low > widest[1] - widest[0] {
            widest = [low, high];
        }
        low = low.max(to);
    }
    widest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ground::specimens::{JOINT, LENGTH, PERIOD, TWIST, notched_groove};
    use crate::ground::{Edge, Graph, Pieces, Sections, Settings, Slice};

    const WAVES: usize = 14;

    /// Waves that are all alike, a groove that runs out among them, and one wave left out.
    fn bodies() -> [Body; 3] {
        [
            notched_groove(LENGTH + 5.0, 0..WAVES),
            notched_groove(8.1, 0..WAVES),
            notched_groove(LENGTH + 5.0, (0..WAVES).filter(|&wave| wave != 10)),
        ]
    }

    fn sections_of(body: &Body, twist: f64) -> Sections {
        let mut winding = Winding::steady(twist, JOINT);
        winding.period = Some(PERIOD);
        Sections::of(body, winding)
    }

    /// The whole net, with any notch that stands apart from the groove.
    fn net<'a>(body: &'a Body, sections: &Sections, repeat: Option<&'a Repeat>) -> Graph<'a> {
        let mut graph = Graph::of_surface(body, Settings::LADDER[0]).repeating(repeat);
        graph.grow_from(body.far_corner()).unwrap();
        for seed in &sections.edge_points {
            let source = seed.patches[0].source.max(seed.patches[1].source);
            if !graph.edges().any(|edge| edge.nodes[0].lies_on(source)) {
                graph.grow_from(seed.point).unwrap();
            }
        }
        graph
    }

    /// Whether two edges join the same corners between the same patches, either way round.
    fn are_alike(a: &Edge, b: &Edge) -> bool {
        let ends = |edge: &Edge| [0, edge.nodes.len() - 1].map(|node| edge.nodes[node].point);
        let keys = |edge: &Edge| edge.patches().map(|patch| patch.key());
        [[0, 1], [1, 0]].into_iter().any(|order| {
            let is_near = |end: usize| (ends(a)[end] - ends(b)[order[end]]).norm() < 1e-6;
            is_near(0) && is_near(1) && keys(a) == order.map(|side| keys(b)[side])
        })
    }

    #[test]
    fn copied_edges_are_those_that_tracing_finds() {
        for body in bodies() {
            let sections = sections_of(&body, TWIST);
            let traced = net(&body, &sections, None);
            let copied = net(&body, &sections, sections.repeat.as_ref());

            assert!(copied.copied_edges > traced.edges().count() / 4);
            assert_eq!(copied.edges().count(), traced.edges().count());
            for edge in traced.edges() {
                assert!(copied.edges().any(|copy| are_alike(copy, edge)));
            }

            for node in copied.edges().flat_map(|edge| &edge.nodes) {
                assert!(body.depth(node.point, 1e-3).abs() < 1e-8);
                for (patch, foot) in node.patches.iter().zip(&node.feet) {
                    let exact = body.foot(patch, node.point).unwrap();
                    assert!((exact.normal - foot.normal).norm() < 1e-3);
                    assert!((exact.t - foot.t).abs() < 1e-5);
                }
            }
        }
    }

    #[test]
    fn copied_sections_are_those_that_tracing_finds() {
        for body in bodies() {
            let sections = sections_of(&body, TWIST);
            let repeat = sections.repeat.as_ref().unwrap();
            let low = Slice::near(&body, 2.0, Pieces::Core).unwrap();
            assert!(low.repeated(repeat, 4, 2.0 + 4.0 * PERIOD).is_some());

            for row in sections.rows.iter().filter(|row| row.z < JOINT) {
                let traced = Slice::near(&body, row.z, Pieces::Core).unwrap().inertia;
                assert!((row.area / traced.area - 1.0).abs() < 1e-5, "{}", row.z);
                let apart = (row.tensor() - traced.tensor()).norm();
                assert!(apart < 2e-5 * traced.tensor().norm(), "{}", row.z);
            }
        }
    }

    #[test]
    fn nothing_repeats_along_another_helix() {
        let body = notched_groove(LENGTH + 5.0, 0..WAVES);
        assert!(sections_of(&body, TWIST * (1.0 + 1e-6)).repeat.is_none());
    }
}
