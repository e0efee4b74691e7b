//! "Holds" is a promise about all frames, at every SNR of the range.

use serde_json::Value;

use crate::workspace::{SMALL, STURDY, Workspace, number};

fn column<'a>(list: &'a Value, key: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|entry| &entry[key]).collect()
}

#[test]
fn the_total_loss_counts_the_frames_that_only_fixed_point_fails() {
    let work = Workspace::new();
    let run = "compare --preset balanced --set channel.kind=rayleigh --set link.subcarriers=64 --snr 12 --frames 1500";
    let results = work.json(run);
    let point = &results["points"][0];
    assert!(number(&point["fixed"]["ber"]) > 1.1 * number(&point["float"]["ber"]));
    assert!(number(&point["total_loss_db_interval"][0]) > 0.3, "{point}");
    assert_eq!(results["total_loss_db"], point["total_loss_db"]);
}

#[test]
fn the_headline_is_unknown_if_one_snr_is() {
    let results = Workspace::new().json(&format!("compare {STURDY} --snr 4,40 --frames 64"));
    assert!(results["points"][0]["total_loss_db"].is_f64() && results["total_loss_db"].is_null());
}

#[test]
fn what_cannot_be_measured_is_unknown_and_not_met() {
    let search = "--snr 20 --max-loss-db 0 --only adc,llr --frames 256 --confirm-frames 1500 --json";
    let (stdout, stderr) = Workspace::new().run(&format!("optimize {STURDY} {search}"), 1);
    let found: Value = serde_json::from_str(&stdout).unwrap();
    let verdict = &found["verdicts"][0];
    assert!(found["met"] == false && verdict["snr_db"] == 20.0 && verdict["verdict"] == "unknown");
    assert!(number(&verdict["frames_to_settle"]) > 1500.0 && stderr.contains("unknown at 20 dB"), "{stderr}");
}

#[test]
fn the_budget_is_checked_between_the_snrs() {
    let search = "--snr 3,6 --max-loss-db 0.2 --max-failure-rise 0.02 --only inv_noise --frames 256 --confirm-frames 2500";
    let found = Workspace::new().json(&format!("optimize {STURDY} {search}"));
    assert_eq!(column(&found["verdicts"], "snr_db"), [3.0, 4.0, 5.0, 6.0]);
    assert_eq!(column(&found["verdicts"], "verdict"), ["holds"; 4]);
}

#[test]
fn a_coarse_inv_noise_is_checked_where_it_is_furthest_off() {
    // The word is 4 up to 4.77 dB, where 2/σ² is 6, and 8 from there on.
    let coarse = "--set formats.inv_noise.width=3 --set formats.inv_noise.int_bits=5";
    let search = "--snr 3,6 --max-loss-db 0.001 --only adc --frames 64 --confirm-frames 1300 --json";
    let (stdout, _) = Workspace::new().run(&format!("optimize {STURDY} {coarse} {search}"), 1);
    let found: Value = serde_json::from_str(&stdout).unwrap();
    assert_eq!(column(&found["verdicts"], "snr_db"), [3.0, 4.0, 4.76, 4.78, 5.0, 6.0]);
}

#[test]
fn a_sweep_names_as_cheapest_only_what_holds() {
    let work = Workspace::new();
    let sweep =
        |flags: &str| work.json(&format!("sweep {STURDY} --each --vary adc.width=3,10 --snr 4 {flags}"));
    let few = sweep("--frames 100");
    assert_eq!(column(&few["points"], "verdict"), ["fails", "unknown"]);
    assert!(few["ranking"][0]["cheapest"].is_null() && few["ranking"][0]["unknown_variants"] == 1);
    let enough = sweep(&format!("--frames {}", 2.0 * number(&few["points"][1]["frames_to_settle"])));
    assert_eq!(enough["ranking"][0]["cheapest"][0], "formats.adc.width=10");

    let grid = work.json(&format!("sweep {SMALL} --vary adc.width=3 --frames 300 --max-loss-db 0.2"));
    assert_eq!(grid["points"][0]["verdict"], "fails");
}

#[test]
fn frames_are_added_until_the_verdict_is_known() {
    let search = format!("optimize {STURDY} --snr 10 --only adc --widths 12 --frames 64 --json");
    let work = Workspace::new();
    work.says(&format!("{search} --confirm-frames 5000"), 1, &["unknown at 10 dB"]);
    let found: Value = serde_json::from_str(&work.ok(&search)).unwrap();
    assert!(found["verdicts"][0]["verdict"] == "holds" && number(&found["verdicts"][0]["frames"]) > 5000.0);
}
