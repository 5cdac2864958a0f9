//! The waves of a serrated edge that one stroke grinds, and the direction from which it does so.
//!
//! Each wave runs from crest to crest. The row is placed with its middle at z = 0, where the smooth
//! edge would be at the polar angle 0.

use std::f64::consts::FRAC_PI_2;

use super::silhouette::Silhouette;
use crate::design::Teeth;
use crate::design::serration::Waves;
use crate::numeric::{V2, V3, greatest, least, polar, spaced};
use crate::plan::flute::Groove;

/// The steps in which one wave is sampled. A wheel's outline is held to the edge only at the
/// samples, so they must resolve the tightest valley. The time to fit it grows with their square.
const WAVE_STEPS: usize = 720;

/// The crest line beside the wave is sampled between these distances from its middle, in waves. It
/// starts just past the wave's own crest, and goes on for as far as a narrow wheel may overhang.
const NEIGHBOURS_FROM: f64 = 0.505;
const NEIGHBOURS_TO: f64 = 3.0;
const NEIGHBOUR_STEPS: usize = 250;

pub struct Row {
    /// The polar angle of the wheel's way out, in radians. The stroke runs square to it, so this is
    /// also the relief angle in the middle of the row.
    pub bearing: f64,
    /// One for each wave, in rising z.
    pub silhouettes: Vec<Silhouette>,
    /// The least angle between a groove's flank and the cutting direction.
    pub clearance_deg: f64,
}

impl Row {
    /// A row of `count` waves. `relief` is the primary relief angle, in radians. It is `None` if the
    /// valley reaches the core.
    pub fn new(
        teeth: &Teeth,
        groove: &Groove,
        waves: Waves,
        relief: f64,
        count: usize,
    ) -> Option<Self> {
        let places = Vec::from_iter(spaced(-waves.period / 2.0, waves.period / 2.0, WAVE_STEPS));
        let depth_at = |z: &f64| {
            let along_profile = (z / waves.period + 0.5) * waves.profile.wavelength;
            waves.profile.point_at(along_profile).depth.max(0.0)
        };
        let depths = Vec::from_iter(places.iter().map(depth_at));

        let middles =
            (0..count).map(|wave| (wave as f64 - (count - 1) as f64 / 2.0) * waves.period);
        let edge_round = |middle: f64| {
            let point = |(z, &depth)| on_rake_face(teeth, groove, middle + z, depth);
            places.iter().zip(&depths).map(point).collect()
        };
        let edges: Vec<Vec<V3>> = middles.clone().map(edge_round).collect::<Option<_>>()?;

        // The edge winds on along the row. Where it has wound farthest, it must still have half the
        // relief.
        let farthest_wound = greatest(edges.iter().flatten().map(|point| point.y.atan2(point.x)));
        let bearing = relief.max(farthest_wound + relief / 2.0);

        let silhouettes = edges.iter().zip(middles).map(|(edge, middle)| Silhouette {
            edge: seen_along_stroke(edge, bearing),
            depths: depths.clone(),
            neighbours: seen_along_stroke(
                &crest_line(teeth, groove, middle, waves.period),
                bearing,
            ),
        });
        let clearance = least(edges.iter().map(|edge| least_clearance(edge, bearing)));
        Some(Self {
            bearing,
            silhouettes: silhouettes.collect(),
            clearance_deg: clearance.to_degrees(),
        })
    }

    /// The distance out of the bottom of the lowest valley, in mm.
    pub fn floor(&self) -> f64 {
        least(self.silhouettes.iter().map(Silhouette::floor))
    }

    /// The tightest hollow radius, in mm.
    pub fn valley_radius(&self) -> f64 {
        least(self.silhouettes.iter().map(Silhouette::valley_radius))
    }
}

/// The point of the flute's rake face at a height, and at a depth below the tool's radius.
fn on_rake_face(teeth: &Teeth, groove: &Groove, z: f64, depth: f64) -> Option<V3> {
    let radius = teeth.radius - depth;
    let angle = teeth.turn_to(groove.index, z) + groove.walls(radius)?.rake;
    Some(polar(radius, angle, z))
}

/// Points of the smooth edge on both sides of the wave whose middle is at this height.
fn crest_line(teeth: &Teeth, groove: &Groove, middle: f64, period: f64) -> Vec<V3> {
    let mut points = Vec::new();
    for side in [-1.0, 1.0] {
        for waves_away in spaced(NEIGHBOURS_FROM, NEIGHBOURS_TO, NEIGHBOUR_STEPS) {
            points.extend(on_rake_face(
                teeth,
                groove,
                middle + side * waves_away * period,
                0.0,
            ));
        }
    }
    points
}

/// Each point as (z, distance out along the bearing).
fn seen_along_stroke(points: &[V3], bearing: f64) -> Vec<V2> {
    let out = polar(1.0, bearing, 0.0);
    points
        .iter()
        .map(|point| V2::new(point.z, point.dot(&out)))
        .collect()
}

/// The least angle, in radians, between the cutting direction and the surface that the stroke
/// draws out behind the edge.
fn least_clearance(edge: &[V3], bearing: f64) -> f64 {
    let travel = polar(1.0, bearing + FRAC_PI_2, 0.0);
    least(edge.windows(2).map(|pair| {
        let flank_normal = travel.cross(&(pair[1] - pair[0])).normalize();
        let backward = V3::z().cross(&pair[0]).normalize();
        flank_normal.dot(&backward).asin()
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::tests::assert_near;

    #[test]
    fn a_sloping_flank_has_the_relief_times_the_cosine_of_its_slope() {
        let relief = 9_f64.to_radians();
        for slope in [0.0, 0.5, 2.0] {
            let edge = [V3::new(8.0, 0.0, 0.0), V3::new(8.0 + slope, 0.0, 1.0)];

            // The slope is that of the flank as the wheel sees it.
            let seen_slope = (slope * relief.cos()).atan();
            let wanted = (relief.sin() * seen_slope.cos()).asin();
            assert_near(least_clearance(&edge, relief), wanted, 1e-12);
        }
    }
}
