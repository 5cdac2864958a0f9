//! The cutting edges as the design states them. [`super::edge`] says where they lie.

use super::nose::Nose;
use super::serration::{Serration, Waves};

/// The cutting edges, which are all that milling needs to know. Each list has an item a flute.
#[derive(Clone, Debug)]
pub(crate) struct Teeth {
    /// Half the stated diameter, which is the tip's or the ball's. `side` gives it at any height.
    pub radius: f64,
    /// The angle between the side and the axis. It is negative for a back taper.
    pub taper: f64,
    pub nose: Nose,
    /// Each edge's angle to the side's generator, at the tip.
    pub helix: Vec<f64>,
    /// The degrees that each helix gains in a millimetre of height.
    pub helix_gain: Vec<f64>,
    /// On a taper, the helix holds at the stated diameter alone, and the edge turns evenly.
    pub constant_lead: bool,
    /// The angle from each edge to the next, at the tip. They add up to 360.
    pub pitch: Vec<f64>,
    /// How far each edge stands beyond the radius as the tool is held. It is not ground.
    pub runout: Vec<f64>,
    pub left_cut: bool,
    pub left_helix: bool,
    /// The flute length, which a design that is only for milling may leave out.
    pub length: Option<f64>,
    pub serration: Option<Serration>,
}

impl Teeth {
    /// The number of flutes.
    pub fn count(&self) -> usize {
        self.helix.len()
    }

    /// The flute that cuts just before this one.
    pub fn next(&self, flute: usize) -> usize {
        (flute + 1) % self.count()
    }

    /// The flute behind this one's tooth.
    pub fn previous(&self, flute: usize) -> usize {
        (flute + self.count() - 1) % self.count()
    }

    /// The waves of one flute, or `None` if it is smooth.
    pub fn waves(&self, flute: usize) -> Option<Waves<'_>> {
        self.serration
            .as_ref()?
            .waves(flute, self.helix[flute], self.length)
    }

    /// The least height of a wave on any flute, or `None` if all are smooth.
    pub fn shortest_period(&self) -> Option<f64> {
        (0..self.count())
            .filter_map(|flute| self.waves(flute))
            .map(|waves| waves.period)
            .reduce(f64::min)
    }
}
