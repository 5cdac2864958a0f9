//! The standard shapes of wheel, and the drawing that each stands for.
//!
//! The front of a wheel, at h = 0, is the side that faces the rake face of a flute. A cone angle
//! lies between that side and the cone, so 90° is a cylinder.

use super::drawing::Knot;
use crate::units::LengthUnit;

/// A dressing is quoted to one part in this many of a mm or a degree: four decimals.
const QUOTED_PARTS: f64 = 1e4;
/// The like for an inch: five decimals, or a quarter of a micrometre.
const QUOTED_PARTS_OF_AN_INCH: f64 = 1e5;

/// A wheel's drawing, in mm and degrees. Diameters are to the sharp corners.
#[derive(Clone, Debug)]
pub(crate) struct Size {
    pub shape: Shape,
    pub diameter: f64,
    pub width: f64,
    pub corner_radius: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// A plain cylinder.
    Straight,
    /// A cylindrical land at the front, and then a cone that falls toward the back.
    Tapered { land: f64, cone_deg: f64 },
    /// Two equal cones that meet in the middle.
    Vee { included_deg: f64 },
    /// One arc across the whole width.
    Radiused { edge_radius: f64 },
    /// A thin rim on a wider hub, with a chamfer of 45° from the hub up to the rim.
    Hubbed { rim_width: f64, hub_diameter: f64 },
    /// A cone whose front is hollowed out to half the width, inside a flat rim.
    Cup { cone_deg: f64, rim_width: f64 },
    /// A cup by another name, usually with a flatter cone.
    Dish { cone_deg: f64, rim_width: f64 },
    /// Any outline, point by point.
    Free(Vec<Knot>),
}

impl Shape {
    /// The code in ISO 6104 and FEPA's tables.
    pub fn code(&self) -> &'static str {
        match self {
            Shape::Straight => "1A1",
            Shape::Tapered { .. } => "1V1",
            Shape::Vee { .. } => "1E1",
            Shape::Radiused { .. } => "1F1",
            Shape::Hubbed { .. } => "14A1",
            Shape::Cup { .. } => "11V9",
            Shape::Dish { .. } => "12V9",
            Shape::Free(_) => "outline",
        }
    }

    /// The dimensions that only this shape has, each after a comma.
    fn own_dimensions(&self, unit: LengthUnit) -> String {
        match *self {
            Shape::Straight => String::new(),
            Shape::Tapered { land, cone_deg } => {
                format!(
                    ", land {}, cone {}°",
                    quoted_length(land, unit),
                    quoted(cone_deg)
                )
            }
            Shape::Vee { included_deg } => format!(", included angle {}°", quoted(included_deg)),
            Shape::Radiused { edge_radius } => {
                format!(", edge radius {}", quoted_length(edge_radius, unit))
            }
            Shape::Hubbed {
                rim_width,
                hub_diameter,
            } => format!(
                ", rim {}, hub diameter {}",
                quoted_length(rim_width, unit),
                quoted_length(hub_diameter, unit)
            ),
            Shape::Cup {
                cone_deg,
                rim_width,
            }
            | Shape::Dish {
                cone_deg,
                rim_width,
            } => format!(
                ", cone {}°, rim {}",
                quoted(cone_deg),
                quoted_length(rim_width, unit)
            ),
            Shape::Free(ref knots) => format!(", {} points", knots.len()),
        }
    }
}

impl Size {
    /// The points of the drawing, from front to back. `Err` says which dimensions conflict.
    pub(super) fn knots(&self) -> Result<Vec<Knot>, String> {
        match self.shape {
            Shape::Straight => Ok(self.straight()),
            Shape::Tapered { land, cone_deg } => self.tapered(land, cone_deg),
            Shape::Vee { included_deg } => Ok(self.vee(included_deg)),
            Shape::Radiused { edge_radius } => Ok(self.radiused(edge_radius)),
            Shape::Hubbed {
                rim_width,
                hub_diameter,
            } => self.hubbed(rim_width, hub_diameter),
            Shape::Cup {
                cone_deg,
                rim_width,
            }
            | Shape::Dish {
                cone_deg,
                rim_width,
            } => Ok(self.cup(cone_deg, rim_width)),
            Shape::Free(ref knots) => Ok(knots.clone()),
        }
    }

