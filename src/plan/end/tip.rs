//! The tip as it is designed: where each end edge lies, and how a wheel is set against a tooth.
//!
//! Points and directions are in the tooth's frame, which the parent module draws, unless their
//! comment says otherwise. The constants are shares of the tool's radius, unless they say otherwise.

use std::f64::consts::PI;

use super::ball_edge::BallEdge;

use super::nose_edge::EdgePoint;
use crate::design::{Cutter, End, Nose, Silhouette, Spot};
use crate::envelope::{Station, Stroke};

use crate::numeric::{V3, greatest_by, least_by, turned, wrapped};
use crate::wheel::{Element, OutlinePoint, Wheel};

/// How far an end edge lies ahead of the axis. With none, the gashes of two long teeth would meet
/// and leave no web. With more, the web that must push its way through the work grows thick.
const AHEAD: f64 = 0.015;

/// A nose is *round* if its flat is narrower than this. Its chisel then cuts, and must lie on the
/// outline. The relief falls from the edge to the axis, so the edge lies only so far ahead that the
/// chisel is this many mm low.
const ROUND_BELOW: f64 = 0.3;
const MOST_CHISEL_FALL_MM: f64 = 0.002;

/// The x from which a short tooth's edge is whole, on a centre-cutting tool and on any other. A
/// smaller value brings the gashes together in the middle; a larger one shortens the edge.
const SHORT_TOOTH_INNER: f64 = 0.3;
const HOLLOW_CENTRE_INNER: f64 = 0.4;

/// On a ball, the long teeth's lands sweep the centre out to twice their relief angle. So a short
/// tooth is whole only from here. A corner radius that is nearly a ball may need as much.
const BALL_SHORT_TOOTH_INNER: f64 = 0.4;

/// A short tooth is whole all round an arc if it is whole from this share of the arc's radius beyond
/// the flat. It is never whole from nearer the axis than the second, where its gash would have no room.
pub const ARC_WHOLE_FROM: f64 = 0.04;
const LEAST_SHORT_TOOTH_INNER: f64 = 0.16;

/// A tooth this close to half a turn from the first is opposite it. This only allows for rounding
/// in the sum of the pitches.
const OPPOSITE_RADIANS: f64 = 1e-6;

/// The outer stretch of an edge's line that may dip below z = 0 to bring the corner down to it.
/// Without this limit, the whole of an edge with little dish would stand below the tip.
const MOST_DIP: f64 = 0.1;

/// Near the axis the reliefs of two long teeth must overlap, or they would leave a pip. So each
/// may cut the other's edge out to this x, plus the relief wheel's corner radius up to
/// [`MOST_CHISEL_CORNER`]. What they leave there is the chisel edge.
const CHISEL: f64 = 0.04;
const MOST_CHISEL_CORNER: f64 = 0.3;

/// The end is checked out to this radius. Beyond it the flutes and the lands shape the corner.
pub const CHECKED_RADIUS: f64 = 0.98;

/// While the end is laid out, a stroke runs this far to each side of its point of contact, which
/// takes that point well out of the bar. The plan fits both ends to the blank afterwards.
const HALF_STROKE: f64 = 4.0;

/// Where an end tooth lies, in the right-cut frame.
#[derive(Clone, Copy, Debug)]
pub struct EndTooth {
    /// The polar angle of the x axis of its own frame, in radians.
    pub angle: f64,
    /// The y of its edge in that frame, in mm. It is negative, as the edge lies ahead of the axis.
    pub offset: f64,
    /// The x from which its edge is whole, in mm.
    pub inner: f64,
    /// Whether it is a long tooth, which cuts to the centre.
    pub reaches_axis: bool,
    /// The x at which its gash's wheel stops, in mm. It is infinite if the wheel goes right through.
    pub gash_stop: f64,
}

/// Why a square end's gashes are set back.
#[derive(Clone, Copy, PartialEq)]
pub enum SetBack {
    ForRake,
    ForSag,
}

