//! Closed outlines as a DXF file of release 12, which every CAD program and dresser reads.

use super::groups::{BULGE, FLAGS, Groups, KIND, LAYER, NAME, POINT, TEXT};
use crate::numeric::V2;
use crate::output::marks::Layer;
use crate::output::polyline::Polyline;

const VARIABLE: u16 = 9;
const VERTICES_FOLLOW: u16 = 66;
const RELEASE_12: &str = "AC1009";

/// Lengths are in mm. This release has no variable that could say so.
pub fn outlines(layer: Layer, rings: &[Polyline]) -> String {
    let mut groups = Groups::default();
    groups.put(KIND, "SECTION").put(NAME, "HEADER");
    groups.put(VARIABLE, "$ACADVER").put(TEXT, RELEASE_12);
    groups.put(KIND, "ENDSEC");

    groups.put(KIND, "SECTION").put(NAME, "ENTITIES");
    for ring in rings {
        groups.put(KIND, "POLYLINE").put(LAYER, layer.name());
        groups.put(VERTICES_FOLLOW, 1).point(POINT, V2::zeros());
        groups.put(FLAGS, u8::from(ring.closed));

        for vertex in &ring.vertices {
            groups.put(KIND, "VERTEX").put(LAYER, layer.name());
            groups.point(POINT, vertex.at);
            if vertex.bulge != 0.0 {
                groups.real(BULGE, vertex.bulge);
            }
        }
        groups.put(KIND, "SEQEND").put(LAYER, layer.name());
    }
    groups.put(KIND, "ENDSEC").put(KIND, "EOF");
    groups.text
}
