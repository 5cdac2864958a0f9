//! The script that Gmsh is given, and the mesh that it writes, in its format 2.2.

use std::collections::HashMap;

use super::mesh::{Mesh, Triangle};
use crate::numeric::V3;

// Gmsh's numbers for the two kinds of element.
const SIX_NODE_TRIANGLE: usize = 9;
const TEN_NODE_TETRAHEDRON: usize = 11;

/// Away from a fine place, elements grow by one part in this many of the distance.
const GROWTH_LENGTHS: f64 = 2.0;
/// A tightly curved face gets this many elements in a full turn, so that the root of a flute is followed.
const ELEMENTS_IN_A_TURN: usize = 10;

/// A stretch of the tool whose surface gets fine elements. All is in mm.
#[derive(Clone, Copy)]
pub struct FineStretch {
    pub heights: [f64; 2],
    /// Nearer to the axis than this, the elements grow again.
    pub least_radius: f64,
}

/// The greatest size of an element at each place, in mm.
pub struct Sizes {
    pub at_tip: f64,
    /// Points `[z, size]` in rising z. The size runs straight between them.
    pub by_height: Vec<[f64; 2]>,
    /// The size in the fine stretches, and at the fine points.
    pub fine: f64,
    pub fine_stretches: Vec<FineStretch>,
    pub fine_points: Vec<V3>,
}

/// Meshes a STEP file with elements of these sizes.
pub fn script(step_file: &str, sizes: &Sizes) -> String {
    let mut lines = vec![
        format!("Merge \"{step_file}\";"),
        "Physical Surface(1) = Surface{:};".into(),
        "Physical Volume(2) = Volume{:};".into(),
    ];

    let mut formula = sizes.formula();
    if !sizes.fine_points.is_empty() {
        lines.push("// These points only mark where the mesh is to be fine.\nfirst = newp;".into());
        for (index, at) in sizes.fine_points.iter().enumerate() {
            lines.push(format!(
                "Point(first + {index}) = {{{:.5}, {:.5}, {:.5}}};",
                at.x, at.y, at.z
            ));
        }
        lines.push("Field[2] = Distance;\nField[2].PointsList = {first : newp - 1};".into());
        formula = format!("Min({formula},{:.6}+F2/{GROWTH_LENGTHS:.1})", sizes.fine);
    }

    lines.extend([
        format!("Field[1] = MathEval;\nField[1].F = \"{formula}\";\nBackground Field = 1;"),
        // Otherwise a fine edge would make the whole of its faces fine.
        "Mesh.MeshSizeExtendFromBoundary = 0;".into(),
        format!("Mesh.MeshSizeMin = {:.6};", sizes.fine),
        format!("Mesh.MeshSizeFromCurvature = {ELEMENTS_IN_A_TURN};"),
        "Mesh.ElementOrder = 2;".into(),
        "Mesh.MshFileVersion = 2.2;\nMesh.Binary = 0;".into(),
        "// One thread gives the same mesh every time.\nGeneral.NumThreads = 1;\n".into(),
    ]);
    lines.join("\n")
}

impl Sizes {
    /// Gmsh reads a field as one formula, so the broken line is a sum of ramps.
    fn formula(&self) -> String {
        let mut formula = format!("{:.6}", self.at_tip);
        let mut before = [0.0, self.at_tip];
        for &[z, size] in &self.by_height {
            if z > before[0] && size != before[1] {
                let (from, slope) = (before[0], (size - before[1]) / (z - before[0]));
                formula += &format!("+({slope:.6})*(Min(Max(z,{from:.6}),{z:.6})-{from:.6})");
            }
            before = [z, size];
        }

        for FineStretch {
            heights: [low, high],
            least_radius,
        } in &self.fine_stretches
        {
            let inward = format!("Max(0,{least_radius:.6}-Sqrt(x*x+y*y))");
            let away = format!("Max({inward},Max({low:.6}-z,z-({high:.6})))");
            formula = format!("Min({formula},{:.6}+{away}/{GROWTH_LENGTHS:.1})", self.fine);
        }
        formula
    }
}

/// `None` if the text is no such mesh, or holds no tetrahedron.
pub fn read(text: &str) -> Option<Mesh> {
    let mut nodes = Vec::new();
    let mut places = HashMap::new();
    for line in section(text, "Nodes")? {
        let mut words = line.split_whitespace();
        places.insert(words.next()?.parse::<usize>().ok()?, nodes.len());
        let mut coordinate = || words.next()?.parse().ok().filter(|x: &f64| x.is_finite());
        nodes.push(V3::new(coordinate()?, coordinate()?, coordinate()?));
    }

    let mut mesh = Mesh {
        nodes,
        tetrahedra: Vec::new(),
        triangles: Vec::new(),
    };
    for line in section(text, "Elements")? {
        let words = line.split_whitespace().map(|word| word.parse().ok());
        let numbers: Vec<usize> = words.collect::<Option<_>>()?;
        // Its number, its kind and a count of tags. The second tag is its face's or solid's number.
        let [_, kind, tag_count, ref rest @ ..] = numbers[..] else {
            return None;
        };
        let (tags, nodes) = rest.split_at_checked(tag_count)?;
        let nodes: Vec<usize> = nodes
            .iter()
            .map(|node| places.get(node).copied())
            .collect::<Option<_>>()?;

        if kind == SIX_NODE_TRIANGLE {
            let face = tags.get(1)?.checked_sub(1)?;
            let nodes = nodes.try_into().ok()?;
            mesh.triangles.push(Triangle { nodes, face });
        } else if kind == TEN_NODE_TETRAHEDRON {
            // Gmsh lists the last two middle nodes the other way round.
            let mut nodes: [usize; 10] = nodes.try_into().ok()?;
            nodes.swap(8, 9);
            mesh.tetrahedra.push(nodes);
        }
    }
    (!mesh.tetrahedra.is_empty()).then_some(mesh)
}

/// The lines of a section, after the one that counts them.
fn section<'a>(text: &'a str, name: &str) -> Option<impl Iterator<Item = &'a str>> {
    let (_, from_start) = text.split_once(&format!("${name}"))?;
    let (within, _) = from_start.split_once(&format!("$End{name}"))?;
    Some(within.trim().lines().skip(1))
}
