//! The proofs against the search, and the planted mistakes against real configs.

use super::patterns::Dice;
use super::reach::cases;
use super::*;
use crate::chains::block::Block;
use crate::config::{Arithmetic, Config};
use crate::number::{Change, Fault, Mistake, Quantizer, Overflow, Rounding, Signal};

/// Short frames, since a claim depends on their length only through N and the FFT's stages.
fn random_settings(dice: &mut Dice) -> Settings {
    let mut settings = Settings::of(&format!(
        "link.subcarriers={} link.symbols={} link.prefix=1 link.order={} link.labelling={} link.generators={} \
         receiver.taps={} receiver.initial_iterations=1 receiver.turbo_iterations={} receiver.em_per_turbo=1 \
         receiver.phase_threshold={} receiver.fft_scaling={} receiver.init={} receiver.walks={} {}",
        dice.pick(&[16, 16, 32]),
        dice.pick(&[1, 2, 3, 5]),
        dice.pick(&[2, 4, 4, 8]),
        dice.pick(&["gray", "gray", "natural"]),
        dice.pick(&["5,7", "3,7", "3,1", "15,17", "7,6"]),
        dice.pick(&[1, 2, 3, 5]),
        dice.pick(&[1, 2, 2]),
        dice.pick(&[1, 5, 1000]),
        dice.pick(&["alternate", "every-stage", "none"]),
        dice.pick(&["paper", "paper", "walk"]),
        dice.pick(&[1, 2]),
        dice.pick(&["", "", "", "link.used_subcarriers=14 receiver.delay_span=1 receiver.segments=2"]),
    ));
    if dice.one_in(3) {
        settings.receiver.front_end = Arithmetic::Fixed;
        settings.receiver.lock = Arithmetic::Fixed;
    }
    for signal in Signal::ALL {
        let lossless = settings.lossless_metric();
        let format = &mut settings.formats[signal];
        if signal == Signal::Metric {
            format.int_bits = lossless.int_bits + dice.pick(&[0, 0, 1]);
            format.width = lossless.width + dice.pick(&[-1, 0, 1, 2]);
        } else {
            // Spare top bits are what puts a mistake out of reach.
            format.int_bits += dice.pick(&[-2, -1, 0, 0, 1, 1, 2, 3]);
            format.width = (format.width + dice.pick(&[-6, -4, -2, 0, 0, 3])).max(2);
        }
        format.rounding = dice.pick(&Rounding::ALL);
        format.overflow = dice.pick(&Overflow::ALL);
    }
    if settings.validate().is_ok() { settings } else { random_settings(dice) }
}

/// The search aims at just the mistakes that are said not to show. Gives how many there were.
fn try_to_expose(settings: &Settings, most_runs: usize, seed: u64) -> usize {
    let mut claims = 0;
    let blocks = BlockKind::of(settings).filter(|&block| block != BlockKind::Receiver);
    for (block, inputs) in blocks.flat_map(|block| [(block, Inputs::Any), (block, Inputs::Legal)]) {
        let mut claimed = cases(settings, block);
        claimed.retain(|case| case.obstacle.is_some() && case.never_shows() == (inputs == Inputs::Any));
        let mistakes: Vec<_> = claimed.iter().map(|case| case.mistake).collect();
        let trial = Trial::new(settings, block);
        let mut patterns = Patterns::new(settings, block, inputs, seed);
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
    let claims =
        (0..configs).map(|seed| try_to_expose(&random_settings(&mut Dice::new(seed)), most_runs, seed));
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
fn a_wrong_mode_gives_the_words_of_a_config_with_that_mode() {
    let mut differing = 0;
    for seed in 0..8 {
        let settings = random_settings(&mut Dice::new(seed));
        for block in [BlockKind::Demod, BlockKind::Estimator, BlockKind::Demapper, BlockKind::Bcjr] {
            let inputs = Patterns::new(&settings, block, Inputs::Legal, seed).fresh();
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
