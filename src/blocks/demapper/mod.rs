//! The soft demapper.

pub(crate) mod bittrue;
pub(crate) mod bounds;
pub(crate) mod cost;
pub(crate) mod float;

use super::common::bounds::Inventory;
use super::common::cost::{Area, Design, Parts};
use super::common::{Axis, BlockSpec, Field, Packets, Parameter, Ports, Runner, StepCounts};
use crate::air::Constellation;
use crate::config::Settings;
use crate::number::{ComplexWord, Quantizer, Signal, Word};
use bittrue::{Points, Symbol, Weight};

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "demapper"
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        ports.input("symbol", symbol_packets(settings));
        if !Constellation::new(&settings.link).modulation.has_independent_bits() {
            ports.input("prior", Packets::sent_llrs(settings, Signal::Extrinsic));
        }
        ports.output("llr", Packets::sent_llrs(settings, Signal::Llr));
    }

    fn runs_per_frame(&self, settings: &Settings, steps: StepCounts) -> Option<usize> {
        Some(steps.demapper_passes(settings))
    }

    fn runner(&self, settings: &Settings, quantizer: &mut Quantizer) -> Runner {
        let (points, bits) = (Points::quantized_by(settings, quantizer), settings.link.transmitted_bits());
        let fields = 5 + usize::from(settings.is_qam());
        Box::new(move |inputs, context| {
            let symbol = |words: &[Word]| {
                let [weight, y] = [1, 3].map(|first| ComplexWord::new(words[first], words[first + 1]));
                let weight = Weight::new(weight, Signal::Weight, &points, &mut context.quantizer);
                Symbol {
                    rotation: words[0].to_num(),
                    weight: Weight { energy: words.get(5).copied(), ..weight },
                    y,
                }
            };
            let symbols: Vec<_> = inputs.real("symbol").chunks(fields).map(symbol).collect();
            // Where there is no port for priors, they would cancel.
            let mut priors = inputs.real("prior");
            priors.resize(bits, Word::ZERO);
            bittrue::demap(points.constellation, &symbols, &priors, context);
        })
    }

    fn parameters(&self, settings: &Settings) -> Vec<Parameter> {
        let parameter = |part| {
            Parameter::integer("DIAGONAL", settings.formats[Signal::Basis].raw(part))
                .with_comment("Each part of a diagonal 8PSK point, with BASIS_FRAC fraction bits.")
        };
        Points::new(settings).diagonal_part().map(parameter).into_iter().collect()
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        parts.within(Area::Demapper, |parts| cost::count(design, parts));
    }

    fn bounds(&self, inventory: &mut Inventory) {
        bounds::add(inventory);
    }
}

/// A [`Symbol`] for each cell.
pub(crate) fn symbol_packets(settings: &Settings) -> Packets {
    let weight = Field::complex("weight_", Signal::Weight, settings);
    let y = Field::complex("y_", Signal::Spectrum, settings);
    let fields = [Field::rotation(settings)].into_iter().chain(weight).chain(y).chain(energy_field(settings));
    Packets::new(fields.collect(), &Axis::cells(settings))
}

/// QAM's |H|²·2/σ².
pub(crate) fn energy_field(settings: &Settings) -> Option<Field> {
    settings.is_qam().then(|| Field::of("energy", Signal::Likelihood, settings))
}
