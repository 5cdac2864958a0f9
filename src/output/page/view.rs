//! The 3-D view: a packed mesh, and the script that draws it.
//!
//! The mesh travels inside the page as base 64. Each coordinate is a 16-bit share of the mesh's
//! size along its axis, and each corner of a triangle a 32-bit index. `view.js` unpacks both.

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};

use crate::numeric::greatest;
use crate::plan::Role;
use crate::solid::Solid;

/// More would make the page slow to open.
const MOST_TRIANGLES: usize = 600_000;

/// A tool is first seen from this angle about its axis, in radians, which shows a tooth's lands.
const USUAL_FACING: f64 = 3.64;

/// Triangles that share a name and a colour.
pub struct Group {
    pub name: String,
    pub colour: [u8; 3],
    /// Three places among the scene's points for each, anticlockwise from outside.
    pub corners: Vec<usize>,
}

/// What a view shows. None of its text may be the user's, as it goes into a script.
pub struct Scene {
    /// In mm, in the tool frame.
    pub points: Vec<[f64; 3]>,
    pub groups: Vec<Group>,
    /// What each colour means.
    pub key: Vec<(String, [u8; 3])>,
    /// The angle about the axis that faces the eye at first, in radians.
    pub facing: f64,
    pub description: &'static str,
    /// What to do if it has too many triangles.
    pub remedy: &'static str,
}

/// The view of a solid. The tool's radius and flute length, in mm, aim the camera.
pub fn view(solid: &Solid, radius: f64, flute_length: f64) -> Markup {
    let mut corners = solid.mesh.corners();
    let faces = solid.face_roles.iter().zip(&solid.mesh.face_sizes);
    let groups = faces.map(|(role, triangles)| Group {
        name: role.to_string(),
        colour: role.colour(),
        corners: corners.by_ref().take(3 * triangles).collect(),
    });

    // The key is in the order of grinding, with what no wheel has touched at its end.
    let mut colours = BTreeMap::new();
    for role in &solid.face_roles {
        let operation = role.operation().map(|own| own.role);
        colours.insert((operation.is_none(), operation), role.colour());
    }
    let name_of = |operation: Option<Role>| operation.map_or("unground", Role::name).to_string();

    let scene = Scene {
        points: solid.mesh.points(),
        groups: groups.collect(),
        key: colours
            .into_iter()
            .map(|((_, own), colour)| (name_of(own), colour))
            .collect(),
        facing: USUAL_FACING,
        description: "The ground tool.",
        remedy: "Give a larger --stl-tolerance.",
    };
    scene.view(radius, flute_length)
}

impl Scene {
    pub fn view(&self, radius: f64, flute_length: f64) -> Markup {
        let triangles: usize = self
            .groups
            .iter()
            .map(|group| group.corners.len() / 3)
            .sum();
        if triangles > MOST_TRIANGLES {
            return html! {
                p {
                    "The mesh has over " (MOST_TRIANGLES) " triangles, so there is no 3-D view. "
                    (self.remedy)
                }
            };
        }

        let model = self.model(radius, flute_length);
        let script = format!("const model = {model};\n{}", include_str!("view.js"));
        let label = format!(
            "{} Drag it, or use the arrow keys, to turn it.",
            self.description
        );
        html! {
            figure #view {
                canvas tabindex="0" role="img" aria-label=(label) {}
                noscript { p { "The 3-D view needs JavaScript." } }
                figcaption {
                    p.key {
                        @for (name, colour) in &self.key {
                            span { i style={ "background:" (hex(*colour)) } {} (name) }
                        }
                    }
                    (controls())
                }
            }
            script { (PreEscaped(script)) }
        }
    }

    /// All that the script needs to know of the tool.
    fn model(&self, radius: f64, flute_length: f64) -> Value {
        let sizes =
            [0, 1, 2].map(|axis| greatest(self.points.iter().map(|point| point[axis].abs())));

        let mut coordinates = Vec::new();
        for point in &self.points {
            for (coordinate, size) in point.iter().zip(sizes) {
                let share = (coordinate / size * f64::from(i16::MAX)).round() as i16;
                coordinates.extend(share.to_le_bytes());
            }
        }

        let mut corners = Vec::new();
        let mut faces = Vec::new();
        for group in &self.groups {
            corners.extend(
                group
                    .corners
                    .iter()
                    .flat_map(|&index| (index as u32).to_le_bytes()),
            );
            faces.push(json!([
                group.name,
                hex(group.colour),
                group.corners.len() / 3
            ]));
        }

        json!({
            "radius": radius,
            "fluteLength": flute_length,
            "facing": self.facing,
            "sizes": sizes,
            "points": BASE64_STANDARD.encode(coordinates),
            "corners": BASE64_STANDARD.encode(corners),
            "faces": faces,
        })
    }
}

fn controls() -> Markup {
    html! {
        p.controls {
            @for name in ["flutes", "tip", "end", "whole"] {
                button type="button" { (name) }
            }
            label { "zoom " input type="range" min="-3" max="3" step="0.05" value="0"; }
            output { "Drag to turn it." }
        }
    }
}

fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
