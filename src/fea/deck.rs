//! The input deck, in the keywords that CalculiX and Abaqus share.

use std::collections::BTreeSet;

use super::loads::NodalLoads;
use super::mesh::Mesh;
use crate::design::Material;
use crate::error::printable;
use crate::solid::FaceRole;
use crate::stiffness::MPA_PER_GPA;

/// The modes that are solved. Two of bending come first, and the next may be of torsion.
pub const MODES: usize = 4;

/// Densities are given in kg/m³, and used in tonnes/mm³.
const TO_TONNES_PER_CUBIC_MM: f64 = 1e-12;
/// Both programs read at most this many entries from a line.
const ENTRIES_PER_LINE: usize = 16;
/// The title is cut to this many characters, which is what Abaqus keeps.
const LONGEST_TITLE: usize = 72;

/// One static step.
pub struct LoadCase {
    /// The name of its set of nodes: capitals and underscores.
    pub name: &'static str,
    pub loads: NodalLoads,
}

/// The face named `clamp` is held. Each case is a static step, and a last step finds the modes.
pub fn deck(
    title: &str,
    mesh: &Mesh,
    roles: &[FaceRole],
    material: Material,
    cases: &[LoadCase],
) -> String {
    // The title starts with a word of our own, so that no name can make it a keyword or a comment.
    let title: String = printable(title).chars().take(LONGEST_TITLE).collect();
    let mut lines = vec![
        "*HEADING".into(),
        format!("Tool {}", title.replace(|c: char| !c.is_ascii(), "?")),
        "** Units: mm, N, tonne, second. The tip is at z = 0.".into(),
    ];
    lines.extend(mesh_lines(mesh));
    lines.extend(face_sets(mesh, roles));
    for case in cases {
        lines.extend(node_set(case.name, case.loads.0.keys().copied()));
    }

    lines.extend([
        "*MATERIAL, NAME=TOOL_MATERIAL".into(),
        "*ELASTIC".into(),
        format!(
            "{:.6e}, {:.6}",
            MPA_PER_GPA * material.modulus,
            material.poisson
        ),
        "*DENSITY".into(),
        format!("{:.6e}", TO_TONNES_PER_CUBIC_MM * material.density),
        "*SOLID SECTION, ELSET=TOOL, MATERIAL=TOOL_MATERIAL".into(),
        "*BOUNDARY".into(),
        "CLAMP, 1, 3".into(),
    ]);
    lines.extend(cases.iter().flat_map(static_step));
    lines.push(format!(
        "** Modes\n*STEP\n*FREQUENCY\n{MODES}\n*NODE FILE\nU\n*EL FILE\n*END STEP\n"
    ));
    lines.join("\n")
}

fn mesh_lines(mesh: &Mesh) -> Vec<String> {
    let mut lines = vec!["*NODE, NSET=ALL_NODES".into()];
    for (number, at) in (1..).zip(&mesh.nodes) {
        lines.push(format!(
            "{number}, {:.9e}, {:.9e}, {:.9e}",
            at.x, at.y, at.z
        ));
    }

    lines.push("*ELEMENT, TYPE=C3D10, ELSET=TOOL".into());
    for (number, nodes) in (1..).zip(&mesh.tetrahedra) {
        lines.push(format!("{number}, {}", numbered(nodes)));
    }
    lines
}

/// A set for each name of a face, such as `PRIMARY_LAND_2`.
fn face_sets(mesh: &Mesh, roles: &[FaceRole]) -> Vec<String> {
    let name_of = |role: &FaceRole| role.to_string().to_uppercase().replace([' ', '-'], "_");
    let names: Vec<String> = roles.iter().map(name_of).collect();

    let mut lines = Vec::new();
    for name in BTreeSet::from_iter(&names) {
        let nodes = mesh.nodes_on(|face| names.get(face) == Some(name));
        lines.extend(node_set(name, nodes.into_iter()));
    }
    lines
}

fn node_set(name: &str, nodes: impl Iterator<Item = usize>) -> Vec<String> {
    let nodes: Vec<usize> = nodes.collect();
    let mut lines = vec![format!("*NSET, NSET={name}")];
    lines.extend(nodes.chunks(ENTRIES_PER_LINE).map(numbered));
    lines
}

fn numbered(nodes: &[usize]) -> String {
    let numbers: Vec<String> = nodes.iter().map(|node| (node + 1).to_string()).collect();
    numbers.join(", ")
}

fn static_step(case: &LoadCase) -> Vec<String> {
    let mut lines = vec![format!("** {}\n*STEP\n*STATIC\n*CLOAD, OP=NEW", case.name)];
    for (node, force) in &case.loads.0 {
        for (axis, part) in (1..).zip(force) {
            lines.push(format!("{}, {axis}, {part:.9e}", node + 1));
        }
    }
    lines.push("*NODE FILE\nU\n*EL FILE\nS\n*END STEP".into());
    lines
}
