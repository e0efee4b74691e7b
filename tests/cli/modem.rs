//! The whole modem: `receiver.sync=fixed`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use serde_json::Value;

use crate::workspace::{Workspace, number};

const LINK: &str = "--link packet-64 --set link.symbols=8 --set link.generators=13,15";
const MODEM: &str =
    "--link packet-64 --set link.symbols=8 --set link.generators=13,15 --set receiver.sync=fixed";

#[test]
fn bursts_come_back_with_their_places_in_either_model() {
    let work = Workspace::new();
    work.ok(&format!("transmit {MODEM} --bursts --frames 6 --snr 18 --out air.cf32"));
    for flags in ["--model float", "--model fixed", "--engine reference --gain 1"] {
        assert_eq!(
            work.ok(&format!("decode air.cf32 {MODEM} --sync --require-lock {flags}")),
            work.read("air.cf32.packets")
        );
    }
    let places = |config: &str| -> Vec<[f64; 2]> {
        let frames = work.json(&format!("decode air.cf32 {config} --sync"))["frames"].take();
        let place = |frame: &Value| ["first_sample", "carrier_offset"].map(|key| number(&frame[key]));
        frames.as_array().unwrap().iter().map(place).collect()
    };
    let (bit_true, float) = (places(MODEM), places(LINK));
    assert!(!float.is_empty());
    for [start, cfo] in float {
        assert!(bit_true.iter().any(|own| (own[0] - start).abs() <= 4.0 && (own[1] - cfo).abs() < 0.05));
    }
}

#[test]
fn a_recording_at_another_rate_or_off_centre_is_retuned() {
    let work = Workspace::new();
    // The same subcarriers on a grid of twice the size are the same link, sampled twice as fast.
    let faster = "--set link.subcarriers=128 --set link.prefix=32 --set channel.carrier_offset=20";
    work.ok(&format!(
        "transmit {LINK} {faster} --stream --lead 900 --frames 3 --snr 20 --sample-rate 4e6 --out air"
    ));
    for config in [LINK, MODEM] {
        let decode = format!("decode air.sigmf-meta {config} --sync --require-lock");
        work.says(&decode, 1, &["no frame", "sample rate"]);
        let retuned = format!("{decode} --resample 2e6 --centre 625e3");
        assert_eq!(work.ok(&retuned), work.read("air.packets"));
        let first = &work.json(&retuned)["frames"][0];
        assert!(
            (number(&first["first_sample"]) - 900.0).abs() < 12.0
                && number(&first["carrier_offset_hz"]).abs() < 1e3
        );
    }
    work.write("raw.cf32", [0; 8000]);
    work.says(&format!("decode raw.cf32 {LINK} --sync --resample 2e6"), 2, &["raw.cf32", "2.4e6:2.048e6"]);
    work.says(&format!("decode raw.cf32 {LINK} --sync --resample 1e9:2e6"), 2, &["sample rate", "128"]);
    work.says(&format!("decode raw.cf32 {LINK} --sync --resample 2e6:2e6 --centre 2e6"), 2, &["--centre"]);
    work.says(&format!("decode raw.cf32 {LINK} --sync --resample fast"), 2, &["not a sample rate"]);
}

#[test]
fn a_failure_names_the_rate_or_the_cfo_behind_it() {
    let work = Workspace::new();
    work.ok(&format!(
        "transmit {MODEM} --stream --set channel.carrier_offset=3 --frames 20 --snr 20 --out air"
    ));
    let decode = format!("decode air {MODEM} --sync --require-lock");
    work.says(&format!("{decode} --set receiver.carrier_range=1"), 1, &["1.5 subcarriers", "--centre"]);
    for link_rate in ["1.024e6", "4.096e6"] {
        work.says(&format!("{decode} --resample {link_rate}"), 1, &["and need no --resample"]);
    }
}

