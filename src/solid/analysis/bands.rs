//! Halves of the wireframe's edges by height, so that those near a point are found without trying all.

use super::wireframe::{Half, Wireframe};
use crate::numeric::least;

/// A band is this many reaches high. Narrower ones would list each long edge too often.
const BAND_REACHES: f64 = 4.0;
/// Up to this many halves are quicker to try one by one, and share a single band.
const FEW_HALVES: usize = 16;

pub struct Bands {
    /// Where the first band starts, and the height of each, in mm.
    bottom: f64,
    height: f64,
    /// The halves that are within reach of each band.
    halves: Vec<Vec<Half>>,
}

impl Bands {
    /// Of some halves as they are now. `reach` is in mm.
    pub fn of(frame: &Wireframe, halves: Vec<Half>, reach: f64) -> Self {
        let heights = |half: Half| frame.rim(half).shape.heights();
        let mut bands = Self {
            bottom: least(halves.iter().map(|&half| heights(half)[0])),
            height: BAND_REACHES * reach,
            halves: Vec::new(),
        };
        if halves.len() <= FEW_HALVES {
            bands.halves.push(halves);
            return bands;
        }

        for half in halves {
            let [low, high] = heights(half);
            let [first, last] = [low - reach, high + reach].map(|z| bands.band_at(z));
            if bands.halves.len() <= last {
                bands.halves.resize(last + 1, Vec::new());
            }
            bands.halves[first..=last]
                .iter_mut()
                .for_each(|band| band.push(half));
        }
        bands
    }

    /// The same for the halves of each face, by the face's place.
    pub fn by_face(frame: &Wireframe, reach: f64) -> Vec<Self> {
        let mut by_face: Vec<Vec<Half>> = Vec::new();
        for half in frame.halves() {
            let face = frame.face(half);
            by_face.resize(by_face.len().max(face + 1), Vec::new());
            by_face[face].push(half);
        }
        by_face
            .into_iter()
            .map(|halves| Self::of(frame, halves, reach))
            .collect()
    }

    /// All that is below the first band counts as in it.
    fn band_at(&self, z: f64) -> usize {
        ((z - self.bottom) / self.height) as usize
    }

    /// Every half that was within reach of a height, among others.
    pub fn near(&self, z: f64) -> impl Iterator<Item = Half> {
        self.halves[self.band_at(z).min(self.halves.len() - 1)]
            .iter()
            .copied()
    }
}
