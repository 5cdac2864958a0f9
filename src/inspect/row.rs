//! The sizes that are inspected, their tolerances, and one measurement of one of them.

use serde::Serialize;

/// A tolerance of zero is taken as this when misses are ranked, so that an exact match gives 0 and
/// not 0 / 0.
const LEAST_TOLERANCE: f64 = 1e-12;

/// A size that is inspected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Flutes,
    Rake,
    CoreRadius,
    FluteAngle,
    Helix,
    Pitch,
    PitchAlong,
    EccentricDrop,
    PrimaryRelief,
    CuttingRadius,
    SecondaryRelief,
    PrimaryLandWidth,
    EndPrimaryRelief,
    EndSecondaryRelief,
    Dish,
    AxialRake,
    GashAngle,
    NoseTeeth,
    NoseProfile,
    NoseRake,
    NoseRelief,
    BallCentre,
    SerratedEdge,
    Form,
}

/// One line of the inspection table. Its numbers are in mm or in degrees.
#[derive(Clone, Debug, Serialize)]
pub struct Row {
    /// Which size this is.
    #[serde(skip)]
    pub(super) size: Item,
    /// The size's name, for people to read.
    pub item: &'static str,
    /// Counted from 1. `None` for a size of the whole tool.
    pub tooth: Option<usize>,
    /// The designed value.
    pub wanted: f64,
    /// `None` if the gauge finds no such surface.
    pub measured: Option<f64>,
    /// The most that the measured value may differ from the designed one, either way.
    pub tolerance: f64,
    /// The height of the cross-section, for a size that is measured in one.
    pub z: Option<f64>,
}

impl Item {
    fn name(self) -> &'static str {
        match self {
            Item::Flutes => "flutes",
            Item::Rake => "rake",
            Item::CoreRadius => "core radius",
            Item::FluteAngle => "flute angle",
            Item::Helix => "helix",
            Item::Pitch => "pitch at half length",
            Item::PitchAlong => "pitch",
            Item::EccentricDrop => "eccentric land, miss",
            Item::PrimaryRelief => "primary relief",
            Item::CuttingRadius => "cutting radius",
            Item::SecondaryRelief => "secondary relief",
            Item::PrimaryLandWidth => "primary land width",
            Item::EndPrimaryRelief => "end primary relief",
            Item::EndSecondaryRelief => "end secondary relief",
            Item::Dish => "dish",
            Item::AxialRake => "axial rake",
            Item::GashAngle => "gash angle",
            Item::NoseTeeth => "teeth round the nose",
            Item::NoseProfile => "nose profile, miss",
            Item::NoseRake => "nose rake, shortfall",
            Item::NoseRelief => "nose relief, miss",
            Item::BallCentre => "ball centre, height",
            Item::SerratedEdge => "serrated edge, miss",
            Item::Form => "form",
        }
    }

    /// The limits that `docs/programs.md` and `docs/serrations.md` promise. Each must leave room
    /// for the program's rounded numbers, and for what the plan gives away on purpose.
    pub const fn tolerance(self) -> f64 {
        match self {
            Item::Flutes | Item::NoseTeeth => 0.0,

            // These are in degrees. A secondary land may be hollow, and is measured by a chord.
            Item::FluteAngle | Item::Helix | Item::Pitch | Item::PitchAlong => 0.02,
            Item::Rake => 0.05,
            Item::PrimaryRelief => 0.1,
            Item::SecondaryRelief => 0.25,
            Item::EndPrimaryRelief | Item::EndSecondaryRelief => 0.1,
            Item::Dish | Item::AxialRake | Item::GashAngle => 0.1,
            // A nose is ground in short blocks, and is gauged over a few micrometres of depth.
            Item::NoseRelief => 1.0,
            Item::NoseRake => 1.5,

            // These are in mm. The primary land passes up to 1 µm below the edge, and a tracing
            // wheel leaves up to 6 µm on a serration. Two lands meet at a shallow angle, so a small
            // error in either moves their junction far.
            Item::CoreRadius => 0.001,
            Item::Form | Item::NoseProfile => 0.002,
            Item::BallCentre => 0.005,
            Item::CuttingRadius | Item::EccentricDrop => 0.003,
            Item::SerratedEdge => 0.01,
            Item::PrimaryLandWidth => 0.02,
        }
    }

    /// The limit on a surface that is ground in many short blocks. Each is rounded on its own, and
    /// tilts its stretch of the surface a little.
    pub const fn tolerance_on_path(self) -> f64 {
        match self {
            Item::Pitch | Item::PitchAlong => 0.06,
            Item::Helix => 0.15,
            Item::Rake => 0.2,
            Item::FluteAngle | Item::PrimaryRelief => 0.3,
            Item::SecondaryRelief => 0.6,
            Item::CoreRadius => 0.002,
            Item::PrimaryLandWidth => 0.04,
            _ => self.tolerance(),
        }
    }
}

impl Row {
    /// A size of the tooth with this index, which counts from 0.
    pub(super) fn of_tooth(size: Item, index: usize, wanted: f64, measured: Option<f64>) -> Self {
        Self::new(size, Some(index + 1), wanted, measured)
    }

    /// The same row, for the section at a height of a surface that is ground by a screw or a path.
    pub(super) fn in_section(self, z: f64, by_screw: bool) -> Self {
        let tolerance = if by_screw {
            self.size.tolerance()
        } else {
            self.size.tolerance_on_path()
        };
        Self {
            z: Some(z),
            tolerance,
            ..self
        }
    }

    /// A size of the whole tool.
    pub(super) fn of_tool(size: Item, wanted: f64, measured: f64) -> Self {
        Self::new(size, None, wanted, Some(measured))
    }

    fn new(size: Item, tooth: Option<usize>, wanted: f64, measured: Option<f64>) -> Self {
        Self {
            size,
            item: size.name(),
            tooth,
            wanted,
            measured: measured.filter(|value| value.is_finite()),
            tolerance: size.tolerance(),
            z: None,
        }
    }

    /// Whether its numbers are in mm, and are not degrees or a count.
    pub fn is_length(&self) -> bool {
        matches!(
            self.size,
            Item::CoreRadius
                | Item::EccentricDrop
                | Item::CuttingRadius
                | Item::PrimaryLandWidth
                | Item::NoseProfile
                | Item::BallCentre
                | Item::SerratedEdge
                | Item::Form
        )
    }

    /// The miss, as a share of the tolerance. It is infinite if nothing was measured.
    pub(super) fn tolerance_used(&self) -> f64 {
        match self.measured {
            Some(measured) => (measured - self.wanted).abs() / self.tolerance.max(LEAST_TOLERANCE),
            None => f64::INFINITY,
        }
    }

    pub(super) fn passes(&self) -> bool {
        self.tolerance_used() <= 1.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_passes_only_if_it_is_measured_and_within_its_tolerance() {
        let rake = |measured| Row::of_tooth(Item::Rake, 0, 8.0, measured);
        assert!(rake(Some(8.04)).passes() && rake(Some(7.96)).passes());
        assert!(!rake(Some(8.06)).passes() && !rake(Some(7.94)).passes());
        assert!(!rake(None).passes() && !rake(Some(f64::NAN)).passes());

        assert!(Row::of_tool(Item::Flutes, 4.0, 4.0).passes());
        assert!(!Row::of_tool(Item::Flutes, 4.0, 3.0).passes());
    }
}
