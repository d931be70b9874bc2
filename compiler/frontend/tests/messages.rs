//! What the checker's messages say. `UMA_UPDATE=1` rewrites the expected text.

use std::fs;
use std::path::Path;

use uma_frontend::Sources;

fn compare(name: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/messages").join(name);
    let mut sources = Sources::default();
    sources.add(name, fs::read_to_string(&path).unwrap());
    let messages = uma_frontend::check(&sources).unwrap_err().to_string();
    if std::env::var_os("UMA_UPDATE").is_some() {
        fs::write(path.with_extension("txt"), &messages).unwrap();
    }
    assert!(messages == fs::read_to_string(path.with_extension("txt")).unwrap(), "\n{messages}");
}

#[test]
fn mistakes_are_explained_without_cascades() {
    compare("Mistakes.java");
}

#[test]
fn valid_java_outside_the_subset_is_refused_by_name_at_its_first_use() {
    compare("OutsideTheSubset.java");
}
