//! Keeps the tables in docs/library.md equal to what the class library declares.
//! `UMA_UPDATE=1` rewrites them. The library puts each declaration at the start of a line.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{env, fs};

const PACKAGES: [&str; 6] =
    ["java.lang", "java.util", "java.util.function", "java.io", "java.math", "java.nio.charset"];

/// Public, so that other packages of the library can use them, but hidden from programs.
const INTERNAL: [&str; 3] = ["Vm", "Faults", "Strings"];

#[derive(Default)]
struct Class {
    package: &'static str,
    is_visible: bool,
    supertypes: Vec<String>,
    members: BTreeSet<String>,
    /// The constructors and static members, which never override an inherited member.
    own: BTreeSet<String>,
}

type Library = BTreeMap<String, Class>;

/// The words of a declaration up to its parameters, initialiser or body, without type arguments.
fn head(line: &str) -> Vec<String> {
    let mut depth = 0;
    let mut text = String::new();
    for c in line.chars().take_while(|c| !"(={;".contains(*c)) {
        match c {
            '<' => depth += 1,
            '>' => depth -= 1,
            _ if depth == 0 => text.push(c),
            _ => {}
        }
    }
    text.split([' ', ',']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn read_class(package: &'static str, name: &str, source: &str) -> Class {
    let mut class = Class { package, ..Class::default() };
    let mut is_interface = false;
    for line in source.lines() {
        let (code, words) = (line.trim_start(), head(line));
        if !code.starts_with(|c: char| c.is_alphabetic() || c == '<') || code.contains("(Vm ") {
            continue;
        }
        let keyword = words.iter().position(|word| word == "class" || word == "interface");
        let is_offered = is_interface || ["public", "protected"].contains(&words[0].as_str());
        match (line.len() - code.len(), keyword) {
            (0, Some(at)) => {
                is_interface = words[at] == "interface";
                class.is_visible = is_offered && !INTERNAL.contains(&name);
                let simple_names = words[at + 2..].iter().flat_map(|word| word.rsplit('.').next());
                class.supertypes = simple_names.map(str::to_owned).collect();
            }
            (4, _) if is_offered => {
                let member = &words[keyword.map_or(words.len() - 1, |at| at + 1)];
                let member = if member == name { "new" } else { member };
                if member == "new" || words.iter().any(|word| word == "static") {
                    class.own.insert(member.to_owned());
                }
                class.members.insert(member.to_owned());
            }
            _ => {}
        }
    }
    class
}

fn read_library(root: &Path) -> Library {
    let mut library = Library::new();
    for package in PACKAGES {
        for entry in fs::read_dir(root.join(package.replace('.', "/"))).unwrap() {
            let path = entry.unwrap().path();
            if let Some(name) = path.file_name().unwrap().to_str().unwrap().strip_suffix(".java") {
                let class = read_class(package, name, &fs::read_to_string(&path).unwrap());
                library.insert(name.to_owned(), class);
            }
        }
    }
    library
}

/// The nearest supertypes that programs can name, and the members that a class adds to theirs.
fn outline<'a>(library: &'a Library, class: &'a Class) -> (Vec<&'a str>, BTreeSet<&'a str>) {
    let mut supertypes = Vec::new();
    let mut members: BTreeSet<&str> = class.members.iter().map(String::as_str).collect();
    for (name, above) in class.supertypes.iter().flat_map(|name| library.get_key_value(name)) {
        if above.is_visible {
            supertypes.push(name.as_str());
        } else {
            let (further, inherited) = outline(library, above);
            supertypes.extend(further);
            members.extend(inherited);
        }
    }
    members.retain(|&member| class.own.contains(member) || !inherits(library, &supertypes, member));
    (supertypes, members)
}

fn inherits(library: &Library, supertypes: &[impl AsRef<str>], member: &str) -> bool {
    let mut classes = supertypes.iter().flat_map(|name| library.get(name.as_ref()));
    classes.any(|c| c.members.contains(member) || inherits(library, &c.supertypes, member))
}

fn tables(library: &Library) -> String {
    let mut text = String::new();
    for package in PACKAGES {
        text += &format!("\n### {package}\n\n| class | supertypes | members |\n|---|---|---|\n");
        for (name, class) in library.iter().filter(|(_, c)| c.package == package && c.is_visible) {
            let (supertypes, members) = outline(library, class);
            let members = Vec::from_iter(members).join(", ");
            text += &format!("| `{name}` | {} | {members} |\n", supertypes.join(", "));
        }
    }
    text
}

#[test]
fn the_manual_lists_what_the_library_declares() {
    let frontend = Path::new(env!("CARGO_MANIFEST_DIR"));
    let path = frontend.join("../../docs/library.md");
    let manual = fs::read_to_string(&path).unwrap();
    let (prose, listed) = manual.split_at(manual.find("\n### java.").unwrap_or(manual.len()));
    let declared = tables(&read_library(&frontend.join("library")));
    if env::var_os("UMA_UPDATE").is_some() {
        fs::write(&path, format!("{prose}{declared}")).unwrap();
    } else {
        assert!(listed == declared, "docs/library.md is out of date; rerun with UMA_UPDATE=1");
    }
}
