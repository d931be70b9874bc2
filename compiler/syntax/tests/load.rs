//! Files as people save them, and folders as people lay them out.

use std::fs;
use std::path::{Path, PathBuf};

use uma_syntax::Sources;

const TEXT: &str = "class Café {\n\tString price = \"5 €\";\n}\n";

/// A fresh folder with these files in it.
fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("load").join(name);
    let _ = fs::remove_dir_all(&root);
    fs::create_dir_all(&root).unwrap();
    for (path, bytes) in files {
        let path = root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    root
}

fn refusal(path: PathBuf) -> String {
    Sources::load(&[path]).unwrap_err().to_string()
}

#[test]
fn every_encoding_gives_the_same_text() {
    let marked = format!("\u{FEFF}{TEXT}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let forms: [(&str, Vec<u8>); 9] = [
        ("Mark.java", marked.clone().into()),
        ("Crlf.java", TEXT.replace('\n', "\r\n").into()),
        ("Cr.java", TEXT.replace('\n', "\r").into()),
        ("Little.java", utf16(&marked, u16::to_le_bytes)),
        ("Big.java", utf16(&marked, u16::to_be_bytes)),
        ("BareLittle.java", utf16(TEXT, u16::to_le_bytes)),
        ("BareBig.java", utf16(TEXT, u16::to_be_bytes)),
        (
            "Wide.java",
            marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        ),
        ("Windows.java", b"class Caf\xE9 {\n\tString price = \"5 \x80\";\n}\n".into()),
    ];
    let files = forms.each_ref().map(|(name, bytes)| (*name, &bytes[..]));
    let sources = Sources::load(&[folder("encodings", &files)]).unwrap();
    assert_eq!(sources.iter().count(), forms.len());
    for (_, file) in sources.iter() {
        assert_eq!(file.text, TEXT, "{}", file.path);
    }
}

#[test]
fn a_project_gives_its_main_sources_once() {
    let files = [
        "src/main/java/b/B.java",
        "src/main/java/a b/A.java",
        "src/main/java/module-info.java",
        "src/main/java/b/._B.java",
        "src/main/java/b/notes.txt",
        "src/test/java/b/BTest.java",
    ];
    let root = folder("my project", &files.map(|path| (path, TEXT.as_bytes())));
    let sources = Sources::load(&[root.clone(), root.join(files[0])]).unwrap();
    let paths: Vec<PathBuf> = sources.iter().map(|(_, file)| PathBuf::from(&file.path)).collect();
    assert_eq!(paths, [root.join(files[1]), root.join(files[0])]);
}

#[test]
fn what_is_not_source_is_refused_with_its_reason() {
    let root = folder(
        "refused",
        &[
            ("Compiled.java", b"\xCA\xFE\xBA\xBE\0\0\0\x3D\0\x1D\n\0\x02\0\x03\x07\0\x04"),
            ("Cut.java", b"\xEF\xBB\xBFclass A {\n// caf\xE9\n}"),
            ("Huge.java", &vec![b' '; (16 << 20) + 1]),
            ("docs/notes.txt", b""),
        ],
    );
    for (path, reason) in [
        ("Compiled.java", "is a binary file"),
        ("Cut.java", "Cut.java:2: this line is not valid UTF-8"),
        ("Huge.java", "limit of 16 MiB"),
        ("docs", "no `.java` files"),
        ("docs/notes.txt", "not a Java source file"),
        ("Missing.java", "no such file"),
    ] {
        let message = refusal(root.join(path));
        assert!(message.contains(reason), "{message}");
    }
}
