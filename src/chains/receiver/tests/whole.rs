//! The whole receiver, in both models.

use num_complex::Complex64;

use crate::blocks::common::{Algorithm, Phase};
use crate::chains::receiver::{Model, Receiver};
use crate::config::Settings;
use crate::link::{Frame, Transmitter};
use crate::number::Signal;

const MODELS: [Model; 2] = [Model::Float, Model::Fixed];

fn frame(settings: &Settings, index: u64, snr_db: f64) -> Frame {
    Transmitter::of(settings).frame(1, index, snr_db).unwrap()
}

/// Every format with `extra` more fraction bits, up to 32 bits, and room for unsaturated LLRs.
fn widened(keys: &str, extra: i32) -> Settings {
    let mut settings = Settings::of(keys);
    for signal in Signal::ALL {
        let format = &mut settings.formats[signal];
        let room = if matches!(signal, Signal::Llr | Signal::Metric | Signal::Extrinsic | Signal::Posterior) {
            4
        } else {
            1
        };
        (format.width, format.int_bits) = ((format.width + room + extra).min(32), format.int_bits + room);
    }
    settings.validate().unwrap();
    settings
}

#[test]
fn every_link_decodes_at_high_snr() {
    let links = [
        "link.order=2",
        "link.labelling=natural link.generators=133,171",
        "link.order=8 link.subcarriers=128",
        "link.order=8 link.labelling=natural receiver.float_decoding=log-map link.subcarriers=64",
        "link.subcarriers=16 link.symbols=41 link.prefix=2",
        "link.subcarriers=2048 link.symbols=1 link.prefix=2048 link.generators=15,17",
        "channel.kind=rayleigh channel.length=1 receiver.taps=1 link.prefix=0",
    ];
    for keys in links {
        let settings = Settings::of(&format!("channel.taps=[0.95,[0.1,0.2],0.1] {keys}"));
        for (index, model) in (0..4).flat_map(|index| MODELS.map(|model| (index, model))) {
            let frame = frame(&settings, index, 22.0);
            let decoded = Receiver::of(&settings, model, Algorithm::PhaseAware)
                .decode(&frame.samples, frame.noise_variance);
            assert!(decoded.unwrap().bits == frame.payload, "{keys}, frame {index}, {model:?}");
        }
    }
}

#[test]
fn silence_gives_zero_bits_and_an_unresolved_phase() {
    for keys in ["", "link.order=2", "link.order=8"] {
        let settings = Settings::of(&format!("link.subcarriers=32 {keys}"));
        for model in MODELS {
            let silence = vec![Complex64::ZERO; settings.link.frame_samples()];
            let decoded =
                Receiver::of(&settings, model, Algorithm::PhaseAware).decode(&silence, 0.1).unwrap();
            assert_eq!(decoded.bits, vec![0; settings.link.payload_bits()]);
            assert_eq!(decoded.channel, vec![Complex64::ZERO; 32]);
            assert_eq!(decoded.phase, Some(Phase { rotation: 0, resolved: false }));
            assert!(decoded.overflows().all(|(_, count)| count == 0));
        }
    }
}

#[test]
fn a_frame_leaves_nothing_behind_for_the_next() {
    let settings = Settings::of("link.subcarriers=32");
    for model in MODELS {
        let mut used = Receiver::of(&settings, model, Algorithm::PhaseAware);
        used.traced(&frame(&settings, 0, 3.0).received());
        let second = frame(&settings, 1, 9.0).received();
        assert!(
            used.traced(&second) == Receiver::of(&settings, model, Algorithm::PhaseAware).traced(&second)
        );
    }
}

#[test]
fn unusable_frames_are_refused() {
    let mut receiver = Receiver::of(&Settings::default(), Model::Fixed, Algorithm::PhaseAware);
    let mut samples = vec![Complex64::ONE; 2640];
    assert!(receiver.decode(&samples[1..], 0.1).unwrap_err().to_string().contains("2640"));
    assert!(receiver.decode(&samples, 0.0).unwrap_err().to_string().contains("noise variance"));
    samples[7].im = f64::NAN;
    assert!(receiver.decode(&samples, 0.1).unwrap_err().to_string().contains("sample 7"));
}

