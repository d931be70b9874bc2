//! Finds the words of the source that a position stands for.
//!
//! A position is one token: an operator, a bracket or a member's name. What a reader wants is the
//! whole variable or call, such as `cells[i].value`.

use std::ops::Range;

/// Only this many characters on either side of a position are looked at.
const REACH: usize = 200;

/// A variable or a call within one line.
#[derive(Debug, Default, PartialEq)]
pub struct Quote {
    /// Counted in characters, from 1.
    pub columns: Range<u32>,
    /// Empty if the position is at neither.
    pub text: String,
    /// What the member is selected from, or the array that is indexed.
    pub base: Option<String>,
}

impl Quote {
    pub fn at(line: &str, column: u32) -> Quote {
        let skipped = (column as usize).saturating_sub(1 + REACH);
        let line = Line(line.chars().skip(skipped).take(2 * REACH).collect());
        let at = (column as usize).saturating_sub(1 + skipped);
        let Some(end) = line.end_of_subject(at) else {
            let length = line.skip(at, is_word).max(at + 1) - at;
            return Quote { columns: column..column + length as u32, ..Quote::default() };
        };
        let (start, last_part) = (line.start_of_chain(end), line.start_of_part(end));
        let text = |range: Range<usize>| line.0[range].iter().collect::<String>();
        let base = text(start..last_part).trim_end_matches('.').to_owned();
        Quote {
            columns: (skipped + start + 1) as u32..(skipped + end + 1) as u32,
            text: text(start..end),
            base: Some(base).filter(|base| !base.is_empty()),
        }
    }

    pub fn is_call(&self) -> bool {
        self.text.ends_with(')')
    }

    /// What is between the last brackets.
    pub fn index(&self) -> Option<&str> {
        self.text.strip_prefix(self.base.as_deref()?)?.strip_prefix('[')?.strip_suffix(']')
    }
}

pub fn is_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

struct Line(Vec<char>);

impl Line {
    /// Where the variable or call that the token at `at` reads, writes or makes ends.
    fn end_of_subject(&self, at: usize) -> Option<usize> {
        let is_operator = |character| "+-*/%&|^<>=".contains(character);
        match *self.0.get(at)? {
            '[' => self.after_group(at),
            ']' => Some(at + 1),
            first if is_word(first) => {
                let end = self.skip(at, is_word);
                let word: String = self.0[at..end].iter().collect();
                match self.0.get(end) {
                    _ if ["for", "while", "do", "if", "new", "catch", "return"]
                        .contains(&&*word) =>
                    {
                        None
                    }
                    Some('(') => self.after_group(end),
                    // The position of `a.b++` is its start.
                    _ if self.is_stepped(at) => Some(self.end_of_chain(at)),
                    _ => Some(end),
                }
            }
            _ => {
                let after = self.skip(at, is_operator);
                let operator: String = self.0[at..after].iter().collect();
                let before = self.skip_back(at, char::is_whitespace);
                let is_step = operator == "++" || operator == "--";
                let assigns = operator.ends_with('=') && !["==", "<=", ">="].contains(&&*operator);
                if is_step && self.0.get(after).copied().is_some_and(is_word) {
                    Some(self.end_of_chain(after))
                } else {
                    (is_step || assigns)
                        .then_some(before)
                        .filter(|&end| self.start_of_part(end) < end)
                }
            }
        }
    }

    fn is_stepped(&self, start: usize) -> bool {
        let after = &self.0[self.end_of_chain(start)..];
        !self.0[..start].ends_with(&['.'])
            && (after.starts_with(&['+'; 2]) || after.starts_with(&['-'; 2]))
    }

    fn end_of_chain(&self, mut at: usize) -> usize {
        loop {
            at = self.skip(at, |character| is_word(character) || character == '.');
            match self
                .0
                .get(at)
                .filter(|next| matches!(next, '[' | '('))
                .and_then(|_| self.after_group(at))
            {
                Some(end) => at = end,
                None => return at,
            }
        }
    }

    fn start_of_chain(&self, end: usize) -> usize {
        let mut start = self.start_of_part(end);
        while start > 0 && start < end {
            let before = match (self.0[start - 1], self.0[start]) {
                ('.', _) => start - 1,
                (_, '[') => start,
                _ => break,
            };
            match self.start_of_part(before) {
                earlier if earlier < before => start = earlier,
                _ => break,
            }
        }
        start
    }

    /// The start of the name, call or index that ends at `end`.
    fn start_of_part(&self, end: usize) -> usize {
        match end.checked_sub(1).map(|last| self.0[last]) {
            Some(']') => self.start_of_group(end).unwrap_or(end),
            Some(')') => self.start_of_group(end).map_or(end, |open| self.skip_back(open, is_word)),
            _ => self.skip_back(end, is_word),
        }
    }

    fn after_group(&self, open: usize) -> Option<usize> {
        self.balance(open..self.0.len()).map(|close| close + 1)
    }

    fn start_of_group(&self, end: usize) -> Option<usize> {
        self.balance((0..end).rev())
    }

    /// The first of the positions, which start at a bracket, by which as many have closed as opened.
    fn balance(&self, mut positions: impl Iterator<Item = usize>) -> Option<usize> {
        let (mut depth, mut is_in_string) = (0, false);
        positions.find(|&at| {
            match self.0[at] {
                '"' => is_in_string = !is_in_string,
                '(' | '[' if !is_in_string => depth += 1,
                ')' | ']' if !is_in_string => depth -= 1,
                _ => {}
            }
            depth == 0
        })
    }

    fn skip(&self, from: usize, is_skipped: impl Fn(char) -> bool) -> usize {
        from + self.0.iter().skip(from).take_while(|&&character| is_skipped(character)).count()
    }

    fn skip_back(&self, from: usize, is_skipped: impl Fn(char) -> bool) -> usize {
        from - self.0[..from].iter().rev().take_while(|&&character| is_skipped(character)).count()
    }
}

#[cfg(test)]
mod tests {
    use super::Quote;

    /// `@` stands before the position.
    fn quote(marked: &str) -> (String, Option<String>) {
        let column = marked.chars().position(|it| it == '@').expect("a position is marked") + 1;
        let Quote { text, base, .. } = Quote::at(&marked.replace('@', ""), column as u32);
        (text, base)
    }

    #[test]
    fn a_token_stands_for_its_whole_variable_or_call() {
        for (marked, text, base) in [
            ("x = größe[i].@value * 2;", "größe[i].value", Some("größe[i]")),
            ("m[i][index[j]] @+= 1;", "m[i][index[j]]", Some("m[i]")),
            ("y = a@[i + 1];", "a[i + 1]", Some("a")),
            ("return @++c.counts[k];", "c.counts[k]", Some("c.counts")),
            ("x = @bins[b]--;", "bins[b]", Some("bins")),
            (
                "f(((Cell) o).list().@add(\")\"));",
                "((Cell) o).list().add(\")\")",
                Some("((Cell) o).list()"),
            ),
            ("    .@next = null;", "next", None),
            ("h = h * 31 @+ x;", "", None),
            ("@for (;;) {", "", None),
            ("@= 1;", "", None),
            ("x@", "", None),
        ] {
            assert_eq!(quote(marked), (text.to_owned(), base.map(str::to_owned)), "{marked}");
        }
    }
}
