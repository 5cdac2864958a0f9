//! The solid for analysis, meshed by Gmsh and solved by CalculiX.
//!
//! 1. [`programs`] finds and runs the two programs.
//! 2. [`gmsh`] asks for a mesh of ten-node tetrahedra, and reads it into a [`Mesh`]. Any that are
//!    turned inside out are straightened ([`tetrahedron`]).
//! 3. [`loads`] spreads the unit loads and the cut's forces over its nodes.
//! 4. [`deck`] writes the model, and [`calculix`] reads what is solved.
//! 5. [`surface_stress`] finds the peaks of stress, and [`vtu`] writes all for ParaView.
//!
//! Everything is in the tool frame, in mm, N, tonnes and seconds.

pub mod calculix;
pub mod deck;
pub mod gmsh;
pub mod loads;
mod mesh;
mod programs;
pub mod surface_stress;
mod tetrahedron;
pub mod vtu;

pub use mesh::{Mesh, Triangle};
pub use programs::Program;
