//! What the designer asks for: the cutter, how it is ground, and the cut that it is to take.
//!
//! Lengths are in mm. Angles are in degrees unless a name says otherwise.
//!
//! Every tool is worked out as if it cut right-handed. That *right-cut frame* is the tool frame,
//! mirrored in y for a tool that cuts left-handed.

mod cut;
mod cutter;
mod edge;
mod grinding;
mod lobes;
mod nose;
mod places;
mod rail;
pub(crate) mod serration;
mod shaft;
mod silhouette;
mod teeth;

pub(crate) use cut::{Coefficients, Cut};
pub(crate) use cutter::{Cutter, End, Give, LandForm, NoseLands, Relief};
pub(crate) use grinding::{Duty, Grinding, Method, Process};
pub use lobes::Lobes;
pub(crate) use nose::Nose;
pub(crate) use places::Places;
pub(crate) use rail::{Behind, Rail};
pub(crate) use shaft::{Holder, Material, Shaft};
pub(crate) use silhouette::{Silhouette, Spot};
pub(crate) use teeth::Teeth;

use crate::error::{Error, Result};
use crate::modal::Mode;
use crate::scan::Scan;

/// An end mill's design, read and checked.
#[derive(Clone, Debug)]
pub struct Design {
    pub(crate) name: String,
    pub(crate) places: Places,
    pub(crate) teeth: Teeth,
    /// All that grinding needs. A design that is only for milling may leave some of it out, and the
    /// error then lists the missing keys.
    pub(crate) cutter: Result<Cutter>,
    pub(crate) cut: Option<Cut>,
    pub(crate) shaft: Shaft,
    /// Measured edges, which milling uses in place of `teeth`.
    pub(crate) scan: Option<Scan>,
    /// The modes of vibration that the design gives, of the tool and of the workpiece.
    pub(crate) modes: Vec<Mode>,
    /// The stability chart that `build` is asked for.
    pub(crate) lobes: Option<Lobes>,
    /// The warnings from reading the scan and the tap tests.
    pub(crate) warnings: Vec<String>,
}

impl Design {
    /// The design's name, or its file's stem.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The tool to grind, or an error that lists the keys that it lacks.
    pub(crate) fn cutter(&self) -> Result<&Cutter> {
        self.cutter.as_ref().map_err(Error::clone)
    }
}
