//! `--from` on the commands that explore word lengths.

use serde_json::Value;

use crate::workspace::{STURDY, Workspace, number};

fn recorded(options: &str) -> Workspace {
    let work = Workspace::new();
    work.ok(&format!("transmit {STURDY} {options} --out air"));
    work
}

const FROM: &str = "--from air.sigmf-meta";
const COARSE: &str = "--set formats.llr.width=3 --set formats.llr.int_bits=4";

#[test]
fn a_recording_gives_the_errors_and_the_loss_of_the_simulation_that_made_it() {
    let work = recorded("--snr 6 --frames 1500");
    let point = |options: &str| work.json(&format!("compare {STURDY} {COARSE} {options}"));
    let simulated = &point("--snr 6 --frames 1500")["points"][0];
    assert!(number(&simulated["total_loss_db"]) > 0.1);

    for (options, truth) in [("", "payload"), ("--payload none", "float-model")] {
        let result = point(&format!("{FROM} {options}"));
        let (recording, point) = (&result["recording"], &result["points"][0]);
        assert_eq!(recording["truth"], truth);
        assert_eq!(number(&recording["frames"]) + number(&recording["left_out"]), 1500.0);
        assert!((number(&point["snr_db"]) - 6.0).abs() < 0.3, "{point}");
        assert!(
            (number(&point["float"]["ber"]) / number(&simulated["float"]["ber"]) - 1.0).abs() < 0.2,
            "{point}"
        );
        assert!(
            (number(&point["total_loss_db"]) / number(&simulated["total_loss_db"]) - 1.0).abs() < 0.4,
            "{point}"
        );
    }
    work.says(
        &format!("compare {STURDY} {FROM} --payload none --frames 10"),
        0,
        &["against the bits that the float model"],
    );
}

#[test]
fn a_clean_or_short_recording_gives_no_verdict_until_it_has_errors_enough() {
    let work = recorded("--snr 25 --frames 1500");
    let verdicts = |options: &str| -> Vec<Value> {
        let result =
            work.json(&format!("sweep {STURDY} {FROM} --vary llr.width=3,8 --max-loss-db 0.3 {options}"));
        result["points"].as_array().unwrap().iter().map(|point| point["verdict"].clone()).collect()
    };
    assert_eq!(verdicts("")[1], "unknown");
    assert_eq!(verdicts("--add-noise-to 6 --frames 200")[1], "unknown");
    assert_eq!(verdicts("--add-noise-to 7"), ["fails", "holds"]);
    work.says(
        &format!("compare {STURDY} {FROM} --frames 9 --add-noise-to 30"),
        2,
        &["--add-noise-to has 30 dB"],
    );
}

#[test]
fn frames_find_their_payloads_and_anothers_payloads_are_refused() {
    let work = recorded("--snr 20 --frames 40 --stream --skip 2000");
    let sent = work.read("air.bits");
    work.write(
        "more.bits",
        sent.replace('1', "0").lines().take(3).chain(sent.lines()).collect::<Vec<_>>().join("\n"),
    );
    let result = work.json(&format!("compare {STURDY} {FROM} --sync --payload more.bits"));
    assert!(number(&result["frames"]) >= 35.0 && result["points"][0]["fixed"]["bit_errors"] == 0, "{result}");

    work.ok(&format!("transmit {STURDY} --frames 40 --seed 2 --out other"));
    work.says(
        &format!("compare {STURDY} {FROM} --sync --payload other.bits"),
        2,
        &["other.bits: has the bits of only 0"],
    );
    work.says(&format!("compare {STURDY} {FROM}"), 2, &["air.sigmf-meta", "not locked"]);
    work.says("compare --sync", 2, &["--from"]);
}

#[test]
fn ranges_are_those_of_the_recordings_own_samples() {
    let work = recorded("--snr 20 --frames 8");
    let peak =
        |options: &str| number(&work.json(&format!("ranges {STURDY} {FROM} {options}"))["signals"][0]["max"]);
    assert!((peak("--gain 2") / peak("--gain 0.5") - 4.0).abs() < 1e-4);
}

#[test]
fn a_search_is_confirmed_on_the_recorded_frames_and_on_no_others() {
    let work = recorded("--snr 7 --frames 300");
    let search =
        format!("optimize {STURDY} {FROM} --only llr --frames 512 --max-loss-db 0.3 --json --out search");
    let (text, said) = work.run(&search, 1);
    let result: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(
        (&result["verdicts"][0]["verdict"], &result["verdicts"][0]["frames"]),
        (&"unknown".into(), &300.into())
    );
    assert!(
        number(&result["cost"]) < number(&result["starting_cost"]) && said.contains("record that many"),
        "{said}"
    );
    assert!(work.read("search/report.html").contains("Measured on 300 frame(s) of air.sigmf-meta"));
}

#[test]
fn noise_is_added_from_the_measured_snr_of_the_usual_frames() {
    let work = recorded("--snr 20 --frames 60");
    let ber = |options: &str| {
        let result = work.json(&format!("compare {STURDY} {options} --add-noise-to 4"));
        assert!((number(&result["recording"]["snr_db"]) - 20.0).abs() < 0.5, "{}", result["recording"]);
        number(&result["points"][0]["float"]["ber"])
    };
    let plain = ber(FROM);
    assert!((ber(&format!("{FROM} --snr 14")) / plain - 1.0).abs() < 0.3);
    work.says(
        &format!("compare {STURDY} {FROM} --snr 14"),
        0,
        &["--snr is 14 dB, but air.sigmf-meta measures"],
    );

    work.ok(&format!("transmit {STURDY} --snr 60 --frames 1 --out strong"));
    let samples =
        ["air", "strong"].map(|name| std::fs::read(work.path(&format!("{name}.sigmf-data"))).unwrap());
    work.write("both.cf32", samples.concat());
    ber("--from both.cf32");
}

#[test]
fn an_undecoded_frame_past_the_payloads_end_has_no_truth() {
    let work = recorded("--snr 20 --frames 10");
    work.ok(&format!("transmit {STURDY} --snr -20 --frames 2 --out noise"));
    let samples =
        ["air", "noise"].map(|name| std::fs::read(work.path(&format!("{name}.sigmf-data"))).unwrap());
    work.write("both.cf32", samples.concat());
    let recording = &work.json(&format!("compare {STURDY} --from both.cf32 --payload air.bits"))["recording"];
    assert_eq!((&recording["frames"], &recording["left_out"]), (&10.into(), &2.into()));
}
