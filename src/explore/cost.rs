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
    /// The least and the most of each of [`sizes`], among the fitted configs.
    fitted_sizes: BTreeMap<String, [usize; 2]>,
}

static COEFFICIENTS: LazyLock<Coefficients> = LazyLock::new(|| {
    serde_json::from_str(include_str!("coefficients.json")).expect("scripts/maintain fit-cost wrote it")
});

/// What the reference RTL is made of.
pub(crate) fn structure(settings: &Settings) -> Structure {
    structure_of(settings, BlockKind::of(settings))
}

fn structure_of(settings: &Settings, blocks: impl IntoIterator<Item = BlockKind>) -> Structure {
    let (design, mut parts) = (Design::of(settings), Parts::new(settings));
    blocks.into_iter().for_each(|block| block.cost(&design, &mut parts));
    parts.into_structure()
}

/// What the RTL's size grows with, by the keys that set it.
pub(crate) fn sizes(settings: &Settings) -> BTreeMap<&'static str, usize> {
    let (link, hardware) = (&settings.link, settings.built_hardware());
    let widths: Vec<_> = settings.signals().map(|signal| settings.formats[signal].width as usize).collect();
    BTreeMap::from([
        ("link.subcarriers", link.fft_size),
        ("link.symbols", link.symbols),
        ("the code's states", link.code.states()),
        ("the taps", settings.taps()),
        ("receiver.segments", settings.receiver.segments),
        ("hardware.lanes", hardware.lanes),
        ("hardware.tap_lanes", hardware.tap_lanes),
        ("hardware.trellises", hardware.trellises),
        ("hardware.fft_units", hardware.fft_units),
        ("hardware.frames", hardware.frames),
        ("the formats' mean width", widths.iter().sum::<usize>() / widths.len()),
    ])
}

/// Each size that lies outside those that the model was fitted to, in words.
pub(crate) fn outside_the_fit(settings: &Settings) -> Vec<String> {
    let describe = |(name, size): (&str, usize)| {
        let &[least, most] = COEFFICIENTS.fitted_sizes.get(name)?;
        (!(least..=most).contains(&size)).then(|| format!("{name}: {size}, fitted from {least} to {most}"))
    };
    sizes(settings).into_iter().filter_map(describe).collect()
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
        let total_bits = settings.signals().map(|signal| i64::from(settings.formats[signal].width)).sum();
        Self { total_bits, ..Self::of_structure(&structure(settings)) }
    }

    /// They add up to the whole, within rounding. `receiver` has what belongs to no one block.
    pub fn by_block(settings: &Settings) -> impl Iterator<Item = (&'static str, Self)> {
        BlockKind::of(settings).map(|block| {
            let mut structure = structure_of(settings, [block]);
            if block != BlockKind::RECEIVER {
                structure.luts.insert("constant", 0);
                structure.flip_flops.insert("constant", 0);
                return (block.name(), Self::of_structure(&structure));
            }
            (
                block.name(),
                Self { total_bits: Self::of(settings).total_bits, ..Self::of_structure(&structure) },
            )
        })
    }

    fn of_structure(structure: &Structure) -> Self {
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
            total_bits: 0,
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
