//! The names in the JDK's public API, which tell valid Java that the library lacks from mistakes.
//!
//! `jdk/JdkNames.java` writes the two lists. A line of `classes.txt` has a package and its classes;
//! one of `members.txt` has a class that the library has, its public and protected members, and
//! the word `final` if it is.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use uma_syntax::{Diagnostic, Span};

use super::{ClassId, MethodId, Symbols};

type Table = LazyLock<FxHashMap<&'static str, &'static str>>;

static CLASSES: Table = LazyLock::new(|| table(include_str!("../../jdk/classes.txt")));
static MEMBERS: Table = LazyLock::new(|| table(include_str!("../../jdk/members.txt")));

/// How a constructor is named in `members.txt`.
pub(crate) const CONSTRUCTOR: &str = "new";

/// What is left out on purpose, by the start of the qualified name.
const FEATURES: [(&str, &[&str]); 6] = [
    (
        "threads are",
        &[
            "java.lang.Thread",
            "java.lang.InheritableThreadLocal",
            "java.lang.Object.wait",
            "java.lang.Object.notify",
            "java.util.concurrent.",
            "java.util.Timer",
        ],
    ),
    (
        "reflection is",
        &["java.lang.reflect.", "java.lang.invoke.", "java.lang.Class.", "java.lang.ClassLoader"],
    ),
    ("streams are", &["java.util.stream."]),
    ("regular expressions are", &["java.util.regex."]),
    ("files are", &["java.io.File", "java.io.RandomAccessFile", "java.nio.file."]),
    ("networking is", &["java.net.", "javax.net."]),
];

const STREAM_METHODS: [&str; 8] =
    ["stream", "parallelStream", "chars", "codePoints", "lines", "ints", "longs", "doubles"];

fn table(text: &'static str) -> FxHashMap<&'static str, &'static str> {
    text.lines().map(|line| line.split_once(' ').unwrap_or((line, ""))).collect()
}

fn words(table: &Table, key: &str) -> impl Iterator<Item = &'static str> + use<> {
    table.get(key).copied().unwrap_or_default().split_ascii_whitespace()
}

pub(super) fn has_package(package: &str) -> bool {
    package.contains('.') && CLASSES.contains_key(package)
}

pub(super) fn packages<'any>() -> impl Iterator<Item = &'any str> {
    CLASSES.keys().map(|package| &**package)
}

pub(super) fn classes_of<'any>(package: &str) -> impl Iterator<Item = &'any str> + use<'any> {
    words(&CLASSES, package).map(|class| -> &'any str { class })
}

/// A member class is named with a dot, as in `java.util.Map.Entry`.
pub(crate) fn has_class(qualified: &str) -> bool {
    let mut dots = qualified.match_indices('.').skip(1);
    dots.any(|(dot, _)| classes_of(&qualified[..dot]).any(|class| class == &qualified[dot + 1..]))
}

/// The qualified name of a class with this simple name, from the most likely package.
pub(super) fn class_called(name: &str) -> Option<String> {
    let holders = packages().filter(|package| classes_of(package).any(|class| class == name));
    let best = holders.min_by_key(|package| (!package.starts_with("java.util"), *package))?;
    best.starts_with("java.").then(|| format!("{best}.{name}"))
}

/// A member as `members.txt` has it: `name` or `name(int,String[])`.
fn member_name(member: &str) -> &str {
    member.split_once('(').map_or(member, |(name, _)| name)
}

/// Refuses a class or member of the JDK, given by its qualified name.
pub(crate) fn refusal(name: &str, span: Span) -> Diagnostic {
    let plain = member_name(name);
    let listed = FEATURES.iter().find(|(_, starts)| starts.iter().any(|s| plain.starts_with(s)));
    let feature = match plain.rsplit_once('.') {
        Some((_, last)) if STREAM_METHODS.contains(&last) => Some("streams are"),
        _ => listed.map(|(feature, _)| *feature),
    };
    let refusal = match feature {
        Some(feature) => Diagnostic::unsupported(span, format!("{feature} not supported"))
            .with_label(format!("uses `{name}`")),
        None => Diagnostic::unsupported(span, format!("`{name}` is not supported"))
            .with_label("not in uma's class library"),
    };
    refusal.with_note("it is part of the JDK, but outside the subset of Java that uma compiles")
}

