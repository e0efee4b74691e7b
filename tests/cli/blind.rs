//! The walk, unknown gain and noise, the lock verdict and the impairments.

use crate::workspace::{STURDY, Workspace, number};

const RAYLEIGH_8: &str = "--set channel.kind=rayleigh --set channel.length=8 --set receiver.taps=8";

#[test]
fn the_walk_locks_where_the_papers_start_fails() {
    let (work, command) = (Workspace::new(), format!("simulate {RAYLEIGH_8} --snr 12 --frames 96"));
    work.says(&command, 0, &["receiver.init=walk"]);
    let paper = work.json(&command);
    let walk = work.json(&format!("{command} --set receiver.init=walk --lock"));
    for model in 0..2 {
        assert!(number(&paper["points"][model]["failures"]) > 45.0);
        assert_eq!([&walk["points"][model]["failures"], &walk["points"][model]["locked"]], [0, 96]);
    }
}

#[test]
fn the_walk_serves_every_constellation() {
    for link in ["order=2", "order=8", "labelling=natural"] {
        let flags = format!(
            "--set link.{link} --set channel.kind=rayleigh --set receiver.init=walk --snr 16 --frames 32"
        );
        let point = Workspace::new().json(&format!("compare {flags}"))["points"][0].take();
        assert_eq!([&point["float"]["failures"], &point["fixed"]["failures"]], [0, 0], "{link}");
    }
}

#[test]
fn the_walks_formats_are_open_to_the_search() {
    let flags = "--snr 5 --frames 512 --max-failure-rise 0.03 --max-loss-db 0.3";
    let work = Workspace::new();
    let found = work.json(&format!("optimize {flags} {STURDY} --only walk_gain,walk_error"));
    assert!(number(&found["config"]["formats"]["walk_error"]["width"]) < 9.0);
    work.says(&format!("optimize {flags} --only walk_gain"), 2, &["not a signal of this config"]);
}

#[test]
fn estimated_gain_and_noise_cost_next_to_nothing_at_any_level() {
    let work = Workspace::new();
    let errors = |flags: &str| {
        number(
            &work.json(&format!("simulate --snr 6 --frames 96 --model fixed {flags}"))["points"][0]["bit_errors"],
        )
    };
    let known = errors("");
    for level in [-40, 30] {
        let blind = errors(&format!(
            "--set receiver.gain=auto --set receiver.noise=estimated --set channel.gain_db={level}"
        ));
        // A tenth of a dB is 4.5% more errors here.
        assert!((blind / known - 1.0).abs() < 0.02, "{blind} for {known}");
    }
    assert!(errors("--set channel.gain_db=-40") > 2.0 * known);
    assert!(errors("--set receiver.noise_error_db=12") > 2.0 * known);
}

#[test]
fn the_estimated_snr_is_near_the_truth() {
    for (symbols, snr_db, tolerance) in [(10, 4.0, 0.7), (10, 20.0, 0.5), (1, 10.0, 2.5)] {
        let (work, link) = (Workspace::new(), format!("--set link.symbols={symbols}"));
        work.ok(&format!("transmit {link} --snr {snr_db} --frames 4 --set channel.gain_db=33 --out a"));
        for frame in work.json(&format!("decode a {link}"))["frames"].as_array().unwrap() {
            assert!(
                (number(&frame["snr_db"]) - snr_db).abs() < tolerance,
                "{} for {snr_db}",
                frame["snr_db"]
            );
        }
    }
}

#[test]
fn garbage_is_never_locked() {
    let work = Workspace::new();
    work.ok("transmit --frames 16 --snr 20 --out signal");
    work.ok("transmit --frames 16 --snr -50 --out noise");
    work.write("silence.ci16", vec![0; 4 * 2640 * 2]);
    let locked = |arguments: &str| {
        let frames = work.json(&format!("decode {arguments}"))["frames"].take();
        frames.as_array().unwrap().iter().filter(|frame| frame["locked"] == true).count()
    };
    for model in ["--model float", "--model fixed"] {
        assert_eq!(locked(&format!("signal {model}")), 16);
        let wrong = [
            "noise",
            "noise --snr 20",
            "silence.ci16",
            "signal --set link.interleaver_seed=2",
            "signal --set link.generators=7,5",
            "signal --offset 264",
        ];
        wrong.into_iter().for_each(|case| assert_eq!(locked(&format!("{case} {model}")), 0, "{case}"));
    }
    assert_eq!(work.ok("decode silence.ci16"), "# frame 0: not locked\n# frame 1: not locked\n");
    work.says("decode noise --require-lock", 1, &["16 of 16", "not locked"]);
}

#[test]
fn impairments_do_what_theory_says() {
    let work = Workspace::new();
    let point = |flags: &str| {
        work.json(&format!(
            "simulate --snr 40 --frames 8 --model float --set receiver.init=walk --set {flags}"
        ))["points"][0]
            .take()
    };
    // A delay within the prefix is only a longer channel; so, nearly, is a tiny fraction of a sample.
    assert!(number(&point("channel.timing_offset=2 --set receiver.taps=5")["mse_median"]) < 1e-6);
    assert_eq!(point("channel.timing_offset=-2")["failures"], 8);
    assert!((1e-5..1e-3).contains(&number(&point("channel.timing_offset=0.02")["mse_median"])));
    // Bussgang: an envelope limit at the mean power scales the signal by 0.7715.
    assert!(
        (number(&point("channel.clip_db=0")["mse_median"]) / (0.99 * 0.2285 * 0.2285) - 1.0).abs() < 0.15
    );
    // Ten symbols whose phase steps by 2π·0.01·264/256 average to 0.983.
    assert!(
        (number(&point("channel.carrier_offset=0.01")["mse_median"]) / (0.0174 * 0.0174) - 1.0).abs() < 0.3
    );
}
