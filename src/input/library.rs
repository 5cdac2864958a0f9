//! The built-in wheels, machines and work materials, and users' files that add to them.
//!
//! A name is looked for among the built-in ones first, in any case. Failing that, it is read as a
//! path if it looks like one.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use super::faults::closest;
use super::machine_file::parse_machine;
use super::material_file::parse_material;
use super::text::{TOML_LIMIT_MB, beside, read_text, stem};
use super::wheel_file::parse_wheel;
use crate::design::Coefficients;
use crate::error::{Error, Place, Result};
use crate::machine::Machine;
use crate::wheel::Wheel;

static WHEELS: Dir = include_dir!("$CARGO_MANIFEST_DIR/wheels");
static MACHINES: Dir = include_dir!("$CARGO_MANIFEST_DIR/machines");
static MATERIALS: Dir = include_dir!("$CARGO_MANIFEST_DIR/materials");

/// The most wheels in a user's folder. Choosing a flute's wheel solves a set-up for every one.
const MOST_WHEELS: usize = 500;

/// Reads one kind of TOML file from its path and its text.
type Parser<'a, T> = &'a dyn Fn(&Path, &str) -> Result<T>;

/// The wheels that a design may choose from, in the order of their names.
#[derive(Clone, Debug)]
pub struct Shelf {
    pub(crate) wheels: Vec<Wheel>,
}

impl Shelf {
    /// The built-in wheels, and those in `folder`. A user's wheel replaces a built-in one of the
    /// same name.
    pub fn new(folder: Option<&Path>) -> Result<Self> {
        static BUILT_IN: LazyLock<Result<Vec<Wheel>>> =
            LazyLock::new(|| parse_all(&WHEELS, &parse_wheel));

        let mut wheels = BUILT_IN.clone()?;
        if let Some(folder) = folder {
            for path in wheel_paths(folder)? {
                let wheel = parse_file(&path, &parse_wheel)?;
                wheels.retain(|other| !other.name.eq_ignore_ascii_case(&wheel.name));
                wheels.push(wheel);
            }
        }

        wheels.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Self { wheels })
    }

    /// Every wheel.
    pub fn wheels(&self) -> &[Wheel] {
        &self.wheels
    }

    /// A wheel by its name on the shelf, or by the path of its file.
    pub fn find(&self, name: &str) -> Result<Wheel> {
        self.find_from(name, Path::new(""))
    }

    /// As [`Self::find`], with a path starting from `folder`.
    pub(super) fn find_from(&self, name: &str, folder: &Path) -> Result<Wheel> {
        let names: Vec<&str> = self.wheels.iter().map(Wheel::name).collect();
        match locate("wheel", name, &names, folder)? {
            Location::Listed(index) => Ok(self.wheels[index].clone()),
            Location::File(path) => parse_file(&path, &parse_wheel),
        }
    }
}

/// A built-in machine by its file's stem, or a machine file by its path from `folder`. The wheels of
/// its packs are looked for on the `shelf`.
pub fn find_machine(name: &str, folder: &Path, shelf: &Shelf) -> Result<Machine> {
    let files: Vec<_> = MACHINES.files().collect();
    let names: Vec<String> = files.iter().map(|file| stem(file.path())).collect();
    let find_wheel = |name: &str, folder: &Path| shelf.find_from(name, folder);
    let parse = |path: &Path, text: &str| parse_machine(path, text, &find_wheel);

    match locate("machine", name, &names, folder)? {
        Location::Listed(index) => parse_built_in(files[index], &parse),
        Location::File(path) => parse_file(&path, &parse),
    }
}

/// A built-in work material by its name, or a material file by its path from `folder`.
pub fn find_material(name: &str, folder: &Path) -> Result<Coefficients> {
    let built_in = parse_all(&MATERIALS, &parse_material)?;
    let names: Vec<&String> = built_in.iter().map(|material| &material.name).collect();
    match locate("material", name, &names, folder)? {
        Location::Listed(index) => Ok(built_in[index].coefficients),
        Location::File(path) => Ok(parse_file(&path, &parse_material)?.coefficients),
    }
}

/// What a name refers to.
enum Location {
    /// The known name that has this index.
    Listed(usize),
    File(PathBuf),
}

/// `kind` says what is looked for, in the error for a name that is neither known nor a path.
fn locate(kind: &str, name: &str, known: &[impl AsRef<str>], folder: &Path) -> Result<Location> {
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    if let Some(index) = known
        .iter()
        .position(|known| known.eq_ignore_ascii_case(name.trim()))
    {
        return Ok(Location::Listed(index));
    }
    if name.contains(['/', '\\']) || name.to_lowercase().ends_with(".toml") {
        return Ok(Location::File(beside(folder, name)));
    }

    let guess = match closest(name, known.iter().copied()) {
        Some(meant) => format!("did you mean \"{meant}\"? "),
        None => String::new(),
    };
    Err(Error::input(
        format!("there is no {kind} named {name:?}"),
        format!(
            "{guess}Give the path of a .toml file, or one of: {}",
            known.join(", ")
        ),
    ))
}

fn parse_file<T>(path: &Path, parse: Parser<T>) -> Result<T> {
    parse(path, &read_text(path, TOML_LIMIT_MB)?)
}

fn parse_built_in<T>(file: &include_dir::File, parse: Parser<T>) -> Result<T> {
    parse(file.path(), file.contents_utf8().unwrap_or_default())
}

fn parse_all<T>(folder: &Dir, parse: Parser<T>) -> Result<Vec<T>> {
    folder
        .files()
        .map(|file| parse_built_in(file, parse))
        .collect()
}

/// The TOML files of a folder in the order of their names, without the hidden ones.
fn wheel_paths(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = std::fs::read_dir(folder)
        .map_err(|cause| folder_error(folder, format!("cannot read the wheel folder: {cause}")))?;

    let mut paths = Vec::new();
    for entry in listing.flatten() {
        let path = entry.path();
        let is_toml = path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
        if is_toml && !stem(&path).starts_with('.') {
            paths.push(path);
        }
    }

    let count = paths.len();
    if count > MOST_WHEELS {
        let message = format!("the folder holds {count} wheels, and the limit is {MOST_WHEELS}");
        return Err(folder_error(folder, message));
    }
    paths.sort();
    Ok(paths)
}

fn folder_error(folder: &Path, message: String) -> Error {
    Error::input(message, "name a folder of wheel files").at(Place::file(folder.display()))
}
