//! The BCJR decoder.

pub(crate) mod bittrue;
pub(crate) mod bounds;
pub(crate) mod cost;
pub(crate) mod float;

use super::common::bounds::Inventory;
use super::common::cost::{Area, Design, Parts};
use super::common::patterns::Patterns;
use super::common::{Axis, BlockSpec, Field, Packets, Ports, Runner, StepCounts, Streams};
use crate::config::Settings;
use crate::number::{Quantizer, Signal};
use bittrue::Bcjr;

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "bcjr"
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        ports.input("llr", Packets::coded_llrs(settings, Signal::Llr));
        ports.optional_probe("alpha", metric_packets(settings, Axis::trellis_step(settings)));
        ports.optional_probe("beta", metric_packets(settings, Axis::trellis_step(settings).reversed()));
        ports.output("extrinsic", Packets::coded_llrs(settings, Signal::Extrinsic));
        ports.output("bits", Packets::payload(settings));
    }

    fn runs_per_frame(&self, _: &Settings, steps: StepCounts) -> Option<usize> {
        Some(steps.decodes)
    }

    fn runner(&self, settings: &Settings, _: &mut Quantizer) -> Runner {
        let mut bcjr = Bcjr::new(settings.link.code);
        Box::new(move |inputs, context| bcjr.run(&inputs.real("llr"), context))
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        parts.within(Area::Decoder, |parts| cost::count(design, parts));
    }

    fn bounds(&self, inventory: &mut Inventory) {
        bounds::add(inventory);
    }

    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        let llrs = random_llrs(patterns);
        patterns.assemble(vec![llrs])
    }

    fn work(&self, settings: &Settings) -> usize {
        settings.link.ambiguities() * recursion_work(settings)
    }
}

/// A word for each step of a recursion, with the metric of every state that the step gives.
pub(crate) fn metric_packets(settings: &Settings, steps: Axis) -> Packets {
    Packets::new(Field::numbered("state", settings.link.code.states(), Signal::Metric, settings), &[steps])
}

/// The [`BlockSpec::work`] of one recursion through the trellis.
pub(crate) fn recursion_work(Settings { link, .. }: &Settings) -> usize {
    link.codeword_bits() * link.code.states() / 4
}

/// One packet for the decoder: random LLRs, or a codeword with some LLRs randomised.
pub(crate) fn random_llrs(patterns: &mut Patterns) -> Vec<i64> {
    let (link, limits) = (&patterns.settings.link, patterns.limits_of(Signal::Llr));
    let mut values = patterns.dice.texture(limits, link.codeword_bits());
    if patterns.dice.one_in(2) {
        return values;
    }
    let sparseness = patterns.dice.pick(&[1, 2, 2, 4, 16]);
    let payload: Vec<u8> =
        (0..link.payload_bits()).map(|_| patterns.dice.one_in(sparseness).into()).collect();
    let mut coded = vec![0; link.codeword_bits()];
    link.code.encode_into(&payload, &mut coded);

    let strength = if patterns.dice.one_in(3) { patterns.dice.special(limits).abs() } else { -limits.least };
    let error_spacing = patterns.dice.pick(&[2, 4, 16, 1 << 20]);
    for (value, bit) in values.iter_mut().zip(coded) {
        if !patterns.dice.one_in(error_spacing) {
            *value = limits.clamp(if bit == 0 { strength } else { -strength });
        }
    }
    values
}

#[cfg(test)]
mod tests;
