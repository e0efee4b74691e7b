use crate::workspace::{SMALL, Workspace, number};

#[test]
fn error_rate_table() {
    let table = Workspace::new()
        .ok("simulate --snr 0,6,12 --frames 16 --algorithm conventional,code-aided,phase-aware");
    insta::with_settings!({snapshot_path => "../snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(table);
    });
}

/// The reference is an independent implementation's, over 5000 frames.
#[test]
fn the_papers_result_holds_in_both_models() {
    let results = Workspace::new().json("compare --snr 6 --frames 320");
    for model in ["float", "fixed"] {
        let point = &results["points"][0][model];
        assert!((number(&point["failures_before_selection"]) / 320.0 - 0.74).abs() < 0.07);
        assert!(number(&point["failures"]) <= 1.0);
        assert!((number(&point["ber"]) / 0.0299 - 1.0).abs() < 0.05);
        assert!((number(&point["mse_median"]) / 3.00e-4 - 1.0).abs() < 0.12);
    }
    assert!(number(&results["loss_db_interval"][1]) < 0.1);
}

#[test]
fn narrow_words_show_in_the_loss_and_at_their_stage() {
    let results = Workspace::new().json("compare --snr 6 --frames 48 --set formats.adc.width=4");
    // Steps of 1/2 add noise of 2/48 to a variance of 0.251, which is 0.67 dB.
    assert!((number(&results["loss_db"]) - 0.67).abs() < 0.15);
    let adc = &results["points"][0]["stages"][0];
    assert!((number(&adc["sqnr_db"]) - 14.7).abs() < 0.3, "{adc}");
}

#[test]
fn threads_do_not_change_a_byte() {
    let work = Workspace::new();
    for command in
        ["simulate --max-errors 900 --frames 70", "compare --frames 40", "vectors --frames 5 --out set"]
    {
        let [one, two, five] = [1, 2, 5]
            .map(|threads| work.ok(&format!("{command} {SMALL} --snr 2,8 --json --threads {threads}")));
        assert!(one == two && one == five, "{command}");
    }
}

#[test]
fn a_point_stops_on_the_frame_that_reaches_its_limit() {
    let work = Workspace::new();
    let point = |flags: &str| {
        work.json(&format!("simulate {SMALL} --snr 3 --model float {flags}"))["points"][0].take()
    };
    let stopped = point("--max-errors 500");
    assert_eq!(stopped["stopped_by"], "bit-errors");
    assert!(number(&stopped["bit_errors"]) >= 500.0);
    let shorter = point(&format!("--max-errors 500 --frames {}", number(&stopped["frames"]) - 1.0));
    assert_eq!(shorter["stopped_by"], "frames");
    assert_eq!(point("--max-failures 3 --algorithm code-aided")["failures"], 3);
}

#[test]
fn a_named_failure_replays_and_becomes_vectors() {
    let work = Workspace::new();
    let run = format!("{SMALL} --snr 0 --seed 9");
    let index = work.json(&format!("simulate {run} --model fixed --frames 30"))["points"][0]["failed_frames"]
        [1]
    .take();
    let replay =
        work.json(&format!("simulate {run} --model fixed --first-frame {index} --frames 1"))["points"][0]
            .take();
    assert_eq!(replay["failed_frames"][0], index);
    assert_eq!(
        work.json(&format!("vectors {run} --only {index} --out set"))["frames"][0]["bit_errors"],
        replay["bit_errors"]
    );
}

#[test]
fn out_writes_data_and_figures_beside_the_users_files() {
    let work = Workspace::new();
    work.write("out/notes.txt", "mine");
    for snr in ["0,6", "140"] {
        work.ok(&format!("simulate {SMALL} --snr {snr} --frames 3 --out out"));
        for figure in ["constellations", "mse", "failure-rate", "ber"] {
            let svg = work.read(&format!("out/{figure}.svg"));
            assert!(svg.starts_with("<svg") && !svg.contains("NaN"));
        }
    }
    assert_eq!(work.read("out/results.csv").lines().count(), 3);
    assert_eq!(work.read("out/notes.txt"), "mine");
    assert_eq!(work.ok("config --config out/results.json"), work.ok(&format!("config {SMALL}")));

    work.write("theirs/results.csv", "mine");
    work.says("simulate --out theirs", 2, &["results.csv", "another --out"]);
    assert_eq!(work.files("theirs").len(), 1);
}

#[test]
fn the_engines_agree_and_a_fall_back_is_announced() {
    let work = Workspace::new();
    let command = format!("compare {SMALL} --snr 3 --frames 21 --json");
    let (fast, notes) = work.run(&command, 0);
    assert_eq!(fast, work.ok(&format!("{command} --engine reference")));
    assert!(!notes.contains("note:"));
    work.says(
        &format!("{command} --set formats.fft.width=30"),
        0,
        &["note:", "fft times twiddle", "readable model"],
    );
    work.says(&format!("{command} --simd mmx"), 2, &["this CPU has"]);
}

#[test]
fn failing_does_not_depend_on_the_channels_level() {
    let work = Workspace::new();
    let failures = |taps: &str, snr_db: u32| {
        let run = "simulate --frames 64 --model float --algorithm code-aided";
        work.json(&format!("{run} --set channel.taps={taps} --snr {snr_db}"))["points"][0]["failures"].take()
    };
    // A tenth of the amplitude with 20 dB less noise is the same link.
    let faint = failures("[0.05,0.07,0.05]", 32);
    assert!(number(&faint) > 35.0);
    assert!((number(&faint) - number(&failures("[0.5,0.7,0.5]", 12))).abs() <= 2.0);
}
