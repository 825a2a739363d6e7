//! Imports run one way, as the table of layers in `docs/development.md` has it.

use std::fs;
use std::path::Path;

/// The names in the first column of the table, top row first.
fn layers(root: &Path) -> Vec<Vec<String>> {
    let manual = fs::read_to_string(root.join("docs/development.md")).unwrap();
    let rows = manual.lines().skip_while(|line| !line.starts_with("| In `src`")).skip(2);
    let names = |row: &str| {
        let cell = row.split('|').nth(1).unwrap();
        cell.split(',')
            .map(|name| name.trim().trim_matches('`').trim_end_matches(".rs").to_string())
            .collect()
    };
    rows.take_while(|row| row.starts_with('|')).map(names).collect()
}

/// The text of a module, without its tests and comments.
fn source(path: &Path) -> String {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| source(&entry.unwrap().path())).collect();
    }
    let text = if path.ends_with("tests.rs") { String::new() } else { fs::read_to_string(path).unwrap() };
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The first name of each path that starts with `crate::`.
fn imports(source: &str) -> Vec<&str> {
    let paths = source.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list[..list.find('}').unwrap()].split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next()).collect()
}

#[test]
fn each_module_imports_only_from_lower_layers() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let layers = layers(root);
    let depth = |module: &str| layers.iter().position(|layer| layer.iter().any(|name| name == module));
    let library = source(&root.join("src/lib.rs"));
    // A public type is imported from the root, and belongs to the module that the root takes it from.
    let home = |name: &str| {
        let mut exports = library.lines().filter_map(|line| line.strip_prefix("pub use ")?.split_once("::"));
        let export =
            exports.find(|(_, items)| items.split(|c: char| !c.is_alphanumeric()).any(|item| item == name));
        export.map_or(name, |(module, _)| module).to_string()
    };
    let mut checked = 0;
    for entry in fs::read_dir(root.join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "bin"].contains(&module) {
            continue;
        }
        let own = depth(module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for imported in imports(&source(&path)).into_iter().map(home).filter(|imported| imported != module) {
            if let Some(other) = depth(&imported) {
                assert!(other > own, "{module} imports {imported}");
                checked += 1;
            }
        }
    }
    assert!(checked > 100, "only {checked} imports were found");
}
