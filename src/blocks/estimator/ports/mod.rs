//! The estimator's ports and probes.

pub(super) mod gradient;

use super::gradient::Recipe;
use super::walk::SUBCARRIER_ITERATIONS;
use crate::air::Constellation;
use crate::blocks::common::{Axis, Field, Packets, Ports, StepCounts};
use crate::blocks::demapper::{energy_field, symbol_packets};
use crate::blocks::phase_select::segments::{cut_packets, turn_packets};
use crate::blocks::phase_select::{has_retry_port, retry_packets};
use crate::config::{Init, Settings};
use crate::number::{Overflow, Shape, Signal};

pub(super) fn declare(settings: &Settings, ports: &mut Ports) {
    let steps @ StepCounts { starts, selections, decodes, feedbacks, .. } = ports.steps;
    let selection = Axis::new("selection", selections);
    let has_segments = settings.receiver.segments > 1;
    ports.input("spectrum", Packets::complex(settings, Signal::Spectrum, &Axis::cells(settings)));
    ports.input("inv_noise", Packets::word(settings, &[Signal::InvNoise]));
    let recipe = Recipe::of(settings);
    recipe.iter().for_each(|recipe| gradient::acquisition_probes(recipe, settings, ports));
    if settings.receiver.init == Init::Walk {
        walk_probes(settings, ports);
    }
    let start = band(settings, Signal::Channel);
    ports
        .probe("start", if settings.restarts() { start.for_each(Axis::new("start", starts)) } else { start });
    iteration_probes(recipe.as_ref(), settings, ports);
    ports.probe(
        "estimates",
        band(settings, Signal::Channel).for_each(Axis::new("estimate", selections + decodes)),
    );
    if has_retry_port(settings) && settings.receiver.tracking.is_on() {
        ports.output("retry", retry_packets().for_each(selection));
    }
    if has_segments {
        ports.output("cuts", cut_packets(settings).for_each(selection));
    }
    ports.input("phase", Packets::phase(settings).for_each(selection));
    if has_segments {
        ports.input("turns", turn_packets(settings).for_each(selection));
    }
    if settings.has_packets() {
        ports.input("crc", Packets::crc().for_each(Axis::new("decode", decodes)));
    }
    ports.input(
        "prior",
        Packets::sent_llrs(settings, Signal::Extrinsic).for_each(Axis::new("feedback", feedbacks)),
    );
    ports.output(
        "symbol",
        symbol_packets(settings).for_each(Axis::new("pass", steps.demapper_passes(settings))),
    );
    ports.output("channel", band(settings, Signal::Channel));
}

/// A word for each subcarrier.
fn band(settings: &Settings, signal: Signal) -> Packets {
    Packets::complex(settings, signal, &[Axis::subcarrier(settings)])
}

fn walk_probes(settings: &Settings, ports: &mut Ports) {
    let subcarriers = settings.link.used_subcarriers();
    let walk = Axis::new("walk", settings.walks());
    let step = Axis::new("step", subcarriers);
    let tap = Axis::new("tap", settings.taps());
    let both_passes =
        |signal| Packets::complex(settings, signal, &[step]).for_each(Axis::new("pass", 2)).for_each(walk);
    let sum = Shape::from(settings.formats[Signal::WalkError]).summed(2 * subcarriers);
    let misfit = Field { signed: false, ..Field::signed("misfit", sum) };

    // With a slope, a restart walks again.
    let walks_again = settings.receiver.tracking.has_slope() && settings.restarts();
    let start = Axis::new("start", ports.steps.starts);
    let each = |packets: Packets| if walks_again { packets.for_each(start) } else { packets };

    ports.probe("lone", each(band(settings, Signal::Channel)));
    ports.optional_probe("walk_gain", Packets::complex(settings, Signal::WalkGain, &[step, tap]));
    ports.optional_probe("walk_prediction", each(both_passes(Signal::WalkPrediction)));
    ports.optional_probe("walk_error", each(both_passes(Signal::WalkError)));
    ports.optional_probe(
        "walk_tap",
        each(Packets::complex(settings, Signal::WalkTap, &[step, tap]).for_each(walk)),
    );
    ports.probe("misfits", each(Packets::new(vec![misfit], &[walk])));
}

