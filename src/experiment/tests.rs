use std::ops::ControlFlow;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::Context;
use super::frame_list::FrameList;
use super::histogram::Histogram;
use super::loss::PairedErrors;
use super::replay::Replay;
use super::runner::run_batches;
use super::scorer::Scorer;
use super::source::Source;
use super::statistics::{bit_error_interval, wilson};
use super::strata::{RunLength, Strata};
use super::tally::{Case, Errors};
use super::verdict::{Budget, Verdict};
use crate::blocks::common::Algorithm;
use crate::chains::receiver::Model;
use crate::config::Settings;

#[test]
fn wilson_matches_known_intervals() {
    let close = |[a, b]: [f64; 2], [c, d]: [f64; 2]| (a - c).abs() < 1e-4 && (b - d).abs() < 1e-4;
    assert!(close(wilson(0.5, 100.0), [0.4038, 0.5962]));
    assert!(close(wilson(0.0, 20.0), [0.0, 0.1611]));
}

#[test]
fn the_ber_interval_covers_bursty_errors() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let covered = (0..1000).filter(|_| {
        let errors: Vec<u64> = (0..400).map(|_| if rng.random_bool(0.1) { 100 } else { 0 }).collect();
        let [low, high] =
            bit_error_interval(errors.iter().sum(), errors.iter().map(|e| e * e).sum(), 400, 1000);
        (low..high).contains(&0.01)
    });
    assert!((930..=975).contains(&covered.count()));
}

/// Half of the default link's payload.
const MISCONVERGED: Errors = Errors { count: 1279, misconverged: true, failed_a_crc: false };

fn converged(count: usize) -> Errors {
    Errors { count: count as u32, misconverged: false, failed_a_crc: false }
}

/// A frame of 20 errors on average. Each receiver also fails its own share.
fn frame_errors(rng: &mut Xoshiro256PlusPlus, failure_rates: [f64; 3]) -> [Errors; 3] {
    let float = rng.random_range(10..=30);
    let counts = [float + rng.random_range(0..=4) - 1, float, float + rng.random_range(0..=10)];
    [0, 1, 2]
        .map(|run| if rng.random_bool(failure_rates[run]) { MISCONVERGED } else { converged(counts[run]) })
}

fn paired_errors(rng: &mut Xoshiro256PlusPlus, frames: usize, failure_rates: [f64; 3]) -> PairedErrors {
    let mut paired = PairedErrors::default();
    for _ in 0..frames {
        let [fixed, float, noisier] = frame_errors(rng, failure_rates);
        paired.add(fixed, float, noisier);
    }
    paired
}

fn strata(rng: &mut Xoshiro256PlusPlus, length: RunLength, failure_rates: [f64; 3]) -> Strata {
    let mut strata = Strata { frames: length.fixed, ..Strata::default() };
    for index in 0..length.fixed {
        let [fixed, float, noisier] = frame_errors(rng, failure_rates);
        if fixed.count > 31 {
            strata.singled_out.add(fixed, float);
        } else if index < length.float {
            strata.sampled.add(fixed, float);
        }
        if index < length.noisier {
            strata.slope.add(float, noisier);
        }
    }
    strata
}

#[test]
fn the_total_loss_interval_covers_however_few_frames_fail() {
    let link = Settings::default().link;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    // From none expected in a run, through one or two, to dozens each way.
    for rates in
        [[2e-4, 0.0, 0.0], [1e-3, 0.0, 0.0], [4e-3, 0.0, 0.0], [2e-3, 1e-3, 2e-3], [3e-2, 2e-2, 4e-2]]
    {
        let [fixed, float, noisier] = [(21.0, rates[0]), (20.0, rates[1]), (25.0, rates[2])]
            .map(|(mean, rate)| mean * (1.0 - rate) + 1279.0 * rate);
        let truth = 0.5 * f64::ln(fixed / float) / f64::ln(noisier / float);
        let thinned = RunLength { fixed: 2000, float: 400, noisier: 200 };
        let whole: Vec<_> = (0..400)
            .map(|_| paired_errors(&mut rng, 2000, rates).total_loss_bounds_as_if(2000, &link))
            .collect();
        let thin: Vec<_> = (0..400)
            .filter_map(|_| Some(strata(&mut rng, thinned, rates).figures(&link).loss_db()?.interval))
            .collect();
        for intervals in [whole, thin] {
            let too_low = intervals.iter().filter(|[_, high]| *high < truth).count();
            let too_high = intervals.iter().filter(|[low, _]| *low > truth).count();
            // 2.5% of 400 is 10, and 18 is within chance of that.
            assert!(too_low <= 18 && too_high <= 18, "{rates:?}: {too_low} and {too_high}");
            assert!(intervals.iter().filter(|[_, high]| high.is_finite()).count() == 400);
        }
    }
}

