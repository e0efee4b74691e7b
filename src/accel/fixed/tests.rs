//! The lanes against the readable model, on every level that this CPU has.

use fearless_simd::{i16x16, i32x16};
use num_complex::Complex64;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::bcjr::Bcjr;
use super::lanes::Pair;
use super::plan::DecoderPlan;
use super::*;
use crate::accel::butterflies::{AnyTrellis, Shape};
use crate::air::LinkConfig;
use crate::blocks::common::Trace;
use crate::chains::receiver::{Model, Receiver};
use crate::config::{MAX_INT_BITS, random_gradient_settings, random_settings, random_still_psk_settings};
use crate::link::Transmitter;
use crate::number::Format;
use crate::simd::{available_levels, level_name};

/// Runs a batch, and records each lane's words as the readable model's trace does.
struct Spy<S: Simd> {
    batch: Batch<S>,
    traces: Vec<Trace>,
}

const SPIED: [&str; 7] = [
    "estimator.spectrum",
    "estimator.start",
    "estimator.taps",
    "estimator.estimates",
    "phase_select.evidence",
    "bcjr.extrinsic",
    "bcjr.bits",
];

impl<S: Simd> Spy<S> {
    fn record(&mut self, probe: &'static str) {
        for frame in self.batch.live_frames() {
            let (words, step) = self.words(probe, frame);
            self.traces[frame].record(probe, words.into_iter().map(|word| word as f64 * step));
        }
    }

    /// Also gives the value of their LSB.
    fn words(&self, probe: &'static str, frame: usize) -> (Vec<i64>, f64) {
        let Batch { plan, groups, decoder, evidence, .. } = &self.batch;
        let (group, lane) = (&groups[frame / Batch::<S>::LANES], frame % Batch::<S>::LANES);
        let parts = |pairs: &[Pair<S>]| {
            pairs.iter().flat_map(|pair| [pair.re[lane], pair.im[lane]]).map(i64::from).collect()
        };
        let step = |signal| plan.formats[signal].step();
        match probe {
            "estimator.spectrum" => {
                let sent_order = (0..plan.symbols)
                    .flat_map(|n| group.estimator.spectrum[n..].iter().step_by(plan.symbols));
                (parts(&sent_order.copied().collect::<Vec<_>>()), step(Signal::Spectrum))
            }
            "estimator.taps" => (parts(&group.estimator.taps), step(Signal::Tap)),
            "phase_select.evidence" => (evidence[frame].clone(), step(Signal::Llr).max(step(Signal::Metric))),
            "bcjr.extrinsic" => {
                let words = match decoder {
                    Decoder::Short(bcjr) => bcjr.llrs.iter().map(|row| row[frame].into()).collect(),
                    Decoder::Long(bcjr) => bcjr.llrs.iter().map(|row| row[frame].into()).collect(),
                };
                (words, step(Signal::Extrinsic))
            }
            "bcjr.bits" => (
                decoder.bits()[..plan.payload_bits].iter().map(|bits| i64::from(bits >> frame & 1)).collect(),
                1.0,
            ),
            _ => (parts(&group.estimator.channel), step(Signal::Channel)),
        }
    }

    fn traces(batch: Batch<S>, frames: &[Received]) -> Vec<Trace> {
        let (schedule, frames) = (batch.schedule, &frames[..frames.len().min(MAX_LANES)]);
        let mut spy = Self { batch, traces: vec![Trace::recording(); frames.len()] };
        spy.batch.load(frames);
        spy.record("estimator.spectrum");
        schedule.run(&mut spy, |_| ());
        spy.traces
    }
}

impl<S: Simd> Stages for Spy<S> {
    fn start(&mut self, start: Start) {
        self.batch.start(start);
        self.record("estimator.start");
    }

    fn em_iteration(&mut self) {
        self.batch.em_iteration();
        self.record("estimator.taps");
    }

    fn select_phase(&mut self, is_retry: bool) {
        let retries = self.batch.prepare_selection(is_retry);
        self.record("estimator.estimates");
        self.batch.select(retries);
        self.record("phase_select.evidence");
    }

    fn decode(&mut self) {
        self.batch.decode();
        ["estimator.estimates", "bcjr.extrinsic", "bcjr.bits"]
            .into_iter()
            .for_each(|probe| self.record(probe));
    }

    fn passes_crc(&mut self) -> bool {
        self.batch.passes_crc()
    }

    fn drop_priors(&mut self) {
        self.batch.drop_priors();
    }

    fn feed_back(&mut self) {
        self.batch.feed_back();
    }
}

