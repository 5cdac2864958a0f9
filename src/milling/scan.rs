//! Edges that were measured as points, brought into the right-cut frame with the tip at z = 0.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::Survey;
use crate::error::{Error, Result};
use crate::numeric::{V3, greatest, least, quantile, wrapped};

/// One tooth's points in rising z, with the angle unwrapped.
#[derive(Clone, Debug)]
pub struct Trace {
    pub tooth: u32,
    /// `(z, radius, angle)`
    pub points: Vec<V3>,
}

#[derive(Clone, Debug)]
pub struct Scan {
    /// In the order of a design's flutes.
    pub traces: Vec<Trace>,
    pub survey: Survey,
    pub warnings: Vec<String>,
}

impl Trace {
    fn new(tooth: u32, mut points: Vec<V3>) -> Self {
        // Of points at one height, as along an end tooth, the outermost is on the side edge.
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(b.y.total_cmp(&a.y)));
        points.dedup_by(|next, kept| next.x - kept.x < 1e-7);
        (1..points.len()).for_each(|i| points[i].z = points[i - 1].z + wrapped(points[i].z - points[i - 1].z));
        Self { tooth, points }
    }

    /// Beyond its ends it keeps their values.
    pub fn at(&self, z: f64) -> V3 {
        let after = self.points.partition_point(|point| point.x < z).clamp(1, self.points.len() - 1);
        let (a, b) = (self.points[after - 1], self.points[after]);
        a.lerp(&b, ((z - a.x) / (b.x - a.x)).clamp(0.0, 1.0))
    }

    /// The line through the angles above a height: its value at z = 0, and its radians a millimetre.
    pub fn helix(&self, above: f64) -> (f64, f64) {
        let side = &self.points[self.points.partition_point(|point| point.x < above).min(self.points.len() - 2)..];
        let mean = side.iter().sum::<V3>() / side.len() as f64;
        let moments: V3 = side.iter().map(|point| (point - mean) * (point.x - mean.x)).sum();
        (mean.z - moments.z / moments.x * mean.x, moments.z / moments.x)
    }

    /// The deviation of radius (1) or angle (2) from the cubic through each point's four neighbours.
    pub fn noise(&self, of: usize) -> f64 {
        let miss = |near: &[V3]| {
            let others = [0, 1, 3, 4];
            let weight = |i: usize| {
                others.iter().filter(|&&j| j != i).map(|&j| (near[2].x - near[j].x) / (near[i].x - near[j].x)).product::<f64>()
            };
            let (value, gain) =
                others.iter().fold((0.0, 1.0), |sums, &i| (sums.0 + weight(i) * near[i][of], sums.1 + weight(i).powi(2)));
            (near[2][of] - value).abs() / f64::sqrt(gain)
        };
        quantile(self.points.windows(5).map(miss), 0.5) / 0.6745
    }
}

impl Scan {
    /// `points` are each tooth's `(z, radius, angle)` as measured. Points do not show which way a tool
    /// cuts, so the design says: `same_hand` is whether its helix has the hand of its cut.
    pub fn new(mut points: BTreeMap<u32, Vec<V3>>, left_cut: bool, same_hand: bool) -> Result<Self> {
        let heights = || points.values().flatten().map(|point| point.x);
        let (low, high, mut warnings) = (least(heights()), greatest(heights()), Vec::new());
        // With z negative from the tip, the frame is turned end for end.
        let (sign, nearest) = if -low > high { (-1.0, -high) } else { (1.0, low) };
        let radius = quantile(points.values().flatten().map(|point| point.y), 0.9);
        let tip = if nearest.abs() > 0.1 * radius { nearest } else { 0.0 };
        warnings.extend((tip != 0.0).then(|| format!("the scan starts at z = {:.3}, which is taken as the tip", sign * tip)));
        let hand = if left_cut { -sign } else { sign };
        points.values_mut().flatten().for_each(|point| *point = V3::new(sign * point.x - tip, point.y, hand * point.z));
        let mut traces: Vec<Trace> = points.into_iter().map(|(tooth, points)| Trace::new(tooth, points)).collect();
        let remedy = "give each tooth's number, then x, y and z, or radius, angle and z, about the tool's axis in mm and degrees";
        if !(1..=12).contains(&traces.len()) || !(0.05..=50.0).contains(&radius) || high - low > 400.0 {
            let found =
                format!("the scan has {} teeth, a radius of {radius:.3} mm and a length of {:.1} mm", traces.len(), high - low);
            return Err(Error::input(format!("{found}; the limits are 12 teeth, 0.05 to 50 mm, and 400 mm"), remedy));
        }
        for trace in &traces {
            let fault = |what: &str| Err(Error::input(format!("tooth {} {what}", trace.tooth), remedy));
            if trace.points.len() < 8 || trace.points[trace.points.len() - 1].x < 0.1 * radius {
                return fault("has fewer than 8 heights, or is shorter than a tenth of the radius");
            }
            if trace.noise(1) > 0.02 * radius || trace.noise(2) > 0.03 || (trace.helix(0.0).1 * radius).abs() > 3.0 {
                return fault("does not lie along one edge");
            }
            let start = trace.points[0].x;
            warnings.extend(
                (start > 0.1 * radius)
                    .then(|| format!("tooth {} starts at z = {start:.3}, and is continued straight to the tip", trace.tooth)),
            );
        }
        let slope = traces.iter().map(|trace| trace.helix(0.0).1).sum::<f64>() / traces.len() as f64 * radius;
        let mirrored = slope.abs() > 0.02 && (slope > 0.0) != same_hand;
        if mirrored {
            traces.iter_mut().flat_map(|trace| &mut trace.points).for_each(|point| point.z = -point.z);
            warnings.push(
                "the scan winds against the design's `helix_hand`, so its angles are read as measured the other way round".into(),
            );
        }
        let origin = traces[0].helix(0.0).0;
        traces.iter_mut().flat_map(|trace| &mut trace.points).for_each(|point| point.z -= origin);
        traces[1..].sort_by(|a, b| (-a.helix(0.0).0).rem_euclid(TAU).total_cmp(&(-b.helix(0.0).0).rem_euclid(TAU)));
        let survey = Survey::of(&traces);
        if survey.flutes.iter().any(|flute| flute.pitch < 2.0) {
            return Err(Error::input("two teeth of the scan lie within 2° of each other", remedy));
        }
        Ok(Self { survey, traces, warnings })
    }
}
