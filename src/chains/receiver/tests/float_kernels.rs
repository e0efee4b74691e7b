//! The float model's kernels against its scalar reference.

use fearless_simd::Level;

use crate::blocks::common::{Algorithm, Schedule, Trace};
use crate::chains::receiver::Datapath;
use crate::chains::receiver::float::FloatDatapath;
use crate::config::{Settings, random_settings};
use crate::link::Transmitter;
use crate::simd::available_levels;

/// With the error that each may have, relative to its largest value. The search by segment is in single precision.
const PORTS: [(&str, f64); 6] = [
    ("estimator.start", 0.0),
    ("estimator.taps", 1e-9),
    ("estimator.estimates", 1e-9),
    ("phase_select.evidence", 1e-4),
    ("estimator.turns", 0.0),
    ("bcjr.extrinsic", 1e-9),
];

fn trace(settings: &Settings, level: Option<Level>) -> Trace {
    let frame = Transmitter::of(settings).frame(1, 0, 6.0).unwrap();
    let mut datapath = FloatDatapath::new(settings, level);
    *datapath.trace() = Trace::recording();
    datapath.load(&frame.received());
    Schedule::new(settings, Algorithm::PhaseAware).run(&mut datapath, |_| ());
    std::mem::take(datapath.trace())
}

fn assert_kernels_equal_the_reference(settings: &Settings) {
    let reference = trace(settings, None);
    let traces: Vec<_> = available_levels().into_iter().map(|level| trace(settings, Some(level))).collect();
    assert!(traces.iter().all(|own| *own == traces[0]), "the instruction sets differ");
    for (port, tolerance) in PORTS {
        let [expected, actual] = [&reference, &traces[0]].map(|trace| trace.packets(port).concat());
        let peak =
            expected.iter().map(|value| value.abs()).filter(|&value| value < 1e100).fold(1.0, f64::max);
        let error = expected.iter().zip(&actual).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(!reference.packets(port).is_empty() && expected.len() == actual.len());
        assert!(error <= tolerance * peak, "{port} is off by {error} with {}", serde_json::json!(settings));
    }
}

#[test]
fn on_typical_links() {
    let radio = "link.used_subcarriers=200 link.prefix=32 channel.kind=multipath channel.length=6";
    for keys in [
        "",
        "link.generators=7,5 receiver.taps=8",
        "link.generators=133,171 link.order=8 link.symbols=4",
        radio,
    ] {
        assert_kernels_equal_the_reference(&Settings::of(keys));
    }
}

#[test]
fn on_random_links() {
    for seed in 0..100 {
        let mut settings = random_settings(seed, 64);
        // On a short frame, hypotheses tie but for rounding.
        settings.receiver.segments = 1;
        assert_kernels_equal_the_reference(&settings);
    }
}
