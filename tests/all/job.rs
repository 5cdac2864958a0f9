//! A design with a program to edit and verify, and a machine file to grind it on.

use flutesmith::{Error, ErrorKind, Options, Report};
use serde_json::Value;
use tempfile::TempDir;

use crate::{build, design, edited, file, json, sample};

/// How a LinuxCNC program starts to close. Blocks that are put before it run last.
const CLOSING: &str = "M9\nM5\nG94";

/// A design, and a program to hold against it.
pub struct Job {
    pub design: String,
    pub program: String,
}

impl Job {
    /// A design with the sound program that `build` writes for it.
    pub fn built(design: String) -> Self {
        let program = file(&build(&design), "program.nc");
        Self { design, program }
    }

    pub fn sample(name: &str) -> Self {
        Self::built(sample(name))
    }

    pub fn with_program(&self, program: String) -> Self {
        Self {
            design: self.design.clone(),
            program,
        }
    }

    pub fn edited(&self, from: &str, to: &str) -> Self {
        self.with_program(edited(&self.program, from, to))
    }

    /// With more blocks after the last move.
    pub fn followed_by(&self, blocks: &[&str]) -> Self {
        self.edited(CLOSING, &format!("{}\n{CLOSING}", blocks.join("\n")))
    }

    /// With every word of one letter changed.
    pub fn with_words(&self, letter: char, change: impl Fn(f64) -> f64) -> Self {
        let mut program = String::new();
        for line in self.program.lines() {
            for word in line.split(' ') {
                match word.strip_prefix(letter) {
                    Some(number) if line.starts_with('G') => {
                        program += &format!("{letter}{:.4} ", change(number.parse().unwrap()));
                    }
                    _ => program += &format!("{word} "),
                }
            }
            program += "\n";
        }
        self.with_program(program)
    }

    /// The number of the first line that reads so.
    pub fn line_of(&self, block: &str) -> usize {
        1 + self.program.lines().position(|line| line == block).unwrap()
    }

    pub fn verify(&self) -> Result<Report, Error> {
        self.verify_with(&Options::default())
    }

    pub fn verify_with(&self, options: &Options) -> Result<Report, Error> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("edited.nc");
        std::fs::write(&path, &self.program).unwrap();
        design(&self.design).verify(path, options)
    }

    pub fn inspection(&self) -> Value {
        json(&self.verify().unwrap())["inspection"].clone()
    }

    /// The program must pass. These are its warnings.
    #[track_caller]
    pub fn passes(&self) -> String {
        let report = self.verify().unwrap_or_else(|error| panic!("{error}"));
        assert!(report.failure().is_none(), "{:?}", report.failure());
        json(&report)["warnings"].to_string()
    }

    /// The program must be one that cannot be run.
    #[track_caller]
    pub fn is_unreadable(&self, cause: &str) {
        let error = self.verify().expect_err(cause);
        assert_eq!(error.kind(), ErrorKind::Input);
        assert_cause(&error, cause);
    }

    /// The program must fail its inspection for each of these causes.
    #[track_caller]
    pub fn fails_for(&self, causes: &[&str]) {
        let report = self.verify().unwrap();
        let failure = report.failure().expect("it passed");
        assert_eq!(failure.kind(), ErrorKind::Refused);
        for cause in causes {
            assert_cause(failure, cause);
        }
    }
}

/// Looks in the error's messages alone. Its remedy and the lines that it quotes are much the same
/// for any cause, so a match in them would prove nothing.
#[track_caller]
pub fn assert_cause(error: &Error, cause: &str) {
    let whole: Value = serde_json::from_str(&error.to_json()).unwrap();
    let problems = whole["error"]["problems"].as_array().unwrap();
    let found = problems.iter().any(|problem| says(problem, cause));
    assert!(found, "no {cause:?} in:\n{error}");
}

/// Whether the message of a problem or a fault holds these words.
pub fn says(entry: &Value, words: &str) -> bool {
    entry["message"].as_str().unwrap().contains(words)
}

/// A machine file, which lasts as long as this does.
pub struct MachineFile {
    _folder: TempDir,
    pub path: String,
}

impl MachineFile {
    pub fn new(text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("mine.toml");
        std::fs::write(&path, text).unwrap();
        Self {
            path: path.display().to_string(),
            _folder: folder,
        }
    }

    /// A built-in machine with more keys, which may end in tables.
    pub fn like(name: &str, keys: &str) -> Self {
        Self::new(&format!("{}\n{keys}", machine_text(name)))
    }

    /// A sample that is ground on this machine, with more keys for its `[grinding]`.
    pub fn grinding(&self, name: &str, keys: &str) -> String {
        with_grinding(name, &format!("machine = '{}'\n{keys}", self.path))
    }
}

pub fn machine_text(name: &str) -> String {
    std::fs::read_to_string(format!("machines/{name}.toml")).unwrap()
}

/// A sample with more keys for its `[grinding]`.
pub fn with_grinding(name: &str, keys: &str) -> String {
    let text = sample(name);
    match text.contains("[grinding]") {
        true => edited(&text, "[grinding]", &format!("[grinding]\n{keys}")),
        false => format!("{text}\n[grinding]\n{keys}"),
    }
}

/// The number of a block's word that has this letter.
pub fn word(block: &str, letter: char) -> Option<f64> {
    let is_move = block.starts_with("G0 ") || block.starts_with("G1 ");
    let number = block
        .split(' ')
        .skip(1)
        .find_map(|word| word.strip_prefix(letter))?;
    is_move.then(|| number.parse().unwrap())
}
