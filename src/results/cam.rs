//! The files that describe the tool to CAM, and what each format could not hold.

use serde::Serialize;

/// The files for CAM. Where a format cannot hold a shape, its tool encloses the real one.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cam {
    /// The FreeCAD tool bit.
    pub freecad: CamFile,
    /// The Fusion tool library.
    pub fusion: CamFile,
    /// The line of a LinuxCNC tool table.
    pub linuxcnc: CamFile,
    /// The table of sizes under ISO 13399's names.
    pub iso13399: CamFile,
}

/// One file for CAM.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CamFile {
    /// Its name in the output folder.
    pub file: String,
    /// The cutting diameter that it gives, mm.
    pub diameter: f64,
    /// What a user of any such file should know.
    pub note: String,
    /// The features of this tool that the format cannot hold.
    pub omissions: Vec<CamOmission>,
}

/// A feature that a format cannot hold.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CamOmission {
    /// Which feature it is.
    pub feature: CamFeature,
    /// A sentence on what the file has in its place.
    pub note: String,
}

/// A feature of a tool that some format for CAM has no place for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CamFeature {
    /// A corner radius, a chamfer or a ball.
    Nose,
    /// A taper or a back taper.
    Taper,
    /// What lies between the flutes and the shank.
    Neck,
    /// A shank that is thinner than the tool in front of it.
    Shank,
    /// Waves in the side edges.
    Serration,
    /// A left-hand cut.
    Hand,
    /// A helix that differs between the flutes or along them.
    Helix,
    /// An uneven pitch.
    Pitch,
    /// An end that does not cut to its centre.
    Centre,
    /// A material that is given by its properties.
    Material,
}
