//! The SystemVerilog package of a set's parameters and ROMs. Only numbers enter it.

use super::hex::word_width;
use super::ports::evidence_field;
use super::roms::Rom;
use crate::air::Labelling;
use crate::config::{Init, Settings};
use crate::number::{Overflow, Rounding, Signal};
use crate::receiver::bittrue::tables::Tables;

pub(super) fn package(settings: &Settings, frames: usize, roms: &[Rom]) -> String {
    let names = |names: &[&str]| names.iter().map(|name| identifier(name)).collect::<Vec<_>>().join(", ");
    let types = format!(
        "  typedef enum int {{{}}} rounding_e;
  typedef enum int {{{}}} overflow_e;

  // Signed two's complement: the value is the word times 2^-frac_bits.
  typedef struct packed {{
    int width;
    int frac_bits;
    rounding_e rounding;
    overflow_e overflow;
  }} format_t;
",
        names(&Rounding::ALL.map(Rounding::name)),
        names(&Overflow::ALL.map(Overflow::name))
    );
    let mut sections = vec![types, sizes(settings, frames), formats(settings), constants(settings)];
    sections.extend(roms.iter().map(rom));
    format!(
        "// Written by `blindrx vectors`. To change it, change the config and write the set again.
// verilator lint_off UNUSEDPARAM
package blindrx_pkg;

{}
endpackage
// verilator lint_on UNUSEDPARAM
",
        sections.join("\n")
    )
}

fn identifier(name: &str) -> String {
    name.to_uppercase().replace('-', "_")
}

fn integer(name: &str, value: impl std::fmt::Display) -> String {
    format!("  localparam int {name} = {value};\n")
}

fn sizes(settings: &Settings, frames: usize) -> String {
    let (link, receiver) = (&settings.link, &settings.receiver);
    let values = [
        ("FRAMES", frames),
        ("SUBCARRIERS", link.fft_size),
        ("SYMBOLS", link.symbols),
        ("PREFIX", link.prefix),
        ("ORDER", link.order),
        ("GRAY", (link.labelling == Labelling::Gray).into()),
        ("CODE_MEMORY", link.code.memory()),
        ("CODED_BITS", link.coded_bits()),
        ("PAYLOAD_BITS", link.payload_bits()),
        ("TAPS", receiver.taps),
        ("INIT", receiver.init as usize),
        ("INITIAL_ITERATIONS", receiver.initial_iterations),
        ("TURBO_ITERATIONS", receiver.turbo_iterations),
        ("EM_PER_TURBO", receiver.em_per_turbo),
    ];
    let generators = link
        .code
        .generators
        .iter()
        .enumerate()
        .map(|(i, g)| integer(&format!("GENERATOR_{i}"), format!("'o{g:o}")));
    values.into_iter().map(|(name, value)| integer(name, value)).chain(generators).collect()
}

fn formats(settings: &Settings) -> String {
    let declare = |signal: Signal| {
        let (name, format) = (identifier(signal.name()), settings.formats[signal]);
        let (rounding, overflow) = (identifier(format.rounding.name()), identifier(format.overflow.name()));
        integer(&format!("{name}_WIDTH"), format.width)
            + &integer(&format!("{name}_FRAC"), format.frac_bits())
            + &format!(
                "  localparam format_t {name}_FORMAT = '{{{name}_WIDTH, {name}_FRAC, {rounding}, {overflow}}};\n"
            )
    };
    settings.signals().map(declare).collect()
}

fn constants(settings: &Settings) -> String {
    let (tables, formats, link) = (Tables::new(settings), &settings.formats, &settings.link);
    let shifts = settings.receiver.fft_scaling.shifts(link.fft_size);
    let halving: String = shifts.iter().rev().map(u8::to_string).collect();
    let (fft_gain, fft_gain_frac) = match shifts.len() % 2 {
        1 => (formats[Signal::Twiddle].raw(tables.fft_gain), formats[Signal::Twiddle].frac_bits()),
        _ => (1, 0),
    };
    let margin = tables.phase_margin.to_num::<f64>() / formats[Signal::Metric].step();
    let mut text = [
        "  // Bit s is set where FFT stage s halves its outputs.\n".to_owned(),
        integer("FFT_HALVING", format!("'b{halving}")),
        "  // The FFT's output is multiplied by FFT_GAIN * 2^(FFT_EXPONENT - FFT_GAIN_FRAC).\n".to_owned(),
        integer("FFT_GAIN", fft_gain),
        integer("FFT_GAIN_FRAC", fft_gain_frac),
        integer("FFT_EXPONENT", tables.fft_exponent),
        "  // 1/SYMBOLS is MEAN_GAIN * 2^(MEAN_EXPONENT - BASIS_FRAC).\n".to_owned(),
        integer("MEAN_GAIN", formats[Signal::Basis].raw(tables.mean_gain)),
        integer("MEAN_EXPONENT", tables.mean_exponent),
        "  // The evidence and the margin that resolves a phase have METRIC_FRAC fraction bits.\n".to_owned(),
        integer("EVIDENCE_WIDTH", evidence_field(settings).width),
        format!("  localparam longint PHASE_MARGIN = 64'sd{};\n", margin as i64),
    ]
    .concat();
    if settings.receiver.init == Init::Walk {
        text += &integer("WALKS", settings.receiver.walks);
    }
    if tables.constellation.modulation.has_diagonals() {
        text += "  // Each part of a diagonal 8PSK point, with BASIS_FRAC fraction bits.\n";
        text += &integer("DIAGONAL", formats[Signal::Basis].raw(tables.points[1].re));
    }
    text
}

fn rom(rom: &Rom) -> String {
    let (name, width) = (identifier(rom.name), word_width(&rom.fields));
    let words: Vec<_> = rom.lines.lines().map(|word| format!("{width}'h{word}")).collect();
    let rows: Vec<_> = words.chunks(8).map(|row| format!("    {}", row.join(", "))).collect();
    let step =
        rom.address_frac_bits.map(|bits| integer(&format!("{name}_ADDRESS_FRAC"), bits)).unwrap_or_default();
    step + &integer(&format!("{name}_DEPTH"), words.len())
        + &format!(
            "  localparam logic [{}:0] {name}_ROM[{name}_DEPTH] = '{{\n{}\n  }};\n",
            width - 1,
            rows.join(",\n")
        )
}
