//! "Locked" is a promise that the bits are data.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use blindrx::{Algorithm, Complex64, Config, Model, Receiver, Transmitter};

use crate::workspace::{Workspace, number};

fn wrong_bits(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a != b).count()
}

/// Two frames of the default link at 20 dB, changed by `spoil`, as `a.cf32`. Gives their payload lines.
fn record(work: &Workspace, spoil: impl FnOnce(&mut Vec<Complex64>)) -> Vec<String> {
    let mut transmitter = Transmitter::new(&Config::default());
    let frames = [0, 1].map(|index| transmitter.frame(1, index, 20.0).unwrap());
    let mut samples = frames.iter().flat_map(|frame| frame.samples.clone()).collect();
    spoil(&mut samples);
    let parts = samples.iter().flat_map(|sample| [sample.re as f32, sample.im as f32]);
    work.write("a.cf32", parts.flat_map(f32::to_le_bytes).collect::<Vec<_>>());
    frames.iter().map(|frame| frame.payload.iter().map(u8::to_string).collect()).collect()
}

#[test]
fn an_inverted_frame_is_not_locked() {
    let work = Workspace::new();
    let link = "--set link.generators=133,171 --set link.subcarriers=64 --set receiver.init=walk";
    for receiver in ["--algorithm code-aided,conventional", "--set receiver.phase_threshold=1"] {
        let results = work.json(&format!("simulate {link} {receiver} --lock --snr 14 --frames 48"));
        for point in results["points"].as_array().unwrap() {
            assert_eq!(point["locked_failures"], 0, "{receiver}");
            assert!(number(&point["locked"]) >= 0.9 * (48.0 - number(&point["failures"])), "{receiver}");
            assert!(number(&point["locked"]) > 5.0, "{receiver}");
        }
    }
}

#[test]
fn a_frame_that_lost_samples_is_locked_only_if_its_bits_are_good() {
    let config = Config::default();
    let mut transmitter = Transmitter::new(&config);
    let mut receiver = Receiver::new(&config, Model::Float, Algorithm::PhaseAware);
    let mut named = 0;
    for index in 0..120 {
        // At 6 dB a whole frame has 77 errors.
        let (snr_db, most_errors) = if index % 2 == 0 { (14.0, 51) } else { (6.0, 150) };
        let [frame, next] = [index, index + 1].map(|index| transmitter.frame(5, index, snr_db).unwrap());
        // The last two symbols, where the rest of the frame still makes a good score.
        let place = 2640 - 1 - (index as usize * 37) % 528;
        let mut samples = [frame.samples, next.samples].concat();
        samples.drain(place..place + 1 + index as usize % 100);
        let decoded = receiver.decode_blind(&samples[..2640]).unwrap();
        assert!(!decoded.locked || wrong_bits(&decoded.bits, &frame.payload) <= most_errors, "frame {index}");
        if let Some(symbol) = decoded.misfit_symbol {
            assert!(!decoded.locked && (place / 264..=place / 264 + 1).contains(&symbol), "frame {index}");
            named += 1;
        }
    }
    assert!(named > 60, "{named}");
}

#[test]
fn decode_names_the_symbol_that_does_not_fit() {
    let work = Workspace::new();
    record(&work, |samples| samples[2640 + 9 * 264..].rotate_left(40));
    work.says("decode a.cf32 --require-lock", 1, &["frame 1: OFDM symbol 9", "1 of 2"]);
    let frames = work.json("decode a.cf32")["frames"].take();
    assert!(frames[1]["misfit_symbol"] == 9 && frames[1]["expected_bit_errors"].is_null());
    assert!(frames[0]["misfit_symbol"].is_null() && number(&frames[0]["expected_bit_errors"]) < 1.0);
}

#[test]
fn expected_bit_errors_are_near_the_real_ones() {
    for (keys, snr_db) in [("link.order=4", 5.0), ("link.order=4", 10.0), ("link.order=8", 11.0)] {
        let config = Config::default().with(&[keys, "receiver.init=walk"]).unwrap();
        let mut transmitter = Transmitter::new(&config);
        let mut receiver = Receiver::new(&config, Model::Float, Algorithm::PhaseAware);
        let (mut expected, mut real) = (0.0, 0);
        for index in 0..24 {
            let frame = transmitter.frame(2, index, snr_db).unwrap();
            let decoded = receiver.decode_blind(&frame.samples).unwrap();
            assert!(decoded.locked);
            expected += decoded.expected_bit_errors;
            real += wrong_bits(&decoded.bits, &frame.payload);
        }
        assert!(
            (0.7..1.3).contains(&(expected / real as f64)),
            "{keys} at {snr_db} dB: {expected} for {real}"
        );
    }
}

