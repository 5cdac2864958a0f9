//! Finding Gmsh and CalculiX, and running them in a folder.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, io, thread};

use crate::error::{Error, Result, printable};

/// How often a running program is looked at.
const POLL: Duration = Duration::from_millis(100);
/// A failure quotes up to this many lines of the program's own words.
const QUOTED_LINES: usize = 3;

const HOW_TO_INSTALL: &str = "\
on Debian or Ubuntu, run `apt install calculix-ccx`, and `pip install gmsh` in an active environment
elsewhere, run `conda install -c conda-forge gmsh calculix`, or see gmsh.info and calculix.de
if they are not on PATH, name the programs in FLUTESMITH_GMSH and FLUTESMITH_CCX";

/// A program that is installed.
pub struct Program {
    name: &'static str,
    path: PathBuf,
}

impl Program {
    /// Gmsh and CalculiX, or an error that says how to install whichever is missing.
    pub fn both() -> Result<[Self; 2]> {
        let gmsh = Self::find("Gmsh", "gmsh", "FLUTESMITH_GMSH");
        let calculix = Self::find("CalculiX", "ccx", "FLUTESMITH_CCX");
        match (gmsh, calculix) {
            (Ok(gmsh), Ok(calculix)) => Ok([gmsh, calculix]),
            (gmsh, calculix) => {
                let missing: Vec<String> =
                    [gmsh.err(), calculix.err()].into_iter().flatten().collect();
                let message = format!("`fea` needs {}", missing.join(", and "));
                Err(Error::input(message, HOW_TO_INSTALL))
            }
        }
    }

    /// The error says what was looked for.
    fn find(
        name: &'static str,
        command: &str,
        variable: &str,
    ) -> std::result::Result<Self, String> {
        let named = env::var_os(variable).filter(|value| !value.is_empty());
        let wanted = named.clone().unwrap_or_else(|| OsString::from(command));
        match (which::which(&wanted), named) {
            (Ok(path), _) => Ok(Self { name, path }),
            (Err(_), None) => Err(format!("{name}, but `{command}` is not on PATH")),
            (Err(_), Some(value)) => Err(format!(
                "{name}, but {variable} is `{}`, which is no program",
                value.display()
            )),
        }
    }

    /// Runs it to its end, and gives what it printed. `watch` is called often as it runs.
    pub fn run(&self, folder: &Path, arguments: &[&str], watch: impl Fn()) -> Result<String> {
        let log = folder.join(format!("{}.log", self.name));
        let printed = || String::from_utf8_lossy(&fs::read(&log).unwrap_or_default()).into_owned();

        let run = || -> io::Result<bool> {
            let output = File::create(&log)?;
            let mut command = Command::new(&self.path);
            command
                .args(arguments)
                .current_dir(folder)
                .stdin(Stdio::null());
            if env::var_os("OMP_NUM_THREADS").is_none() {
                command.env("OMP_NUM_THREADS", rayon::current_num_threads().to_string());
            }

            let mut child = command.stdout(output.try_clone()?).stderr(output).spawn()?;
            loop {
                if let Some(status) = child.try_wait()? {
                    return Ok(status.success());
                }
                watch();
                thread::sleep(POLL);
            }
        };

        match run() {
            Ok(true) => Ok(printed()),
            Ok(false) => Err(self.failure(&printed())),
            Err(cause) => Err(Error::input(
                format!(
                    "{} cannot be run from {}: {cause}",
                    self.name,
                    self.path.display()
                ),
                HOW_TO_INSTALL,
            )),
        }
    }

    /// The error of a run that failed, in the program's own words.
    pub fn failure(&self, printed: &str) -> Error {
        let lines: Vec<&str> = printed
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .collect();
        let first_error = lines
            .iter()
            .position(|line| line.to_lowercase().contains("error"));
        let from = first_error.unwrap_or(lines.len().saturating_sub(QUOTED_LINES));
        let words: Vec<String> = lines[from..]
            .iter()
            .take(QUOTED_LINES)
            .map(|line| printable(line))
            .collect();

        Error::refused(
            format!("{} failed: {}", self.name, words.join(" ")),
            format!(
                "try another --size; if it ran out of memory, a larger one\ncheck that {} runs by itself",
                self.path.display()
            ),
        )
    }
}