/// Gives the stages that were too wide for the lanes.
fn assert_equals_the_readable_model(
    settings: &Settings,
    algorithm: Algorithm,
    frames: &[Received],
) -> Vec<Stage> {
    let least_variance = frames.iter().map(|frame| frame.noise_variance).fold(f64::MAX, f64::min);
    let plan = || Plan::new(settings, least_variance);
    let too_wide: Vec<_> = plan().too_wide.iter().map(|&(stage, _)| stage).collect();
    if fast_receiver(Level::baseline(), settings, algorithm, least_variance).is_err() {
        // An engine then takes the readable model itself.
        return too_wide;
    }
    let mut readable = Receiver::of(settings, Model::Fixed, algorithm);
    let judged = |frame| {
        let (mut decoded, trace) = readable.traced(frame);
        readable.judge_lock(frame, &mut decoded);
        (decoded, trace)
    };
    let expected: Vec<_> = frames.iter().map(judged).collect();
    for level in available_levels() {
        let context = || format!("on {}, {algorithm:?}, {}", level_name(level), serde_json::json!(settings));
        let traces =
            dispatch!(level, simd => Spy::traces(Batch::new(simd, settings, algorithm, plan()), frames));
        for (trace, (_, expected)) in traces.iter().zip(&expected) {
            // The readable selector keeps its evidence to itself.
            let is_seen =
                |&port: &&str| port != "phase_select.evidence" || !too_wide.contains(&Stage::Decoder);
            for probe in SPIED.into_iter().filter(is_seen) {
                assert!(trace.packets(probe) == expected.packets(probe), "{probe:?} differs {}", context());
            }
        }
        let mut decoded = vec![Decoded::default(); frames.len()];
        fast_receiver(level, settings, algorithm, least_variance).unwrap().receive(
            frames,
            &mut decoded,
            Some(&mut LockDetector::new(settings, true)),
            None,
        );
        for (decoded, (expected, _)) in decoded.iter().zip(&expected) {
            assert_eq!(decoded.overflows, expected.overflows, "{}", context());
            assert!(decoded == expected, "the outputs differ {}", context());
        }
    }
    too_wide
}

/// Ordinary frames, and some with extreme samples, which press on the plan's bounds.
fn random_frames(settings: &Settings, rng: &mut Xoshiro256PlusPlus) -> Vec<Received> {
    let (mut transmitter, top_snr) = (Transmitter::of(settings), rng.random_range(0.0..40.0));
    let frames = (0..*[1, 3, 5, 9, 19].choose(rng).unwrap()).map(|index| {
        let mut frame =
            transmitter.frame(rng.random(), index, top_snr - rng.random_range(0.0..6.0)).unwrap().received();
        let (kind, level) =
            (rng.random_range(0..10), Complex64::new(-1e3, if rng.random() { 1e3 } else { -1e3 }));
        for sample in &mut frame.samples {
            *sample = match kind {
                0 => *sample * 1e12,
                1 => *sample * 30.0,
                2 => level,
                3 => Complex64::new((sample.re * 4.0).round(), (sample.im * 4.0).round()) / 8.0,
                _ => *sample,
            };
        }
        frame
    });
    frames.collect()
}

/// Says whether every stage ran on lanes.
fn assert_equal_on_random_frames(settings: &Settings, seed: u64) -> bool {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let others = [Algorithm::Conventional, Algorithm::CodeAided, Algorithm::KnownChannel, Algorithm::Pilots];
    let algorithm = others.get(seed as usize % 16).copied().unwrap_or(Algorithm::PhaseAware);
    let is_given_cells = algorithm == Algorithm::KnownChannel && settings.channel.varies();
    let given_cells = if is_given_cells { settings.link.cells() } else { 0 };
    let mut frames = random_frames(settings, &mut rng);
    for frame in frames.iter_mut().filter(|_| !algorithm.is_blind()) {
        // Any values will do, and the samples have every size.
        let any = |count| frame.samples.iter().rev().take(count).copied().collect();
        frame.given_channel = GivenChannel {
            of_subcarriers: any(settings.link.used_subcarriers()),
            of_cells: any(given_cells),
        };
    }
    assert_equals_the_readable_model(settings, algorithm, &frames).is_empty()
}

/// `BLINDRX_CASES` lengthens the run. The cases are shared among the cores.
#[test]
fn random_configurations() {
    let cases = std::env::var("BLINDRX_CASES").map_or(500, |count| count.parse().unwrap());
    let on_lanes = (0..cases)
        .into_par_iter()
        .filter(|&seed| assert_equal_on_random_frames(&random_still_psk_settings(seed, 64), seed));
    assert!(on_lanes.count() as u64 > cases / 2);
}

