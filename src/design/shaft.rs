//! The tool as a beam: its shank, its material and its holder.

/// What the tool's own modes of vibration need besides its cross-sections.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shaft {
    pub shank_radius: f64,
    pub material: Material,
    pub holder: Holder,
    /// The damping of the first bending mode, as a share of critical damping.
    pub damping_ratio: f64,
}

/// What the tool is made of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Material {
    /// Young's modulus, in GPa.
    pub modulus: f64,
    /// Poisson's ratio.
    pub poisson: f64,
    /// In kg/m³.
    pub density: f64,
    /// The breaking stress in bending, in N/mm².
    pub strength: Option<f64>,
}

/// The holder's stiffness at its face. `None` is rigid.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Holder {
    /// In N/mm.
    pub radial: Option<f64>,
    /// In N·mm a radian.
    pub tilt: Option<f64>,
}
