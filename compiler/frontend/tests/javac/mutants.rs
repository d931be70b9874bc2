//! Small random changes to valid programs. The front end has to refuse just those that javac does,
//! and report an error on one of the lines where javac reports one.
//!
//! For a long run against a live javac, set `UMA_JAVAC`, `UMA_MUTANTS` (how many of each program),
//! and optionally `UMA_SEED` and `UMA_ORIGINALS` (a folder of one-file programs).

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use uma_syntax::DiagnosticKind;

use crate::program::{ask_javac, check, file_name, folder, is_recording, places, source_files};

/// A change to one of these programs calls for a new record.
const ORIGINALS: &str = "../../../../tests/programs/typing";
const RECORDED_PER_PROGRAM: u64 = 100;

/// Words that can often stand in for each other without breaking the syntax.
const FAMILIES: [&[&str]; 7] = [
    &[
        "int", "long", "double", "char", "byte", "boolean", "Integer", "Double", "String",
        "Object", "var", "void",
    ],
    &["public", "private", "protected", "static", "final", "abstract", "default", ""],
    &["0", "1L", "2.5", "'c'", "\"s\"", "null", "true", "this", "300"],
    &["+", "-", "*", "/", "%", "&", "<<", "==", "!=", "<=", "&&", "||", "=", "+="],
    &["extends", "super", "implements"],
    &["break", "continue", "return"],
    &["class", "interface", "enum"],
];

/// SplitMix64, so that the recorded mutants do not depend on the version of a crate.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

struct Mutant {
    file: String,
    text: String,
    /// The line as it is after the change.
    change: String,
}

/// Words, literals and runs of operator characters, outside comments.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_operator = |c: char| "+-*/%&|<>=!".contains(c);
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |belongs: &dyn Fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let (length, counts) = match first {
            _ if rest.starts_with("//") => (run(&|c| c != '\n'), false),
            '"' | '\'' => (rest[1..].find([first, '\n']).map_or(1, |end| end + 2), true),
            _ if is_word(first) => (run(&is_word), true),
            _ if is_operator(first) => (run(&is_operator), true),
            _ => (first.len_utf8(), false),
        };
        found.extend(counts.then_some(at..at + length));
        at += length;
    }
    found
}

fn line_around(text: &str, at: usize) -> Range<usize> {
    text[..at].rfind('\n').map_or(0, |end| end + 1)
        ..text[at..].find('\n').map_or(text.len(), |end| at + end)
}

/// What to replace, and with what.
fn edit(
    text: &str,
    tokens: &[Range<usize>],
    random: &mut Random,
) -> Option<(Range<usize>, String)> {
    let at = random.below(tokens.len());
    let (token, word) = (tokens[at].clone(), &text[tokens[at].clone()]);
    let line = line_around(text, token.start);
    let is_statement = text[line.clone()].ends_with(';');
    let like_word = |other: &str| {
        let case =
            |word: &str| word.chars().next().filter(|c| c.is_alphabetic()).map(char::is_uppercase);
        case(word).is_some()
            && case(word) == case(other)
            && !FAMILIES[1..].iter().any(|f| f.contains(&other))
    };
    let is_literal = word.starts_with(|c: char| c.is_ascii_digit() || c == '"' || c == '\'');
    let family = if is_literal {
        Some(FAMILIES[2])
    } else {
        FAMILIES.into_iter().find(|f| f.contains(&word))
    };
    match (random.below(12), family) {
        (0, _) => is_statement.then(|| (line, String::new())),
        (1, _) => is_statement.then(|| (line.clone(), text[line].repeat(2))),
        (2, _) if text[token.end..].starts_with('<') => {
            let end = token.end + text[token.end..line.end].find('>')? + 1;
            let rest = ["", "<>", "<?>", "<Object>"][random.below(4)];
            (text[token.end..end].matches('<').count() == 1)
                .then(|| (token.end..end, rest.to_owned()))
        }
        (_, Some(family)) => Some((token, family[random.below(family.len())].to_owned())),
        _ => {
            let near = tokens.get((at + random.below(120)).checked_sub(60)?)?;
            like_word(&text[near.clone()]).then(|| (token, text[near.clone()].to_owned()))
        }
    }
}