impl Symbols<'_> {
    /// The members that the JDK's version of a library class declares.
    pub fn jdk_members(&self, class: ClassId) -> impl Iterator<Item = &'static str> {
        words(&MEMBERS, &self.qualified_name(class))
    }

    /// Refuses to extend a final class if it is final only in the library, and not in the JDK.
    pub fn refusal_to_extend(&self, class: ClassId, span: Span) -> Option<Diagnostic> {
        let is_open = self[class].is_library && self.jdk_members(class).all(|word| word != "final");
        let message = || format!("extending `{}` is not supported", self.qualified_name(class));
        (self[class].is_final && is_open).then(|| Diagnostic::unsupported(span, message()))
    }

    /// A method as `members.txt` would have it.
    pub fn jdk_spelling(&self, method: MethodId) -> String {
        let name = if self[method].is_constructor { CONSTRUCTOR } else { self[method].name };
        let params = self.signature(method).params.iter().map(|&param| {
            let shown = self.show(self.erasure(param));
            shown.rsplit('.').next().unwrap_or_default().to_owned()
        });
        format!("{name}({})", params.collect::<Vec<_>>().join(","))
    }

    fn library_ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.ancestors(class).into_iter().rev().filter(|&ancestor| self[ancestor].is_library)
    }

    /// The qualified name of a field or method that `class` would have with the real JDK.
    pub fn lacking_member(&self, class: ClassId, name: &str) -> Option<String> {
        self.lacking(class, name, |member| member_name(member) == name)
    }

    pub fn lacking_field(&self, class: ClassId, name: &str) -> Option<String> {
        self.lacking(class, name, |member| member == name)
    }

    pub fn lacking_method(&self, class: ClassId, name: &str) -> Option<String> {
        self.lacking(class, name, |member| member != name && member_name(member) == name)
    }

    fn lacking(&self, class: ClassId, name: &str, fits: impl Fn(&str) -> bool) -> Option<String> {
        let owner = self.library_ancestors(class).find(|&a| self.jdk_members(a).any(&fits))?;
        Some(format!("{}.{name}", self.qualified_name(owner)))
    }

    /// The overloads of `name` in the real JDK that are not among `present`, each with its
    /// qualified name and the simple names of its parameter types.
    pub fn lacking_overloads(
        &self,
        class: ClassId,
        name: &str,
        present: &[MethodId],
    ) -> Vec<(String, Vec<&'static str>)> {
        let owners = match name {
            CONSTRUCTOR => vec![class],
            _ => self.library_ancestors(class).collect(),
        };
        let mut known: Vec<_> = present.iter().map(|&method| self.jdk_spelling(method)).collect();
        for &owner in owners.iter().filter(|&&owner| self[owner].is_library) {
            known.extend(self.methods_named(owner, name).iter().map(|&m| self.jdk_spelling(m)));
        }
        let mut lacking = Vec::new();
        for owner in owners.into_iter().filter(|&owner| self[owner].is_library) {
            for member in self.jdk_members(owner).filter(|m| !known.iter().any(|k| k == m)) {
                let Some(list) = member.strip_prefix(name).filter(|rest| rest.starts_with('('))
                else {
                    continue;
                };
                let params: Vec<_> = list[1..list.len() - 1].split_terminator(',').collect();
                let dot_name = if name == CONSTRUCTOR { String::new() } else { format!(".{name}") };
                let shown =
                    format!("{}{dot_name}({})", self.qualified_name(owner), params.join(", "));
                lacking.push((shown, params));
            }
        }
        lacking
    }
}