/// The designed end of a cutter.
pub struct Tip<'a> {
    pub cutter: &'a Cutter,
    pub end: End,
    pub radius: f64,
    pub outline: Silhouette,
    /// The radius from which every tooth is whole, even if none of this tool's is short.
    pub whole_radius: f64,
    pub teeth: Vec<EndTooth>,
    /// Each tooth's edge round the nose. There are none on a square end.
    pub nose_edges: Vec<Vec<EdgePoint>>,
    /// The part of each that its gash forms, on a ball.
    pub ball_edges: Vec<BallEdge>,
    /// How far an end edge lies ahead of the axis, in mm.
    pub ahead: f64,
    /// How far the end edge's line stands proud of the outline, in mm. The flute forms the edge's
    /// corner a little behind that line, where the primary relief has already risen by this much.
    pub dip: f64,
    /// The x within which two long teeth may cut each other's edges, in mm.
    pub chisel: f64,
    /// Why a square end's gashes grind the end edges right out to the side, if they do.
    pub set_back: Option<SetBack>,
}

/// A wheel that touches a plane of a tooth, and slides along a line in that plane.
pub struct Touch {
    /// The point of the wheel's outline that touches, and the outward normal there.
    pub on_wheel: OutlinePoint,
    /// A point of the line.
    pub at: V3,
    /// The plane's unit normal, which points from the wheel into the metal.
    pub into_metal: V3,
    /// The line's unit direction.
    pub travel: V3,
}

impl<'a> Tip<'a> {
    /// The tip before it is aimed. `relief_corner` is the corner radius of the wheel that grinds the
    /// reliefs, in mm.
    pub fn new(cutter: &'a Cutter, end: End, relief_corner: f64, whole_radius: f64) -> Self {
        let radius = cutter.teeth.radius;
        let outline = cutter.silhouette();
        let relief_slope = end.primary_angle.to_radians().tan();
        let ahead = if is_round(cutter) {
            (AHEAD * radius).min(MOST_CHISEL_FALL_MM / relief_slope)
        } else {
            AHEAD * radius
        };

        let teeth = (0..cutter.teeth.count())
            .map(|index| EndTooth::new(cutter, end, index, ahead, whole_radius));
        Self {
            cutter,
            end,
            radius,
            outline,
            whole_radius,
            teeth: teeth.collect(),
            nose_edges: Vec::new(),
            ball_edges: Vec::new(),
            ahead,
            dip: (ahead * relief_slope).min(MOST_DIP * radius * outline.dish.tan()),
            chisel: CHISEL * radius + relief_corner.min(MOST_CHISEL_CORNER * radius),
            set_back: None,
        }
    }

    /// The polar angle, in a tooth's frame, at which its flat gash passes through a spot.
    pub fn gash_turn_at(&self, spot: Spot) -> f64 {
        self.turn_into_gash(spot, 0.0)
    }

    /// The same, for a point that is `ahead` mm ahead of the spot.
    pub fn turn_into_gash(&self, spot: Spot, ahead: f64) -> f64 {
        let above_edge = (spot.z - self.edge(spot.radius).z) * self.outline.dish.cos();
        let y = above_edge * self.end.axial_rake.to_radians().tan() - self.ahead;
        (y + ahead).atan2(spot.radius)
    }

    /// About the polar angle of a tooth's edge at a spot of the end or the nose.
    pub fn bearing_near(&self, tooth: usize, spot: Spot) -> f64 {
        let away =
            |point: &&EdgePoint| (point.spot.radius - spot.radius).hypot(point.spot.z - spot.z);
        match least_by(self.on_nose(tooth), away) {
            Some(point) if spot.radius > self.outline.end_corner().radius => point.bearing,
            _ => self.teeth[tooth].angle,
        }
    }

    /// Whether the nose reaches nearly to the axis, so that its centre cuts.
    pub fn is_round(&self) -> bool {
        is_round(self.cutter)
    }

    /// The point of the end edge's line at `x`. It is the same for every tooth.
    pub fn edge(&self, x: f64) -> V3 {
        let corner = self.outline.end_corner();
        let z = corner.z + (corner.radius - x) * self.outline.dish.tan();
        V3::new(x, -self.ahead, z - self.dip)
    }

    /// The unit vector outward along the end edge.
    pub fn along_edge(&self) -> V3 {
        (self.edge(1.0) - self.edge(0.0)).normalize()
    }

    /// The unit vector toward the shank that is square to the end edge. It is z, tilted by the
    /// dish. Rake and relief are measured in the plane of this vector and y.
    pub fn up_from_edge(&self) -> V3 {
        self.along_edge().cross(&V3::y())
    }

