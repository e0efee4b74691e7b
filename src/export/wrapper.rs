//! The receiver or the modem, as vendors' block designs expect it.

use super::interface::{Interface, Stream};
use crate::blocks::common::{BusLayout, Lane};

/// In Verilog-2001, which Vivado's block designs need at the top of a module. Only the receiver has `lanes`.
pub(super) fn wrapper(interface: &Interface, lanes: Option<usize>) -> String {
    let wires = interface.wires();
    let ports = wires.iter().map(|wire| {
        format!(",\n    {} wire {}", if wire.is_input { "input " } else { "output" }, wire.verilog())
    });
    let ports: String = ports.collect();
    let is_amd = interface.streams.iter().any(|stream| stream.layout == BusLayout::Amd);
    let (layout, padding): (_, String) = match is_amd {
        true => (
            "Each field has whole bytes, and the first is the lowest.\n// The padding of an input is ignored, and that of an output is the field's sign",
            interface.streams.iter().map(amd_lanes).collect(),
        ),
        false => (
            "A word is in the low bits. The padding of an input is ignored, and that of an output is zero",
            interface.streams.iter().filter_map(padding).collect(),
        ),
    };
    let markers = interface.user_wires().map(|wire| format!(",\n      .{0}({0})", wire.name));
    let connections: String = interface.streams.iter().flat_map(connections).chain(markers).collect();
    let inner = interface.name.trim_end_matches("_axis");
    let (declared, passed) = lanes.map_or(Default::default(), |lanes| {
        (format!("#(\n    parameter integer E_STEP_LANES = {lanes}\n) "), "#(.E_STEP_LANES(E_STEP_LANES)) ")
    });
    format!(
        "// Written by `blindrx export`. The {inner} with an active-low reset, and each tdata padded to whole
// bytes. {layout}.
module blindrx_{inner}_axis {declared}(
    input  wire aclk,
    input  wire aresetn{ports}
);
{padding}
  blindrx_{inner} {passed}u_{inner} (
      .clk(aclk),
      .rst(!aresetn){connections}
  );
endmodule
"
    )
}

fn padding(stream: &Stream) -> Option<String> {
    let (name, used) = (stream.name(), stream.port.width());
    let spare = stream.width - used;
    let bits = format!("{name}_tdata[{}:{used}]", stream.width - 1);
    (spare > 0).then(|| match stream.is_input {
        true => format!("  wire [{}:0] unused_{name}_padding = {bits};\n", spare - 1),
        false => format!("  assign {bits} = {spare}'d0;\n"),
    })
}

/// Declares the receiver's own word, and wires each of its fields to a lane.
fn amd_lanes(stream: &Stream) -> String {
    let (name, fields) = (stream.name(), stream.port.fields());
    let range = |lowest: u32, width: u32| format!("[{}:{lowest}]", lowest + width - 1);
    let mut text = format!("  wire {} {name}_word;\n", range(0, stream.port.width()));
    let lanes = BusLayout::Packed.lanes(fields).into_iter().zip(stream.layout.lanes(fields));
    for (field, (Lane { lowest_bit, width }, lane)) in fields.iter().zip(lanes) {
        let (own, theirs) = (
            format!("{name}_word{}", range(lowest_bit, width)),
            format!("{name}_tdata{}", range(lane.lowest_bit, width)),
        );
        text += &if stream.is_input {
            format!("  assign {own} = {theirs};\n")
        } else {
            format!("  assign {theirs} = {own};\n")
        };
        let spare = lane.width - width;
        if spare > 0 {
            let padding = format!("{name}_tdata{}", range(lane.lowest_bit + width, spare));
            let sign = if field.is_signed() {
                format!("{name}_word[{}]", lowest_bit + width - 1)
            } else {
                "1'b0".into()
            };
            text += &match stream.is_input {
                true => format!(
                    "  wire {} unused_{name}_{}_padding = {padding};\n",
                    range(0, spare),
                    field.name()
                ),
                false => format!("  assign {padding} = {{{spare}{{{sign}}}}};\n"),
            };
        }
    }
    text
}

fn connections(stream: &Stream) -> impl Iterator<Item = String> {
    stream.signals().iter().map(|&signal| {
        let name = format!("{}_{signal}", stream.name());
        let wire = match (signal, stream.layout) {
            ("tdata", BusLayout::Packed) => format!("{name}[{}:0]", stream.port.width() - 1),
            ("tdata", BusLayout::Amd) => format!("{}_word", stream.name()),
            _ => name.clone(),
        };
        format!(",\n      .{name}({wire})")
    })
}