    /// The same drawing with its diameter and its corner radius grown by these amounts.
    pub(super) fn grown(&self, diameter: f64, corner_radius: f64) -> Self {
        let mut size = self.clone();
        size.diameter += diameter;
        size.corner_radius += corner_radius;

        if let Shape::Free(knots) = &mut size.shape {
            for knot in knots {
                knot.at.y += diameter / 2.0;
                knot.corner_radius += corner_radius;
            }
        }
        size
    }

    fn radius(&self) -> f64 {
        self.diameter / 2.0
    }

    /// A corner that has the wheel's corner radius.
    fn rounded(&self, h: f64, radius: f64) -> Knot {
        Knot::new(h, radius, self.corner_radius)
    }

    fn straight(&self) -> Vec<Knot> {
        vec![
            self.rounded(0.0, self.radius()),
            self.rounded(self.width, self.radius()),
        ]
    }

    fn tapered(&self, land: f64, cone_deg: f64) -> Result<Vec<Knot>, String> {
        if land > self.width {
            return Err(format!("its land, {land}, is wider than the wheel"));
        }

        let back_radius = self.radius() - cone_fall(self.width - land, cone_deg);
        Ok(vec![
            self.rounded(0.0, self.radius()),
            self.rounded(land, self.radius()),
            self.rounded(self.width, back_radius),
        ])
    }

    fn vee(&self, included_deg: f64) -> Vec<Knot> {
        let side_radius = self.radius() - cone_fall(self.width / 2.0, included_deg / 2.0);
        vec![
            self.rounded(0.0, side_radius),
            self.rounded(self.width / 2.0, self.radius()),
            self.rounded(self.width, side_radius),
        ]
    }

    fn radiused(&self, edge_radius: f64) -> Vec<Knot> {
        let above_centre_squared = edge_radius * edge_radius - self.width * self.width / 4.0;
        let side_radius = self.radius() - edge_radius + above_centre_squared.max(0.0).sqrt();
        vec![
            self.rounded(0.0, side_radius),
            Knot {
                arc: edge_radius,
                ..self.rounded(self.width, side_radius)
            },
        ]
    }

    fn hubbed(&self, rim_width: f64, hub_diameter: f64) -> Result<Vec<Knot>, String> {
        let step = (self.width - rim_width) / 2.0;
        let hub_radius = hub_diameter / 2.0;
        if step <= 0.0 || hub_radius + step >= self.radius() {
            return Err(
                "its rim must be narrower than its width, and stand clear of its hub".into(),
            );
        }

        Ok(vec![
            Knot::sharp(0.0, hub_radius),
            Knot::sharp(step, hub_radius + step),
            self.rounded(step, self.radius()),
            self.rounded(self.width - step, self.radius()),
            Knot::sharp(self.width - step, hub_radius + step),
            Knot::sharp(self.width, hub_radius),
        ])
    }

    fn cup(&self, cone_deg: f64, rim_width: f64) -> Vec<Knot> {
        let inner_radius = self.radius() - rim_width;
        let recess = self.width / 2.0;
        vec![
            Knot::sharp(recess, inner_radius - cone_fall(recess, cone_deg)),
            Knot::sharp(0.0, inner_radius),
            self.rounded(0.0, self.radius()),
            Knot::sharp(self.width, self.radius() - cone_fall(self.width, cone_deg)),
        ]
    }
}

impl Size {
    /// The drawing in one line, with its lengths in a unit.
    pub fn words(&self, unit: LengthUnit) -> String {
        format!(
            "{}, diameter {}, width {}{}, corner radius {}",
            self.shape.code(),
            quoted_length(self.diameter, unit),
            quoted_length(self.width, unit),
            self.shape.own_dimensions(unit),
            quoted_length(self.corner_radius, unit)
        )
    }
}

/// How much a cone's radius falls over a distance along its axis.
fn cone_fall(distance: f64, cone_deg: f64) -> f64 {
    distance * (90.0 - cone_deg).to_radians().tan()
}

fn quoted_length(length_mm: f64, unit: LengthUnit) -> f64 {
    let parts = match unit {
        LengthUnit::Millimetre => QUOTED_PARTS,
        LengthUnit::Inch => QUOTED_PARTS_OF_AN_INCH,
    };
    (length_mm / unit.in_mm() * parts).round() / parts
}

/// A dimension rounded for printing without trailing zeros.
fn quoted(value: f64) -> f64 {
    (value * QUOTED_PARTS).round() / QUOTED_PARTS
}
