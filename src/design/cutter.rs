//! The whole tool, as grinding needs to know it.

use super::grinding::Grinding;
use super::nose::Nose;
use super::shaft::{Holder, Material};
use super::silhouette::Silhouette;
use super::teeth::Teeth;
use crate::envelope::{Cone, FluteShape};
use crate::numeric::{V2, V3};
use crate::units::LengthUnit;

/// A heel is at least this far under the outline, in mm or as a share of a micro tool's radius. That is
/// well beyond the edge's own error.
const LEAST_HEEL_CLEARANCE_MM: f64 = 0.005;
const LEAST_HEEL_CLEARANCE: f64 = 0.015;

/// A tool with every size that is needed to grind it.
#[derive(Clone, Debug)]
pub(crate) struct Cutter {
    pub teeth: Teeth,
    /// The length at full depth. The wheel runs out beyond it.
    pub flute_length: f64,
    pub overall_length: f64,
    pub shank_radius: f64,
    /// From the tip to the cone that joins the shank.
    pub neck_length: Option<f64>,
    /// The radius from a little past the flutes to the neck's length, if the tool is necked.
    pub neck_radius: Option<f64>,
    pub material: Material,
    pub holder: Holder,
    /// Each flute's cross-section at the tip.
    pub flutes: Vec<FluteShape>,
    /// The angle between the core and the axis. Without it the core keeps its share of the radius.
    pub core_taper: Option<f64>,
    /// How far the flute angle is let off its design. It is none until a set-up says otherwise.
    pub give: Give,
    /// The rake is that of the chord from the edge to this radial depth, or at 0 of the tangent.
    pub rake_depth: f64,
    /// Without it the lands stay cylindrical.
    pub relief: Option<Relief>,
    /// Without it the end stays flat.
    pub end: Option<End>,
    pub grinding: Grinding,
    /// The unit that people are told its lengths in. Those held here are in mm all the same.
    pub unit: LengthUnit,
}

/// How far the flute angle gives way at the two ends of the flutes, as shares of itself. Between
/// them it changes evenly with the height in local radii.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Give {
    pub at_tip: f64,
    pub at_end: f64,
}

impl Cutter {
    /// The cone that the bottom of a flute touches.
    pub fn core(&self, flute: usize) -> Cone {
        let stated = self.flutes[flute].core_radius;
        let side = self.teeth.side();
        match self.core_taper {
            Some(taper) => Cone {
                radius_at_tip: stated,
                slope: taper.to_radians().tan(),
            },
            None => Cone {
                radius_at_tip: stated * (side.radius_at_tip / self.teeth.radius),
                slope: side.slope * stated / self.teeth.radius,
            },
        }
    }

    /// The outline, with the dish of the end teeth. A ball has none.
    pub fn silhouette(&self) -> Silhouette {
        let dished = self.end.filter(|_| self.teeth.nose != Nose::Ball);
        Silhouette {
            dish: dished.map_or(0.0, |end| end.dish.to_radians()),
            ..self.teeth.silhouette()
        }
    }

    /// The radius of the least cylinder round the cutting edges, or of a back taper's sharp corner.
    pub fn greatest_cutting_radius(&self) -> f64 {
        let at_end = self.teeth.side().radius_at(self.flute_length);
        at_end.max(self.teeth.radius)
    }

    /// Whether an end tooth reaches the axis, so that the tool can plunge.
    pub fn cuts_to_centre(&self) -> bool {
        self.end.is_some_and(|end| end.center_cutting)
    }

    /// The lands on a nose, which go from the end's (0) to the side's (1). A tool that has only one
    /// of the two has those all the way.
    pub fn nose_lands(&self, side_share: f64) -> NoseLands {
        let on_end = self
            .end
            .map(|end| V3::new(end.primary_angle, end.primary_width, end.secondary_angle));
        let on_side = self
            .relief_at(self.teeth.silhouette().height)
            .map(|relief| {
                let secondary = relief
                    .secondary_angle
                    .or(self.end.map(|end| end.secondary_angle));
                V3::new(
                    relief.primary_angle,
                    relief.primary_width,
                    secondary.unwrap_or(relief.primary_angle),
                )
            });

        let [on_end, on_side] =
            [on_end.or(on_side), on_side.or(on_end)].map(Option::unwrap_or_default);
        let blend = on_end.lerp(&on_side, side_share);
        NoseLands {
            primary_angle: blend.x.to_radians(),
            primary_width: blend.y,
            secondary_angle: blend.z.to_radians(),
        }
    }

