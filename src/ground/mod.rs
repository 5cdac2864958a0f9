//! The ground body: the blank less what the wheels sweep.
//!
//! The body is never built by cutting one solid from another. It is known only through distances:
//! [`Body::depth`] says how far any point is inside the tool. Its surface is made of smooth
//! *patches*, each left by one line or arc of one wheel in one stroke, and its edges are the curves
//! where two patches meet. One tracer follows those curves. It gives the solid its edges, and each
//! cross-section its outline.
//!
//! # How one edge is traced
//!
//! Take the cutting edge, where a flute's rake face meets the primary land.
//!
//! 1. **Leave a corner** ([`corner`]). The tracer stands at a corner, such as the tooth's point. It
//!    lists the patches that pass through it, and tries each pair. Two patches cross along the
//!    cross product of their normals, so it takes a tiny step that way, and another the opposite
//!    way. If a step ends within the rims of both patches, and no wheel has ground the place away,
//!    an edge leaves the corner there. That is a *departure*.
//! 2. **Settle on the curve** ([`curve`]). A point of the edge has zero height over both patches.
//!    With a third equation, which holds the point in a plane across the edge, Newton's method
//!    finds it to about 10⁻¹¹ mm. The point, with its tangent, is a *node*.
//! 3. **Stride along** ([`trace`]). The next node is guessed from the last tangent and curvature,
//!    and settled in the same way. A stride is shortened if the edge or either normal turns too
//!    much in it. It also stays short while another wheel is near ([`rooms`]), lest that wheel cut
//!    across the edge unseen between two nodes.
//! 4. **Find the end** ([`trace`]). Sooner or later a node is beyond a rim of one of its patches,
//!    or lies where another wheel has ground the tool away. A search along the last stride finds
//!    the place where that first happens.
//! 5. **Arrive** ([`graph`]). That place is a corner, known or new. One of its own departures must
//!    point back along the edge, between the same two patches. This checks each edge from both
//!    ends. The corner's other departures wait their turn, until none is left.
//!
//! Two variations complete the picture. Neighbouring patches of one wheel are usually tangent, so
//! they do not cross: their edge is followed as a rim of one of them, where an inset is zero. And
//! for a cross-section ([`slice`](mod@slice)), the cutting plane is one more patch, and only the
//! edges on it are followed.
//!
//! Where two patches become tangent, an edge fades out, or stalls just short of its corner. The
//! corner cannot find such an edge, so it is told of it, and the check in step 5 is skipped. An edge
//! that fails is followed again in shorter strides. If it still fails, the tracer says where and why
//! ([`Lost`]), and starts again with other settings. Those settings, and the tolerances that must
//! agree with each other, are in [`tolerances`].
//!
//! The waves of a serrated tool are mostly alike. Where they are ([`repeat`]), an edge or a
//! cross-section is traced once, and copied up the tool ([`copies`]).
//!
//! # Words
//!
//! | Word | Meaning |
//! |---|---|
//! | source | What bounds the body: the blank, one wheel's sweep, or a cross-section's plane. |
//! | patch | One smooth sheet of a source's surface. It continues past its rims as mathematics. |
//! | envelope | The surface that a line or an arc of a wheel leaves while it moves. |
//! | imprint | The surface that it leaves where its motion starts or ends. |
//! | fold | Where an envelope turns back on itself. Its sheets differ in when they are ground. |
//! | rim | A border of a patch, where its line or arc ends, or where its stroke does. |
//! | foot | The point of a patch under a given point, with the *height* between the two. |
//! | inset | How far a foot is inside one rim. It is negative beyond that rim. |
//! | room | How far a point is on the material's side of one source. |
//! | node | An exact point of an edge. A *stride* leads from one node to the next. |
//! | corner | A point where edges meet. A *departure* is the start of one of them. |
//! | level | The plane of a cross-section, square to the tool's axis. |
//! | seam | The plane through the axis that parts the round shank into two faces. |
//!
//! Lengths are in millimetres and in the tool frame, with z from the tip toward the shank. A
//! normal points out of the wheel, and so into the tool, and a height is positive on that side.

mod attempts;
mod body;
mod copies;
mod corner;
mod curve;
mod edge;
mod graph;
mod heights;
mod inertia;
mod loops;
mod mending;
mod panel;
mod patch;
mod rays;
mod repeat;
mod rooms;
mod sections;
mod slice;
#[cfg(test)]
pub mod specimens;
#[cfg(test)]
mod tests;
mod tolerances;
mod trace;
mod winding;

pub use attempts::{Attempts, Lost};
pub use body::{Body, index_over};
pub use curve::Node;
pub use edge::{DirectedEdge, Direction, Edge};
pub use graph::Graph;
pub use inertia::Inertia;
pub use patch::{Half, Patch, PatchKey, Source};
pub use repeat::Repeat;
pub use sections::{Fallbacks, Mass, Sections, SliceByRays};
pub use slice::{MovedSlice, Pieces, Slice};
pub use tolerances::Settings;
pub use winding::Winding;
