//! Design files, read table by table.
//!
//! The order of reading matters. A check that compares two keys is made only while no fault is
//! noted in what it rests on, so that one mistake is not reported again as several others.

mod cut;
mod cutter;
mod grinding;
mod modes;
mod nose;
mod proportions;
mod serration;
mod shaft;
mod shapes;
mod teeth;

use std::path::Path;

use super::document::{File, Table};
use super::keys::DESIGN;
use super::text::{TOML_LIMIT_MB, read_text, stem};
use crate::design::{Design, Nose, Places};
use crate::error::Result;

impl Design {
    /// Reads a design file. The error holds every fault in it.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path, &[])
    }

    /// Reads a design file with some keys changed. Each setting is written as `flute.rake=10`, in
    /// the file's units.
    pub fn read_with(path: impl AsRef<Path>, settings: &[String]) -> Result<Self> {
        let path = path.as_ref();
        Self::parse_with(&read_text(path, TOML_LIMIT_MB)?, path, settings)
    }

    /// Reads a design's text as if it stood at `path`, which names it and anchors the paths in it.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        Self::parse_with(text, path.as_ref(), &[])
    }

    fn parse_with(text: &str, path: &Path, settings: &[String]) -> Result<Self> {
        let mut file = File::parse(path, text)?;
        file.apply(settings)?;

        let root = Table::root(&file, &DESIGN);
        let name = root
            .optional_text("name")
            .map_or_else(|| stem(path), String::from);
        let tables = Tables::of(root);
        let mut design = read_design(&tables, name);
        let is_for_grinding = tables.is_for_grinding();
        // This notes the unknown keys.
        drop(tables);

        // A file that fails anyway is also told what grinding lacks, unless it is only for milling.
        if let Err(missing) = &design.cutter
            && is_for_grinding
            && !file.is_sound()
        {
            file.note(missing);
        }
        design.places = file.finish()?;
        Ok(design)
    }
}

/// The tables that several parts of a design are read from.
struct Tables<'a> {
    tool: Table<'a>,
    flute: Table<'a>,
    root: Table<'a>,
}

impl<'a> Tables<'a> {
    fn of(root: Table<'a>) -> Self {
        Self {
            tool: root.table_or_empty("tool"),
            flute: root.table_or_empty("flute"),
            root,
        }
    }

    /// Whether the design gives a key that milling has no use for.
    fn is_for_grinding(&self) -> bool {
        self.flute.has("rake") || self.flute.has("flute_angle") || self.tool.has("overall_length")
    }
}

/// The design, but for its places. It may hold stand-ins until the file is known to be sound.
fn read_design(tables: &Tables, name: String) -> Design {
    let root = &tables.root;

    let (mut teeth, scan) = teeth::read_teeth_and_scan(tables);
    if let Some(table) = root.table("serration") {
        if teeth.nose == Nose::Ball {
            let what = "cannot be combined with `[serration]`, whose waves start above the nose";
            root.fault(
                "tool.ball_nose",
                what,
                "give a `corner_radius`, or leave one of them out",
            );
        } else if teeth.are_screws() {
            teeth.serration = serration::read_serration(table, &teeth);
        } else {
            let key = if teeth.taper == 0.0 {
                "flute.helix_end"
            } else {
                "tool.taper"
            };
            let what = "cannot be combined with `[serration]`, \
                        whose waves need a steady helix on a cylinder";
            root.fault(key, what, "leave one of them out");
        }
    }
    let shaft = shaft::read_shaft(tables, teeth.radius);
    let cutter = cutter::read_cutter(tables, &teeth, shaft);

    let room = cut::Room::of(&teeth, cutter.as_ref().ok(), scan.as_ref());
    let cut = root.table("cut").map(|table| cut::read_cut(&table, room));
    let mut warnings = scan
        .as_ref()
        .map_or(Vec::new(), |scan| scan.warnings.clone());
    let modes = modes::read_modes(root, &mut warnings);
    let lobes = root.table("stability").map(|table| cut::read_lobes(&table));

    Design {
        name,
        places: Places::default(),
        teeth,
        cutter,
        cut,
        shaft,
        scan,
        modes,
        lobes,
        warnings,
    }
}
