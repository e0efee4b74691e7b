//! `export`. The HDL suite runs what it writes.

use serde_json::Value;

use crate::workspace::{SMALL, Workspace};

fn names(index: &Value) -> Vec<&str> {
    index["files"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect()
}

#[test]
fn the_prefix_renames_everything() {
    let work = Workspace::new();
    let index = work.json(&format!("export {SMALL} --prefix left_rx --out out"));
    for name in names(&index) {
        let text = format!("{name} {}", work.read(&format!("out/{name}"))).to_lowercase();
        assert!(!text.contains("blindrx_"), "{name}");
    }
    assert!(work.read("out/rtl/left_rx_receiver.sv").contains("module left_rx_receiver"));
    for prefix in ["2rx", "a__b", "a-b", "../up", "x;y", "_", &"a".repeat(33)] {
        work.says(&format!("export --prefix {prefix} --out bad"), 2, &["--prefix", "letters"]);
    }
    assert!(!work.path("bad").exists());
}

#[test]
fn each_form_of_a_rom_has_the_sets_words() {
    let work = Workspace::new();
    work.ok(&format!("vectors {SMALL} --out set"));
    work.ok("export --vectors set --out out");
    for rom in ["twiddle", "basis", "tanh", "interleaver", "deinterleaver"] {
        let stored = work.read(&format!("set/rom.{rom}.hex"));
        let words: Vec<_> = stored.lines().skip(1).collect();
        assert_eq!(work.read(&format!("out/blindrx_{rom}.hex")).lines().collect::<Vec<_>>(), words);

        let coe = work.read(&format!("out/rom/blindrx_{rom}.coe"));
        assert!(
            coe.ends_with(&format!("radix=16;\nmemory_initialization_vector=\n{};\n", words.join(",\n")))
        );
        let mif = work.read(&format!("out/rom/blindrx_{rom}.mif"));
        assert!(mif.contains(&format!("DEPTH = {};", words.len())));
        assert!(
            words.iter().enumerate().all(|(address, word)| mif.contains(&format!(" {address} : {word};")))
        );
    }
    assert_eq!(work.read("out/vectors/bcjr.llr.hex"), work.read("set/bcjr.llr.hex"));
}

#[test]
fn exporting_again_replaces_only_our_own_files() {
    let work = Workspace::new();
    work.ok(&format!("export {SMALL} --clock 125e6 --out out"));
    assert!(work.read("out/constraints/blindrx_clock.xdc").contains("-period 8.000 "));
    work.write("out/rtl/mine.v", "mine");
    work.ok("export --config out/export.json --prefix rx --no-benches --out out");
    assert!(work.read("out/rtl/rx_params.vh").contains("SUBCARRIERS = 32;"));
    assert!(work.path("out/rtl/mine.v").exists() && !work.path("out/rtl/blindrx_pkg.sv").exists());
    assert!(!work.path("out/bench").exists());

    work.write("out/rtl/blindrx_fifo.sv", "mine");
    work.says("export --out out", 2, &["blindrx_fifo.sv", "move it"]);
    assert!(work.read("out/rtl/blindrx_fifo.sv") == "mine" && work.path("out/rtl/rx_pkg.sv").exists());
    work.says("export --clock 80 --out out", 2, &["--clock, in Hz"]);
}

#[test]
fn an_edited_file_is_replaced_or_removed_only_by_force_and_is_kept() {
    let work = Workspace::new();
    let export = format!("export {SMALL} --out out");
    work.ok(&export);
    let (edited, bench) = ("out/rtl/blindrx_fifo.sv", "out/bench/blindrx_bcjr_tb.v");
    let written = work.read(edited);
    work.write(edited, written.replace('\n', "\r\n"));
    work.ok(&export);
    assert!(!work.path("out/backup-1").exists());

    work.write(edited, "mine");
    work.write(bench, "mine too");
    work.says(&format!("{export} --no-benches"), 2, &["rtl/blindrx_fifo.sv", "blindrx_bcjr_tb.v", "--force"]);
    assert!(work.read(edited) == "mine" && work.path("out/vectors").exists());
    work.says(&format!("{export} --no-benches --force"), 0, &["2 earlier file(s)", "backup-1"]);
    assert!(work.read(edited) == written && !work.path(bench).exists());
    assert_eq!(work.read("out/backup-1/rtl/blindrx_fifo.sv.orig"), "mine");
    assert_eq!(work.read("out/backup-1/bench/blindrx_bcjr_tb.v.orig"), "mine too");

    work.write(
        "out/export.json",
        work.read("out/export.json").replace("\"prefix\": \"blindrx\"", "\"prefix\": \"mine\""),
    );
    work.says(&export, 2, &["export.json", "--force"]);
}

#[test]
fn what_differs_in_an_export_without_hashes_is_kept() {
    let work = Workspace::new();
    for number in 1..=2 {
        let mut index = work.json(&format!("export {SMALL} --no-benches --out out"));
        index.as_object_mut().unwrap().remove("sha256").unwrap();
        work.write("out/export.json", index.to_string());
        work.write("out/rtl/blindrx_fifo.sv", format!("edit {number}"));
        work.says(&format!("export {SMALL} --no-benches --out out"), 0, &["2 earlier file(s)"]);
        assert_eq!(
            work.read(&format!("out/backup-{number}/rtl/blindrx_fifo.sv.orig")),
            format!("edit {number}")
        );
    }
}

#[test]
fn an_edited_file_of_a_set_is_kept_too() {
    let work = Workspace::new();
    work.ok(&format!("vectors {SMALL} --out set"));
    work.write("set/bcjr.llr.hex", "mine");
    work.says(&format!("vectors {SMALL} --seed 2 --out set"), 0, &["1 earlier file(s)"]);
    assert_eq!(work.read("set/backup-1/bcjr.llr.hex.orig"), "mine");
}

#[test]
fn another_constellation_gets_its_ports_its_roms_and_the_rtl() {
    let work = Workspace::new();
    assert_eq!(work.json(&format!("export {SMALL} --set link.order=8 --out out"))["has_rtl"], true);
    assert!(work.read("out/bench/blindrx_demapper_tb.vhd").contains("s_prior_tdata"));
    assert!(work.read("out/rtl/blindrx_demapper.sv").contains("`define BLINDRX_PRIOR_PORT"));
    assert!(work.path("out/rom/blindrx_exp.mif").exists());
}

#[test]
fn a_block_with_no_words_gets_no_bench() {
    let index = Workspace::new().json(&format!("export {SMALL} --set receiver.turbo_iterations=1 --out out"));
    let benches = index["benches"].as_array().unwrap();
    assert!(benches.contains(&"estimator".into()) && !benches.contains(&"interleaver".into()));
}

#[test]
fn a_released_set_with_large_constants_still_checks() {
    let work = Workspace::new();
    let long = "--set link.subcarriers=4096 --set link.symbols=8 --set receiver.initial_iterations=1 \
        --set receiver.turbo_iterations=1 --set receiver.em_per_turbo=1";
    let manifest = work.json(&format!("vectors {long} --blocks phase_select --out set"));
    assert!(manifest["version"] == 3 && !work.read("set/blindrx_pkg.sv").contains("INTERLEAVER_ROM"));
    work.ok("vectors --check set");

    // Without the key, the manifest is one of version 1, whose package must have this checksum.
    let text = work.read("set/manifest.json").replace("  \"large_roms_in_files\": true,\n", "");
    work.write("set/manifest.json", text.replacen("\"version\": 3", "\"version\": 1", 1));
    let (stdout, _) = work.run("vectors --check set --json", 1);
    assert!(stdout.contains("5869e8f0a8800183e3808ed6ae778d098767e632efe3e3b676437f83201eb0f6"), "{stdout}");
}
