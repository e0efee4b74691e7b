//! The rule of docs/development.md: no import cycle. An import counts against the file that defines the item,
//! whichever modules re-export it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};

/// Each may use only those before it.
const LAYERS: &str = "error simd number files air config blocks accel chains link recording experiment explore cover vectors export report cli";

/// A module or an item, by its path from the crate's root.
type Name = Vec<String>;

/// What one file names. Tests are left out.
#[derive(Default)]
struct Imports {
    /// Each `use`, by the name that it brings in.
    by_name: BTreeMap<String, Name>,
    paths: Vec<Name>,
}

impl Imports {
    fn add(&mut self, mut path: Name, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(inner) => {
                self.add([path, vec![inner.ident.to_string()]].concat(), &inner.tree)
            }
            syn::UseTree::Group(group) => group.items.iter().for_each(|tree| self.add(path.clone(), tree)),
            syn::UseTree::Glob(_) => self.paths.push(path),
            syn::UseTree::Name(syn::UseName { ident })
            | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
                path.extend((ident != "self").then(|| ident.to_string()));
                self.by_name.insert(path[path.len() - 1].clone(), path.clone());
                self.paths.push(path);
            }
        }
    }
}

impl Visit<'_> for Imports {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// An inline module holds tests, or a few intrinsics.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

struct Crate(BTreeMap<Name, Imports>);

impl Crate {
    /// From each file's path below `src` and its text.
    fn parse(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let module = |(path, text): (String, String)| {
            let mut imports = Imports::default();
            imports.visit_file(&syn::parse_file(&text).unwrap());
            let parts = path.trim_end_matches(".rs").split('/').filter(|part| !["mod", "lib"].contains(part));
            (parts.map(String::from).collect(), imports)
        };
        Self(files.into_iter().map(module).collect())
    }

    fn read() -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let (mut paths, mut files) = (vec![root.clone()], Vec::new());
        while let Some(path) = paths.pop() {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            if path.is_dir() {
                paths.extend(std::fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
            } else if name.ends_with(".rs") && !name.contains("tests") && name != "main.rs" {
                files.push((name, std::fs::read_to_string(&path).unwrap()));
            }
        }
        Self::parse(files)
    }

    /// The module that defines what `path` names, as seen from `module`. For another crate's item, `module` itself.
    fn definer(&self, module: &Name, path: &[String]) -> Name {
        let Some((first, rest)) = path.split_first() else { return module.clone() };
        let child = [module.clone(), vec![first.clone()]].concat();
        let next = match (first.as_str(), self.0[module].by_name.get(first)) {
            ("crate", _) => Vec::new(),
            ("super", _) => module[..module.len() - 1].to_vec(),
            _ if self.0.contains_key(&child) => child,
            (_, Some(import)) if import[0] != *first => {
                return self.definer(module, &[import, rest].concat());
            }
            _ => return module.clone(),
        };
        self.definer(&next, rest)
    }

    /// Which sibling uses which. A folder stands for all that is in it. What a folder's own `mod.rs` defines or
    /// uses belongs to none of its children.
    fn dependencies(&self) -> BTreeSet<(Name, Name)> {
        let mut pairs = BTreeSet::new();
        for (module, imports) in &self.0 {
            for used in imports.paths.iter().map(|path| self.definer(module, path)) {
                if let Some(depth) = module.iter().zip(&used).position(|(own, other)| own != other) {
                    pairs.insert((module[..=depth].to_vec(), used[..=depth].to_vec()));
                }
            }
        }
        pairs
    }

    /// What is left after peeling off the modules that use nothing, and those that nothing uses.
    fn cycles(&self) -> Vec<String> {
        let mut pairs = self.dependencies();
        loop {
            let before = pairs.clone();
            pairs.retain(|(user, used)| {
                before.iter().any(|other| other.0 == *used) && before.iter().any(|other| other.1 == *user)
            });
            if pairs == before {
                return pairs
                    .iter()
                    .map(|(user, used)| format!("{} uses {}", user.join("::"), used.join("::")))
                    .collect();
            }
        }
    }
}

#[test]
fn a_top_folder_uses_only_those_before_it() {
    let layer = |name: &Name| {
        LAYERS
            .split(' ')
            .position(|layer| layer == name[0])
            .unwrap_or_else(|| panic!("add {name:?} to LAYERS"))
    };
    for (user, used) in Crate::read().dependencies() {
        assert!(layer(&used) <= layer(&user), "{user:?} uses {used:?}");
    }
}

#[test]
fn nothing_imports_in_a_circle() {
    assert_eq!(Crate::read().cycles(), [""; 0]);
}

#[test]
fn a_cycle_through_a_re_export_is_seen() {
    let files = [
        ("lib.rs", "mod rx;"),
        ("rx/mod.rs", "mod engine; mod fast; pub use engine::Watcher;"),
        ("rx/engine.rs", "use super::fast::Lanes; pub trait Watcher {}"),
        ("rx/fast/mod.rs", "mod batch; pub struct Lanes;"),
        ("rx/fast/batch.rs", "fn run(watcher: &dyn crate::rx::Watcher) {}"),
    ];
    let cycles = Crate::parse(files.map(|(path, text)| (path.into(), text.into()))).cycles();
    assert_eq!(cycles, ["rx::engine uses rx::fast", "rx::fast uses rx::engine"]);
}
