//! Reads rules, each a weighted choice of templates for Java text.

use std::collections::BTreeMap;

pub type Template = Vec<Piece>;

pub enum Piece {
    Text(String),
    /// `@x`: a new identifier, the same throughout one use of the template.
    Fresh(String),
    /// `#1`
    Argument(usize),
    /// `$rule` or `$rule(a, b)`. Each argument is expanded once.
    Rule(String, Vec<Template>),
    Pick(String, Selection),
    /// `$+Kind(text)`: in scope until the open brace closes, or with `$++Kind(text)` for good.
    Declare {
        kind: String,
        text: Template,
        is_global: bool,
    },
    /// `$-Kind`: out of scope until the open brace closes.
    Hide(String),
    /// `$[a ~ b]`
    Choice(Vec<Template>),
    /// `$^[text]`: goes among the main class's members, and sees no local declaration.
    Member(Template),
    /// `$?word[text]`: only if the program has used the word.
    IfUsed(String, Template),
}

/// Which of the declarations of a kind that are in scope.
#[derive(Clone, Copy)]
pub enum Selection {
    /// `$Kind`: the newer, the likelier.
    Any,
    /// `$.Kind`
    Newest,
    /// `$*Kind`, of which there may be none.
    All,
}

pub struct Alternative {
    pub weight: u32,
    /// Marked `*`: it needs room, and counts as a level of nesting.
    pub is_large: bool,
    /// Marked `?`: it makes sharing or a dependence, of which each program has its own rate.
    pub is_hazard: bool,
    pub template: Template,
}

pub struct Grammar {
    pub(crate) rules: BTreeMap<String, Vec<Alternative>>,
}

impl Grammar {
    /// A rule is its name and a colon, and then its alternatives, each indented by two spaces and
    /// continued on lines that are indented further.
    pub fn parse(text: &str) -> Result<Grammar, String> {
        let mut sources: Vec<(&str, Vec<String>)> = Vec::new();
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with("//")) {
            let alternatives = sources.last_mut().map(|rule| &mut rule.1);
            match (line.strip_prefix("  "), alternatives) {
                (None, _) => sources.push((line.trim_end_matches(':'), Vec::new())),
                (Some(rest), Some(alternatives)) => match alternatives.last_mut() {
                    Some(last) if rest.starts_with(' ') => *last += &format!(" {}", rest.trim()),
                    _ => alternatives.push(rest.into()),
                },
                (Some(_), None) => return Err(format!("no rule holds `{line}`")),
            }
        }
        let names: Vec<&str> = sources.iter().map(|rule| rule.0).collect();
        let mut rules = BTreeMap::new();
        for (name, texts) in &sources {
            let parsed: Result<_, _> = texts.iter().map(|text| alternative(text, &names)).collect();
            let parsed = parsed.map_err(|error| format!("rule `{name}`: {error}"))?;
            if rules.insert(name.to_string(), parsed).is_some() {
                return Err(format!("there are two rules named `{name}`"));
            }
        }
        Ok(Grammar { rules })
    }
}

fn alternative(text: &str, rules: &[&str]) -> Result<Alternative, String> {
    let (head, rest) = text.split_once(' ').unwrap_or((text, ""));
    let weight = head.trim_end_matches(['*', '?']).parse();
    Ok(Alternative {
        weight: weight.map_err(|_| format!("`{head}` is not a weight"))?,
        is_large: head.contains('*'),
        is_hazard: head.contains('?'),
        template: Parser { rest, rules }.template(&[])?,
    })
}

struct Parser<'a> {
    rest: &'a str,
    rules: &'a [&'a str],
}

impl Parser<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).inspect(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> String {
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        word.into()
    }

    /// Reads up to one of `ends` that is outside all brackets.
    fn template(&mut self, ends: &[char]) -> Result<Template, String> {
        let (mut pieces, mut depth) = (Vec::new(), 0);
        while let Some(next) = self.rest.chars().next().filter(|c| depth > 0 || !ends.contains(c)) {
            self.rest = &self.rest[next.len_utf8()..];
            depth += i32::from("([".contains(next)) - i32::from(")]".contains(next));
            let piece = match (next, pieces.last_mut()) {
                ('$', _) => self.hole()?,
                ('@', _) => Piece::Fresh(self.word()),
                ('#', _) => Piece::Argument(self.word().parse().map_err(|_| "`#` needs a number")?),
                (_, Some(Piece::Text(text))) => {
                    text.push(next);
                    continue;
                }
                _ => Piece::Text(next.into()),
            };
            pieces.push(piece);
        }
        Ok(pieces)
    }

    fn list(&mut self, open: &str, separator: char, close: char) -> Result<Vec<Template>, String> {
        if !self.eat(open) {
            return Err(format!("expected `{open}` at `{}`", self.rest));
        }
        let mut templates = vec![self.template(&[separator, close])?];
        while self.eat(&separator.to_string()) {
            templates.push(self.template(&[separator, close])?);
        }
        self.eat(&close.to_string()).then_some(templates).ok_or(format!("`{open}` is not closed"))
    }

    fn enclosed(&mut self, open: &str, close: char) -> Result<Template, String> {
        Ok(self.list(open, '~', close)?.remove(0))
    }

    fn hole(&mut self) -> Result<Piece, String> {
        Ok(if self.rest.starts_with('[') {
            Piece::Choice(self.list("[", '~', ']')?)
        } else if self.eat("^") {
            Piece::Member(self.enclosed("[", ']')?)
        } else if self.eat("?") {
            Piece::IfUsed(self.word(), self.enclosed("[", ']')?)
        } else if self.eat("-") {
            Piece::Hide(self.word())
        } else if self.eat("+") {
            let is_global = self.eat("+");
            Piece::Declare { kind: self.word(), text: self.enclosed("(", ')')?, is_global }
        } else {
            let selection = match () {
                () if self.eat(".") => Selection::Newest,
                () if self.eat("*") => Selection::All,
                () => Selection::Any,
            };
            let name = self.word();
            if name.starts_with(char::is_uppercase) {
                Piece::Pick(name, selection)
            } else if !self.rules.contains(&name.as_str()) {
                return Err(format!("no rule is named `{name}`"));
            } else if self.rest.starts_with('(') {
                Piece::Rule(name, self.list("(", ',', ')')?)
            } else {
                Piece::Rule(name, Vec::new())
            }
        })
    }
}