/// The start uses the same datapath, and its sweeps of the band count as negative iterations. Gradient steps show
/// only their EM iterations.
fn iteration_probes(recipe: Option<&Recipe>, settings: &Settings, ports: &mut Ports) {
    let iteration = Axis::new("iteration", ports.steps.em_iterations);
    let (folds, early_e_steps) = match settings.receiver.init {
        _ if recipe.is_some() => (0, 0),
        Init::Paper => (1, 0),
        Init::Walk => (2, SUBCARRIER_ITERATIONS),
    };
    let e_step = iteration.preceded_by(early_e_steps);
    let cells =
        |fields| Packets::new(fields, &[Axis::subcarrier(settings), Axis::symbol(settings)]).for_each(e_step);
    let tap = Axis::new("tap", settings.taps());
    let constellation = Constellation::new(&settings.link);
    let mut weight = Field::complex("", Signal::Weight, settings);
    if constellation.modulation.has_diagonals() {
        weight.extend(Field::complex("diagonal_", Signal::Weight, settings));
    }
    weight.extend(energy_field(settings));

    let basis_axes = match settings.receiver.delay_span {
        Some(_) => vec![Axis::subcarrier(settings), tap],
        None => vec![Axis::new("address", settings.link.fft_size)],
    };

    ports.optional_probe("basis", Packets::complex(settings, Signal::Basis, &basis_axes));
    let weights = match recipe {
        Some(_) => cells(weight),
        None => Packets::new(weight, &[Axis::subcarrier(settings)]).for_each(e_step),
    };
    ports.optional_probe("weight", weights);
    if constellation.is_qam() {
        ports.optional_probe("correlation", cells(Field::complex("", Signal::Likelihood, settings)));
    }
    if constellation.modulation.has_soft_bits() {
        ports.optional_probe(
            "posterior",
            cells(Field::numbered("bit", constellation.bits, Signal::Posterior, settings)),
        );
    } else {
        let points = |signal| cells(Field::numbered("point", constellation.order, signal, settings));
        ports.optional_probe("posterior", points(Signal::Posterior));
        ports.optional_probe("probability", points(Signal::Soft));
    }
    ports.optional_probe("soft", cells(soft_symbol_fields(settings, constellation)));
    match recipe {
        Some(recipe) => gradient::iteration_probes(recipe, settings, ports),
        None => {
            let sweep = iteration.preceded_by(folds + early_e_steps);
            ports.optional_probe("sum", band(settings, Signal::Sum).for_each(sweep));
        }
    }
    ports.optional_probe("update", band(settings, Signal::Update).for_each(iteration));
    ports.probe("taps", Packets::complex(settings, Signal::Tap, &[tap]).for_each(iteration));
    ports.optional_probe("response", band(settings, Signal::Channel).for_each(iteration));
}

/// Soft bits are negated, and for QPSK averaged, with no further quantisation.
fn soft_symbol_fields(settings: &Settings, constellation: Constellation) -> Vec<Field> {
    let is_of_soft_bits = constellation.modulation.has_independent_bits();
    let extra_frac_bits = i32::from(is_of_soft_bits && constellation.bits == 2);
    let extra_int_bits =
        i32::from(is_of_soft_bits && settings.formats[Signal::Soft].overflow == Overflow::Wrap);
    let widened = |field: Field| Field {
        width: field.width + extra_int_bits + extra_frac_bits,
        int_bits: field.int_bits + extra_int_bits,
        ..field
    };
    Field::complex("", Signal::Soft, settings).into_iter().map(widened).collect()
}
