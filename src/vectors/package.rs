//! The SystemVerilog package of a config's parameters and ROMs. Only numbers enter it.

use super::parameters::{Item, Value, identifier, mode_names, parameters};
use super::roms::Rom;
use crate::blocks::phase_select::has_retry_port;
use crate::config::{HardwareConfig, Search, Settings};
use crate::files::bit_string;
use crate::number::{Format, Signal};

/// What a package is for.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Owner {
    /// Sets of format versions 1 and 2 hold every ROM as a constant.
    Set {
        frames: usize,
        has_large_constants: bool,
    },
    Export,
}

impl Owner {
    /// The file to load a ROM from, if it is not a constant.
    fn file_of(self, rom: &Rom) -> Option<String> {
        match self {
            _ if !rom.is_large() => None,
            Self::Set { has_large_constants, .. } => (!has_large_constants).then(|| rom.file().0.name),
            Self::Export => Some(format!("blindrx_{}.hex", rom.name)),
        }
    }
}

/// Names the file of each ROM that is not a constant. The RTL asks for these macros, since it could not
/// ask an older package for a parameter.
pub(crate) fn file_macros(roms: &[Rom], owner: Owner) -> Vec<(String, String)> {
    let of_rom = |rom: &Rom| {
        let name = format!("BLINDRX_{}_FILE", identifier(rom.name));
        Some(definition(&name, &format!(" \"{}\"", owner.file_of(rom)?)))
    };
    roms.iter().filter_map(of_rom).collect()
}

/// The macros that give the receiver more ports and parts than the paper's has, each with its definition.
pub(crate) fn option_macros(settings: &Settings) -> Vec<(String, String)> {
    let Settings { link, receiver, hardware, .. } = settings;
    let tracks = receiver.tracking.is_on();
    let macros = [
        ("BLINDRX_LEVEL", settings.has_level()),
        ("BLINDRX_LOCK", settings.has_lock()),
        ("BLINDRX_FRAME_MARKER", hardware.frame_marker),
        ("BLINDRX_CARRIER_LIST", link.carriers.is_some()),
        ("BLINDRX_QAM", settings.is_qam()),
        ("BLINDRX_DEFRAMER", settings.has_packets()),
        ("BLINDRX_PARITY_CHECKS", receiver.search == Search::Checks),
        ("BLINDRX_GRADIENT_STEPS", settings.takes_gradient_steps()),
        ("BLINDRX_TRACKING", tracks),
        ("BLINDRX_SLOPE", receiver.tracking.has_slope()),
        ("BLINDRX_RETRY_INPUT", has_retry_port(settings)),
        ("BLINDRX_RETRY_OUTPUT", has_retry_port(settings) && tracks),
        ("BLINDRX_SYNCHRONISER", settings.has_modem()),
        ("BLINDRX_TRANSMITTER", settings.has_modem()),
        ("BLINDRX_MODEM", settings.has_modem()),
    ];
    let flags = macros.into_iter().filter(|&(_, applies)| applies).map(|(name, _)| flag(name));
    let usual = HardwareConfig::default().lut_multiplier_bits;
    let numbers = [
        ("BLINDRX_BLOCK_RAM_BITS", hardware.block_ram_bits),
        ("BLINDRX_LUT_MULTIPLIER_BITS", Some(hardware.lut_multiplier_bits).filter(|&bits| bits != usual)),
    ];
    let numbers =
        numbers.into_iter().filter_map(|(name, bits)| Some(definition(name, &format!(" {}", bits?))));
    flags.chain(numbers).collect()
}

/// A macro that is only defined or not.
pub(crate) fn flag(name: &str) -> (String, String) {
    definition(name, "")
}

/// `value` begins with its space.
fn definition(name: &str, value: &str) -> (String, String) {
    (name.to_owned(), format!("`ifndef {name}\n`define {name}{value}\n`endif\n"))
}

pub(crate) fn package(settings: &Settings, roms: &[Rom], owner: Owner) -> String {
    let (frames, origin) = match owner {
        Owner::Set { frames, .. } => {
            (Some(frames), "vectors`. To change it, change the config and write the set")
        }
        Owner::Export => (None, "export`. To change it, change the config and export"),
    };
    let macros = option_macros(settings).into_iter().chain(file_macros(roms, owner));
    let macros: String = macros.map(|(_, text)| text).collect();
    let [roundings, overflows] = mode_names();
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
        roundings.join(", "),
        overflows.join(", ")
    );
    let mut sections = vec![types];
    sections.extend(parameters(settings, frames).map(|group| group.iter().map(declaration).collect()));
    sections.extend(roms.iter().map(|own| rom(own, owner)));
    // Verilator 5.020 and older take an int in a struct's pattern for unsized. A set's package is frozen.
    let [waiver, end_of_waiver] = ["off", "on"].map(|state| match owner {
        Owner::Set { .. } => String::new(),
        Owner::Export => format!("// verilator lint_{state} WIDTHCONCAT\n"),
    });
    format!(
        "// Written by `blindrx {origin} again.
{macros}{waiver}// verilator lint_off UNUSEDPARAM
package blindrx_pkg;

{}
endpackage
// verilator lint_on UNUSEDPARAM
{end_of_waiver}",
        sections.join("\n")
    )
}

fn integer(name: &str, value: impl std::fmt::Display) -> String {
    format!("  localparam int {name} = {value};\n")
}

fn declaration(item: &Item) -> String {
    match item {
        Item::Comment(text) => format!("  // {text}\n"),
        Item::Parameter(name, Value::Integer(value)) => integer(name, value),
        Item::Parameter(name, Value::Long(value)) => format!("  localparam longint {name} = 64'sd{value};\n"),
        Item::Parameter(name, Value::Octal(value)) => integer(name, format!("'o{value:o}")),
        Item::Parameter(name, Value::Bits(bits)) => integer(name, format!("'b{}", bit_string(bits))),
        Item::Format(signal, format) => format_declarations(*signal, *format),
    }
}

fn format_declarations(signal: Signal, format: Format) -> String {
    let [name, rounding, overflow] =
        [signal.name(), format.rounding.name(), format.overflow.name()].map(identifier);
    integer(&format!("{name}_WIDTH"), format.width)
        + &integer(&format!("{name}_FRAC"), format.frac_bits())
        + &format!(
            "  localparam format_t {name}_FORMAT = '{{{name}_WIDTH, {name}_FRAC, {rounding}, {overflow}}};\n"
        )
}

fn rom(rom: &Rom, owner: Owner) -> String {
    let name = identifier(rom.name);
    let step =
        rom.address_frac_bits.map(|bits| integer(&format!("{name}_ADDRESS_FRAC"), bits)).unwrap_or_default();
    let sizes = step + &integer(&format!("{name}_DEPTH"), rom.depth());
    if owner.file_of(rom).is_some() {
        return sizes
            + &format!("  // Too large for a constant. The macro BLINDRX_{name}_FILE names its file.\n");
    }
    let width = rom.width();
    let words: Vec<_> = rom.lines.lines().map(|word| format!("{width}'h{word}")).collect();
    let rows: Vec<_> = words.chunks(8).map(|row| format!("    {}", row.join(", "))).collect();
    sizes
        + &format!(
            "  localparam logic [{}:0] {name}_ROM[{name}_DEPTH] = '{{\n{}\n  }};\n",
            width - 1,
            rows.join(",\n")
        )
}
