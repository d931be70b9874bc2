//! The arguments that several commands share.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::Args;
use clap::builder::PossibleValuesParser;
use uma_dependence::Site;
use uma_effects::Instance;
use uma_mil::{FileId, Program};
use uma_runtime::HeapOptions;

use crate::failure::Failure;

/// The program to compile.
#[derive(Args, Clone, Debug)]
pub struct Sources {
    /// A .java file, or a folder of them
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// The class whose main method starts the program, if several have one
    #[arg(long, value_name = "CLASS")]
    pub main: Option<String>,
}

impl Sources {
    pub fn load(&self) -> Result<uma_frontend::Sources, Failure> {
        Ok(uma_frontend::Sources::load(&self.paths)?)
    }
}

/// The heap that the program runs with.
#[derive(Args, Clone, Debug)]
pub struct Heap {
    /// The most that the heap may grow to, such as 512m or 2g [default: a quarter of the memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_heap: Option<usize>,
    /// Collect garbage very often, to test the collector
    #[arg(long)]
    pub gc_stress: bool,
}

impl Heap {
    pub fn options(&self) -> HeapOptions {
        HeapOptions { max_bytes: self.max_heap, is_stressed: self.gc_stress }
    }
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let units = ["", "k", "m", "g"];
    let unit = unit.to_ascii_lowercase();
    let power = units.iter().position(|&name| name == unit.trim_end_matches('b'));
    let bytes =
        power.and_then(|power| number.parse::<usize>().ok()?.checked_mul(1 << (10 * power)));
    match bytes {
        None => Err("expected a whole number and a unit, such as 512m or 2g"),
        Some(bytes) if bytes < 1 << 20 => Err("the heap needs at least 1m"),
        Some(bytes) => Ok(bytes),
    }
}

/// What the Java program's `main` gets.
#[derive(Args, Clone, Debug)]
pub struct ProgramArguments {
    /// Arguments for the program
    #[arg(last = true, value_name = "ARGUMENT")]
    pub words: Vec<String>,
}

/// Which variants of the effect analysis to run.
#[derive(Args, Clone, Debug)]
pub struct Instances {
    /// The variant of the effect analysis, or `all` of them
    #[arg(long = "instance", value_name = "NAME", default_value = "base", value_parser = instance_names())]
    name: String,
}

fn instance_names() -> PossibleValuesParser {
    PossibleValuesParser::new(Instance::PRESETS.iter().map(|preset| preset.0).chain(["all"]))
}

impl Instances {
    pub fn chosen(&self) -> impl Iterator<Item = (&'static str, Instance)> {
        Instance::selected(&self.name)
    }
}

/// Where a report goes.
#[derive(Args, Clone, Debug)]
pub struct Output {
    /// Write to this file, not to standard output
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub file: Option<PathBuf>,
}

impl Output {
    pub fn write(&self, report: &str) -> Result<(), Failure> {
        if let Some(path) = &self.file {
            return std::fs::write(path, report).map_err(|error| {
                Failure::usage(format!("cannot write {}: {error}", path.display()))
            });
        }
        let mut stdout = std::io::stdout().lock();
        stdout.write_all(report.as_bytes()).and_then(|()| stdout.flush()).map_err(|error| {
            match error.kind() {
                ErrorKind::BrokenPipe => Failure::ClosedPipe,
                _ => Failure::usage(format!("cannot write to standard output: {error}")),
            }
        })
    }
}

/// `FILE:LINE`, in which any unambiguous end of the file's path serves.
#[derive(Clone, Debug)]
pub struct SourceLine {
    pub file: PathBuf,
    pub line: u32,
}

impl FromStr for SourceLine {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (file, line) = text
            .rsplit_once(':')
            .filter(|(file, _)| !file.is_empty())
            .ok_or("expected FILE:LINE, such as Main.java:12")?;
        let line = line.parse().ok().filter(|&line| line > 0).ok_or("lines are counted from 1")?;
        Ok(SourceLine { file: file.into(), line })
    }
}

impl SourceLine {
    /// The one file of the user's that this names.
    pub fn file_in(&self, program: &Program) -> Result<FileId, Failure> {
        let matches: Vec<_> = program
            .files
            .iter()
            .filter(|(_, file)| !file.is_library && self.names(Path::new(&file.path)))
            .collect();
        let name = self.file.display();
        match matches[..] {
            [(id, _)] => Ok(id),
            [] => Err(Failure::usage(format!("the program has no file named {name}"))),
            _ => {
                let paths: Vec<_> = matches.iter().map(|(_, file)| file.path.as_str()).collect();
                Err(Failure::usage(format!("{name} could be any of {}", paths.join(", "))))
            }
        }
    }

    /// The indices of the sites that start at this line. There is at least one.
    pub fn sites_in(&self, program: &Program, sites: &[Site]) -> Result<Vec<usize>, Failure> {
        let file = self.file_in(program)?;
        let places = sites.iter().map(|site| &program.locations[site.loc]).enumerate();
        let in_file = places.filter(|(_, at)| at.file == file);
        let found: Vec<usize> =
            in_file.clone().filter(|(_, at)| at.line == self.line).map(|it| it.0).collect();
        if !found.is_empty() {
            return Ok(found);
        }
        let nearest = in_file.map(|(_, at)| at.line).min_by_key(|other| other.abs_diff(self.line));
        let hint = nearest.map_or(String::new(), |line| format!("; the nearest is at line {line}"));
        let place = format!("{}:{}", program.files[file].path, self.line);
        Err(Failure::usage(format!("no loop or group of calls starts at {place}{hint}")))
    }

    fn names(&self, source: &Path) -> bool {
        let end = self.file.strip_prefix(".").unwrap_or(&self.file);
        source.ends_with(end) || std::path::absolute(source).is_ok_and(|path| path.ends_with(end))
    }
}
