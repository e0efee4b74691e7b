//! Files as each format version wrote them. Later releases may add fields, but must keep these.

use std::path::Path;

use serde_json::Value;

use crate::workspace::Workspace;

/// Whether everything in `old` is still in `new`.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => old.iter().all(|(key, value)| is_kept(value, &new[key])),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(a, b)| is_kept(a, b))
        }
        _ => old == new,
    }
}

#[test]
fn version_1_files_open_whole() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/v1");
    let stored =
        |name: &str| serde_json::from_slice::<Value>(&std::fs::read(folder.join(name)).unwrap()).unwrap();
    let run = |arguments: &str| {
        let output =
            Workspace::new().command(&format!("{arguments} --json")).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice::<Value>(&output.stdout).unwrap()
    };
    assert!(is_kept(&stored("config.json"), &run("config --config config.json")));
    assert!(is_kept(&stored("simulate.json")["config"], &run("config --config simulate.json")));
    assert!(is_kept(&stored("simulate.json"), &run("merge simulate")));
    assert_eq!(run("vectors --check vectors")["ok"], true);

    // The cost is a model's estimate, and may be fitted again.
    let mut sweep = stored("sweep.json");
    sweep["points"][0].as_object_mut().unwrap().remove("cost");
    assert!(is_kept(&sweep, &run("merge sweep")));
}

#[test]
fn sets_of_later_versions_pass_their_check() {
    for version in ["v3", "v4", "v5", "v6"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(version).join("vectors");
        let output = Workspace::new().command("vectors --check").arg(folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}
