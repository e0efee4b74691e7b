//! What a set of formats costs.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::blocks::common::cost::{Design, Parts, Structure};
use crate::chains::block::BlockKind;
use crate::config::Settings;

#[derive(Deserialize)]
struct Coefficients {
    luts: BTreeMap<String, f64>,
    flip_flops: BTreeMap<String, f64>,
}

static COEFFICIENTS: LazyLock<Coefficients> = LazyLock::new(|| {
    serde_json::from_str(include_str!("coefficients.json")).expect("scripts/maintain fit-cost wrote it")
});

/// What the reference RTL is made of.
pub(crate) fn structure(settings: &Settings) -> Structure {
    let (design, mut parts) = (Design::of(settings), Parts::new(settings.formats));
    BlockKind::of(settings).for_each(|block| block.cost(&design, &mut parts));
    parts.into_structure()
}

/// The reference RTL's size on ECP5, by the model.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct Resources {
    pub luts: i64,
    pub flip_flops: i64,
    pub dsps: i64,
    pub ram_bits: i64,
    /// Of 18 kbit.
    pub ram_blocks: i64,
    /// The sum of the formats' widths.
    pub total_bits: i64,
}

impl Resources {
    pub fn of(settings: &Settings) -> Self {
        let structure = structure(settings);
        let predict = |counts: &BTreeMap<&str, i64>, coefficients: &BTreeMap<String, f64>| {
            coefficients.iter().map(|(name, each)| each * counts[name.as_str()] as f64).sum::<f64>().round()
                as i64
        };
        Self {
            luts: predict(&structure.luts, &COEFFICIENTS.luts),
            flip_flops: predict(&structure.flip_flops, &COEFFICIENTS.flip_flops),
            dsps: structure.dsps,
            ram_bits: structure.ram_bits,
            ram_blocks: structure.ram_blocks,
            total_bits: settings.signals().map(|signal| i64::from(settings.formats[signal].width)).sum(),
        }
    }
}

/// The price of one of each resource.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Weights {
    pub lut: f64,
    pub flip_flop: f64,
    pub dsp: f64,
    pub ram_bit: f64,
    pub bit: f64,
}

impl Weights {
    /// In LUTs: a DSP block is 100, and a RAM block of 18 kbit about 370.
    pub const RESOURCES: Self = Self { lut: 1.0, flip_flop: 0.5, dsp: 100.0, ram_bit: 0.02, bit: 0.0 };
    pub const BITS: Self = Self { lut: 0.0, flip_flop: 0.0, dsp: 0.0, ram_bit: 0.0, bit: 1.0 };

    pub fn cost(self, settings: &Settings) -> f64 {
        self.cost_of(Resources::of(settings))
    }

    pub fn cost_of(self, resources: Resources) -> f64 {
        let Resources { luts, flip_flops, dsps, ram_bits, total_bits, ram_blocks: _ } = resources;
        let items = [
            (self.lut, luts),
            (self.flip_flop, flip_flops),
            (self.dsp, dsps),
            (self.ram_bit, ram_bits),
            (self.bit, total_bits),
        ];
        items.iter().map(|&(price, count)| price * count as f64).sum()
    }
}
