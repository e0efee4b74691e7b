//! The proofs against the search, and the planted mistakes against real configs.

use super::cases::cases;
use super::*;
use crate::chains::block::Block;
use crate::config::{Config, random_settings};
use crate::number::{Change, Fault, Mistake, Overflow, Quantizer, Signal};

/// A short frame and schedule, since a claim depends on them only through N, the FFT's stages and the feedback.
fn short_settings(seed: u64) -> Settings {
    let mut settings = random_settings(seed, 32);
    let receiver = &mut settings.receiver;
    (receiver.initial_iterations, receiver.em_per_turbo) = (1, 1);
    receiver.turbo_iterations = receiver.turbo_iterations.min(2);
    receiver.segments = receiver.segments.min(2);
    settings
}

/// The search aims at just the mistakes that are said not to show. Gives how many there were.
fn try_to_expose(settings: &Settings, most_runs: usize, seed: u64) -> usize {
    let mut claims = 0;
    let blocks = BlockKind::of(settings).filter(|&block| block != BlockKind::RECEIVER);
    for (block, inputs) in blocks.flat_map(|block| [(block, InputRange::Any), (block, InputRange::Legal)]) {
        let mut claimed = cases(settings, block);
        claimed.retain(|case| case.obstacle.is_some() && case.never_shows() == (inputs == InputRange::Any));
        let mistakes: Vec<_> = claimed.iter().map(|case| case.mistake).collect();
        let trial = Trial::new(settings, block);
        let mut patterns = trial.patterns(inputs, seed);
        let effort = Effort { least_rounds: 0, most_runs };
        let finds = Search::new(settings, &trial, &mistakes).run(Vec::new(), &mut patterns, effort, &());
        let exposed: Vec<_> = finds.iter().flat_map(|find| &find.faults).collect();
        assert!(exposed.is_empty(), "{block:?} shows {exposed:?} with {}", serde_json::json!(settings));
        claims += mistakes.len();
    }
    claims
}

/// `BLINDRX_CASES` lengthens the run.
#[test]
fn what_is_said_not_to_show_does_not() {
    let (configs, most_runs) =
        std::env::var("BLINDRX_CASES").map_or((20, 120), |count| (count.parse().unwrap(), 1500));
    let claims = (0..configs).map(|seed| try_to_expose(&short_settings(seed), most_runs, seed));
    assert!(claims.sum::<usize>() > 40 * configs as usize);
}

#[test]
fn nor_does_it_at_the_default_formats_or_a_presets() {
    let short = Config(Settings::of(
        "link.subcarriers=16 receiver.initial_iterations=1 receiver.turbo_iterations=2 receiver.em_per_turbo=1",
    ));
    let presets = Config::presets().map(|name| short.with_preset(name).unwrap());
    for config in presets.chain([short.clone()]) {
        assert!(try_to_expose(&config.0, 120, 1) > 30);
    }
}

#[test]
fn a_wide_walk_is_proved_not_to_overflow() {
    let estimator = BlockKind::named("estimator").unwrap();
    for (order, taps, int_bits) in [(4, 1, 4), (2, 2, 6), (8, 3, 7)] {
        let wide = |signal| format!(r#"formats.{signal}={{"width":18,"int_bits":{int_bits}}}"#);
        let settings = Settings::of(&format!(
            "link.subcarriers=16 link.order={order} receiver.taps={taps} receiver.init=walk \
             receiver.initial_iterations=1 receiver.turbo_iterations=1 {}",
            ["walk_tap", "walk_prediction", "walk_error"].map(wide).join(" ")
        ));
        let wraps = Mistake::Format(Signal::WalkTap, Change::Overflow(Overflow::Wrap));
        let case = cases(&settings, estimator).into_iter().find(|case| case.mistake == wraps).unwrap();
        assert!(case.never_shows(), "{order} {taps}");
        try_to_expose(&settings, 400, 1);
    }
}

#[test]
fn a_fault_that_the_outputs_hide_names_the_probe_that_shows_it() {
    let settings = Settings::of("link.subcarriers=16 receiver.taps=2 receiver.init=walk");
    let estimator = BlockKind::named("estimator").unwrap();
    let run = Trial::new(&settings, estimator).patterns(InputRange::Legal, 1).simulated(20.0);
    let cases = grade(&settings, estimator, [run].into_iter(), &());
    let status = |subject, choice| {
        &cases.iter().find(|case| case.subject == subject && case.choice.ends_with(choice)).unwrap().status
    };
    let is_on_a_probe = |case: &GradedCase| matches!(&case.status, Status::NotFound { probe: Some(probe) } if probe.starts_with("estimator.walk_"));
    assert!(cases.iter().filter(|case| case.subject.starts_with("walk_")).any(is_on_a_probe));
    assert_eq!(*status("walk_tap", "wrap"), Status::NotFound { probe: None });
}

#[test]
fn a_wrong_mode_gives_the_words_of_a_config_with_that_mode() {
    let mut differing = 0;
    for seed in 0..8 {
        let settings = short_settings(seed);
        for block in ["demod", "estimator", "demapper", "bcjr"].map(|name| BlockKind::named(name).unwrap()) {
            let inputs =
                block.random_run(&mut Trial::new(&settings, block).patterns(InputRange::Legal, seed));
            let inputs = inputs.as_inputs();
            let right = Block::of(&settings, block);
            for case in cases(&settings, block) {
                let Mistake::Format(signal, change @ (Change::Rounding(_) | Change::Overflow(_))) =
                    case.mistake
                else {
                    continue;
                };
                let mut other = settings.clone();
                other.formats[signal] = change.apply(settings.formats[signal]);
                let plain = |settings: &Settings| {
                    Block::of(settings, block).run_with(&inputs, Quantizer::new(settings.formats)).unwrap().0
                };
                let faulty = Quantizer::faulty(settings.formats, Fault::everywhere(case.mistake));
                let wrong = right.run_with(&inputs, faulty).unwrap().0;
                assert!(wrong == plain(&other), "{block:?} {case:?}");
                differing += usize::from(wrong != plain(&settings));
            }
        }
    }
    assert!(differing > 100);
}
