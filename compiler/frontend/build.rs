//! Lists the class library's files, so that the binary embeds them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=library");
    let mut names = Vec::new();
    collect(Path::new("library"), "", &mut names)?;
    names.sort();
    let mut table = String::from("&[\n");
    for name in names {
        let file = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/library/{name}.java\")");
        writeln!(table, "    ({name:?}, include_str!({file})),")?;
    }
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("library.rs"), table + "]\n")?;
    Ok(())
}

fn collect(folder: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), &format!("{name}/"), names)?;
        } else if let Some(stem) = name.strip_suffix(".java") {
            names.push(stem.to_owned());
        }
    }
    Ok(())
}
