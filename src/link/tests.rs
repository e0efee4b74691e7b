//! The statistics of the channels that move, against theory.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::{FrameKey, Transmitter};
use crate::air::Constellation;
use crate::blocks::common::{Algorithm, Received};
use crate::blocks::demod::float::Demodulator;
use crate::config::Settings;
use crate::number::{mean_power, mean_squared_error};

const LINK: &str = "link.subcarriers=32 link.used_subcarriers=26 link.prefix=8 link.symbols=12 channel.kind=multipath \
    channel.length=4 channel.delay_spread=3";
const SYMBOL_IN_FFTS: f64 = 40.0 / 32.0;

/// Without noise, with each cell's true H, and with the points that were sent.
fn frames(keys: &str, count: u64) -> impl Iterator<Item = (Received, Vec<Complex64>)> {
    let settings = Settings::of(&format!("{LINK} {keys}"));
    let (mut transmitter, points) =
        (Transmitter::of(&settings), Constellation::new(&settings.link).points_by_label());
    transmitter.serve(Algorithm::KnownChannel);
    (0..count).map(move |index| {
        let (mut frame, mut truth) = (Received::default(), Default::default());
        transmitter.send(FrameKey { seed: 5, index, snr_db: 150.0 }, None, &mut frame, &mut truth);
        (frame, transmitter.labels().map(|label| points[label]).collect())
    })
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

#[track_caller]
fn assert_near(measured: f64, expected: f64, tolerance: f64) {
    assert!((measured - expected).abs() < tolerance, "{measured} is not {expected}");
}

/// The power of what the cells hold beside H·s.
fn interference(keys: &str) -> f64 {
    let mut demodulator = Demodulator::new(&Settings::of(LINK).link);
    mean(frames(keys, 400).map(|(frame, sent)| {
        demodulator.run(&frame.samples);
        let wanted: Vec<_> = frame.given_channel.of_cells.iter().zip(sent).map(|(h, s)| h * s).collect();
        mean_squared_error(&demodulator.spectrum, &wanted)
    }))
}

#[test]
fn phase_noise_takes_a_random_walk() {
    let linewidth = 0.01;
    let keys = format!("channel.phase_noise={linewidth}");
    let pairs = frames(&keys, 400).zip(frames("", 400));
    let turns = |((noisy, _), (clean, _)): ((Received, _), (Received, _))| -> Vec<_> {
        noisy.samples.iter().zip(&clean.samples).map(|(noisy, clean)| noisy * clean.conj()).collect()
    };
    let turns: Vec<_> = pairs.map(turns).collect();
    for lag in [1, 10, 100] {
        let steps =
            turns.iter().flat_map(|own| own.iter().zip(&own[lag..]).map(|(a, b)| (b * a.conj()).arg()));
        let expected = TAU * linewidth / 32.0 * lag as f64;
        assert_near(mean(steps.map(|step| step * step)) / expected, 1.0, 0.08);
    }
}

#[test]
fn fading_has_clarkes_autocorrelation() {
    // Many paths, so that scaling each frame to unit power changes little.
    let doppler = 0.08;
    let keys = format!("channel.doppler={doppler} channel.length=16 channel.delay_spread=8");
    let channels: Vec<_> = frames(&keys, 400).map(|(frame, _)| frame.given_channel.of_cells).collect();
    let power = mean(channels.iter().map(|cells| mean_power(cells)));
    for lag in [1, 2, 4, 6, 9] {
        let products =
            channels.iter().flat_map(|own| own.iter().zip(&own[26 * lag..]).map(|(a, b)| (b * a.conj()).re));
        assert_near(mean(products) / power, libm::j0(TAU * doppler * SYMBOL_IN_FFTS * lag as f64), 0.04);
    }
}

#[test]
fn a_fading_frame_has_unit_mean_power() {
    for (frame, _) in frames("channel.doppler=0.02", 50) {
        assert_near(mean_power(&frame.given_channel.of_cells), 1.0, 0.03);
    }
}

/// Both act sample by sample, so they leak between subcarriers. Some of that falls outside the band.
#[test]
fn the_interference_between_subcarriers_is_as_in_theory() {
    assert_near(interference("channel.phase_noise=0.01") / (PI * 0.01 / 3.0), 0.89, 0.08);
    assert_near(interference("channel.doppler=0.05") / (PI * PI * 0.05 * 0.05 / 6.0), 0.92, 0.1);
    assert!(interference("channel.doppler=1e-9 link.order=16") < 1e-12);
}

#[test]
fn qam_has_the_gray_labels_of_ieee_802_11() {
    let points = |order: usize| {
        Constellation::new(&Settings::of(&format!("link.order={order}")).link).points_by_label()
    };
    let levels = |order: usize, labels: &[usize], scale: f64| -> Vec<_> {
        let shift = order.ilog2() / 2;
        labels
            .iter()
            .map(|&label| (points(order)[label << shift | label] * scale.sqrt()).re.round())
            .collect()
    };
    assert_eq!(levels(16, &[0b00, 0b01, 0b11, 0b10], 10.0), [-3.0, -1.0, 1.0, 3.0]);
    assert_eq!(levels(64, &[0, 1, 3, 2, 6, 7, 5, 4], 42.0), [-7.0, -5.0, -3.0, -1.0, 1.0, 3.0, 5.0, 7.0]);
    assert_near((points(16)[0b1000] * 10f64.sqrt() - Complex64::new(3.0, -3.0)).norm(), 0.0, 1e-12);
    [16, 64].into_iter().for_each(|order| assert_near(mean_power(&points(order)), 1.0, 1e-12));
}