    /// How far the narrower primary land would fall at the lesser relief, in mm. It is the scale of
    /// what counts as rubbing on an end or a nose.
    pub fn least_land_fall(&self) -> f64 {
        let [end, side] = [0.0, 1.0].map(|share| self.nose_lands(share));
        end.primary_width.min(side.primary_width) * end.primary_angle.min(side.primary_angle).tan()
    }

    /// How far under the outline a heel on a nose must lie, in mm. A feed that clears the middle of
    /// the primary land then clears it too.
    pub fn heel_clearance(&self) -> f64 {
        let least = LEAST_HEEL_CLEARANCE_MM.min(LEAST_HEEL_CLEARANCE * self.teeth.radius);
        (self.least_land_fall() / 2.0).max(least)
    }

    /// The least rake that a nose may have, in degrees.
    pub fn least_nose_rake(&self) -> f64 {
        let rake = self.flutes[0].rake;
        self.end.map_or(rake, |end| rake.min(end.axial_rake))
    }

    /// Whether each flute has one cross-section all along it, so that a screw grinds it.
    pub fn flutes_are_screws(&self) -> bool {
        self.teeth.are_screws() && self.core(0).slope == 0.0
    }

    /// A flute's cross-section at a height.
    pub fn flute_at(&self, flute: usize, z: f64) -> FluteShape {
        let side = self.teeth.side();
        let along = side.radii_to(z) / side.radii_to(self.flute_length);
        let give = self.give.at_tip + (self.give.at_end - self.give.at_tip) * along;
        let at_tip = self.flutes[flute];
        FluteShape {
            rake: at_tip.rake,
            flute_angle: at_tip.flute_angle * (1.0 + give),
            core_radius: self.core(flute).radius_at(z),
        }
    }

    /// The lands at a height. Their widths keep their share of the radius.
    pub fn relief_at(&self, z: f64) -> Option<Relief> {
        let scale = self.teeth.side().radius_at(z) / self.teeth.radius;
        self.relief.map(|relief| Relief {
            primary_width: scale * relief.primary_width,
            secondary_width: relief.secondary_width.map(|width| scale * width),
            ..relief
        })
    }
}

/// The cross-section of a primary land.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LandForm {
    Flat,
    /// A spiral that keeps the relief angle to the circle at every point. Its width is an arc.
    Eccentric,
}

impl Relief {
    /// The back of the primary land, in a section of this radius whose edge is at (radius, 0).
    pub fn back_of_primary(&self, radius: f64) -> V2 {
        let (sin, cos) = self.primary_angle.to_radians().sin_cos();
        match self.form {
            LandForm::Flat => V2::new(radius - self.primary_width * sin, self.primary_width * cos),
            LandForm::Eccentric => {
                let (across, along) = (self.primary_width / radius).sin_cos();
                V2::new(along, across) * (radius - self.primary_width * sin / cos)
            }
        }
    }
}

/// The lands behind each side edge. Angles are in the cross-section, from the tangent at the edge,
/// and widths are along the land.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Relief {
    pub form: LandForm,
    pub primary_angle: f64,
    pub primary_width: f64,
    /// Without it there is no secondary land.
    pub secondary_angle: Option<f64>,
    /// Without it the secondary land runs through to the heel.
    pub secondary_width: Option<f64>,
}

/// The teeth on the tool's end. Their reliefs are measured square to the end edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub primary_angle: f64,
    pub primary_width: f64,
    pub secondary_angle: f64,
    /// The angle at which the end edge rises toward the axis.
    pub dish: f64,
    /// The slope of the gash's floor from the end plane.
    pub gash_angle: f64,
    /// The lean of the gash's face from the axis.
    pub axial_rake: f64,
    /// Whether the first tooth reaches the axis, with any tooth exactly opposite it.
    pub center_cutting: bool,
}

/// The lands at one spot of a nose. Their angles are in radians, in the plane of the outline's
/// normal and the cutting direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NoseLands {
    pub primary_angle: f64,
    pub primary_width: f64,
    pub secondary_angle: f64,
}

impl NoseLands {
    /// How far the back of the primary land lies under the edge's tangent, in mm.
    pub fn primary_fall(&self) -> f64 {
        self.primary_width * self.primary_angle.sin()
    }
}
