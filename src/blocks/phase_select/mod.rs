//! Decoder-aided phase selection: resolves the phase ambiguity of the blind channel estimate.

pub(crate) mod bittrue;
mod bounds;
pub(crate) mod checks;
pub(crate) mod cost;
mod decision;
pub(crate) mod float;
mod patterns;
pub(crate) mod segments;

use super::bcjr::metric_packets;
use super::bcjr::recursion_work;
use super::common::bounds::Inventory;
use super::common::cost::{Area, Design, Parts};
use super::common::patterns::Patterns;
use super::common::{
    Axis, BlockSpec, Field, Packets, Parameter, Ports, Rom, Runner, StepCounts, Streams, Value,
};
use crate::air::ParityChecks;
use crate::config::{Search, Settings};
use crate::number::{Quantizer, Signal, Word};
use bittrue::{PhaseSelector, Thresholds, evidence_field};
use checks::CheckSearch;
use segments::{cut_packets, selection_passes, turn_packets};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "phase_select"
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        let rotation = Axis::new("rotation", settings.demapped_rotations());
        let has_segments = settings.receiver.segments > 1;
        ports.input("llr", Packets::coded_llrs(settings, Signal::Llr).for_each(rotation));
        if has_segments {
            ports.input("cuts", cut_packets(settings));
        }
        if has_retry_port(settings) {
            ports.input("retry", retry_packets());
        }
        let weighed = match settings.receiver.search {
            Search::Checks => declare_check_probes(settings, ports),
            Search::Trellis => rotation,
        };
        if has_segments {
            ports.output("turns", turn_packets(settings));
        }
        if !has_segments || settings.receiver.search == Search::Checks {
            ports.optional_probe(
                "alpha",
                metric_packets(settings, Axis::trellis_step(settings)).for_each(weighed),
            );
        }
        ports.output("evidence", Packets::new(vec![evidence_field(settings)], &[weighed]));
        ports.output("phase", Packets::phase(settings));
    }

    fn runs_per_frame(&self, _: &Settings, steps: StepCounts) -> Option<usize> {
        Some(steps.selections)
    }

    fn runner(&self, settings: &Settings, _: &mut Quantizer) -> Runner {
        let (mut selector, bits) = (PhaseSelector::new(settings), settings.link.codeword_bits());
        Box::new(move |inputs, context| {
            let passes: Vec<_> = inputs.real("llr").chunks(bits).map(<[Word]>::to_vec).collect();
            selector.run(&passes, &inputs.indices("cuts"), inputs.indices("retry") == [1], context);
        })
    }

    fn parameters(&self, settings: &Settings) -> Vec<Parameter> {
        let Thresholds { margin, llr_limit } = Thresholds::of(settings);
        let in_lsbs =
            |value: f64, signal: Signal| Value::Long((value / settings.formats[signal].step()) as i64);
        let mut parameters = vec![
            Parameter::integer("EVIDENCE_WIDTH", evidence_field(settings).width).with_comment(
                "The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.",
            ),
            Parameter::new("PHASE_MARGIN", in_lsbs(margin.to_num(), Signal::Metric)),
        ];
        if clips_llrs(settings) {
            parameters.extend([
                Parameter::count("SEGMENTS", settings.receiver.segments),
                Parameter::new("SEGMENT_LLR_LIMIT", in_lsbs(llr_limit.to_num(), Signal::Llr))
                    .with_comment("The search by segment clips LLRs to this, with LLR_FRAC fraction bits."),
            ]);
        }
        if settings.receiver.search == Search::Checks {
            let checks = ParityChecks::of(&settings.link);
            parameters.extend([
                Parameter::count("CHECKS", checks.count).with_comment(
                    "Check k is the XOR of the coded bits at k * CHECK_PERIOD plus each entry of CHECK_BITS.",
                ),
                Parameter::count("CHECK_PERIOD", checks.period),
                Parameter::count("CHECK_WEIGHT", checks.bits.len()),
                Parameter::count("CANDIDATES", settings.candidates()),
            ]);
        }
        parameters
    }

    fn roms(&self, settings: &Settings) -> Vec<Rom> {
        let rom = || {
            let places = ParityChecks::of(&settings.link).bits.into_iter().map(|bit| bit as f64);
            Rom::new("check_bits", vec![Field::index("place", ParityChecks::MAX_SPAN)], places)
        };
        (settings.receiver.search == Search::Checks).then(rom).into_iter().collect()
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        parts.within(Area::Decoder, |parts| cost::count(design, parts));
    }

    fn bounds(&self, inventory: &mut Inventory) {
        bounds::add(inventory);
    }

    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        let just_unresolved = patterns::close_race(patterns, patterns.settings.demapped_rotations() - 1, -1);
        let just_unresolved = patterns::with_controls(patterns, just_unresolved);
        vec![patterns.simulated(6.0), just_unresolved]
    }

    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        let llrs = patterns::rotations(patterns);
        patterns::with_controls(patterns, llrs)
    }

    fn work(&self, settings: &Settings) -> usize {
        match CheckSearch::of(settings) {
            Some(search) => {
                recursion_work(settings) * settings.candidates()
                    + search.choices() * settings.link.codeword_bits()
            }
            None => recursion_work(settings) * selection_passes(settings),
        }
    }
}

pub(crate) fn retry_packets() -> Packets {
    Packets::new(vec![Field::unsigned("is_retry", 1)], &[])
}

/// Only the search on parity checks acts on it.
pub(crate) fn has_retry_port(Settings { receiver, .. }: &Settings) -> bool {
    receiver.search == Search::Checks && receiver.retries > 0
}

/// Every search but that of the whole band on the trellis.
fn clips_llrs(Settings { receiver, .. }: &Settings) -> bool {
    receiver.segments > 1 || receiver.search == Search::Checks
}

/// Gives the axis of the candidates.
fn declare_check_probes(settings: &Settings, ports: &mut Ports) -> Axis {
    let segments = settings.receiver.segments;
    let choice = Axis::new("choice", settings.demapped_rotations().pow(segments as u32));
    let score = Field { name: "score".into(), ..evidence_field(settings) };
    ports.optional_probe("scores", Packets::new(vec![score], &[choice, Axis::new("pattern", 1 << segments)]));
    let candidate = Axis::new("candidate", settings.candidates());
    ports.probe("candidates", turn_packets(settings).for_each(candidate));
    candidate
}
