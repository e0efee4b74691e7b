//! Vector sets of a packet link, whose frames differ in length.

use serde_json::{Value, json};

use crate::workspace::{Workspace, number};

const LINK: &str = "--set link.framing=packet --set link.subcarriers=16 --set link.used_subcarriers=12 \
                    --set link.symbols=4 --set receiver.segments=3 --set receiver.initial_iterations=2";

fn manifest(work: &Workspace, folder: &str) -> Value {
    serde_json::from_str(&work.read(&format!("{folder}/manifest.json"))).unwrap()
}

/// Frame 0 is lost, and frame 1 passes at once.
fn two_frames() -> Workspace {
    let work = Workspace::new();
    work.ok(&format!("vectors {LINK} --snr -5,25 --frames 1 --out set"));
    work
}

#[test]
fn each_port_ends_with_the_decode_that_passes() {
    let work = two_frames();
    assert_eq!(manifest(&work, "set")["decodes"], json!({"receiver": [6, 1]}));
    assert_eq!(work.words("set", "receiver.verdict"), [[0, 6], [1, 1]]);
    assert_eq!(work.words("set", "estimator.crc").concat(), [0, 0, 0, 0, 0, 0, 1]);
    assert_eq!(work.words("set", "phase_select.retry").concat(), [0, 1, 0, 0]);
    work.ok("vectors --check set");

    for (decodes, code, complaint) in [([1, 6], 1, "manifest.json"), ([7, 0], 2, "`decodes` is 7")] {
        let mut edited = manifest(&work, "set");
        edited["decodes"]["receiver"] = json!(decodes);
        work.write("set/manifest.json", edited.to_string());
        work.says("vectors --check set", code, &[complaint]);
    }
}

#[test]
fn a_mismatch_is_placed_and_explained_in_a_later_frame() {
    let work = two_frames();
    let mut bits = work.words("set", "bcjr.bits");
    let step = bits.len() / 7;
    bits[6 * step + 3][0] ^= 1;
    work.write_words("dump.txt", &bits);
    let (report, _) = work.run("diff set --port bcjr.bits dump.txt --json", 1);
    let first = &serde_json::from_str::<Value>(&report).unwrap()["first_mismatch"];
    assert_eq!(["frame", "packet", "index"].map(|key| number(&first[key])), [1.0, 0.0, 3.0]);

    work.ok(&format!("vectors {LINK} --snr -5,25 --frames 1 --set formats.tap.rounding=floor --out wrong"));
    let (report, _) = work.run("diff set --port estimator.channel wrong/estimator.channel.hex --explain", 1);
    assert!(report.contains("--set formats.tap.rounding=floor"), "{report}");
}

#[test]
fn the_estimator_alone_takes_runs_of_any_length() {
    let work = two_frames();
    let ports = ["spectrum", "inv_noise", "phase", "turns", "crc", "prior"];
    let inputs = ports.map(|port| format!("--input estimator.{port}=set/estimator.{port}.hex")).join(" ");
    work.ok(&format!("vectors {LINK} {inputs} --out alone"));
    assert_eq!(manifest(&work, "alone")["decodes"], json!({"estimator": [6, 1]}));
    assert_eq!(work.words("alone", "estimator.symbol"), work.words("set", "estimator.symbol"));

    for (flags, complaint) in [([0, 0], "middle of a run"), ([1, 1], "call for")] {
        work.write_words("crc.txt", &flags.map(|flag| vec![flag]));
        let inputs = inputs.replace("set/estimator.crc.hex", "crc.txt");
        work.says(&format!("vectors {LINK} {inputs} --out bad"), 2, &[complaint]);
    }
}

#[test]
fn a_cover_set_exposes_the_searchs_faults() {
    let work = Workspace::new();
    work.ok(&format!(
        "vectors {LINK} --stimulus cover --blocks phase_select,deframer --require-cover --out set"
    ));
    work.ok("vectors --check set");
    let passes = work.words("set", "deframer.crc").concat();
    assert!(passes.contains(&0) && passes.contains(&1));
}

#[test]
fn folding_saves_and_each_retry_takes_cycles() {
    let work = Workspace::new();
    let cost = |keys: &str| {
        let flags: String = keys.split_whitespace().map(|key| format!(" --set {key}")).collect();
        work.json(&format!("cost --link packet-64{flags}"))
    };
    let plain = cost("");
    for (key, saved) in [
        ("hardware.states=8", "luts"),
        ("hardware.checkpoint_steps=32", "ram_blocks"),
        ("hardware.shared_trellis=true", "luts"),
        ("hardware.shared_multipliers=true", "dsps"),
        ("hardware.block_ram_bits=512", "luts"),
    ] {
        assert!(cost(key)["resources"][saved].as_i64() < plain["resources"][saved].as_i64(), "{key}");
    }
    let shared =
        |keys: &str| cost(&format!("hardware.shared_multipliers=true {keys}"))["resources"]["dsps"].clone();
    assert_eq!(shared("formats.update.width=4"), shared(""), "the walk still needs those multipliers");
    let cycles =
        [0, 1, 2].map(|retries| cost(&format!("receiver.retries={retries}"))["cycles_per_frame"].as_i64());
    assert!(cycles[0].is_some() && cycles.is_sorted_by(|fewer, more| fewer < more), "{cycles:?}");
}

#[test]
fn a_low_sample_rate_gets_a_folded_decoder() {
    let work = Workspace::new();
    let search =
        "--pin all,hardware.frames --snr 9 --max-loss-db 3 --frames 32 --confirm-frames 256 --out search";
    work.command(&format!("optimize {LINK} --set link.generators=23,35 --sample-rate 1e5 {search}"))
        .output()
        .unwrap();
    let hardware = &work.json("config --config search/config.json")["hardware"];
    assert_eq!((&hardware["states"], &hardware["shared_trellis"]), (&Value::from(2), &Value::from(true)));
}

#[test]
fn the_search_keeps_only_the_retries_that_the_budget_needs() {
    let work = Workspace::new();
    let pins = "all,receiver.init,receiver.walks,receiver.segments,receiver.initial_iterations,\
        receiver.turbo_iterations,receiver.em_per_turbo,hardware.frames";
    let search = format!("optimize {LINK} --pin {pins} --sample-rate 1.5e6 --schedule --snr 5 --frames 1024");
    let retries = |flags: &str| {
        let output = work.command(&format!("{search} --confirm-frames 512 --json {flags}")).output().unwrap();
        serde_json::from_slice::<Value>(&output.stdout).unwrap()["config"]["receiver"]["retries"].take()
    };
    assert_eq!(retries("--max-loss-db 3"), 0);
    assert_eq!(retries("--max-loss-db 3 --pin receiver.retries"), 2);
}

#[test]
fn a_search_of_the_tracker_on_a_still_channel_is_warned_of() {
    let work = Workspace::new();
    let search = format!(
        "optimize {LINK} --set receiver.tracking=phase --only phasor --widths 12 --snr 7 --max-loss-db 3 \
         --frames 32 --confirm-frames 32"
    );
    let is_warned = |flags: &str| {
        let output = work.command(&format!("{search} {flags}")).output().unwrap();
        String::from_utf8_lossy(&output.stderr).contains("no channel moves")
    };
    assert!(is_warned("") && !is_warned("--set channel.carrier_offset=0.02"));
}
