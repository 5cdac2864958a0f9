//! The 3-D view: a packed mesh, and the script that draws it.
//!
//! The mesh travels inside the page as base 64. Each coordinate is a 16-bit share of the mesh's
//! size along its axis, and each corner of a triangle a 32-bit index. `view.js` unpacks both.

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};

use crate::numeric::greatest;
use crate::plan::Role;
use crate::solid::Solid;

/// More would make the page slow to open.
const MOST_TRIANGLES: usize = 600_000;

/// The operations in the order of the key. `None` stands for what no wheel has touched.
const KEY_ORDER: [Option<Role>; 12] = [
    Some(Role::Flute),
    Some(Role::PrimaryLand),
    Some(Role::SecondaryLand),
    Some(Role::HeelLand),
    Some(Role::Gash),
    Some(Role::EndPrimary),
    Some(Role::EndSecondary),
    Some(Role::NosePrimary),
    Some(Role::NoseSecondary),
    Some(Role::EndHeel),
    Some(Role::Serration),
    None,
];

/// The view of a solid. The tool's radius and flute length, in mm, aim the camera.
pub fn view(solid: &Solid, radius: f64, flute_length: f64) -> Markup {
    if solid.mesh.triangle_count() > MOST_TRIANGLES {
        return html! {
            p {
                "The mesh has over " (MOST_TRIANGLES) " triangles, so there is no 3-D view. "
                "Give a larger --stl-tolerance."
            }
        };
    }

    // No text of the user's is in the model, so it needs no escaping.
    let model = model(solid, radius, flute_length);
    let script = format!("const model = {model};\n{}", include_str!("view.js"));
    let description = "The ground tool. Drag it, or use the arrow keys, to turn it.";
    html! {
        figure #view {
            canvas tabindex="0" role="img" aria-label=(description) {}
            noscript { p { "The 3-D view needs JavaScript." } }
            figcaption { (key(solid)) (controls()) }
        }
        script { (PreEscaped(script)) }
    }
}

/// The colour of each operation that has left a face.
fn key(solid: &Solid) -> Markup {
    let present = operations_by_face(solid);
    html! {
        p.key {
            @for operation in KEY_ORDER {
                @if present.contains(&operation) {
                    span {
                        i style={ "background:" (colour(operation)) } {}
                        (operation.map_or("unground", Role::name))
                    }
                }
            }
        }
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

fn colour(operation: Option<Role>) -> &'static str {
    match operation {
        Some(Role::Flute) => "#56a5dc",
        Some(Role::PrimaryLand) => "#f0c93c",
        Some(Role::SecondaryLand) => "#35b48b",
        Some(Role::HeelLand) => "#8a9a5b",
        Some(Role::Gash) => "#d585b3",
        Some(Role::EndPrimary) => "#e8702a",
        Some(Role::EndSecondary) => "#8d7bd6",
        Some(Role::NosePrimary) => "#e3a72f",
        Some(Role::NoseSecondary) => "#2f9e9a",
        Some(Role::EndHeel) => "#a58f6f",
        Some(Role::Serration) => "#c9484d",
        None => "#b9bec4",
    }
}

/// The operation that left each face.
fn operations_by_face(solid: &Solid) -> Vec<Option<Role>> {
    let faces = solid.face_roles.iter();
    faces.map(|face| Some(face.operation()?.role)).collect()
}

/// All that the script needs to know of the tool.
fn model(solid: &Solid, radius: f64, flute_length: f64) -> Value {
    let points = solid.mesh.points();
    let sizes = [0, 1, 2].map(|axis| greatest(points.iter().map(|point| point[axis].abs())));

    let mut coordinates = Vec::new();
    for point in points.iter() {
        for (coordinate, size) in point.iter().zip(sizes) {
            let share = (coordinate / size * f64::from(i16::MAX)).round() as i16;
            coordinates.extend(share.to_le_bytes());
        }
    }

    let mut corners = Vec::new();
    for index in solid.mesh.corners() {
        corners.extend((index as u32).to_le_bytes());
    }

    let mut faces = Vec::new();
    for (i, operation) in operations_by_face(solid).into_iter().enumerate() {
        let triangles = solid.mesh.face_sizes[i];
        let name = solid.face_roles[i].to_string();
        faces.push(json!([name, colour(operation), triangles]));
    }

    json!({
        "radius": radius,
        "fluteLength": flute_length,
        "sizes": sizes,
        "points": BASE64_STANDARD.encode(coordinates),
        "corners": BASE64_STANDARD.encode(corners),
        "faces": faces,
    })
}