#[test]
fn one_float_failure_in_a_thin_sample_does_not_hide_a_loss() {
    let link = Settings::default().link;
    // A loss of 0.2 dB: a tenth more errors, where 0.5 dB of noise adds about a quarter.
    let mut strata = Strata { frames: 400_000, ..Strata::default() };
    for index in 0..8000 {
        let float = usize::from(index % 4 == 0);
        strata.sampled.add(converged(float + usize::from(index % 40 == 0)), converged(float));
        strata.slope.add(converged(float), converged(float + usize::from(index % 15 == 0)));
    }
    let without = strata.figures(&link).loss_db().unwrap();
    strata.sampled.add(converged(0), MISCONVERGED);
    let with = strata.figures(&link).loss_db().unwrap();
    assert!((0.19..0.21).contains(&without.value), "{without:?}");
    assert!(with.high() > 0.9 * without.high() && with.low() < without.low(), "{with:?} {without:?}");
}

#[test]
fn strata_that_skip_nothing_give_the_plain_figures() {
    let (link, rates) = (Settings::default().link, [4e-3, 1e-3, 2e-3]);
    let rng = || Xoshiro256PlusPlus::seed_from_u64(8);
    let plain = paired_errors(&mut rng(), 3000, rates);
    let figures = strata(&mut rng(), RunLength::for_all(3000), rates).figures(&link);
    assert_eq!(figures.loss_db(), plain.total_loss_db_as_if(3000, &link));
    assert_eq!(figures.failure_rise, plain.failure_rise());
}

#[test]
fn strata_foresee_the_interval_of_a_longer_run() {
    let (link, rates) = (Settings::default().link, [2e-3, 1e-3, 1e-3]);
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(9);
    let longer = RunLength { fixed: 400_000, float: 100_000, noisier: 50_000 };
    let foreseen = strata(&mut rng, RunLength::for_all(60_000), rates).figures_as_if(longer, &link);
    let ratio = foreseen.uncertainty_db() / strata(&mut rng, longer, rates).figures(&link).uncertainty_db();
    assert!((0.75..1.33).contains(&ratio), "{ratio}");
}

#[test]
fn a_sample_knows_the_failures_no_better_for_the_frames_that_it_stands_for() {
    let mut strata = Strata { frames: 2000, ..Strata::default() };
    (0..2000).for_each(|index| {
        strata.sampled.add(if index < 3 { MISCONVERGED } else { converged(0) }, converged(0))
    });
    let of_a_pool = Strata { frames: 20_000, ..strata };
    let [alone, weighted] = [strata, of_a_pool].map(|strata| strata.figures_as_seen().failure_rise.high());
    assert!(alone > 0.004 && (weighted - alone).abs() < 1e-12, "{alone} {weighted}");
}

#[test]
fn an_unknown_verdict_names_the_frames_that_settle_it() {
    let link = Settings::default().link;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
    let budget = |max_loss_db| Budget { max_loss_db, max_failure_rise: 0.01 };
    // The loss is 0.109 dB, but 2000 frames leave room for unseen failures.
    let few = paired_errors(&mut rng, 2000, [0.0; 3]);
    let ruling = budget(0.2).rule(&few, &link);
    assert_eq!(ruling.verdict, Verdict::Unknown);
    let frames = ruling.frames_to_settle.unwrap() as usize;
    for (frames, verdict) in [(frames * 3 / 4, Verdict::Unknown), (frames * 5 / 4, Verdict::Holds)] {
        assert_eq!(budget(0.2).rule(&paired_errors(&mut rng, frames, [0.0; 3]), &link).verdict, verdict);
    }
    assert_eq!(budget(0.01).rule(&paired_errors(&mut rng, 40_000, [0.0; 3]), &link).verdict, Verdict::Fails);
}

#[test]
fn without_float_errors_nothing_holds_but_plain_harm_still_fails() {
    let link = Settings::default().link;
    let verdict = |fixed_errors| {
        let mut paired = PairedErrors::default();
        (0..5000).for_each(|_| paired.add(converged(fixed_errors), converged(0), converged(0)));
        Budget { max_loss_db: 0.1, max_failure_rise: 0.01 }.rule(&paired, &link).verdict
    };
    assert_eq!([verdict(0), verdict(5)], [Verdict::Unknown, Verdict::Fails]);
}

