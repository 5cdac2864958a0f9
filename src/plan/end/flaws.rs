//! What is wrong with an end as it would be ground.
//!
//! A *gouge* is a cut that one tooth's wheel makes in another tooth's edge. A *pip* is stock that
//! stands proud of the cone that the end edges sweep, so that it would rub before they cut. Both
//! are found by testing points against the wheels' sweeps.
//!
//! The constants are shares of the tool's radius, unless they name a unit or count steps.

use std::f64::consts::TAU;

use super::tip::{CHECKED_RADIUS, Tip};
use crate::envelope::Sweep;
use crate::error::{Error, Result};
use crate::numeric::{V2, V3, border, least, polar, spaced};
use crate::plan::operation::{Operation, Surface};

/// The steps of the polar grid on which pips are looked for. A flaw that fits between the points is
/// missed; more points slow every trial of the search.
const PIP_RADIAL_STEPS: usize = 24;
const PIP_ANGULAR_STEPS: usize = 72;

/// Stock counts as a higher pip only if it beats the highest so far by this much. That keeps the
/// edges themselves from counting. Its height is then found to [`PIP_TOLERANCE`].
const PIP_STEP: f64 = 1e-4;
const PIP_TOLERANCE: f64 = 1e-5;

/// The highest pip that is accepted is this share of the radius plus [`ALLOWED_PIP_MM`]. Wheels
/// have rounded corners, so a limit of zero would refuse sound tools.
const ALLOWED_PIP: f64 = 0.002;
const ALLOWED_PIP_MM: f64 = 0.002;

/// Any gouge ranks as worse than any pip, so it is charged more than a pip can be high.
const GOUGE_PENALTY_MM: f64 = 1e3;

/// The worst flaw of each sort.
pub struct Flaws {
    gouge: Option<Gouge>,
    pip: Pip,
}

struct Gouge {
    /// How far the guard point lies inside the wheel's sweep, in mm.
    depth: f64,
    /// The surface whose wheel makes it.
    by: Surface,
    /// The tooth that is cut, counted from 0, and which of its edges.
    tooth: usize,
    edge: Edge,
}

#[derive(Clone, Copy)]
enum Edge {
    End,
    Side,
}

/// In mm. The height is 0 if no stock stands proud.
#[derive(Default)]
struct Pip {
    height: f64,
    radius: f64,
}

/// The highest pip that is accepted on a tool of this radius, in mm.
pub fn allowed_pip(tool_radius: f64) -> f64 {
    ALLOWED_PIP * tool_radius + ALLOWED_PIP_MM
}

impl Flaws {
    /// Judges the end's `operations`, given what the flutes and the lands (`sides`) remove.
    /// Pips are also looked for under the points `suspects`.
    pub fn find(tip: &Tip, operations: &[Operation], sides: &[Sweep], suspects: &[V3]) -> Self {
        let sweeps: Vec<Sweep> = operations.iter().map(Operation::sweep).collect();
        Self {
            gouge: deepest_gouge(tip, operations, &sweeps, sides),
            pip: highest_pip(tip, &sweeps, sides, suspects),
        }
    }

    /// One number by which ends are ranked, in mm. It is 0 for a perfect end.
    pub fn severity(&self) -> f64 {
        match &self.gouge {
            Some(gouge) => self.pip.height + (GOUGE_PENALTY_MM + gouge.depth),
            None => self.pip.height,
        }
    }

    pub fn has_gouge(&self) -> bool {
        self.gouge.is_some()
    }

    /// Whether stock stands too proud for a tool of this radius.
    pub fn has_pip(&self, tool_radius: f64) -> bool {
        self.pip.height > allowed_pip(tool_radius)
    }

    pub fn require_no_gouge(&self) -> Result<()> {
        self.gouge
            .as_ref()
            .map_or(Ok(()), |gouge| Err(gouge.refusal()))
    }

    /// Refuses an end with any gouge, or with too high a pip.
    pub fn require_sound(&self, tool_radius: f64) -> Result<()> {
        self.require_no_gouge()?;
        if self.has_pip(tool_radius) {
            return Err(self.pip.refusal());
        }
        Ok(())
    }
}

