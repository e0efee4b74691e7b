//! QAM, and channels that move.

use std::f64::consts::FRAC_PI_4;

use num_complex::Complex64;

use crate::air::{noise_variance, snr_db_of};
use crate::blocks::common::{Algorithm, Decoded};
use crate::chains::receiver::{BatchReceiver, Model, Receiver};
use crate::config::Config;
use crate::link::{Frame, Transmitter};

const FRAMES: usize = 48;

fn config(keys: &str) -> Config {
    Config::from_link("packet-64").unwrap().with(&keys.split_whitespace().collect::<Vec<_>>()).unwrap()
}

/// `disturb` is given each frame's samples, and a place among them.
fn receive(
    keys: &str,
    snr_db: f64,
    model: Model,
    disturb: impl Fn(&mut [Complex64], usize),
) -> Vec<(Frame, Decoded)> {
    let config = config(keys);
    let mut transmitter = Transmitter::new(&config);
    let mut frames: Vec<_> =
        (0..FRAMES as u64).map(|index| transmitter.frame(3, index, snr_db).unwrap()).collect();
    for (index, Frame { samples, .. }) in frames.iter_mut().enumerate() {
        let place = (index * 997 + 50) % samples.len();
        disturb(samples, place);
    }
    let samples: Vec<_> = frames.iter().flat_map(|frame| frame.samples.iter().copied()).collect();
    let receiver = BatchReceiver::new(&config, model, Algorithm::PhaseAware);
    frames.into_iter().zip(receiver.decode(&samples, &[noise_variance(snr_db)]).unwrap()).collect()
}

fn lost(results: &[(Frame, Decoded)]) -> usize {
    results.iter().filter(|(frame, decoded)| !decoded.locked || decoded.bits != frame.payload).count()
}

#[test]
fn tracking_saves_what_a_simpler_receiver_loses() {
    let cases = [
        ("channel.carrier_offset=0.05 channel.phase_noise=0.003", 11.0, "none", "phase"),
        ("channel.carrier_offset=-0.03 link.order=2", 8.0, "none", "phase"),
        ("channel.carrier_offset=0.02 link.order=8", 20.0, "none", "phase"),
        ("channel.carrier_offset=0.03 link.order=16", 18.0, "none", "phase"),
        ("channel.carrier_offset=0.01 link.order=64 link.code_rate=2/3", 28.0, "none", "phase"),
        ("channel.doppler=0.015", 14.0, "phase", "channel"),
        ("channel.carrier_offset=0.05 link.framing=bits", 14.0, "none", "phase"),
    ];
    for (keys, snr_db, simpler, tracking) in cases {
        let lost_with = |tracking, model| {
            lost(&receive(&format!("{keys} receiver.tracking={tracking}"), snr_db, model, |_, _| ()))
        };
        assert!(lost_with(simpler, Model::Fixed) > FRAMES / 5, "{keys}");
        for model in [Model::Float, Model::Fixed] {
            assert!(lost_with(tracking, model) <= 3, "{keys}, {model:?}");
        }
    }
}

#[test]
fn steps_and_ramps_are_followed() {
    let disturbances: [fn(&mut [Complex64], usize); 4] = [
        |samples, place| samples[place..].iter_mut().for_each(|sample| *sample *= 2.0),
        |samples, place| samples[place..].iter_mut().for_each(|sample| *sample *= 0.5),
        |samples, place| samples[place..].iter_mut().for_each(|sample| *sample *= Complex64::cis(FRAC_PI_4)),
        |samples, _| samples[..80].iter_mut().zip(0..).for_each(|(sample, k)| *sample *= f64::from(k) / 80.0),
    ];
    for (index, disturb) in disturbances.into_iter().enumerate() {
        for keys in ["", "receiver.noise=estimated", "link.order=16 receiver.gain=auto"] {
            assert!(lost(&receive(keys, 20.0, Model::Fixed, disturb)) <= 2, "{index}: {keys}");
        }
    }
}

#[test]
fn qam_finds_its_own_gain_and_noise() {
    for (keys, snr_db) in [("link.order=16", 13.0), ("link.order=16", 24.0), ("link.order=64", 21.0)] {
        for model in [Model::Float, Model::Fixed] {
            let keys = format!("{keys} receiver.front_end=fixed");
            let results = receive(&keys, snr_db, model, |samples, _| {
                samples.iter_mut().for_each(|sample| *sample *= 0.4)
            });
            let variance = results.iter().map(|(_, decoded)| decoded.noise_variance.unwrap()).sum::<f64>()
                / FRAMES as f64;
            let found = snr_db_of(variance / 0.16);
            assert!(lost(&results) <= 2 && (found - snr_db).abs() < 0.6, "{keys}, {model:?}: {found} dB");
        }
    }
}

#[test]
fn a_frame_leaves_no_phases_and_no_slope_behind() {
    let config =
        config("link.order=16 receiver.tracking=channel channel.doppler=0.01 channel.carrier_offset=0.02");
    let frames = [4.0, 20.0].map(|snr_db| Transmitter::new(&config).frame(1, snr_db as u64, snr_db).unwrap());
    for model in [Model::Float, Model::Fixed] {
        let last = |frames: &[Frame]| {
            let mut receiver = Receiver::new(&config, model, Algorithm::PhaseAware);
            frames
                .iter()
                .map(|frame| receiver.decode_blind(&frame.samples).unwrap())
                .collect::<Vec<_>>()
                .pop()
        };
        assert!(last(&frames) == last(&frames[1..]));
    }
}

#[test]
fn silence_does_not_lock() {
    for keys in ["", "link.order=64 receiver.tracking=channel", "link.order=16 link.framing=bits"] {
        for model in [Model::Float, Model::Fixed] {
            let mut receiver = Receiver::new(&config(keys), model, Algorithm::PhaseAware);
            let decoded = receiver.decode_blind(&[Complex64::ZERO; 1600]).unwrap();
            assert!(!decoded.locked && decoded.channel.iter().all(|h| h.is_finite()), "{keys}, {model:?}");
        }
    }
}