/// Only configs whose gradient steps fit the lanes count, since the others would compare the readable model with itself.
#[test]
fn random_configurations_with_qam_or_tracking() {
    let cases = std::env::var("BLINDRX_CASES").map_or(150, |count| count.parse().unwrap());
    (0..cases).into_par_iter().for_each(|case: u64| {
        let mut draws = (0..100).map(|draw| random_gradient_settings(100 * case + draw, 64));
        let settings = draws.find(|settings| Plan::new(settings, 1e-9).too_wide_for_cells().is_none());
        assert_equal_on_random_frames(&settings.expect("many configs fit"), case);
    });
}

/// A few formats from anywhere in the legal range, which presses on the planner's own arithmetic.
#[test]
fn extreme_formats() {
    let cases = std::env::var("BLINDRX_CASES").map_or(300, |count| count.parse().unwrap());
    let valid = (0..cases).into_par_iter().filter(|&seed| {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut settings = random_settings(seed, 16);
        for _ in 0..rng.random_range(1..6) {
            let format = &mut settings.formats[*Signal::ALL.choose(&mut rng).unwrap()];
            format.width = *[2, 31, 32, rng.random_range(2..=32)].choose(&mut rng).unwrap();
            let (least, most) = (format.width - Format::MAX_FRAC_BITS, MAX_INT_BITS);
            format.int_bits = *[least, most, rng.random_range(least..=most)].choose(&mut rng).unwrap();
        }
        let is_valid = settings.validate().is_ok();
        if is_valid {
            assert_equals_the_readable_model(
                &settings,
                Algorithm::PhaseAware,
                &random_frames(&settings, &mut rng),
            );
        }
        is_valid
    });
    assert!(valid.count() as u64 > cases / 2);
}

#[test]
fn a_wide_word_takes_only_its_own_stages_off_the_lanes() {
    use Stage::*;
    let cases: [(&str, &[Stage]); 9] = [
        ("formats.twiddle.width=24", &[Demodulator]),
        ("formats.walk_tap.width=28", &[Start]),
        ("formats.inv_noise.width=30", &[Weights]),
        ("formats.soft.width=24", &[EStep]),
        ("formats.sum.width=26", &[Mean]),
        ("formats.tap.width=26", &[Projection]),
        ("formats.channel.width=22 link.order=8", &[Start, Weights, Rotation]),
        ("formats.spectrum.width=20", &[EStep, Demapper]),
        ("formats.llr.width=24 formats.metric.width=26 receiver.segments=3", &[Decoder]),
    ];
    for (keys, expected) in cases {
        let settings = Settings::of(&format!("link.subcarriers=32 receiver.init=walk {keys}"));
        let frame =
            |index| Transmitter::of(&settings).frame(1, index, 20.0 - index as f64).unwrap().received();
        let frames: Vec<_> = (0..9).map(frame).collect();
        let mut stages = assert_equals_the_readable_model(&settings, Algorithm::PhaseAware, &frames);
        stages.sort_by_key(|&stage| stage as usize);
        stages.dedup();
        assert_eq!(stages, expected, "{keys}");
    }
}

/// Those with many symbols overflow more often than a byte counts. The last is long enough for a tap's sum to outgrow a lane.
#[test]
fn default_formats_fit_the_lanes_at_full_size() {
    let links = [
        "",
        "link.order=2",
        "link.order=8",
        "link.labelling=natural",
        "link.generators=133,171",
        "receiver.init=walk receiver.taps=8",
        "receiver.init=walk link.order=8",
        "link.used_subcarriers=200 link.prefix=32 channel.kind=multipath",
        "link.used_subcarriers=200 link.prefix=32 link.order=8 link.symbols=2",
        "receiver.front_end=fixed receiver.lock=fixed",
        "link.subcarriers=16 link.symbols=301",
        "link.subcarriers=16 link.symbols=150 link.order=8",
        "link.subcarriers=4096 link.symbols=3",
    ];
    for keys in links {
        let settings = Settings::of(keys);
        let frames = [(0, 2.0), (1, 60.0)]
            .map(|(index, snr_db)| Transmitter::of(&settings).frame(1, index, snr_db).unwrap().received());
        assert_eq!(assert_equals_the_readable_model(&settings, Algorithm::PhaseAware, &frames), [], "{keys}");
    }
}