#[test]
fn the_loss_interval_covers_a_known_loss() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    // Errors rise by half for each dB of noise, and the "bit-true" receiver is 0.2 dB worse.
    let rate = |db: f64| 0.1 * 1.5f64.powf(db);
    let covered = (0..400).filter(|_| {
        let mut paired = PairedErrors::default();
        for _ in 0..300 {
            let draws: [f64; 50] = std::array::from_fn(|_| rng.random());
            let [fixed, float, noisier] =
                [0.2, 0.0, 0.5].map(|db| converged(draws.iter().filter(|&&x| x < rate(db)).count()));
            paired.add(fixed, float, noisier);
        }
        paired.add(MISCONVERGED, converged(900), converged(900));
        let [low, high] = paired.loss_db().unwrap().interval;
        (low..high).contains(&0.2)
    });
    assert!((368..=392).contains(&covered.count()));
}

#[test]
fn quantiles_are_right_to_a_fifth_of_a_percent() {
    let mut histogram = Histogram::default();
    (1..=1000).for_each(|k| histogram.add(f64::from(k) * 1e-6));
    for (actual, exact) in
        [(histogram.quantile(0.15), 150e-6), (histogram.quantile(0.5), 500e-6), (histogram.mean(), 500.5e-6)]
    {
        assert!((actual / exact - 1.0).abs() < 0.002);
    }
}

#[test]
fn batches_fold_in_order_and_stop_when_told() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
    for stop_at in [300, usize::MAX] {
        let mut seen = Vec::new();
        let new_worker = || {
            |batch: std::ops::Range<u64>, result: &mut Vec<u64>| {
                std::thread::sleep(std::time::Duration::from_micros(batch.start * 7919 % 500));
                *result = batch.collect();
            }
        };
        pool.install(|| {
            run_batches(3..1000, new_worker, |result| {
                seen.extend_from_slice(result);
                if seen.len() >= stop_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })
        });
        assert_eq!(seen, (3..if stop_at == 300 { 307 } else { 1000 }).collect::<Vec<_>>());
    }
}

#[test]
fn nothing_is_allocated_for_a_frame() {
    let (settings, journal) = (Settings::default(), &crate::files::Journal::none());
    let context =
        Context { simd: Some(fearless_simd::Level::new()), progress: &(), journal, recording: None };
    for model in [Model::Float, Model::Fixed] {
        let mut source = Source::aligned(&settings, 1);
        let mut scorer = Scorer::new(&settings, Case::new(6.0, model, Algorithm::PhaseAware), context);
        let mut outcomes = Vec::new();
        let mut batch = |first| {
            allocation_counter::measure(|| {
                _ = scorer.score(source.batch(first..first + 16, 6.0), &mut outcomes)
            })
        };
        assert!(batch(0).count_total > 0);
        assert_eq!(batch(16).count_total, 0);
    }
}

#[test]
fn a_replay_gives_each_receiver_its_own_results() {
    let journal = &crate::files::Journal::none();
    let context =
        Context { simd: Some(fearless_simd::Level::new()), progress: &(), journal, recording: None };
    let frame_list = FrameList::new(5, 4.0, (0..21).map(|index| 3 * index));
    let link = "link.subcarriers=32 link.symbols=4 receiver.init=walk receiver.initial_iterations=2";
    for front_end in ["float", "fixed"] {
        let replay = Replay::default();
        let base = format!("{link} receiver.front_end={front_end}");
        let narrowed = Settings::of(&base).signals().filter(|signal| signal.is_free());
        let others = [
            "formats.spectrum.width=17 formats.weight.width=10",
            "formats.twiddle.width=30",
            "receiver.walks=1",
            "receiver.initial_iterations=1",
            "receiver.turbo_iterations=1",
            "receiver.segments=2",
            "receiver.fft_scaling=none",
            "channel.kind=rayleigh",
        ];
        let changes = narrowed.map(|signal| format!("formats.{}.width=4", signal.name()));
        for change in changes.chain(others.map(String::from)) {
            for settings in [Settings::of(&base), Settings::of(&format!("{base} {change}"))] {
                let mut expected = Vec::new();
                frame_list.outcomes(&settings, Model::Fixed, context, |outcome| {
                    expected.push(outcome.errors(&settings.link))
                });
                assert_eq!(replay.errors(&frame_list, &settings, context), expected, "{change}");
            }
        }
    }
}