#[test]
fn a_dc_offset_is_removed_and_reported_unless_the_gain_is_given() {
    let work = Workspace::new();
    let payloads =
        record(&work, |samples| samples.iter_mut().for_each(|sample| *sample += Complex64::new(0.6, -0.3)));
    for (frame, payload) in work.json("decode a.cf32")["frames"].as_array().unwrap().iter().zip(&payloads) {
        assert!(frame["locked"] == true && frame["bits"] == *payload);
        assert!((number(&frame["snr_db"]) - 20.0).abs() < 0.6, "{}", frame["snr_db"]);
        assert!((number(&frame["dc_offset"][0]) - 0.6).abs() < 0.02);
    }
    work.says("decode a.cf32", 0, &["DC offset", "removed"]);
    work.says("vectors --from a.cf32 --gain 1 --out set", 0, &["DC offset", "stays in"]);

    record(&work, |_| ());
    assert!(!work.run("decode a.cf32", 0).1.contains("DC"));
}

#[test]
fn a_deep_fade_beside_subcarrier_0_is_no_dc_offset() {
    let work = Workspace::new();
    let link =
        "--set link.subcarriers=64 --set link.prefix=16 --set receiver.taps=16 --set receiver.init=walk";
    work.ok(&format!(
        "transmit {link} --set channel.kind=rayleigh --set channel.length=16 --frames 200 --snr 25 --out a.cf32"
    ));
    let (_, notes) = work.run(&format!("decode a.cf32 {link}"), 0);
    assert!(notes.contains("200 frame(s)") && !notes.contains("DC offset"), "{notes}");
}

#[test]
fn a_dc_offset_is_found_in_every_frame_of_a_recording() {
    let work = Workspace::new();
    // With few symbols, many a frame has only one or two values on subcarrier 0.
    work.ok("transmit --set link.symbols=4 --frames 100 --snr 25 --out a.cf32");
    let parts = std::fs::read(work.path("a.cf32")).unwrap();
    let raised = |part: &[u8; 4]| (f32::from_le_bytes(*part) + 0.1).to_le_bytes();
    work.write("a.cf32", parts.as_chunks().0.iter().flat_map(raised).collect::<Vec<_>>());
    let (bits, notes) = work.run("decode a.cf32 --set link.symbols=4 --set receiver.init=walk", 0);
    assert!(bits == work.read("a.cf32.bits") && notes.contains("frame(s) have a DC offset"), "{notes}");
}

#[test]
fn a_spur_is_removed_and_reported_unless_the_gain_is_given() {
    let work = Workspace::new();
    let payloads = record(&work, |samples| {
        let tone =
            |index: usize| Complex64::from_polar(0.4, std::f64::consts::TAU * 20.3 / 256.0 * index as f64);
        samples.iter_mut().enumerate().for_each(|(index, sample)| *sample += tone(index));
    });
    for (frame, payload) in work.json("decode a.cf32")["frames"].as_array().unwrap().iter().zip(&payloads) {
        assert!(frame["locked"] == true && frame["bits"] == *payload);
        assert!((number(&frame["spurs"][0]["frequency"]) - 20.3).abs() < 0.02, "{}", frame["spurs"]);
        assert!((number(&frame["spurs"][0]["level_dbc"]) + 8.0).abs() < 2.0, "{}", frame["spurs"]);
    }
    work.says("decode a.cf32", 0, &["a spur", "+20.3 subcarriers", "removed"]);
    work.says("vectors --from a.cf32 --gain 1 --out set", 0, &["a spur", "stays in"]);
}

#[test]
fn a_wild_sample_in_a_prefix_does_no_harm() {
    let work = Workspace::new();
    let payloads = record(&work, |samples| samples[3 * 264 + 2] = Complex64::new(1e4, 0.0));
    let frame = work.json("decode a.cf32")["frames"][0].take();
    assert!(frame["locked"] == true && frame["bits"] == payloads[0]);
    assert!((number(&frame["snr_db"]) - 20.0).abs() < 0.6);
}

#[test]
fn when_nothing_locks_the_user_hears_how_the_file_was_read() {
    let work = Workspace::new();
    record(&work, |samples| {
        samples.iter_mut().for_each(|sample| *sample = Complex64::new(sample.im, sample.re))
    });
    for command in ["decode a.cf32", "vectors --from a.cf32 --out set"] {
        work.says(command, 0, &["no frame locks", "a.cf32 was read as", "not locked", "--swap-iq"]);
    }
}

#[test]
fn a_set_whose_outputs_never_change_is_called_out() {
    let work = Workspace::new();
    let small = "--set link.subcarriers=32 --out set";
    work.says(
        &format!("vectors {small} --set formats.adc.int_bits=20"),
        0,
        &["demod.spectrum.hex", "receiver.bits.hex"],
    );
    assert_eq!(work.run(&format!("vectors {small}"), 0).1, "");
}

#[test]
fn decode_stops_when_its_reader_does() {
    let work = Workspace::new();
    work.ok("transmit --frames 400 --snr 20 --out a.ci16");
    let mut child =
        work.command("decode a.ci16").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    let notes = String::from_utf8(output.stderr).unwrap();
    let summary = notes.lines().find(|line| line.contains(" locked, in which")).unwrap();
    assert!(
        output.status.success() && summary.split(' ').next().unwrap().parse::<u32>().unwrap() < 200,
        "{notes}"
    );
}
