//! The stock that an even stroke meets along its way.
//!
//! A large wheel that slides through a small tool is seldom in the whole depth of its pass. It first
//! crosses air, then takes the stock a little at a time with the steep part of its rim, and at last
//! runs out through its own groove. So a stroke is cut into *stretches*, each with the greatest depth
//! that it can meet. Every figure errs toward more stock: the bar is taken as unground, but for the
//! passes above this one.

use std::f64::consts::{PI, TAU};

use super::margins::AIR_GAP;
use crate::envelope::Stroke;
use crate::numeric::{V3, border, greatest, least, polar, spaced};
use crate::plan::Blank;
use crate::wheel::Outline;

/// The ends of the air are found to this, in mm. Any excess is only a little more way at a lower feed.
const AIR_TOLERANCE: f64 = 0.1;

/// No stretch in the air is shorter than this, in mm, as it would save less than its block costs.
const SHORTEST_STRETCH: f64 = 0.5;

/// A slide's way through the stock is judged in this many parts.
const PARTS: usize = 12;

/// The sides of the prism that stands for the bar. It holds the bar, and is under 1% wider.
const PRISM_SIDES: usize = 24;

/// What the wheel meets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Load {
    /// It is proven clear of the blank.
    Air,
    /// It may be within the blank's outline, but all the stock is behind it.
    Groove,
    /// Each mm of its way removes at most this many mm² for each mm of its width.
    Stock { depth: f64 },
}

/// A part of a stroke. It starts where the one before it ends, or at 0.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    /// The stroke's time at its end.
    pub until: f64,
    pub load: Load,
}

/// One pass along an even stroke.
pub struct Cut<'a> {
    pub wheel: &'a Outline,
    pub blank: &'a Blank,
    pub stroke: Stroke,
    /// The way out of the cut, before the stroke's turn.
    pub lift: V3,
    /// The depth of this pass, and that of all the operation's passes together, in mm.
    pub depth: f64,
    pub whole_depth: f64,
    /// The machine's, in mm.
    pub clearance: f64,
}

/// The points `p` for which `normal · p` is at least `offset`.
#[derive(Clone, Copy)]
struct HalfSpace {
    normal: V3,
    offset: f64,
}

impl Cut<'_> {
    /// The whole stroke, in order.
    pub fn stretches(&self) -> Vec<Stretch> {
        let length = self.stroke.travel().norm();
        let is_long = |from: f64, to: f64| (to - from) * length > SHORTEST_STRETCH;
        let stretch = |until, load| Stretch { until, load };

        let entry = Some(self.air_from(0.0, 1.0)).filter(|&t| is_long(0.0, t) && is_long(t, 1.0));
        let start = entry.unwrap_or(0.0);
        let exit =
            Some(self.air_from(1.0, start)).filter(|&t| is_long(t, 1.0) && is_long(start, t));
        let end = exit.unwrap_or(1.0);

        let mut stretches = Vec::from_iter(entry.map(|until| stretch(until, Load::Air)));
        match self.stock_ahead() {
            Some(ahead @ [_, far]) => {
                let past_stock =
                    Some(far / length).filter(|&t| is_long(start, t) && is_long(t, end));
                let times = Vec::from_iter(spaced(start, past_stock.unwrap_or(end), PARTS));
                for part in times.windows(2) {
                    let depth = self.greatest_depth(ahead, [part[0] * length, part[1] * length]);
                    stretches.push(stretch(part[1], Load::Stock { depth }));
                }
                stretches.extend(past_stock.map(|_| stretch(end, Load::Groove)));
            }
            None => stretches.push(stretch(end, Load::Stock { depth: self.depth })),
        }
        stretches.extend(exit.map(|_| stretch(1.0, Load::Air)));
        stretches
    }

    /// The time, from one end toward another, up to which the wheel is proven to be in the air.
    fn air_from(&self, end: f64, toward: f64) -> f64 {
        let is_clear = |t| {
            let gap = self.blank.gap(self.wheel, self.stroke.part(end, t));
            gap > AIR_GAP * self.clearance
        };
        if !is_clear(end) {
            return end;
        }
        border(
            end,
            toward,
            AIR_TOLERANCE / self.stroke.travel().norm(),
            is_clear,
        )
    }

    /// How far ahead of the wheel's axis, at the stroke's start, the stock begins and ends, in mm.
    /// It is `None` unless the wheel slides in its own plane, and through some of the bar.
    fn stock_ahead(&self) -> Option<[f64; 2]> {
        if !self.stroke.slides() {
            return None;
        }
        let centre = self.stroke.from.at;
        let axis = self.stroke.from.axis();
        let ahead = self.stroke.travel().normalize();
        let across = axis.cross(&ahead);
        let up = across * across.dot(&self.lift).signum();

        // The wheel can reach only what is above its lowest point, and between its faces.
        let [front, back] = self.wheel.h_range;
        let reached = [(up, -self.wheel.radius), (axis, front), (-axis, -back)].map(
            |(normal, from_centre)| HalfSpace {
                normal,
                offset: normal.dot(&centre) + from_centre,
            },
        );

        let corners = prism_faces(self.blank)
            .into_iter()
            .flat_map(|face| reached.into_iter().fold(face, clipped));
        let distances = Vec::from_iter(corners.map(|corner| (corner - centre).dot(&ahead)));
        let range = [least(distances.iter().copied()), greatest(distances)];
        (range[0] < range[1]).then_some(range)
    }

    /// The greatest depth of stock that the rim can be in, while the wheel goes between two
    /// distances from its start.
    fn greatest_depth(&self, [near, far]: [f64; 2], [from, to]: [f64; 2]) -> f64 {
        // The smallest circle that cuts rises most steeply.
        let largest = self.wheel.radius;
        let smallest = largest - self.whole_depth;
        let highest = rise(smallest, far - from).min(self.top_of_stock(to));
        (highest - rise(largest, near - to)).max(0.0)
    }

    /// How far up the rim the pass before has left stock, once the wheel has gone this far. That is
    /// this pass's own depth, but near the stroke's end, where the other stopped too.
    fn top_of_stock(&self, gone: f64) -> f64 {
        let travel = self.stroke.travel();
        let to_go = travel.norm() - gone + self.depth * self.lift.dot(&travel.normalize());
        let chord_squared = 2.0 * self.wheel.radius * self.depth;
        if to_go > 0.0 && to_go * to_go >= chord_squared {
            return self.depth;
        }

        // The two rims cross this far ahead, if each is taken for a parabola.
        let crossing = (chord_squared + to_go * to_go) / (2.0 * to_go.max(0.0));
        rise(self.wheel.radius, crossing).clamp(self.depth, self.whole_depth.max(self.depth))
    }
}

