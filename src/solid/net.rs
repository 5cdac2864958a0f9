//! Finding every edge of the body.
//!
//! The tracer reaches only edges that are joined to its seed. Most are joined to the shank's end.
//! Others are islands, as where a flute starts and ends within one face of the blank. The
//! cross-sections have met those, and so supply their seeds.

use std::collections::BTreeSet;

use crate::ground::{Body, Graph, Half, Lost, Patch, PatchKey, Repeat, Sections, Settings, Source};
use crate::numeric::V3;

/// The shank's corner is still there unless it is this far out in the air, in mm. It lies on the
/// blank, so its depth is zero but for rounding.
const GROUND_OFF: f64 = 1e-9;

/// Every edge that joins up with the shank's end, and then any island that a cross-section has met.
/// With a `repeat`, edges are copied from wave to wave.
pub fn trace_surface<'a>(
    body: &'a Body,
    sections: &Sections,
    settings: Settings,
    repeat: Option<&'a Repeat>,
) -> Result<Graph<'a>, Lost> {
    let mut graph = Graph::of_surface(body, settings).repeating(repeat);
    if is_on_tool(body, body.far_corner()) {
        graph.grow_from(body.far_corner())?;
    }

    let mut traced = traced_pairs(&graph);
    for seed in &sections.edge_points {
        // The blank's own edges include its seam, which the sections may have had elsewhere.
        let is_ground = seed
            .patches
            .iter()
            .any(|patch| patch.source != Source::Blank);
        if is_ground && !traced.contains(&pair_of(seed.patches)) {
            graph.grow_from(seed.point)?;
            traced = traced_pairs(&graph);
        }
    }
    Ok(graph)
}

/// Whether a point of the blank's surface has escaped the wheels.
fn is_on_tool(body: &Body, point: V3) -> bool {
    // Only the depth's sign matters, so any ceiling above zero will do.
    body.depth(point, 1.0) > -GROUND_OFF
}

fn traced_pairs(graph: &Graph) -> BTreeSet<[PatchKey; 2]> {
    graph.edges().map(|edge| pair_of(edge.patches())).collect()
}

/// An edge's two patches, whichever is on the left and wherever the seam is.
fn pair_of(patches: [Patch; 2]) -> [PatchKey; 2] {
    let mut keys = patches.map(|patch| PatchKey {
        half: Half::Whole,
        ..patch.key()
    });
    keys.sort();
    keys
}
