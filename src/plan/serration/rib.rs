//! The form wheel for a serration: a rib of tangent arcs for each groove that it grinds in one
//! stroke. The flanks of two ribs meet in a notch, above the crest between them.
//!
//! ```text
//!     \                     /    shoulders, which widen the rib into a wheel
//!       \                 /
//!         `.           .'        flanks, which run on into the air along the edge's tangents
//!     .--.  `.       .'  .--.
//!    '    `-. `-._.-' .-'    `   arcs, which follow the edge through the valley
//! ```

use super::biarc::{self, Segment};
use super::silhouette::Silhouette;
use crate::error::{Error, Result};
use crate::numeric::{V2, greatest, least};
use crate::wheel::{Knot, Shape, Size, Wheel};

/// The radius of the finest rib that is taken to hold its form.
const LEAST_VALLEY_MM: f64 = 0.04;

/// The wheel's diameter is this many tool radii, kept within the sizes of the library's wheels. The
/// stroke extrudes the outline, so the diameter has no effect on the groove.
const DIAMETER_IN_RADII: f64 = 8.0;
const LEAST_DIAMETER_MM: f64 = 50.0;
const GREATEST_DIAMETER_MM: f64 = 150.0;

/// How far each shoulder goes sideways, and how far it rises above the crests. A flatter shoulder
/// would come nearer to the crests on each side, and a steeper one would leave a thinner wheel.
const SHOULDER_WIDTH_MM: f64 = 1.5;
const SHOULDER_RISE_MM: f64 = 3.0;

/// The surface speed that the wheel is taken to be rated for, in m/s.
const RATED_SPEED: f64 = 35.0;

/// Two outlines that lie within this of each other are one. It is a quarter of the arcs' own error.
const SAME_DRESSING_MM: f64 = 5e-4;

/// The outline on one side of the arcs.
struct Side {
    flank_end: V2,
    shoulder_end: V2,
}

/// The wheel with a rib for each silhouette of a row, and the place of its reference point.
pub fn form_wheel(
    silhouettes: &[Silhouette],
    name: String,
    tool_radius: f64,
) -> Result<(Wheel, V2)> {
    silhouettes.iter().try_for_each(require_dressable)?;

    let outline = outline(silhouettes);
    let front = outline[0].end.x;
    let back = outline[outline.len() - 1].end.x;

    let diameter = (DIAMETER_IN_RADII * tool_radius)
        .clamp(LEAST_DIAMETER_MM, GREATEST_DIAMETER_MM)
        .ceil();
    let place = V2::new(
        front,
        least(silhouettes.iter().map(Silhouette::floor)) + diameter / 2.0,
    );
    let knots = outline.iter().map(|segment| knot(segment, place));
    let size = Size {
        shape: Shape::Free(knots.collect()),
        diameter,
        width: back - front,
        corner_radius: 0.0,
    };

    let wheel = Wheel::new(name, size, RATED_SPEED).map_err(|why| {
        Error::refused(
            format!("the serration makes no wheel: {why}"),
            "make its flanks less steep",
        )
    })?;
    Ok((wheel, place))
}

/// Whether two wheels have one outline, but for the rounding of a wheel file's numbers.
pub fn are_dressed_alike(first: &Wheel, second: &Wheel) -> bool {
    let lies_on = |own: &Wheel, other: &Wheel| {
        let mut points = own
            .outline
            .elements
            .iter()
            .flat_map(|element| [0.0, 0.5].map(|share| element.point_at(share).at));
        points.all(|point| other.outline.nearest(point).distance.abs() < SAME_DRESSING_MM)
    };
    lies_on(first, second) && lies_on(second, first)
}

fn require_dressable(silhouette: &Silhouette) -> Result<()> {
    let valley = silhouette.valley_radius();
    if valley < LEAST_VALLEY_MM {
        return Err(Error::refused(
            format!(
                "the serration's valley needs a wheel radius of {valley:.3} mm, \
                 and the least is {LEAST_VALLEY_MM} mm"
            ),
            "lengthen `wavelength`, lessen `amplitude`, or give the valley larger radii",
        ));
    }
    Ok(())
}

/// The wheel's outline in the silhouette's plane, from one shoulder to the other.
fn outline(silhouettes: &[Silhouette]) -> Vec<Segment> {
    let top = greatest(silhouettes.iter().map(Silhouette::top));
    let (first, last) = (&silhouettes[0], &silhouettes[silhouettes.len() - 1]);
    let front = Side::new(first, *first.groove().start(), -1.0, top);
    let back = Side::new(last, *last.groove().end(), 1.0, top);

    let mut outline = vec![
        Segment::line_to(front.shoulder_end),
        Segment::line_to(front.flank_end),
    ];
    for (index, silhouette) in silhouettes.iter().enumerate() {
        let groove = silhouette.groove();
        outline.push(Segment::line_to(silhouette.edge[*groove.start()]));
        outline.extend(biarc::chain(silhouette, groove));
        if let Some(next) = silhouettes.get(index + 1) {
            outline.push(Segment::line_to(notch(silhouette, next)));
        }
    }
    outline.push(Segment::line_to(back.flank_end));
    outline.push(Segment::line_to(back.shoulder_end));
    outline
}

/// Where the flanks of two neighbouring ribs meet.
fn notch(lower: &Silhouette, upper: &Silhouette) -> V2 {
    let (end, start) = (*lower.groove().end(), *upper.groove().start());
    let (rising, falling) = (lower.tangent(end), upper.tangent(start));
    let across = upper.edge[start] - lower.edge[end];
    lower.edge[end] + rising * (across.perp(&falling) / rising.perp(&falling))
}

impl Side {
    /// The side that leaves the edge at a sample. `z_sign` is the sign of its direction along z, and
    /// `top` is the distance out of the row's highest crest.
    fn new(silhouette: &Silhouette, sample: usize, z_sign: f64, top: f64) -> Self {
        let [low, high] = silhouette.z_range();
        let half_wave = z_sign * (high - low) / 2.0;
        let flank_end = silhouette.edge[sample] + silhouette.tangent(sample) * half_wave;

        let shoulder_end = V2::new(
            flank_end.x + z_sign * SHOULDER_WIDTH_MM,
            top.max(flank_end.y) + SHOULDER_RISE_MM,
        );
        Self {
            flank_end,
            shoulder_end,
        }
    }
}

/// A segment as a knot of the drawing of a wheel whose reference point is at `place`.
fn knot(segment: &Segment, place: V2) -> Knot {
    let mut knot = Knot::new(segment.end.x - place.x, place.y - segment.end.y, 0.0);
    if segment.curvature != 0.0 {
        knot.arc = 1.0 / segment.curvature;
    }
    knot
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::tests::assert_near;

    #[test]
    fn the_rib_follows_a_sine_wave_to_two_micrometres() {
        let silhouette = Silhouette::sinusoid(1.6, 0.3);
        let (wheel, place) =
            form_wheel(std::slice::from_ref(&silhouette), "rib".into(), 8.0).unwrap();

        assert_near(wheel.outline.radius, 32.0, 0.002);
        for point in &silhouette.edge[silhouette.groove()] {
            let on_wheel = V2::new(point.x - place.x, place.y - point.y);
            let distance = wheel.outline.nearest(on_wheel).distance;
            assert_near(distance, 0.0, 0.002);
        }
    }
}