#[test]
fn the_printed_rate_is_the_pace_that_never_overruns() {
    let cost = Workspace::new().json(&format!("cost {MODEM} --clock 80e6"));
    assert_eq!(number(&cost["sample_rate"]), 80e6 / number(&cost["cycles_per_sample"]));
}

#[test]
fn a_missed_burst_is_a_lost_packet() {
    let work = Workspace::new();
    let point = |flags: &str| {
        let simulate =
            format!("simulate {MODEM} --model fixed --algorithm phase-aware --snr 18 --frames 64 {flags}");
        work.json(&simulate)["points"][0].take()
    };
    let within_range = point("");
    assert_eq!(
        [&within_range["frame_errors"], &within_range["missed"], &within_range["failures"]],
        [0, 0, 0]
    );
    let beyond = point("--set receiver.carrier_range=1");
    assert!(
        beyond["frame_errors"] == beyond["missed"] && (30.0..55.0).contains(&number(&beyond["missed"])),
        "{beyond}"
    );
}

#[test]
fn packets_come_out_of_a_pipe_while_it_is_open_and_before_a_bad_sample() {
    let work = Workspace::new();
    work.ok(&format!("transmit {MODEM} --bursts --frames 40 --snr 25 --out air.cf32"));
    let (samples, packets) = (std::fs::read(work.path("air.cf32")).unwrap(), work.read("air.cf32.packets"));
    let mut command = work.command(&format!("decode - {MODEM} --sync --gain 1 --format cf32"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    input.write_all(&samples).unwrap();
    let lines = output.by_ref().lines().take(40);
    assert_eq!(lines.map(|line| line.unwrap() + "\n").collect::<String>(), packets);

    // A bad sample takes its whole piece of the pipe with it, so silence comes first.
    let not_a_number = [f32::NAN; 2].map(f32::to_le_bytes).concat();
    input.write_all(&[samples, vec![0; 1 << 17], not_a_number].concat()).unwrap();
    let mut rest = String::new();
    output.read_to_string(&mut rest).unwrap();
    assert_eq!((rest, child.wait().unwrap().code()), (packets, Some(2)));
}

#[test]
fn packets_do_not_wait_behind_a_sample_of_another_channel() {
    let work = Workspace::new();
    work.ok(&format!("transmit {MODEM} --bursts --frames 10 --snr 25 --out air.cf32"));
    let own = std::fs::read(work.path("air.cf32")).unwrap();
    let mut interleaved: Vec<_> = own.chunks(8).flat_map(|sample| [sample, &[0; 16]].concat()).collect();
    // The last of the pipe's pieces then holds one sample, of the last channel.
    interleaved.resize(4 * (1 << 16) + 8, 0);
    let mut command =
        work.command(&format!("decode - {MODEM} --sync --gain 1 --format cf32 --iq-channel 1/3"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(&interleaved).unwrap();
    let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines().take(10);
    assert_eq!(lines.map(|line| line.unwrap() + "\n").collect::<String>(), work.read("air.cf32.packets"));
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_transmitter_reports_its_evm_and_clipping_and_coarse_words_lose_packets() {
    let work = Workspace::new();
    let compare = |flags: &str| work.json(&format!("compare {MODEM} --snr 12 --frames 32 {flags}"));
    let usual = compare("");
    assert!(["evm_db", "sample_error_db"].iter().all(|key| number(&usual["transmitter"][key]) < -50.0));
    assert_eq!(usual["transmitter"]["clipped"], 0.0);
    let frame = &usual["points"][0]["stages"][1];
    assert!(frame["name"] == "frame" && number(&frame["sqnr_db"]) > 35.0, "{frame}");

    // An LSB of 1/8 adds a noise of 2/(12·64) to a signal of 52/64, except on the one sample in 16 that is exact.
    let coarse = compare("--set formats.dac.width=6");
    assert!((number(&coarse["transmitter"]["sample_error_db"]) + 25.2).abs() < 0.2);

    let wrapped = compare("--set formats.dac.int_bits=1 --set formats.dac.overflow=wrap");
    assert!((number(&wrapped["transmitter"]["clipped"]) - 0.117).abs() < 0.01);
    let lost = |model: &str| number(&wrapped["points"][0][model]["frame_errors"]);
    assert!(lost("fixed") > 25.0 && lost("float") < 3.0);
}

#[test]
fn the_search_narrows_the_transmitter_as_far_as_the_evm_allows() {
    let work = Workspace::new();
    let search = format!(
        "optimize {MODEM} --only dac --snr 4 --max-loss-db 3 --frames 256 --confirm-frames 256 --json"
    );
    let found: Value = serde_json::from_slice(&work.command(&search).output().unwrap().stdout).unwrap();
    let error_db = number(&found["transmitter"]["sample_error_db"]);
    assert!((-46.5..=-40.0).contains(&error_db), "{error_db}");
    work.says(&format!("{search} --max-evm-db -90"), 2, &["--max-evm-db", "formats.dac"]);
}

#[test]
fn a_set_holds_a_stream_and_names_the_block_that_moved() {
    let work = Workspace::new();
    let manifest = work.json(&format!("vectors {MODEM} --frames 7 --snr 18 --probes centred --out set"));
    assert!(manifest["version"] == 6 && manifest["stream_packets"]["synchroniser.frame"] == 7);
    work.ok("vectors --check set");
    assert_eq!(work.words("set", "receiver.bytes"), work.words("set", "transmitter.bytes"));
    assert_eq!(work.words("set", "receiver.adc"), work.words("set", "synchroniser.frame"));

    work.ok(&format!("vectors {MODEM} --set formats.centred.rounding=floor --frames 7 --snr 18 --out other"));
    let explain = "diff set other/synchroniser.frame.hex --port synchroniser.frame --explain";
    let (report, _) = work.run(explain, 1);
    assert!(report.contains("guess 0") && report.contains("formats.centred.rounding=floor"), "{report}");

    let own = format!("vectors {MODEM} --out own --input synchroniser.adc=set/synchroniser.adc.hex");
    work.says(&own, 2, &["synchroniser.verdict", "after guess 4"]);
    work.ok(&format!("{own} --input synchroniser.verdict=set/synchroniser.verdict.hex"));
    assert_eq!(work.read("own/synchroniser.guess.hex"), work.read("set/synchroniser.guess.hex"));

    work.ok(&format!("transmit {MODEM} --bursts --frames 3 --snr 18 --out air.cf32"));
    work.ok(&format!("vectors {MODEM} --from air.cf32 --sync --frames 3 --out recorded"));
    work.ok("vectors --check recorded");
    assert_eq!(work.words("recorded", "receiver.verdict").len(), 3);
}

#[test]
fn what_the_synchroniser_cannot_serve_is_refused() {
    let work = Workspace::new();
    work.says("config --set receiver.sync=fixed", 2, &["link.framing=packet"]);
    let cases = [
        ("receiver.front_end=float", "receiver.front_end=fixed"),
        ("receiver.tracking=none", "receiver.tracking=phase"),
        ("link.prefix=2", "link.prefix"),
        ("hardware.frame_marker=true", "frame_marker=false"),
        ("receiver.sync_guesses=1", "receiver.sync_guesses"),
        ("receiver.carrier_range=32", "0 to 31"),
        ("stream.gap=-1", "stream.gap"),
    ];
    cases.into_iter().for_each(|(key, word)| work.says(&format!("config {MODEM} --set {key}"), 2, &[word]));
    work.says(&format!("transmit {MODEM} --bursts --skip 9 --out air"), 2, &["--skip"]);
    work.says(&format!("sweep {MODEM} --from air --sync"), 2, &["receiver.sync=float"]);
    work.says(&format!("vectors {MODEM} --snr -20 --out set"), 2, &["no frame", "--snr"]);
    work.says(
        &format!("vectors {MODEM} --stimulus corners --blocks transmitter --out set"),
        2,
        &["transmitter"],
    );
}