    /// What the designer should know of how the gashes meet the corners.
    pub fn warning(&self) -> Option<&'static str> {
        let any_overtakes = gash_overtakes_side(self.cutter, self.end);
        if any_overtakes || self.set_back == Some(SetBack::ForRake) {
            Some(
                "the axial rake is more than the helix gives, \
                  so each gash takes a small flat off its own corner",
            )
        } else if self.set_back == Some(SetBack::ForSag) {
            Some(
                "the flutes are hooked too deeply for so narrow a land, \
                  so each gash takes a small flat off its own corner",
            )
        } else {
            None
        }
    }

    /// The stroke that makes a touch on one tooth, and the direction in which its wheel lifts off.
    pub fn stroke_and_lift(&self, tooth: EndTooth, touch: &Touch) -> (Stroke, V3) {
        let at = turned(touch.at, tooth.angle);
        let into_metal = turned(touch.into_metal, tooth.angle);
        let travel = turned(touch.travel, tooth.angle);

        // `rim` is the tangent of the wheel's circle at the touch. Its sign chooses the side of the
        // line that the wheel lies on. Against the travel, it puts a gash wheel on the tip's side.
        let rim = turned(-touch.travel, tooth.angle);
        let station = Station::touching(touch.on_wheel, at, into_metal, rim);

        // A station's position and its lift are both given before its turn.
        let half = turned(travel, -station.turn) * HALF_STROKE * self.radius;
        let stroke = Stroke {
            from: station.shifted(-half),
            to: station.shifted(half),
        };

        let normal = touch.on_wheel.normal;
        let toward_wheel_axis = normal.x * into_metal.cross(&rim) - normal.y * into_metal;
        (stroke, turned(toward_wheel_axis, -station.turn))
    }
}

impl EndTooth {
    /// On a centre-cutting tool the first tooth is long, and so is a tooth exactly opposite it.
    fn new(cutter: &Cutter, end: End, index: usize, ahead: f64, whole_radius: f64) -> Self {
        let teeth = &cutter.teeth;
        let angle = teeth.edge_radians(index, 0.0);
        // A round nose's edges point where their helices take them, so those must be alike too.
        let opposite_first = wrapped(angle - PI).abs() < OPPOSITE_RADIANS
            && (!is_round(cutter) || teeth.wind_alike(0, index));
        let reaches_axis = end.center_cutting && (index == 0 || opposite_first);

        Self {
            angle,
            offset: -ahead,
            inner: if reaches_axis { 0.0 } else { whole_radius },
            reaches_axis,
            gash_stop: f64::INFINITY,
        }
    }
}

/// Whether a gash's rake plane leans back so much faster than the helix that it overtakes its own
/// side edge within one radius of the tip.
pub fn gash_overtakes_side(cutter: &Cutter, end: End) -> bool {
    let teeth = &cutter.teeth;
    let rake_slope = end.axial_rake.to_radians().tan();
    (0..teeth.count()).any(|index| rake_slope - teeth.twist_at(index, 0.0) * teeth.radius > AHEAD)
}

fn is_round(cutter: &Cutter) -> bool {
    cutter.teeth.silhouette().flat < ROUND_BELOW * cutter.teeth.radius
}

/// The radii from which the short teeth may be whole, in mm, the best first. On a corner radius it
/// is best for them to be whole all round the arc.
pub fn whole_radii(cutter: &Cutter, end: End) -> Vec<f64> {
    let radius = cutter.teeth.radius;
    let outline = cutter.silhouette();
    let [usual, on_ball] = [SHORT_TOOTH_INNER, BALL_SHORT_TOOTH_INNER].map(|share| share * radius);
    let all_round = outline.flat + ARC_WHOLE_FROM * outline.arc;

    if outline.nose == Nose::Ball {
        vec![on_ball]
    } else if !end.center_cutting {
        vec![HOLLOW_CENTRE_INNER * radius]
    } else if outline.arc == 0.0 || outline.flat >= on_ball {
        vec![usual]
    } else if (LEAST_SHORT_TOOTH_INNER * radius..usual).contains(&all_round) {
        vec![all_round, usual, on_ball]
    } else if all_round >= usual {
        vec![usual, on_ball]
    } else {
        vec![on_ball]
    }
}

/// The longest straight stretch of a wheel's working outline. It is the flank of a gash wheel, and
/// the part of a relief wheel that grinds the flat.
pub fn straight_periphery(wheel: &Wheel) -> Option<&Element> {
    let working = wheel.outline.working().map(|(_, element)| element);
    let lines = working.filter(|element| element.is_line());
    greatest_by(lines, |line| line.length())
}
