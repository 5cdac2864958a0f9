//! Traces a serration with a narrow wheel, in several strokes for each wave.
//!
//! The wheel is lowered onto the silhouette at many heights, each time until it first touches. None
//! of those places cuts too deep. The groove is then covered from one end, always with the place
//! that finishes the longest stretch.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::silhouette::Silhouette;
use crate::numeric::{V2, greatest, greatest_by, least, least_by, spaced};
use crate::wheel::Outline;

/// The stock that may be left on the edge between two strokes. Less needs more strokes, and it must
/// stay under the 10 µm that inspection allows.
const SCALLOP_MM: f64 = 0.006;

/// The wheel's arcs are replaced by chords that stray this far, which is small beside the scallop.
const CHORD_ERROR_MM: f64 = 1e-4;

/// The steps between the places that are tried over one wave: two for each sample of the edge.
const FINE_STEPS: usize = 1440;

/// Most wheels do not fit the valley at all. A first look in this many steps turns down any that
/// leaves over [`HOPELESS_MM`] there. That is several scallops, so as to allow for the long steps.
const COARSE_STEPS: usize = 60;
const HOPELESS_MM: f64 = 0.05;

/// A wheel that cannot reach the whole groove.
#[derive(Debug)]
pub struct Misfit {
    /// The stock that it must leave on the edge, in mm.
    pub stock_left: f64,
}

/// A wheel over a silhouette.
struct Tracing<'a> {
    silhouette: &'a Silhouette,
    /// The wheel's outer surface as points (h, radius), in rising h.
    rim: Vec<V2>,
    /// The points of the edge and of its neighbours, in rising height.
    must_stay: Vec<V2>,
    /// The h at which the wheel is largest.
    apex_h: f64,
}

/// The fewest places, found greedily, from which a wheel grinds the whole groove.
pub fn places(silhouette: &Silhouette, wheel: &Outline) -> Result<Vec<V2>, Misfit> {
    let tracing = Tracing::new(silhouette, wheel);
    let candidates = tracing.candidates()?;

    tracing.cover(&candidates).ok_or_else(|| {
        let stock = |sample| tracing.least_stock(&candidates, sample);
        let stock_left = greatest(silhouette.groove().map(stock));
        Misfit { stock_left }
    })
}

/// How many [`places`] there are. It does not measure a misfit, which takes longer than finding it.
pub fn stroke_count(silhouette: &Silhouette, wheel: &Outline) -> Option<usize> {
    let tracing = Tracing::new(silhouette, wheel);
    let places = tracing.cover(&tracing.candidates().ok()?)?;
    Some(places.len())
}

impl<'a> Tracing<'a> {
    fn new(silhouette: &'a Silhouette, wheel: &Outline) -> Self {
        let points = wheel.points(CHORD_ERROR_MM);
        let mut rim: Vec<V2> = points.into_iter().map(V2::from).collect();

        // Of the points of a flat face, which share one h, only the outermost is kept.
        rim.sort_by(|a, b| a.x.total_cmp(&b.x).then(b.y.total_cmp(&a.y)));
        rim.dedup_by_key(|point| point.x);

        let mut must_stay = [&silhouette.edge[..], &silhouette.neighbours].concat();
        must_stay.sort_by(|a, b| a.x.total_cmp(&b.x));

        let apex_h = greatest_by(&rim, |point| point.y).map_or(0.0, |apex| apex.x);
        Self {
            silhouette,
            rim,
            must_stay,
            apex_h,
        }
    }

    /// The places to choose from, unless a first look shows that the wheel is far from fitting.
    fn candidates(&self) -> Result<Vec<V2>, Misfit> {
        let groove = self.silhouette.groove();
        let first = *groove.start();
        let deepest = least_by(groove, |&sample| self.silhouette.edge[sample].y).unwrap_or(first);

        let stock_left = self.least_stock(&self.resting_places(COARSE_STEPS), deepest);
        if stock_left > HOPELESS_MM {
            return Err(Misfit { stock_left });
        }
        Ok(self.resting_places(FINE_STEPS))
    }

