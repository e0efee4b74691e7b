//! The rule of docs/development.md: no import cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each may use only those before it.
const LAYERS: [&str; 16] = [
    "error",
    "simd",
    "number",
    "files",
    "air",
    "config",
    "chains",
    "link",
    "recording",
    "experiment",
    "explore",
    "cover",
    "vectors",
    "export",
    "report",
    "cli",
];

/// Every source file's path below `src`, and its code without comments or tests.
fn sources() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut paths = vec![root.clone()];
    let mut sources = Vec::new();
    while let Some(path) = paths.pop() {
        if path.file_stem().is_some_and(|stem| stem == "tests") {
            continue;
        }
        if path.is_dir() {
            paths.extend(std::fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests").next().unwrap();
            let lines: Vec<_> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            sources.push((path.strip_prefix(&root).unwrap().with_extension(""), lines.join("\n")));
        }
    }
    sources
}

/// The first name of each path that follows `prefix`, those in braces included.
fn names_after<'a>(code: &'a str, prefix: &str) -> BTreeSet<&'a str> {
    let first_name =
        |path: &'a str| path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let paths = |rest: &'a str| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    };
    code.split(prefix).skip(1).flat_map(paths).map(first_name).collect()
}

#[test]
fn a_folder_uses_only_those_above_it() {
    // These three are not yet untangled.
    let layer = |name: &str| {
        let name = if ["blocks", "accel"].contains(&name) { "chains" } else { name };
        LAYERS.iter().position(|layer| *layer == name)
    };
    for (path, code) in sources() {
        let top = path.iter().next().unwrap().to_str().unwrap();
        if top == "lib" || top == "main" {
            continue;
        }
        let own = layer(top).unwrap_or_else(|| panic!("give {top} its place in LAYERS"));
        for used in names_after(&code, "crate::") {
            assert!(layer(used).is_none_or(|used| used <= own), "{} uses {used}", path.display());
        }
    }
}

#[test]
fn files_of_one_folder_do_not_import_each_other_in_a_circle() {
    let mut imports: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
    for (path, code) in sources() {
        let module = if path.ends_with("mod") { path.parent().unwrap().to_owned() } else { path };
        let siblings = names_after(&code, "super::").into_iter().map(|name| module.with_file_name(name));
        imports.insert(module.clone(), siblings.collect());
    }
    // Whatever is left after peeling off those that import nothing lies on a cycle, or leads to one.
    while let Some(leaf) =
        imports.iter().find(|(_, used)| used.iter().all(|used| !imports.contains_key(used)))
    {
        imports.remove(&leaf.0.clone());
    }
    assert!(imports.is_empty(), "{:?}", imports.keys());
}
