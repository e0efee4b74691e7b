use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::workspace::Workspace;

fn sets() -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("golden")).unwrap();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()).collect()
}

#[test]
fn every_committed_set_equals_the_model() {
    let (work, mut bytes) = (Workspace::new(), 0);
    for set in sets() {
        let output = work.command("vectors --check").arg(&set).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        bytes += fs::read_dir(set).unwrap().map(|file| file.unwrap().metadata().unwrap().len()).sum::<u64>();
    }
    assert!((1..5_000_000).contains(&bytes), "golden/ holds {bytes} bytes");
}

#[test]
fn the_sets_cover_every_rotation_and_every_overflow() {
    let read = |set: PathBuf| {
        serde_json::from_slice::<Value>(&fs::read(set.join("manifest.json")).unwrap()).unwrap()
    };
    let manifests: Vec<_> = sets().into_iter().map(read).collect();
    let qpsk = manifests
        .iter()
        .filter(|m| m["config"]["link"]["order"] == 4 && m["config"]["link"]["labelling"] == "gray");
    let frames: Vec<_> = qpsk.flat_map(|manifest| manifest["frames"].as_array().unwrap()).collect();
    for rotation in 0..4 {
        assert!(
            frames.iter().any(|f| f["rotation"] == rotation && f["resolved"] == true && f["bit_errors"] == 0)
        );
    }
    assert!(frames.iter().any(|frame| frame["resolved"] == false && frame["corner"].is_null()));
    let signals = "adc twiddle fft spectrum inv_noise weight posterior soft sum update basis tap channel llr extrinsic \
        walk_gain walk_tap walk_prediction walk_error bin power gain";
    for signal in signals.split(' ') {
        assert!(frames.iter().any(|frame| frame["overflows"][signal].is_u64()), "{signal} never overflows");
    }
}
