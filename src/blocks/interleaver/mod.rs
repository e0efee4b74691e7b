//! The interleaver, which makes the decoder's extrinsic LLRs into priors.

use super::common::cost::{Area, Design, Parts};
use super::common::patterns::Patterns;
use super::common::{BlockSpec, Context, Packets, Ports, Rom, Runner, StepCounts, Streams};
use crate::air::Interleaver;
use crate::config::Settings;
use crate::number::{Quantizer, Signal, Word};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "interleaver"
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        ports.input("coded", Packets::coded_llrs(settings, Signal::Extrinsic));
        ports.output("sent", Packets::sent_llrs(settings, Signal::Extrinsic));
    }

    fn runs_per_frame(&self, _: &Settings, steps: StepCounts) -> Option<usize> {
        Some(steps.feedbacks)
    }

    fn runner(&self, settings: &Settings, _: &mut Quantizer) -> Runner {
        let interleaver = Interleaver::new(&settings.link);
        Box::new(move |inputs, context| _ = interleave(&interleaver, &inputs.real("coded"), context))
    }

    fn roms(&self, settings: &Settings) -> Vec<Rom> {
        vec![Rom::permutation("interleaver", &Interleaver::new(&settings.link).table, &settings.link)]
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        if !design.uses_priors() {
            return;
        }
        let (w, index) = (design.width, design.permutation_bits());
        parts.within(Area::Decoder, |parts| {
            parts.rom(index, design.cells * design.cell_bits, design.cell_bits);
            parts.times(design.cell_bits, |parts| {
                parts.ram(2 * w.extrinsic, design.decoder_buffers() * design.steps);
                parts.choices(w.extrinsic);
            });
            parts.control(2 * index + 12);
            parts.output(design.cell_bits * w.extrinsic, 4);
        });
    }

    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        vec![patterns.uniform(), patterns.uniform()]
    }
}

pub(crate) fn interleave(interleaver: &Interleaver, coded: &[Word], context: &mut Context) -> Vec<Word> {
    let mut sent = vec![Word::ZERO; interleaver.table.len()];
    interleaver.interleave(coded, &mut sent);
    context.trace.record("interleaver.coded", coded);
    context.trace.record("interleaver.sent", &sent);
    sent
}
