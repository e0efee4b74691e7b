//! The one list of a config's parameters. Each HDL writer prints it in its own language.

use crate::air::Labelling;
use crate::blocks::common::Parameter;
pub(crate) use crate::blocks::common::Value;
use crate::chains::block::BlockKind;
use crate::config::Settings;
use crate::number::{Format, Overflow, Rounding, Signal};

/// The packages of stored sets have the blocks' constants in this order. New ones follow.
const RELEASED_ORDER: &str = "FFT_HALVING FFT_GAIN FFT_GAIN_FRAC FFT_EXPONENT MEAN_GAIN MEAN_EXPONENT \
    EVIDENCE_WIDTH PHASE_MARGIN WALKS USED_SUBCARRIERS ANALYSIS_EXPONENT SYNTHESIS_EXPONENT \
    SEGMENTS SEGMENT_LLR_LIMIT NOISE_OFFSET POWER_OFFSET \
    HARDWARE_LANES HARDWARE_TAP_LANES HARDWARE_TRELLISES HARDWARE_FFT_UNITS HARDWARE_FRAMES DIAGONAL";

#[derive(Debug, Clone)]
pub(crate) enum Item {
    /// About the items that follow.
    Comment(&'static str),
    Parameter(&'static str, Value),
    /// A signal's width, fraction bits and modes.
    Format(Signal, Format),
}

/// In groups that belong together. The ROMs come apart, from `roms`. Only a set has `frames`.
pub(crate) fn parameters(settings: &Settings, frames: Option<usize>) -> [Vec<Item>; 3] {
    let formats = settings.signals().map(|signal| Item::Format(signal, settings.formats[signal]));
    let frames = frames.map(|frames| count("FRAMES", frames));
    [frames.into_iter().chain(sizes(settings)).collect(), formats.collect(), constants(settings)]
}

/// A name of the model as a constant's.
pub(crate) fn identifier(name: &str) -> String {
    name.to_uppercase().replace('-', "_")
}

/// The rounding modes and the overflow modes, each in the order of its values.
pub(crate) fn mode_names() -> [Vec<String>; 2] {
    let roundings = Rounding::ALL.map(|mode| identifier(mode.name()));
    [roundings.to_vec(), Overflow::ALL.map(|mode| identifier(mode.name())).to_vec()]
}

fn count(name: &'static str, value: usize) -> Item {
    Item::Parameter(name, Value::Integer(value as i64))
}

fn sizes(settings: &Settings) -> Vec<Item> {
    let Settings { link, receiver, .. } = settings;
    vec![
        count("SUBCARRIERS", link.fft_size),
        count("SYMBOLS", link.symbols),
        count("PREFIX", link.prefix),
        count("ORDER", link.order),
        count("GRAY", (link.labelling == Labelling::Gray).into()),
        count("CODE_MEMORY", link.code.memory()),
        count("CODED_BITS", link.codeword_bits()),
        count("PAYLOAD_BITS", link.payload_bits()),
        count("TAPS", settings.taps()),
        count("INIT", receiver.init as usize),
        count("INITIAL_ITERATIONS", receiver.initial_iterations),
        count("TURBO_ITERATIONS", receiver.turbo_iterations),
        count("EM_PER_TURBO", receiver.em_per_turbo),
        Item::Parameter("GENERATOR_0", Value::Octal(link.code.generators[0])),
        Item::Parameter("GENERATOR_1", Value::Octal(link.code.generators[1])),
    ]
}

fn constants(settings: &Settings) -> Vec<Item> {
    let mut all: Vec<_> = BlockKind::of(settings).flat_map(|block| block.parameters(settings)).collect();
    all.sort_by_key(|own| RELEASED_ORDER.split(' ').take_while(|&name| name != own.name).count());
    let items = |Parameter { name, value, comment }| {
        comment.map(Item::Comment).into_iter().chain([Item::Parameter(name, value)])
    };
    all.into_iter().flat_map(items).collect()
}