    /// Some of the candidates that finish the whole groove. `None` if even all would leave stock.
    fn cover(&self, candidates: &[V2]) -> Option<Vec<V2>> {
        let (mut next, last) = self.silhouette.groove().into_inner();
        let mut chosen = Vec::new();
        while next <= last {
            let finished = |place: V2| self.samples_finished(place, next..=last);
            let best = greatest_by(candidates, |&&place| finished(place) as f64);
            let &best = best.filter(|&&place| finished(place) > 0)?;
            chosen.push(best);
            next += finished(best);
        }
        Some(chosen)
    }

    /// The wheel's radius at `h`. Beside the wheel it is so low that nothing can touch it.
    fn radius_at(&self, h: f64) -> f64 {
        self.radius_before(self.rim.partition_point(|point| point.x < h), h)
    }

    /// The same, given the place of the rim's first point that is not below `h`.
    fn radius_before(&self, after: usize, h: f64) -> f64 {
        if after == 0 || after == self.rim.len() {
            return f64::MIN;
        }

        let a = self.rim[after - 1];
        let b = self.rim[after];
        a.y + (b.y - a.y) * (h - a.x) / (b.x - a.x)
    }

    /// Where the wheel comes to rest, with its apex at even steps across the wave.
    fn resting_places(&self, steps: usize) -> Vec<V2> {
        let [low, high] = self.silhouette.z_range();
        let heights: Vec<f64> = spaced(low, high, steps).collect();
        heights.par_iter().map(|&z| self.resting_place(z)).collect()
    }

    /// The lowest place, with the apex at the height `z`, at which the wheel cuts nothing that must
    /// stay.
    fn resting_place(&self, z: f64) -> V2 {
        // Both lists rise, so one walk along the rim serves all the points.
        let mut after = 0;
        let touching = self.must_stay.iter().map(|point| {
            let h = point.x - z + self.apex_h;
            while self.rim.get(after).is_some_and(|next| next.x < h) {
                after += 1;
            }
            point.y + self.radius_before(after, h)
        });
        V2::new(z - self.apex_h, greatest(touching))
    }

    /// The stock that the wheel leaves over a sample of the edge from one place, in mm.
    fn stock(&self, place: V2, sample: usize) -> f64 {
        let point = self.silhouette.edge[sample];
        place.y - self.radius_at(point.x - place.x) - point.y
    }

    /// The stock that is left over a sample by the best of some places, in mm.
    fn least_stock(&self, places: &[V2], sample: usize) -> f64 {
        least(places.iter().map(|&place| self.stock(place, sample)))
    }

    /// How many of some samples in a row, from the first, one place grinds to within the scallop.
    fn samples_finished(&self, place: V2, samples: RangeInclusive<usize>) -> usize {
        samples
            .take_while(|&sample| self.stock(place, sample) < SCALLOP_MM)
            .count()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::plan::tests::{assert_near, plain_wheel};

    #[test]
    fn the_walk_along_the_rim_rests_the_wheel_where_a_search_for_each_point_does() {
        let silhouette = Silhouette::sinusoid(1.6, 0.3);
        let tracing = Tracing::new(&silhouette, &plain_wheel(0.3).outline);

        for z in spaced(-0.5, 2.1, 53) {
            let points = silhouette.edge.iter().chain(&silhouette.neighbours);
            let touching = |point: &V2| point.y + tracing.radius_at(point.x - z + tracing.apex_h);
            assert_eq!(tracing.resting_place(z).y, greatest(points.map(touching)));
        }
    }

    #[test]
    fn a_square_wheel_rests_on_its_corners_and_leaves_the_valley() {
        let silhouette = Silhouette::sinusoid(1.6, 0.3);
        let misfit = places(&silhouette, &plain_wheel(0.8).outline).unwrap_err();

        // Its corners are a quarter of a wave to each side. They may miss that by one sample.
        let wanted = 0.3 * (PI / 4.0).sin().powi(2);
        assert_near(misfit.stock_left, wanted, 0.002);
    }
}
