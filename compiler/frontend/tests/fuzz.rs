//! Mutates the test programs and compiles them: the front end may refuse, but never panic or hang,
//! and whatever it accepts must lower to well-formed MIL.
//!
//! `UMA_FUZZ_CASES` sets how many mutants are tried, and `UMA_FUZZ_SEED` the first one's seed.

use std::ops::Range;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use uma_frontend::{Options, Sources};

/// Far above what a mutant takes, even on a busy machine.
const HANG: Duration = Duration::from_secs(60);

const FRAGMENTS: &str = r#"( ) { } [ ] < > ; , . ... :: -> ? : = == + ++ - ! & | && @ " ' """ \ \u \u000a /* //
    0 1L 'c' 2.5 "" null true this super new void int long char boolean var Object String <> [] () {}
    class interface enum record static final abstract private sealed default extends implements throws
    if else for while do switch case break continue return yield throw try catch finally instanceof é 😀"#;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

/// Roughly the tokens: each word, and each other character but a space.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens: Vec<Range<usize>> = Vec::new();
    for (at, character) in text.char_indices().filter(|(_, character)| !character.is_whitespace()) {
        let end = at + character.len_utf8();
        match tokens.last_mut() {
            Some(last)
                if last.end == at
                    && is_word(&text[last.clone()])
                    && character.is_alphanumeric() =>
            {
                last.end = end
            }
            _ => tokens.push(at..end),
        }
    }
    tokens
}

fn is_word(token: &str) -> bool {
    token.starts_with(char::is_alphanumeric)
}

/// What lies between a bracket or a comma at `start` and the end of that operand or block.
fn balanced(text: &str, start: usize) -> Range<usize> {
    let mut depth = 0;
    let length = text[start..].find(|character| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        depth < 0 || depth == 0 && ",;".contains(character)
    });
    start..start + length.unwrap_or(0)
}

/// Most changes keep the syntax intact, so that they get past the parser.
fn mutate(text: &mut String, rng: &mut Rng) {
    let all = tokens(text);
    let starts_after = |marks: &str| -> Vec<usize> {
        all.iter()
            .filter(|&token| marks.contains(&text[token.clone()]))
            .map(|token| token.end)
            .collect()
    };
    let two = |rng: &mut Rng, choices: Vec<Range<usize>>| {
        [(); 2].map(|()| rng.choice(&choices).cloned().unwrap_or(0..0))
    };
    let fragment = rng.choice(FRAGMENTS.split_whitespace().collect::<Vec<_>>()).unwrap_or_default();
    let (place, replacement) = match rng.u32(..10) {
        0 => (two(rng, all.clone())[0].clone(), format!(" {fragment} ")),
        1 => (
            two(rng, all.iter().map(|token| token.end..token.end).collect())[0].clone(),
            format!(" {fragment} "),
        ),
        2 => (two(rng, all.clone())[0].clone(), String::new()),
        3..6 => {
            let is_type = rng.bool();
            let is_like = |token: &&Range<usize>| {
                let word = &text[(*token).clone()];
                is_word(word) && word.starts_with(char::is_uppercase) == is_type
            };
            let [place, other] = two(rng, all.iter().filter(is_like).cloned().collect());
            (place, text[other].to_owned())
        }
        kind => {
            let starts = starts_after(if kind < 8 { "(,=" } else { "{;" });
            let [place, other] =
                two(rng, starts.into_iter().map(|start| balanced(text, start)).collect());
            (place, text[other].to_owned())
        }
    };
    text.replace_range(place, &replacement);
}

/// Whether it was accepted, or `None` if the front end panicked or hung.
fn compiles(text: &str) -> Option<bool> {
    let mut sources = Sources::default();
    sources.add("Mutant.java", text);
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let outcome = uma_frontend::compile(&sources, &Options::default());
        match &outcome {
            Ok(program) => program.verify().unwrap(),
            Err(refusal) => assert!(!refusal.to_string().is_empty()),
        }
        sender.send(outcome.is_ok())
    });
    receiver.recv_timeout(HANG).ok()
}

#[test]
fn mutants_never_crash_the_front_end() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let corpus = Sources::load(&[root.join("../../tests/programs"), root.join("tests")]).unwrap();
    let corpus: Vec<&str> = corpus.iter().map(|(_, file)| &*file.text).collect();
    let (first, cases) = (setting("UMA_FUZZ_SEED", 0), setting("UMA_FUZZ_CASES", 300));
    let (mut accepted, mut crashes) = (0, Vec::new());
    for seed in first..first + cases {
        let mut rng = Rng::with_seed(seed);
        let mut text = corpus[rng.usize(..corpus.len())].to_owned();
        (0..rng.u32(1..=3)).for_each(|_| mutate(&mut text, &mut rng));
        match compiles(&text) {
            Some(is_accepted) => accepted += u64::from(is_accepted),
            None => {
                let path =
                    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("Mutant{seed}.java"));
                std::fs::write(&path, text).unwrap();
                crashes.push(path);
            }
        }
    }
    println!("{accepted} of {cases} mutants were accepted");
    assert!(crashes.is_empty(), "these crash or hang the front end: {crashes:#?}");
    assert!(accepted * 100 >= cases, "too few mutants get as far as lowering");
}
