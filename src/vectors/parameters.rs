//! The one list of a config's parameters. Each HDL writer prints it in its own language.

use crate::air::Labelling;
use crate::blocks::estimator::tables::Tables;
use crate::blocks::level::bittrue::Leveller;
use crate::chains::block::evidence_field;
use crate::config::{HardwareConfig, Init, Settings};
use crate::number::{Format, Overflow, Rounding, Signal};

#[derive(Debug, Clone)]
pub(crate) enum Value {
    Integer(i64),
    /// Needs more than 32 bits at some formats.
    Long(i64),
    Octal(usize),
    /// The top bit first.
    Bits(Vec<u8>),
}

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

fn integer(name: &'static str, value: i32) -> Item {
    Item::Parameter(name, Value::Integer(value.into()))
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
    let tables = Tables::new(settings);
    let [twiddle, basis, metric] =
        [Signal::Twiddle, Signal::Basis, Signal::Metric].map(|signal| settings.formats[signal]);
    let shifts = settings.receiver.fft_scaling.shifts(settings.link.fft_size);
    let has_odd_stages = shifts.len() % 2 == 1;
    let margin = tables.phase_margin.to_num::<f64>() / metric.step();
    let mut items = vec![
        Item::Comment("Bit s is set where FFT stage s halves its outputs."),
        Item::Parameter("FFT_HALVING", Value::Bits(shifts.into_iter().rev().collect())),
        Item::Comment("The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC)."),
        integer("FFT_GAIN", if has_odd_stages { twiddle.raw(tables.fft_gain) } else { 1 }),
        integer("FFT_GAIN_FRAC", if has_odd_stages { twiddle.frac_bits() } else { 0 }),
        integer("FFT_EXPONENT", tables.fft_exponent),
        Item::Comment("1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC)."),
        integer("MEAN_GAIN", basis.raw(tables.mean_gain)),
        integer("MEAN_EXPONENT", tables.mean_exponent),
        Item::Comment("The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits."),
        integer("EVIDENCE_WIDTH", evidence_field(settings).width),
        Item::Parameter("PHASE_MARGIN", Value::Long(margin as i64)),
    ];
    if settings.receiver.init == Init::Walk {
        items.push(count("WALKS", settings.walks()));
    }
    items.extend(settings.link.used.map(|used| count("USED_SUBCARRIERS", used)));
    if tables.span_taps.is_some() {
        items.push(Item::Comment(
            "BASIS has TAPS words for each subcarrier. These scale a tap's sum, and H's.",
        ));
        items.push(integer("ANALYSIS_EXPONENT", tables.analysis_exponent));
        items.push(integer("SYNTHESIS_EXPONENT", tables.synthesis_exponent));
    }
    if settings.receiver.segments > 1 {
        let limit = tables.segment_llr_limit.to_num::<f64>() / settings.formats[Signal::Llr].step();
        items.push(count("SEGMENTS", settings.receiver.segments));
        items.push(Item::Comment("The search by segment clips LLRs to this, with LLR_FRAC fraction bits."));
        items.push(Item::Parameter("SEGMENT_LLR_LIMIT", Value::Long(limit as i64)));
    }
    if settings.has_level() {
        let leveller = Leveller::new(settings);
        items.push(Item::Comment("Added to the addresses of NOISE and GAIN, in sixteenths of an octave."));
        items.push(integer("NOISE_OFFSET", leveller.noise_offset));
        items.push(integer("POWER_OFFSET", leveller.power_offset));
    }
    items.extend(parallelism(settings));
    if tables.constellation.modulation.has_diagonals() {
        items.push(Item::Comment("Each part of a diagonal 8PSK point, with BASIS_FRAC fraction bits."));
        items.push(integer("DIAGONAL", basis.raw(tables.phasors[1].re)));
    }
    items
}

/// Only what is not the default, so that the package of a released config stays as it was.
fn parallelism(settings: &Settings) -> impl Iterator<Item = Item> {
    let keys = |hardware: HardwareConfig| {
        let HardwareConfig { lanes, tap_lanes, trellises, fft_units, frames, frame_marker: _ } = hardware;
        [
            ("HARDWARE_LANES", lanes),
            ("HARDWARE_TAP_LANES", tap_lanes),
            ("HARDWARE_TRELLISES", trellises),
            ("HARDWARE_FFT_UNITS", fft_units),
            ("HARDWARE_FRAMES", frames),
        ]
    };
    let pairs = keys(settings.hardware).into_iter().zip(keys(HardwareConfig::default()));
    pairs.filter(|(own, default)| own != default).map(|((name, value), _)| count(name, value))
}
