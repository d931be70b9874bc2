//! Finds what the options name: the `main` method to run, and the line to watch.

use std::path::Path;

use uma_syntax::{Diagnostic, Sources, Span};

use crate::symbols::{Access, ClassId, MethodId, Symbols};
use crate::types::Type;

/// The class to run, and the `main` method that it declares or inherits.
#[derive(Clone, Copy)]
pub(crate) struct Main {
    pub class: ClassId,
    pub method: MethodId,
}

const SIGNATURE: &str = "`public static void main(String[] args)`";

pub(crate) fn main(symbols: &Symbols, wanted: Option<&str>) -> Result<Main, Diagnostic> {
    let classes = symbols.user_classes();
    let name = |class: ClassId| symbols[class].binary_name.replace('$', ".");
    let own = |class| Some(Main { class, method: declared_main(symbols, class)? });
    let declared: Vec<Main> = classes.iter().filter_map(|&class| own(class)).collect();
    let choices = |mains: &[Main]| {
        let names: Vec<String> = mains.iter().map(|main| name(main.class)).collect();
        format!("pick one with `--main`: {}", names.join(", "))
    };
    let mut candidates = declared.clone();
    if let Some(wanted) = wanted.map(|wanted| wanted.replace('$', ".")) {
        let inherited = |class| {
            let mut ancestors =
                std::iter::successors(Some(class), |&it| symbols.parents(it).superclass);
            Some(Main { class, method: ancestors.find_map(|it| declared_main(symbols, it))? })
        };
        candidates = classes.iter().filter_map(|&class| inherited(class)).collect();
        let is_exact = candidates.iter().any(|main| name(main.class) == wanted);
        candidates.retain(|main| match is_exact {
            true => name(main.class) == wanted,
            false => name(main.class).ends_with(&format!(".{wanted}")),
        });
        if candidates.is_empty() && !declared.is_empty() {
            let message = format!("no class named `{wanted}` has a `main` method");
            return Err(Diagnostic::general(message).with_help(choices(&declared)));
        }
    }
    match candidates[..] {
        [main] => Ok(main),
        [] => {
            let mut near = classes.iter().flat_map(|&class| symbols.methods_named(class, "main"));
            let error = match near.next() {
                Some(&near) => Diagnostic::error(
                    symbols[near].span,
                    "this `main` method cannot start a program",
                ),
                None => Diagnostic::general("no class has a `main` method"),
            };
            Err(error.with_help(format!("declare {SIGNATURE}")))
        }
        _ => Err(Diagnostic::general("several classes have a `main` method")
            .with_help(choices(&candidates))),
    }
}

fn declared_main(symbols: &Symbols, class: ClassId) -> Option<MethodId> {
    let arguments = symbols.array_of(symbols.string());
    symbols.methods_named(class, "main").iter().copied().find(|&method| {
        let (data, signature) = (&symbols[method], symbols.signature(method));
        data.is_static
            && data.access == Access::Public
            && signature.result == Type::VOID
            && signature.params[..] == [arguments]
    })
}

/// The text of a line, in the one file of the user's whose path ends in `suffix`.
pub(crate) fn line(sources: &Sources, suffix: &str, number: u32) -> Result<Span, Diagnostic> {
    let user = sources.iter().filter(|(_, file)| !file.is_library);
    let mut files: Vec<_> = user.filter(|(_, file)| file.path.ends_with(suffix)).collect();
    // `Node.java` means that file, even beside `TreeNode.java`.
    let is_whole = |path: &str| Path::new(path).ends_with(suffix);
    if files.iter().any(|(_, file)| file.path == suffix) {
        files.retain(|(_, file)| file.path == suffix);
    } else if files.iter().any(|(_, file)| is_whole(&file.path)) {
        files.retain(|(_, file)| is_whole(&file.path));
    }
    let [(id, file)] = files[..] else {
        let paths: Vec<&str> = files.iter().map(|(_, file)| &*file.path).collect();
        return Err(Diagnostic::general(match paths.is_empty() {
            true => format!("no file of the program has a path that ends in `{suffix}`"),
            false => format!("`{suffix}` could be any of these files: {}", paths.join(", ")),
        }));
    };
    let mut end = 0;
    let mut lines = file.text.split_inclusive('\n').map(|line| {
        end += line.len() as u32;
        Span { file: id, start: end - line.len() as u32, end }
    });
    (number.checked_sub(1).and_then(|index| lines.nth(index as usize)))
        .ok_or_else(|| Diagnostic::general(format!("`{}` has no line {number}", file.path)))
}
