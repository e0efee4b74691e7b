//! `optimize` for a sample rate, a device and several channels.

use serde_json::Value;

use crate::workspace::{STURDY, Workspace, number};

/// A frame of this link has 432 samples.
const FULL: &str = "--set link.subcarriers=64 --set link.symbols=6 --set receiver.init=walk --set receiver.walks=8 \
    --set receiver.initial_iterations=8 --set receiver.turbo_iterations=3 --set receiver.em_per_turbo=3";
const QUICK: &str = "--snr 5 --max-loss-db 0.25 --max-failure-rise 0.02 --frames 512 --confirm-frames 2000";

fn entries(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

#[test]
fn a_shorter_schedule_meets_the_rate_for_less_and_holds_against_the_full_one() {
    let work = Workspace::new();
    let search = format!("optimize {FULL} {QUICK} --only llr --sample-rate 12e6 --clock 100e6");
    let unscheduled = work.json(&search);
    assert_eq!(unscheduled["winner"]["schedule"], unscheduled["float_schedule"]);
    let found = work.json(&format!("{search} --schedule --out out"));
    assert!(number(&found["cost"]) < 0.9 * number(&unscheduled["cost"]));
    assert_eq!(found["float_schedule"]["initial_iterations"], 8);

    let built = work.json("cost --config out/config.json");
    assert_eq!(built["cost"], found["cost"]);
    assert!(100e6 * 432.0 / number(&built["cycles_per_frame"]) >= 12e6);

    let compare = "compare --config out/config.json --snr 5 --frames 2000 --seed 99";
    let fresh = work.json(&format!("{compare} --float-schedule out/start.json"));
    assert!(number(&fresh["total_loss_db"]) <= 0.25);
    let iterations = |results: &Value| entries(&results["points"][0]["float"]["iterations"]).len();
    assert_eq!(iterations(&fresh), 8 + 3 * 3 + 2);
    assert!(iterations(&work.json(compare)) < iterations(&fresh));

    work.ok("vectors --config out/config.json --frames 1 --out set");
    work.ok("export --config out/config.json --out rx");

    let builds = entries(&found["speeds"]["winners_bits"]);
    let rises = |key: &str| builds.is_sorted_by(|a, b| number(&a[key]) <= number(&b[key]));
    assert!(builds.len() > 3 && rises("cost") && rises("sample_rate"));
    let first_fast_enough = builds.iter().find(|build| number(&build["sample_rate"]) >= 12e6).unwrap();
    assert_eq!(first_fast_enough["cost"], found["cost"]);
    let rows = work.read("out/rates.csv");
    assert_eq!(rows.lines().filter(|row| row.starts_with("winner,")).count(), builds.len());
    assert_eq!(work.read("out/report.html").matches("<svg").count(), 4);
}

#[test]
fn the_search_drops_the_walk_where_the_budget_allows_unless_the_start_is_pinned() {
    let work = Workspace::new();
    let loose = "--snr 5 --max-loss-db 1 --max-failure-rise 0.1 --frames 256 --confirm-frames 1000";
    let search = format!("optimize {FULL} {loose} --pin all --sample-rate 2e6 --schedule");
    let start = |flags: &str| work.json(&format!("{search} {flags}"))["config"]["receiver"]["init"].take();
    assert_eq!(start("--channel rayleigh:3"), "walk");

    // On one path, the paper's start fails few frames.
    work.write("flat.json", r#"{"channel": {"taps": [1]}}"#);
    let flat = "--channel flat.json@2 --set receiver.taps=1";
    assert_eq!(start(flat), "paper");
    assert_eq!(start(&format!("{flat} --pin receiver.init")), "walk");
}

#[test]
fn a_rate_out_of_reach_is_refused_with_the_most_that_can_be_had() {
    let work = Workspace::new();
    work.says("optimize --sample-rate 20e6", 1, &["the most is 1", "--schedule"]);
    work.says("optimize --sample-rate 70e6 --schedule", 1, &["No schedule", "--clock"]);
}

#[test]
fn a_device_limit_steers_the_search_or_is_reported() {
    let work = Workspace::new();
    let search =
        format!("optimize {STURDY} {QUICK} --pin all --sample-rate 12e6 --weights dsp=0,ram_bit=1 --json");
    let dsps = |found: &Value| number(&found["winner"]["resources"]["dsps"]);
    let free: Value = serde_json::from_str(&work.ok(&search)).unwrap();
    let limit = dsps(&free) - 1.0;
    let limited: Value = serde_json::from_str(&work.ok(&format!("{search} --max-dsps {limit}"))).unwrap();
    assert!(dsps(&limited) <= limit && number(&limited["cost"]) > number(&free["cost"]));

    let (stdout, stderr) = work.run(&format!("{search} --max-luts 100"), 1);
    let found: Value = serde_json::from_str(&stdout).unwrap();
    assert!(found["met"] == false && found["verdicts"][0]["verdict"] == "holds");
    assert!(
        found["shortages"][0]["limit"] == 100 && stderr.contains("LUTs where 100 are allowed"),
        "{stderr}"
    );
}

#[test]
fn the_winner_must_hold_on_every_channel() {
    let work = Workspace::new();
    work.write("<b>&loud.json", r#"{"channel": {"taps": [2, 2.8, 2]}}"#);
    let search = format!("optimize {STURDY} {QUICK} --only adc");
    let top_bits = |found: &Value| number(&found["config"]["formats"]["adc"]["int_bits"]);
    let room = "--set formats.adc.int_bits=5 --set formats.fft.int_bits=6 --set formats.spectrum.int_bits=5 \
        --set formats.sum.int_bits=6 --set formats.update.int_bits=5 --set formats.tap.int_bits=4 --set formats.channel.int_bits=5";
    let alone = work.json(&format!("{search} {room}"));
    let both = work.json(&format!("{search} {room} --channel paper --channel <b>&loud.json@-7,-6 --out out"));
    assert!(top_bits(&both) > top_bits(&alone));

    let sites: Vec<_> = entries(&both["verdicts"])
        .iter()
        .map(|point| (point["channel"].as_str().unwrap(), number(&point["snr_db"])))
        .collect();
    let ends = [sites[0], sites[1], sites[sites.len() - 1]];
    assert_eq!(ends, [("paper", 5.0), ("<b>&loud.json", -7.0), ("<b>&loud.json", -6.0)]);
    assert_eq!(both["config"]["channel"], alone["config"]["channel"]);
    let page = work.read("out/report.html");
    assert!(page.contains("&lt;b&gt;&amp;loud.json") && !page.contains("<b>"));
}

#[test]
fn bad_goals_are_refused() {
    let work = Workspace::new();
    work.write("link.json", r#"{"link": {"order": 8}}"#);
    work.write("typo.json", r#"{"channel": {"lenght": 8}}"#);
    let cases = [
        ("--schedule", "--sample-rate"),
        ("--clock 100e6", "--sample-rate"),
        ("--sample-rate 20", "in Hz"),
        ("--sample-rate nan", "--sample-rate"),
        ("--sample-rate 2e6 --clock 80", "--clock"),
        ("--sample-rate 2e6 --pin receiver.taps", "receiver.walks"),
        ("--channel rayleig", "rayleigh:TAPS"),
        ("--channel rayleigh:x", "rayleigh:3"),
        ("--channel rayleigh:0", "channel.length"),
        ("--channel paper@high", "number of dB"),
        ("--channel link.json", "no section"),
        ("--channel typo.json", "channel.length"),
    ];
    cases.into_iter().for_each(|(flags, word)| work.says(&format!("optimize {flags}"), 2, &[word]));
}

#[test]
fn the_robust_preset_loses_little_against_the_full_schedule_on_both_channels() {
    let work = Workspace::new();
    work.write("full.json", r#"{"receiver": {"init": "walk"}}"#);
    let compare = "compare --preset robust-0.1db --float-schedule full.json --snr 4 --frames 256";
    for channel in ["", "--set channel.kind=rayleigh --set channel.length=3"] {
        let results = work.json(&format!("{compare} {channel}"));
        assert!(number(&results["total_loss_db"]) <= 0.1, "{channel}");
        assert_eq!(results["config"]["receiver"]["initial_iterations"], 2);
    }
    work.says(
        "compare --preset robust-0.1db --snr 4 --frames 16",
        0,
        &["short schedule", "--float-schedule"],
    );
}