impl Gouge {
    fn refusal(&self) -> Error {
        let edge = match self.edge {
            Edge::End => "end edge",
            Edge::Side => "side edge",
        };
        Error::refused(
            format!(
                "the end teeth cannot be ground: {} cuts the {edge} of tooth {} by {:.4} mm",
                self.by,
                self.tooth + 1,
                self.depth
            ),
            "lessen `gash_angle` or `dish`, or name a `gash_wheel` with a narrower wedge",
        )
    }
}

impl Pip {
    fn refusal(&self) -> Error {
        Error::refused(
            format!(
                "the end teeth would leave a pip {:.4} mm high, at radius {:.3}",
                self.height, self.radius
            ),
            "name an `end_wheel` and a `gash_wheel` with finer corners, \
             or set center_cutting = false",
        )
    }
}

/// `sweeps` are those of `operations`, in the same order.
fn deepest_gouge(
    tip: &Tip,
    operations: &[Operation],
    sweeps: &[Sweep],
    sides: &[Sweep],
) -> Option<Gouge> {
    let mut deepest: Option<Gouge> = None;

    for (operation, sweep) in operations.iter().zip(sweeps) {
        for tooth in (0..tip.teeth.len()).filter(|&tooth| tooth != operation.tooth) {
            for (edge, point) in both_edges(tip, tooth, operation.tooth) {
                let depth = -sweep.distance(point, 0.0);
                let to_beat = deepest.as_ref().map_or(0.0, |gouge| gouge.depth);

                // A point that a flute or a land has already taken is no part of the edge.
                if depth > to_beat && !sides.iter().any(|side| side.removes(point)) {
                    deepest = Some(Gouge {
                        depth,
                        by: operation.surface(),
                        tooth,
                        edge,
                    });
                }
            }
        }
    }
    deepest
}

/// The points of both edges of `tooth` that the wheels of the tooth `ground` must leave standing.
fn both_edges(tip: &Tip, tooth: usize, ground: usize) -> impl Iterator<Item = (Edge, V3)> {
    let on_end = tip
        .end_guards(tooth, ground)
        .into_iter()
        .map(|point| (Edge::End, point));
    on_end.chain(tip.side_guards(tooth).map(|point| (Edge::Side, point)))
}

fn highest_pip(tip: &Tip, sweeps: &[Sweep], sides: &[Sweep], suspects: &[V3]) -> Pip {
    // Farther out on a nose, stock is left to the flats that clear the heels.
    let reach = (CHECKED_RADIUS * tip.radius).min(tip.outline.flat.max(tip.whole_radius));
    // The circles crowd toward the axis, where the strokes of all the teeth meet.
    let grid = spaced(0.0, 1.0, PIP_RADIAL_STEPS).flat_map(|share| {
        spaced(0.0, TAU, PIP_ANGULAR_STEPS)
            .skip(1)
            .map(move |angle| V2::new(reach * share * share, angle))
    });
    let suspects = suspects
        .iter()
        .map(|point| V2::new(point.xy().norm(), point.y.atan2(point.x)));

    let innermost_edge = least(tip.teeth.iter().map(|tooth| tooth.inner));
    let mut highest = Pip::default();
    for place in grid.chain(suspects) {
        let (radius, angle) = (place.x, place.y);
        // Where no edge reaches, stock is measured from the inner ends of the edges.
        let edge_z = tip.outline.at_radius(radius.max(innermost_edge)).z - tip.dip;
        let stands = |height: f64| {
            let point = polar(radius, angle, edge_z - height);
            !sweeps.iter().chain(sides).any(|sweep| sweep.removes(point))
        };
        if stands(highest.height + PIP_STEP * tip.radius) {
            let tolerance = PIP_TOLERANCE * tip.radius;
            let height = border(highest.height, tip.radius, tolerance, stands);
            highest = Pip { height, radius };
        }
    }
    highest
}