/// The height of a circle above its lowest point, at a distance ahead of that. Past the circle, the
/// stock may be of any height.
fn rise(radius: f64, ahead: f64) -> f64 {
    if ahead >= radius {
        return f64::MAX;
    }
    radius - (radius * radius - ahead.max(0.0).powi(2)).sqrt()
}

/// The faces of a prism that holds the bar.
fn prism_faces(blank: &Blank) -> Vec<Vec<V3>> {
    let widening = (PI / PRISM_SIDES as f64).cos().recip();
    let rings: Vec<Vec<V3>> = blank
        .outline
        .iter()
        .map(|joint| {
            let corner = |angle| polar(widening * joint.y, angle, joint.x);
            spaced(0.0, TAU, PRISM_SIDES).map(corner).collect()
        })
        .collect();

    let mut faces = vec![rings[0].clone(), rings[rings.len() - 1].clone()];
    for pair in rings.windows(2) {
        let (low, high) = (&pair[0], &pair[1]);
        faces.extend((0..PRISM_SIDES).map(|i| vec![low[i], low[i + 1], high[i + 1], high[i]]));
    }
    faces
}

/// The part of a convex polygon that lies in a half space.
fn clipped(polygon: Vec<V3>, space: HalfSpace) -> Vec<V3> {
    let mut kept = Vec::new();
    for (index, &corner) in polygon.iter().enumerate() {
        let next = polygon[(index + 1) % polygon.len()];
        let [own, other] = [corner, next].map(|point| space.normal.dot(&point) - space.offset);
        if own >= 0.0 {
            kept.push(corner);
        }
        if (own >= 0.0) != (other >= 0.0) {
            kept.push(corner.lerp(&next, own / (own - other)));
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::lattice;
    use crate::{Design, Options};

    /// The stock that the wheel's rim is in at one moment, in mm of depth, by stepping round each of
    /// its circles. `above` says what the passes before have taken.
    fn counted_depth(cut: &Cut, t: f64, above: impl Fn(V3) -> bool) -> f64 {
        let station = cut.stroke.at(t);
        let ahead = cut.stroke.travel().normalize();
        let up = station.axis().cross(&ahead);
        let [tip, _] = cut.blank.z_range();

        // A circle on the flat face itself would lie on the border of what is taken, so none is.
        let circles = cut.wheel.working().flat_map(|(_, element)| {
            spaced(0.04, 0.96, 8).map(move |share| element.point_at(share).at)
        });
        let step = PI / 3000.0;
        greatest(circles.map(|circle| {
            let in_stock = |angle: &f64| {
                let outward = ahead * angle.sin() + up * angle.cos();
                let p = station.at + station.axis() * circle.x + outward * circle.y;
                p.z > tip && p.xy().norm() < cut.blank.radius_at(p.z) && !above(p)
            };
            let angles = spaced(0.0, PI, 3000).filter(in_stock);
            angles.map(|angle| angle.sin() * circle.y * step).sum()
        }))
    }

    #[test]
    fn no_stretch_of_a_slide_meets_more_stock_than_it_is_fed_for() {
        let design = Design::read("designs/general-10mm.toml").unwrap();
        let plan = design.planned(&Options::default()).unwrap().plan;
        let slides = plan
            .operations
            .iter()
            .filter(|own| own.tooth < 2 && own.motion.slides());

        let (mut deepest, mut lightened) = (0.0_f64, 0);
        for operation in slides {
            let depth = operation.depth / 2.0;
            let stroke = operation.motion.ends();
            let cut = Cut {
                wheel: &operation.wheel.outline,
                blank: &plan.blank,
                stroke,
                lift: operation.lift,
                depth,
                whole_depth: operation.depth,
                clearance: 1.0,
            };
            let unturned = stroke.map(|mut station| {
                station.turn = 0.0;
                station.shifted(operation.lift * depth)
            });
            let above = crate::envelope::Sweep::new(cut.wheel.clone().into(), unturned);

            let mut from = 0.0;
            for Stretch { until, load } in cut.stretches() {
                let allowed = match load {
                    Load::Stock { depth } => depth,
                    Load::Air | Load::Groove => 0.0,
                };
                lightened += usize::from(allowed < 0.5 * depth);
                for sample in 0..3 {
                    let t = from + (until - from) * lattice(sample).x;
                    let counted = counted_depth(&cut, t, |p| above.removes(p));
                    // A count is good to one step, which is 0.02 mm of depth where the rim is steep.
                    assert!(
                        counted <= allowed + 0.02,
                        "{}: {counted} for {allowed}",
                        operation.name()
                    );
                    deepest = deepest.max(counted);
                }
                from = until;
            }
            assert_eq!(from, 1.0);
        }
        assert!(deepest > 0.5 && lightened > 10, "{deepest}, {lightened}");
    }
}
