use std::process::Stdio;
use std::time::Duration;

use sha2::{Digest, Sha256};

use crate::workspace::{SMALL, Workspace, number};

#[test]
fn the_manifest_describes_every_file() {
    let work = Workspace::new();
    let manifest = work.json(&format!("vectors {SMALL} --set link.order=8 --snr 3,20 --out set"));
    let files = manifest["files"].as_array().unwrap();
    assert_eq!(files.len() + 1, work.files("set").len());
    for file in files {
        let text = work.read(&format!("set/{}", file["name"].as_str().unwrap()));
        assert_eq!(file["sha256"], hex::encode(Sha256::digest(&text)));
        if file["role"] != "package" {
            let digits = (number(&file["width"]) / 4.0).ceil() as usize;
            assert!(text.starts_with("// ") && text.ends_with('\n'));
            assert!(
                text.lines()
                    .skip(1)
                    .all(|word| word.len() == digits && word.bytes().all(|c| c.is_ascii_hexdigit()))
            );
            assert_eq!(file["count"], text.lines().count() - 1);
        }
    }
}

#[test]
fn check_names_the_first_differing_file_and_line() {
    let work = Workspace::new();
    work.ok(&format!("vectors {SMALL} --out set"));
    let (name, good) = ("set/bcjr.bits.hex", work.read("set/bcjr.bits.hex"));
    let last = good.lines().count();
    let mut flipped: Vec<_> = good.lines().collect();
    flipped[6] = if flipped[6] == "0" { "1" } else { "0" };
    let edits = [
        (flipped.join("\n") + "\n", 7),
        (good[..good.len() - 2].into(), last),
        (good.trim_end().into(), last),
        (good.clone() + "0\n", last + 1),
    ];
    for (text, line) in edits {
        work.write(name, text);
        work.says("vectors --check set", 1, &[&format!("bcjr.bits.hex:{line}:")]);
    }
    work.write(name, good.replace('\n', "\r\n"));
    work.ok("vectors --check set");

    std::fs::remove_file(work.path(name)).unwrap();
    work.says("vectors --check set", 1, &["bcjr.bits.hex:1:", "no such file"]);
    work.write("set/demod.spectrum.hex", "");
    work.says("vectors --check set", 1, &["demod.spectrum.hex:1:"]);
}

#[test]
fn check_doubts_the_manifest_too() {
    let work = Workspace::new();
    work.says("vectors --check .", 2, &["manifest.json"]);
    work.ok(&format!("vectors {SMALL} --out set"));
    let good = work.read("set/manifest.json");
    work.write("set/manifest.json", good.replacen("\"sha256\": \"", "\"sha256\": \"0", 1));
    work.says("vectors --check set", 1, &["manifest.json:"]);
    work.write("set/manifest.json", good.replacen("\"version\": 1", "\"version\": 99", 1));
    work.says("vectors --check set", 2, &["upgrade"]);
}

#[test]
fn rewriting_removes_only_our_own_files() {
    let work = Workspace::new();
    work.write("set/mine.hex", "mine");
    work.ok(&format!("vectors {SMALL} --out set"));
    work.ok(&format!("vectors {SMALL} --out set --blocks demod"));
    assert!(!work.path("set/bcjr.llr.hex").exists());
    assert_eq!(work.read("set/mine.hex"), "mine");

    for theirs in ["set/bcjr.llr.hex", "other/manifest.json"] {
        work.write(theirs, "{}");
        work.says(&format!("vectors {SMALL} --out {}", theirs.split('/').next().unwrap()), 2, &[theirs]);
        assert_eq!(work.read(theirs), "{}");
    }
    work.ok("vectors --check set");
}

#[test]
fn a_killed_write_leaves_the_earlier_set_whole() {
    let work = Workspace::new();
    work.ok(&format!("vectors {SMALL} --out set"));
    let before = work.files("set");
    let mut child = work.command("vectors --frames 5000 --out set").stderr(Stdio::null()).spawn().unwrap();
    let staged = work.path("set/.blindrx-staging-manifest.json/receiver.bits.hex");
    while child.try_wait().unwrap().is_none() && !staged.metadata().is_ok_and(|file| file.len() > 1000) {
        std::thread::sleep(Duration::from_millis(5));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(staged.exists() && work.files("set") == before);

    work.ok(&format!("vectors {SMALL} --out set"));
    assert!(!staged.exists());
}

#[test]
fn a_check_names_the_stage_that_moved_though_feedback_changes_earlier_ones() {
    let work = Workspace::new();
    let manifest = work.json(&format!("vectors {SMALL} --snr 6 --out set"));
    for (signal, key, value, stage) in [
        ("llr", "rounding", "floor".into(), "demapper, at demapper.llr"),
        ("extrinsic", "width", 7.into(), "bcjr, at bcjr.extrinsic"),
        ("update", "rounding", "floor".into(), "estimator, at estimator.taps"),
        ("adc", "width", serde_json::Value::from(11), "demod, at demod.adc"),
    ] {
        // As if the model had changed.
        let mut changed = manifest.clone();
        changed["config"]["formats"][signal][key] = value;
        work.write("set/manifest.json", changed.to_string());
        work.says("vectors --check set", 1, &[&format!("the first stage that moved is {stage}")]);
    }
}
