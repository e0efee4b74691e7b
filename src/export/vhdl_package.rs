//! The parameters and ROMs as a VHDL-2008 package.

use crate::config::Settings;
use crate::files::bit_string;
use crate::vectors::parameters::{Item, Value, identifier, mode_names, parameters};
use crate::vectors::roms::Rom;

pub(super) fn package(settings: &Settings, roms: &[Rom]) -> String {
    let [roundings, overflows] = mode_names().map(|names| names.join(", "));
    let mut sections =
        parameters(settings, None).map(|group| group.iter().map(declaration).collect()).to_vec();
    sections.extend(roms.iter().map(rom));
    let sections = sections.join("\n");
    format!(
        "-- Written by `blindrx export`. To change it, change the config and export again.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

package blindrx_pkg is

  type rounding_t is ({roundings});
  type overflow_t is ({overflows});

  -- Signed two's complement: the value is the word times 2^-frac_bits.
  type format_t is record
    width : positive;
    frac_bits : integer;
    rounding : rounding_t;
    overflow : overflow_t;
  end record;

{sections}
end package;
"
    )
}

fn constant(name: &str, kind: &str, value: impl std::fmt::Display) -> String {
    format!("  constant {name} : {kind} := {value};\n")
}

fn integer(name: &str, value: impl std::fmt::Display) -> String {
    constant(name, "integer", value)
}

fn declaration(item: &Item) -> String {
    match item {
        Item::Comment(text) => format!("  -- {text}\n"),
        Item::Parameter(name, Value::Integer(value)) => integer(name, value),
        Item::Parameter(name, Value::Long(value)) => {
            constant(name, "signed(63 downto 0)", format!("64d\"{value}\""))
        }
        Item::Parameter(name, Value::Octal(value)) => integer(name, format!("8#{value:o}#")),
        Item::Parameter(name, Value::Bits(bits)) => integer(name, format!("2#{}#", bit_string(bits))),
        Item::Format(signal, format) => {
            let [name, rounding, overflow] =
                [signal.name(), format.rounding.name(), format.overflow.name()].map(identifier);
            let whole = format!("({name}_WIDTH, {name}_FRAC, {rounding}, {overflow})");
            integer(&format!("{name}_WIDTH"), format.width)
                + &integer(&format!("{name}_FRAC"), format.frac_bits())
                + &constant(&format!("{name}_FORMAT"), "format_t", whole)
        }
    }
}

fn rom(rom: &Rom) -> String {
    let (name, width) = (identifier(rom.name), rom.width());
    let kind = format!("{}_rom_t", rom.name);
    let step = rom.address_frac_bits.map(|bits| integer(&format!("{name}_ADDRESS_FRAC"), bits));
    let shape = step.unwrap_or_default()
        + &integer(&format!("{name}_DEPTH"), rom.depth())
        + &constant(&format!("{name}_FILE"), "string", format!("\"blindrx_{}.hex\"", rom.name))
        + &format!(
            "  type {kind} is array (0 to {name}_DEPTH - 1) of std_logic_vector({} downto 0);\n",
            width - 1
        );
    if rom.is_large() {
        return shape + "  -- Too large for a constant. Read the file with textio's hread.\n";
    }
    // One word in brackets is no aggregate without its index.
    let index = if rom.depth() == 1 { "0 => " } else { "" };
    let words: Vec<_> = rom.lines.lines().map(|word| format!("{index}{width}x\"{word}\"")).collect();
    let rows: Vec<_> = words.chunks(8).map(|row| format!("    {}", row.join(", "))).collect();
    shape + &constant(&format!("{name}_ROM"), &kind, format!("(\n{}\n  )", rows.join(",\n")))
}