#[test]
fn wider_words_converge_on_float() {
    for keys in [
        "",
        "link.order=2",
        "link.order=8",
        "link.labelling=natural",
        "link.subcarriers=128",
        "receiver.init=walk",
    ] {
        let sqnr_db = |extra| {
            let settings = widened(keys, extra);
            let [ideal, actual] = MODELS.map(|model| {
                Receiver::of(&settings, model, Algorithm::PhaseAware)
                    .traced(&frame(&settings, 1, 9.0).received())
                    .1
            });
            ["estimator.spectrum", "estimator.estimates", "demapper.llr", "bcjr.extrinsic"].map(|probe| {
                let pairs =
                    || ideal.packets(probe).last().unwrap().iter().zip(actual.packets(probe).last().unwrap());
                10.0 * (pairs().map(|(a, _)| a * a).sum::<f64>()
                    / pairs().map(|(a, b)| (a - b).powi(2)).sum::<f64>())
                .log10()
            })
        };
        let (narrow, medium, widest) = (sqnr_db(-3), sqnr_db(2), sqnr_db(32));
        let report = format!("{keys}: {narrow:.0?} {medium:.0?} {widest:.0?}");
        assert!(
            (0..4).all(|stage| narrow[stage] + 15.0 < medium[stage] && medium[stage] < widest[stage]),
            "{report}"
        );
        // The spectrum meets no table, so only it can go on improving.
        assert!(widest[0] > 150.0 && widest.iter().all(|&db| db > 70.0), "{report}");
    }
}

#[test]
fn a_blind_decode_answers_in_the_callers_units() {
    let frame = frame(&Settings::of("channel.gain_db=50"), 0, 25.0);
    let decoded = Receiver::of(&Settings::default(), Model::Fixed, Algorithm::PhaseAware)
        .decode_blind(&frame.samples)
        .unwrap();
    assert!(decoded.locked && decoded.bits == frame.payload);
    assert!(
        decoded.channel.iter().zip(&frame.channel).all(|(estimate, truth)| (estimate - truth).norm() < 3.0)
    );
}

const RADIO: &str = "link.used_subcarriers=200 link.prefix=32 channel.kind=multipath channel.length=6";

/// The mean squared error of the final estimate.
fn error(settings: &Settings, model: Model, frame: &Frame) -> f64 {
    let mut receiver = Receiver::of(settings, model, Algorithm::PhaseAware);
    let decoded = receiver.decode(&frame.samples, frame.noise_variance).unwrap();
    let errors =
        decoded.channel.iter().zip(&frame.channel).map(|(estimate, truth)| (estimate - truth).norm_sqr());
    errors.sum::<f64>() / frame.channel.len() as f64
}

#[test]
fn without_noise_a_radios_channel_is_found_to_35_db() {
    let full_band =
        "link.used_subcarriers=null receiver.delay_span=12 receiver.init=walk receiver.segments=5";
    for keys in ["", "link.order=2", "link.order=8 link.symbols=4", "channel.delay_spread=12", full_band] {
        let settings = Settings::of(&format!("{RADIO} {keys}"));
        for (index, model) in (0..3).flat_map(|index| MODELS.map(|model| (index, model))) {
            let error = error(&settings, model, &frame(&settings, index, 150.0));
            assert!(error < libm::exp10(-3.5), "{keys}, frame {index}, {model:?}: {error}");
        }
    }
}

#[test]
fn segments_mend_what_one_rotation_cannot() {
    let failures = |keys: &str| {
        let settings = Settings::of(&format!("{RADIO} {keys}"));
        (0..60).filter(|&index| error(&settings, Model::Float, &frame(&settings, index, 6.0)) > 0.1).count()
    };
    let (without, with) = (failures("receiver.segments=1"), failures(""));
    assert!(without >= 8 && with <= 1, "{without} and {with}");
}
