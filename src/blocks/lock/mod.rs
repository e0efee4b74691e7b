//! The lock detector: whether a frame holds a codeword.

pub(crate) mod bittrue;
mod cost;
pub(crate) mod detector;
mod fit;
pub(crate) mod float;

use super::bcjr::{random_llrs, recursion_work};
use super::common::bounds::Inventory;
use super::common::cost::{Area, Design, Parts};
use super::common::patterns::Patterns;
use super::common::{BlockSpec, Field, Packets, Ports, Rom, Runner, Streams};
use crate::config::Settings;
use crate::number::{Interval, Quantizer, Signal, Wide};
use bittrue::{Lock, SUM_FRAC_BITS};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "lock"
    }

    fn missing_setting(&self, settings: &Settings) -> Option<&'static str> {
        (!settings.has_lock()).then_some("receiver.lock=fixed")
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        ports.input("llr", Packets::coded_llrs(settings, Signal::Llr));
        ports.input("phase", Packets::phase(settings));
        ports.output("verdict", verdict_packets(settings));
    }

    fn runner(&self, settings: &Settings, _: &mut Quantizer) -> Runner {
        let lock = Lock::new(settings.link.code);
        Box::new(move |inputs, context| _ = lock.run(&inputs.real("llr"), inputs.phases("phase")[0], context))
    }

    fn roms(&self, settings: &Settings) -> Vec<Rom> {
        let entries = Lock::new(settings.link.code).softplus.into_iter().map(|entry| entry as f64);
        vec![Rom::new("softplus", vec![Field::unsigned("value", SUM_FRAC_BITS as usize)], entries)]
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        parts.within(Area::Decoder, |parts| cost::count(design, parts));
    }

    /// A coded bit adds less than ln 2 to the score, and takes less than 7 from it.
    fn bounds(&self, inventory: &mut Inventory) {
        let bits = Wide::from_num(inventory.settings.link.codeword_bits());
        inventory.quantize(Signal::Score, Interval { low: -bits * 7, high: bits, frac_bits: SUM_FRAC_BITS });
    }

    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        vec![patterns.simulated(6.0).with("phase", vec![1, 0]), patterns.uniform()]
    }

    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        let inputs = vec![random_llrs(patterns), vec![(!patterns.dice.one_in(4)).into(), 0]];
        patterns.assemble(inputs)
    }

    fn work(&self, settings: &Settings) -> usize {
        settings.link.ambiguities() * recursion_work(settings)
    }
}

pub(crate) fn verdict_packets(settings: &Settings) -> Packets {
    Packets::new(vec![Field::unsigned("locked", 1), Field::of("score", Signal::Score, settings)], &[])
}
