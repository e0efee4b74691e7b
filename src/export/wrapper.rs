//! The receiver as vendors' block designs expect it.

use super::interface::{Interface, Stream};

/// In Verilog-2001, which Vivado's block designs need at the top of a module.
pub(super) fn wrapper(interface: &Interface, lanes: usize) -> String {
    let wires = interface.wires();
    let ports = wires.iter().map(|wire| {
        format!(",\n    {} wire {}", if wire.is_input { "input " } else { "output" }, wire.verilog())
    });
    let ports: String = ports.collect();
    let padding: String = interface.streams.iter().filter_map(padding).collect();
    let markers = interface.marker_wires().map(|wire| format!(",\n      .{0}({0})", wire.name));
    let connections: String = interface.streams.iter().flat_map(connections).chain(markers).collect();
    format!(
        "// Written by `blindrx export`. The receiver with an active-low reset, and each tdata padded to whole
// bytes. A word is in the low bits. The padding of an input is ignored, and that of an output is zero.
module blindrx_receiver_axis #(
    parameter integer E_STEP_LANES = {lanes}
) (
    input  wire aclk,
    input  wire aresetn{ports}
);
{padding}
  blindrx_receiver #(.E_STEP_LANES(E_STEP_LANES)) u_receiver (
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

fn connections(stream: &Stream) -> impl Iterator<Item = String> {
    stream.signals().iter().map(|&signal| {
        let name = format!("{}_{signal}", stream.name());
        let word = if signal == "tdata" { format!("[{}:0]", stream.port.width() - 1) } else { String::new() };
        format!(",\n      .{name}({name}{word})")
    })
}