fn mutate(original: &Path, count: u64, seed: u64) -> Vec<Mutant> {
    // Without `public`, a class may stand in a file of any name.
    let text = fs::read_to_string(original).unwrap().replace("\npublic class", "\nclass");
    let (tokens, mut random) = (tokens(&text), Random(seed));
    let edits = std::iter::repeat_with(|| edit(&text, &tokens, &mut random)).flatten();
    let mutants = edits.filter(|(range, new)| text[range.clone()] != *new).map(|(range, new)| {
        let mut text = text.clone();
        text.replace_range(range.clone(), &new);
        let number = text[..range.start].matches('\n').count() + 1;
        let change = format!("{number}: {}", text[line_around(&text, range.start)].trim());
        Mutant { file: file_name(original).to_owned(), text, change }
    });
    mutants.take(count as usize).collect()
}

fn javac_verdicts(mutants: &[Mutant]) -> String {
    let write = |(number, mutant): (usize, &Mutant)| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("mutants/{number}"));
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join(&mutant.file), &mutant.text).unwrap();
        folder.join(&mutant.file)
    };
    let files: Vec<PathBuf> = mutants.iter().enumerate().map(write).collect();
    let verdict = |(errors, mutant): (Vec<String>, &Mutant)| {
        format!("{}{}\n", mutant.file, errors.concat().replace(&format!("{}:", mutant.file), " "))
    };
    ask_javac(&files).into_iter().zip(mutants).map(verdict).collect()
}

/// `verdict` has the name of the file, and the lines of its errors.
fn disagreement(mutant: &Mutant, verdict: &str) -> Option<String> {
    let lines: Vec<_> = verdict.split(' ').skip(1).collect();
    let fault = match check([(&*mutant.file, mutant.text.clone())]) {
        None if lines.is_empty() => return None,
        None => "accepted".to_owned(),
        Some(errors) if errors.list().iter().any(|e| e.kind == DiagnosticKind::Unsupported) => {
            return None;
        }
        Some(errors) => {
            let places = places(&errors);
            if lines.iter().any(|line| places.contains(&format!("{}:{line}", mutant.file))) {
                return None;
            }
            format!("{}: {}", places[0], errors.list()[0].message)
        }
    };
    Some(format!("{}:{}\n    javac: {lines:?}, here: {fault}", mutant.file, mutant.change))
}

#[test]
fn mutants_are_refused_just_where_javac_refuses_them() {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let (count, seed) = (setting("UMA_MUTANTS"), setting("UMA_SEED").unwrap_or(0));
    let originals =
        std::env::var_os("UMA_ORIGINALS").map_or(folder().join(ORIGINALS), PathBuf::from);
    let mutate = |file: &PathBuf| mutate(file, count.unwrap_or(RECORDED_PER_PROGRAM), seed);
    let mutants: Vec<_> = source_files(&originals).iter().flat_map(mutate).collect();

    let record = folder().join("mutants.txt");
    let verdicts = if is_recording() {
        javac_verdicts(&mutants)
    } else {
        fs::read_to_string(&record).unwrap()
    };
    if is_recording() && count.is_none() {
        fs::write(&record, &verdicts).unwrap();
    }
    assert_eq!(verdicts.lines().count(), mutants.len(), "the record is out of date");
    let valid = verdicts.lines().filter(|verdict| !verdict.contains(' ')).count();
    assert!(valid > mutants.len() / 10 && valid < mutants.len() / 2, "{valid} mutants are valid");
    let faults: Vec<_> =
        mutants.iter().zip(verdicts.lines()).filter_map(|(m, v)| disagreement(m, v)).collect();
    assert!(faults.is_empty(), "{} of {}:\n{}", faults.len(), mutants.len(), faults.join("\n"));
}
