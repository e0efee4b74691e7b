//! The probes, the ROMs and the parameters that gradient steps add to the estimator's.

use super::band;
use crate::blocks::common::{Axis, Field, Packets, Parameter, Ports, Rom};
use crate::blocks::estimator::gradient::constants::Constants;
use crate::blocks::estimator::gradient::{CYCLE, LOG_GAINS, OCTAVE, Recipe, Wanted};
use crate::config::Settings;
use crate::number::{Shape, Signal};

fn integer(name: &str, bound: i32) -> Field {
    Field::signed(name, Shape { int_bits: (bound - 1).ilog2() as i32 + 2, frac_bits: 0 })
}

/// Each symbol's angle and log gain.
fn tracked(settings: &Settings) -> Packets {
    Packets::new(
        vec![integer("angle", CYCLE / 2), integer("log_gain", LOG_GAINS.1 + 1)],
        &[Axis::symbol(settings)],
    )
}

pub(crate) fn acquisition_probes(recipe: &Recipe, settings: &Settings, ports: &mut Ports) {
    let cosine = vec![Field::of("value", Signal::Phasor, settings)];
    ports.optional_probe("cosine", Packets::new(cosine, &[Axis::new("address", CYCLE as usize / 4 + 1)]));
    if recipe.tracks() {
        let angle = vec![Field::index("angle", CYCLE as usize)];
        ports.probe("stripped_angles", Packets::new(angle, &[Axis::symbol(settings)]));
        ports.probe("acquired", tracked(settings));
    }
}

/// From the expected symbols to the update of H.
pub(crate) fn iteration_probes(recipe: &Recipe, settings: &Settings, ports: &mut Ports) {
    let (iteration, symbol) = (Axis::new("iteration", ports.steps.em_iterations), Axis::symbol(settings));
    let cells = |fields| Packets::new(fields, &[Axis::subcarrier(settings), symbol]).for_each(iteration);
    let Wanted { misfits, gain_pulls, phase_pulls } = Wanted::in_an_iteration(recipe);
    let moments = [("misfit", misfits), ("gain_pull", gain_pulls), ("phase_pull", phase_pulls)];
    let moments = moments.iter().filter(|own| own.1).map(|own| Field::of(own.0, Signal::Moment, settings));

    if recipe.constellation.is_qam() {
        ports.optional_probe("soft_power", cells(Field::complex("", Signal::Soft, settings)));
    }
    ports.optional_probe("gradient", cells(Field::complex("", Signal::Gradient, settings)));
    ports.optional_probe("moment", cells(moments.collect()));
    if recipe.tracks() {
        ports.probe("tracked", tracked(settings).for_each(iteration));
        ports.optional_probe(
            "factor",
            Packets::complex(settings, Signal::Phasor, &[symbol]).for_each(iteration),
        );
    }
    if recipe.constellation.is_qam() {
        let inv_noise = vec![Field::of("inv_noise", Signal::InvNoise, settings)];
        ports.probe("symbol_noise", Packets::new(inv_noise, &[symbol]).for_each(iteration));
    }
    if !recipe.has_slope() {
        return ports.optional_probe("sum", band(settings, Signal::Sum).for_each(iteration));
    }
    // The slope's come first.
    let power_of_time = Axis::new("degree", 2).reversed();
    ports.optional_probe("sum", band(settings, Signal::Sum).for_each(power_of_time).for_each(iteration));
    ports.optional_probe("slope_update", band(settings, Signal::Update).for_each(iteration));
    let taps = Packets::complex(settings, Signal::Tap, &[Axis::new("tap", settings.taps())]);
    ports.probe("slope_taps", taps.for_each(iteration));
    ports.optional_probe("slope", band(settings, Signal::Channel).for_each(iteration));
}

pub(crate) fn roms(constants: &Constants, settings: &Settings) -> Vec<Rom> {
    let Constants { recipe, polar, gains, times, .. } = constants;
    let word = |name: &str, signal| Field::of(name, signal, settings);
    let mut window_fields =
        vec![Field::index("margin", recipe.symbols + 1), integer("amplitude_offset", 64 * OCTAVE)];
    for name in &["mean", "slope"][..gains[0].len()] {
        window_fields
            .extend([word(&format!("{name}_gain"), Signal::Basis), integer(&format!("{name}_exponent"), 64)]);
    }
    let window = |index: usize| {
        let gains = gains[index].iter().flat_map(|gain| [gain.word.to_num(), f64::from(gain.exponent)]);
        [recipe.windows[index].symbols.start as f64, constants.amplitude_offset(index).into()]
            .into_iter()
            .chain(gains)
    };
    vec![
        Rom::new("cosine", vec![word("value", Signal::Phasor)], &polar.cosines),
        Rom::new("power_of_two", vec![word("value", Signal::Phasor)], &polar.powers_of_two),
        Rom::new("fine_logarithm", vec![Field::index("steps", OCTAVE as usize + 1)], &polar.logarithms.rom),
        Rom::new("window", window_fields, (0..gains.len()).flat_map(window)),
        Rom::new("time", vec![word("value", Signal::Basis)], times),
    ]
}

pub(crate) fn parameters(constants: &Constants, settings: &Settings) -> Vec<Parameter> {
    let recipe = &constants.recipe;
    let mut parameters = vec![
        Parameter::count("TRACKING", recipe.tracking as usize)
            .with_comment("0 is none, 1 phase and 2 channel."),
        Parameter::count("FIRST_WINDOW", recipe.first_window),
        Parameter::count("POOLED_NEIGHBOURS", recipe.neighbours),
    ];
    if recipe.tracks() {
        parameters.extend([
            Parameter::count("SMOOTHING_PASSES", recipe.smoothing_passes()),
            Parameter::integer("LEAST_GAIN_STEP", recipe.least_gain_step())
                .with_comment("This and the estimator's offsets are logarithms, in 128ths of an octave."),
            Parameter::integer("PULL_OFFSET", constants.pull_offset()),
        ]);
    }
    if let Some(most) = constants.most_inv_noise_at_start {
        parameters.extend([
            Parameter::integer("POOLED_POWER_OFFSET", constants.power_offset()),
            Parameter::integer("MISFIT_OFFSET", constants.noise_offset()),
            Parameter::integer("MOST_INV_NOISE_AT_START", settings.formats[Signal::InvNoise].raw(most)),
        ]);
    }
    parameters
}