/// With this much noise the weights are short. A level far too high fills the
/// spectrum's format, and so presses on the sums of bytes.
#[test]
fn the_e_step_on_bytes_holds_over_many_symbols_at_full_scale() {
    for keys in
        ["", "formats.spectrum.width=14 formats.soft.int_bits=1", "link.order=8", "link.labelling=natural"]
    {
        let settings = Settings::of(&format!(
            "link.subcarriers=16 link.symbols=139 receiver.initial_iterations=2 receiver.em_per_turbo=1 {keys}"
        ));
        let frames = [1.0, 30.0].map(|gain| {
            let mut frame = Transmitter::of(&settings).frame(1, 0, 6.0).unwrap().received();
            frame.samples.iter_mut().for_each(|sample| *sample *= gain);
            frame
        });
        assert_eq!(assert_equals_the_readable_model(&settings, Algorithm::PhaseAware, &frames), [], "{keys}");
    }
}

#[test]
fn default_formats_take_the_short_lanes() {
    /// Also gives the lanes, since the tables do not fit the narrowest vectors.
    fn takes_bytes<S: Simd>(simd: S, plan: &Plan) -> (bool, usize) {
        (soft_bytes::SoftBytes::new(simd, plan).is_some(), Batch::<S>::LANES)
    }

    assert!(Plan::new(&Settings::default(), 0.0).demod.is_short);
    for keys in ["", "link.order=8", "link.labelling=natural"] {
        let plan = Plan::new(&Settings::of(keys), 0.0);
        let (takes_bytes, lanes) = dispatch!(Level::new(), simd => takes_bytes(simd, &plan));
        assert!(takes_bytes || lanes < 8, "{keys}");
    }
    for code in ["5,7", "7,5", "15,17", "23,35", "53,75", "133,171"] {
        let settings = Settings::of(&format!("link.generators={code}"));
        let Plan { decoder, estimator, .. } = Plan::new(&settings, 0.0);
        assert!(decoder.is_short && estimator.has_short_e_step && estimator.has_short_projection, "{code}");
        assert_ne!(AnyTrellis::new(settings.link.code).shape, Shape::Other, "{code}");
    }
    for order in [2, 4, 8] {
        let settings = Settings::of(&format!("receiver.init=walk link.order={order}"));
        assert!(Plan::new(&settings, 0.0).walk.unwrap().is_short, "{order}");
    }
}

/// Full-scale LLRs press on the bounds of the 16-bit metrics, at the widest format that is allowed them.
#[test]
fn the_short_decoder_equals_the_long_one_at_its_limits() {
    fn check<S: Simd>(simd: S, link: &LinkConfig, plan: DecoderPlan, llrs: &[[i16; MAX_LANES]]) {
        let steps = link.trellis_steps();
        let mut short = Bcjr::new(simd, link.code, steps, plan);
        let mut long = Bcjr::new(simd, link.code, steps, DecoderPlan { unreached: -(1 << 27), ..plan });
        short.llrs = llrs.iter().map(|&row| i16x16::simd_from(simd, row)).collect();
        long.llrs = llrs.iter().map(|&row| i32x16::simd_from(simd, row.map(i32::from))).collect();
        assert_eq!(short.evidence(), long.evidence(), "{}", link.code);
        short.decode(&mut Counts::default());
        long.decode(&mut Counts::default());
        assert_eq!(short.bits[..link.payload_bits()], long.bits[..link.payload_bits()], "{}", link.code);
        let is_same =
            |(short, long): (&i16x16<S>, &i32x16<S>)| short.to_array().map(i32::from) == long.to_array();
        assert!(short.llrs.iter().zip(&long.llrs).all(is_same), "{}", link.code);
    }

    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for code in ["3,1", "5,7", "3,7", "15,17", "23,35", "53,75", "133,171", "177,175", "100,1"] {
        let mut settings =
            Settings::of(&format!("link.generators={code} link.subcarriers=16 link.symbols=17"));
        settings.formats[Signal::Extrinsic].width = 15;
        settings.formats[Signal::Extrinsic].int_bits = 13;
        let mut plan_at = |width: i32| {
            (settings.formats[Signal::Llr].width, settings.formats[Signal::Llr].int_bits) =
                (width, width - 2);
            Some((width, Plan::new(&settings, 0.0).decoder)).filter(|(_, plan)| plan.is_short)
        };
        let (width, plan) = (8..16).rev().find_map(&mut plan_at).unwrap();
        let (least, most) = (-1 << (width - 1), (1 << (width - 1)) - 1);
        // From lane to lane, the share of negative words goes from none to all.
        let mut row =
            || std::array::from_fn(|lane| if rng.random_ratio(lane as u32, 15) { least } else { most });
        let llrs: Vec<_> = (0..settings.link.codeword_bits()).map(|_| row()).collect();
        dispatch!(Level::new(), simd => check(simd, &settings.link, plan, &llrs));
    }
}
