//! Each file in `flow/` has errors on its marked lines and on no other, as it has for javac.

use std::collections::BTreeSet;
use std::path::Path;

use uma_frontend::Sources;

#[test]
fn errors_are_on_the_marked_lines() {
    let all = Sources::load(&[Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/flow")]).unwrap();
    for (_, file) in all.iter() {
        let lines = (1..).zip(file.text.lines());
        let marked: BTreeSet<u32> =
            lines.filter(|line| line.1.ends_with("// expect: error")).map(|line| line.0).collect();
        let mut sources = Sources::default();
        sources.add(&*file.path, &*file.text);
        let refusal = uma_frontend::check(&sources).unwrap_err();
        let spans = refusal.list().iter().filter_map(|error| error.span());
        let found: BTreeSet<u32> = spans.map(|span| sources.position(span).line).collect();
        assert_eq!(found, marked, "{refusal}");
    }
}
