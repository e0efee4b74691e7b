//! The SystemVerilog package of a set's parameters and ROMs. Only numbers enter it.

use super::parameters::{Item, Value, parameters};
use super::roms::Rom;
use crate::block::field::word_width;
use crate::config::Settings;
use crate::files::bit_string;
use crate::number::{Format, Overflow, Rounding, Signal};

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
    let mut sections = vec![types];
    sections.extend(parameters(settings, frames).map(|group| group.iter().map(declaration).collect()));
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
