//! The deinterleaver: from the order sent to the code's order.

use super::common::cost::{Area, Design, Parts};
use super::common::patterns::Patterns;
use super::common::{BlockSpec, Context, Packets, Ports, Rom, Runner, StepCounts, Streams};
use super::demapper::cost::cell_llrs;
use crate::air::Interleaver;
use crate::config::Settings;
use crate::number::{Quantizer, Signal, Word};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "deinterleaver"
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        ports.input("sent", Packets::sent_llrs(settings, Signal::Llr));
        ports.output("coded", Packets::coded_llrs(settings, Signal::Llr));
    }

    fn runs_per_frame(&self, settings: &Settings, steps: StepCounts) -> Option<usize> {
        Some(steps.demapper_passes(settings))
    }

    fn runner(&self, settings: &Settings, _: &mut Quantizer) -> Runner {
        let interleaver = Interleaver::new(&settings.link);
        Box::new(move |inputs, context| _ = deinterleave(&interleaver, &inputs.real("sent"), context))
    }

    fn roms(&self, settings: &Settings) -> Vec<Rom> {
        vec![Rom::permutation("deinterleaver", &Interleaver::new(&settings.link).inverse, &settings.link)]
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        let (w, index) = (design.width, design.permutation_bits());
        parts.within(Area::Decoder, |parts| {
            parts.rom(index, 2 * design.steps, 2);
            parts.times(2, |parts| {
                parts.ram(cell_llrs(design) * w.llr, 2 * design.cells);
                parts.choices(design.rotations() * (design.cell_bits - 1) * w.llr);
                parts.times(design.cell_bits.count_ones() > 1, |parts| parts.divide(index));
            });
            parts.control(2 * index + 12);
            parts.output(2 * design.rotations() * w.llr, 4);
        });
    }

    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        vec![patterns.uniform(), patterns.uniform()]
    }
}

pub(crate) fn deinterleave(interleaver: &Interleaver, sent: &[Word], context: &mut Context) -> Vec<Word> {
    let mut coded = vec![Word::ZERO; interleaver.inverse.len()];
    interleaver.deinterleave(sent, &mut coded);
    context.trace.record("deinterleaver.sent", sent);
    context.trace.record("deinterleaver.coded", &coded);
    coded
}
