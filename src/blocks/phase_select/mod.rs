//! Decoder-aided phase selection: resolves the phase ambiguity of the blind channel estimate.

pub(crate) mod bittrue;
mod bounds;
mod cost;
mod decision;
pub(crate) mod float;
mod patterns;
pub(crate) mod segments;

use super::bcjr::metric_packets;
use super::bcjr::recursion_work;
use super::common::bounds::Inventory;
use super::common::cost::{Area, Design, Parts};
use super::common::patterns::Patterns;
use super::common::{Axis, BlockSpec, Packets, Parameter, Ports, Runner, StepCounts, Streams, Value};
use crate::config::Settings;
use crate::number::{Quantizer, Signal, Word};
use bittrue::{PhaseSelector, Thresholds, evidence_field};
use segments::{cut_packets, selection_passes, turn_packets};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "phase_select"
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        let rotation = Axis::new("rotation", settings.link.ambiguities());
        ports.input("llr", Packets::coded_llrs(settings, Signal::Llr).for_each(rotation));
        if settings.receiver.segments > 1 {
            ports.input("cuts", cut_packets(settings));
            ports.output("turns", turn_packets(settings));
        } else {
            ports.optional_probe(
                "alpha",
                metric_packets(settings, Axis::trellis_step(settings)).for_each(rotation),
            );
        }
        ports.output("evidence", Packets::new(vec![evidence_field(settings)], &[rotation]));
        ports.output("phase", Packets::phase(settings));
    }

    fn runs_per_frame(&self, settings: &Settings) -> usize {
        StepCounts::of(settings).selections
    }

    fn runner(&self, settings: &Settings, _: &mut Quantizer) -> Runner {
        let (mut selector, bits) = (PhaseSelector::new(settings), settings.link.codeword_bits());
        Box::new(move |inputs, context| {
            let passes: Vec<_> = inputs.real("llr").chunks(bits).map(<[Word]>::to_vec).collect();
            selector.run(&passes, &inputs.indices("cuts"), context);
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
        if settings.receiver.segments > 1 {
            parameters.extend([
                Parameter::count("SEGMENTS", settings.receiver.segments),
                Parameter::new("SEGMENT_LLR_LIMIT", in_lsbs(llr_limit.to_num(), Signal::Llr))
                    .with_comment("The search by segment clips LLRs to this, with LLR_FRAC fraction bits."),
            ]);
        }
        parameters
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        parts.within(Area::Decoder, |parts| cost::count(design, parts));
    }

    fn bounds(&self, inventory: &mut Inventory) {
        bounds::add(inventory);
    }

    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        let just_unresolved = patterns::close_race(patterns, patterns.settings.link.ambiguities() - 1, -1);
        let just_unresolved = patterns::with_cuts(patterns, just_unresolved);
        vec![patterns.simulated(6.0), just_unresolved]
    }

    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        let llrs = patterns::rotations(patterns);
        patterns::with_cuts(patterns, llrs)
    }

    fn work(&self, settings: &Settings) -> usize {
        recursion_work(settings) * selection_passes(settings)
    }
}
