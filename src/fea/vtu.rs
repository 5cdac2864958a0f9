//! The mesh and its results as a VTK unstructured grid, which ParaView opens.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::calculix::{Solved, greatest_principal};
use super::deck::LoadCase;
use super::mesh::Mesh;

/// VTK's number for a ten-node tetrahedron.
const QUADRATIC_TETRAHEDRON: u8 = 24;

pub fn vtu(mesh: &Mesh, cases: &[LoadCase], solved: &Solved) -> String {
    let mut at_nodes = String::new();
    for (case, own) in cases.iter().zip(&solved.cases) {
        let name = case.name.to_lowercase();
        let principal = own.stresses.iter().map(greatest_principal);
        at_nodes += &reals(
            &format!("{name}_displacement"),
            3,
            own.displacements.iter().flatten().copied(),
        );
        // VTK orders a symmetric tensor as CalculiX does.
        at_nodes += &reals(
            &format!("{name}_stress"),
            6,
            own.stresses.iter().flatten().copied(),
        );
        at_nodes += &reals(&format!("{name}_greatest_principal_stress"), 1, principal);
    }
    for (number, mode) in (1..).zip(&solved.modes) {
        at_nodes += &reals(
            &format!("mode_{number}"),
            3,
            mode.shape.iter().flatten().copied(),
        );
    }

    let count = mesh.tetrahedra.len();
    let points = reals("points", 3, mesh.nodes.iter().flatten().copied());
    let cells = [
        whole_numbers("connectivity", mesh.tetrahedra.iter().flatten().copied()),
        whole_numbers("offsets", (1..=count).map(|cell| 10 * cell)),
        array("UInt8", "types", 1, vec![QUADRATIC_TETRAHEDRON; count]),
    ];
    format!(
        r#"<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid>
<Piece NumberOfPoints="{}" NumberOfCells="{count}">
<PointData>
{at_nodes}</PointData>
<Points>
{points}</Points>
<Cells>
{}</Cells>
</Piece>
</UnstructuredGrid>
</VTKFile>
"#,
        mesh.nodes.len(),
        cells.concat()
    )
}

fn reals(name: &str, components: usize, values: impl Iterator<Item = f64>) -> String {
    let bytes = values.flat_map(|value| (value as f32).to_le_bytes());
    array("Float32", name, components, bytes.collect())
}

fn whole_numbers(name: &str, values: impl Iterator<Item = usize>) -> String {
    let bytes = values.flat_map(|value| (value as i32).to_le_bytes());
    array("Int32", name, 1, bytes.collect())
}

/// The bytes follow their own count, all in base 64.
fn array(kind: &str, name: &str, components: usize, bytes: Vec<u8>) -> String {
    let data = BASE64_STANDARD.encode([&(bytes.len() as u64).to_le_bytes()[..], &bytes].concat());
    format!(
        "<DataArray type=\"{kind}\" Name=\"{name}\" NumberOfComponents=\"{components}\" \
         format=\"binary\">{data}</DataArray>\n"
    )
}
