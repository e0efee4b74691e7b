//! The top of a block's plain bench, in Verilog-2001 and in VHDL-2008. Its parts are in `hdl-tb/portable`.

use super::interface::{Interface, Stream};
use crate::blocks::common::{Field, word_width};

/// Room for a field's name in a Verilog parameter, as `blindrx_bench_sink.v` expects.
const NAME_LENGTH: usize = 12;

pub(super) struct Bench<'a> {
    pub interface: &'a Interface,
    /// The words in each stream's file.
    pub counts: Vec<usize>,
    /// The longest that a block may go without moving a word.
    pub timeout_cycles: usize,
}

impl Bench<'_> {
    pub fn name(&self) -> String {
        format!("blindrx_{}_tb", self.interface.name)
    }

    fn title(&self) -> String {
        format!(
            "Written by `blindrx export`. Checks blindrx_{} against the files in VECTORS.",
            self.interface.name
        )
    }

    fn output_words(&self) -> usize {
        self.streams().filter(|(_, stream, _)| !stream.is_input).map(|(_, _, count)| count).sum()
    }

    /// Each stream, with its place and its count.
    fn streams(&self) -> impl Iterator<Item = (usize, &Stream, usize)> {
        self.interface.streams.iter().enumerate().map(|(place, stream)| (place, stream, self.counts[place]))
    }

    pub fn verilog(&self) -> String {
        let (name, title, words) = (self.name(), self.title(), self.output_words());
        let (module, timeout) = (&self.interface.name, self.timeout_cycles);
        let streams = self.counts.len();
        let top = streams - 1;
        let wires = self.interface.wires();
        let declarations: String = wires.iter().map(|wire| format!("  wire {};\n", wire.verilog())).collect();
        let connections: String = wires.iter().map(|wire| format!(",\n      .{0}({0})", wire.name)).collect();
        let clocking =
            if self.interface.is_wrapper { ".aclk(clk), .aresetn(!rst)" } else { ".clk(clk), .rst(rst)" };
        let ends: String =
            self.streams().map(|(place, stream, count)| verilog_end(place, stream, count)).collect();
        let marker = self.interface.marked_samples.map(verilog_marker).unwrap_or_default();
        format!(
            "// {title}
module {name} #(
    parameter VECTORS = \"vectors\",
    parameter integer STALL_PERCENT = 30,
    parameter integer SEED = 1,
    parameter integer RESET_CYCLES = 1,
    parameter integer TIMEOUT_CYCLES = {timeout}
);
  wire clk, rst, is_reset, stalls, gave_up;
  wire [{top}:0] moved, done, failed;
  // Rises when the bench has passed. A wrapper of your own must wait for it.
  // verilator lint_off UNUSEDSIGNAL
  wire passed = u_control.passed;
  // verilator lint_on UNUSEDSIGNAL
{declarations}
  blindrx_bench_control #(
      .NAME(\"blindrx_{module}\"), .STREAMS({streams}), .WORDS({words}),
      .RESET_CYCLES(RESET_CYCLES), .TIMEOUT_CYCLES(TIMEOUT_CYCLES)
  ) u_control (
      .clk(clk), .rst(rst), .is_reset(is_reset), .stalls(stalls), .gave_up(gave_up),
      .moved(moved), .done(done), .failed(failed)
  );

  blindrx_{module} u_block (
      {clocking}{connections}
  );
{ends}{marker}endmodule
"
        )
    }

    pub fn vhdl(&self) -> String {
        let (name, title, words) = (self.name(), self.title(), self.output_words());
        let (module, timeout) = (&self.interface.name, self.timeout_cycles);
        let top = self.counts.len() - 1;
        let wires = self.interface.wires();
        let ports = wires.iter().map(|wire| {
            format!(
                ";\n      {} : {} {}",
                wire.name,
                if wire.is_input { "in" } else { "out" },
                wire.vhdl_type()
            )
        });
        let ports: String = ports.collect();
        let signals: String =
            wires.iter().map(|wire| format!("  signal {} : {};\n", wire.name, wire.vhdl_type())).collect();
        let connections: String =
            wires.iter().map(|wire| format!(",\n      {0} => {0}", wire.name)).collect();
        let (clock, reset, active) =
            if self.interface.is_wrapper { ("aclk", "aresetn", "not rst") } else { ("clk", "rst", "rst") };
        let ends: String =
            self.streams().map(|(place, stream, count)| vhdl_end(place, stream, count)).collect();
        let marker = self.interface.marked_samples.map(vhdl_marker).unwrap_or_default();
        format!(
            "-- {title}
library ieee;
use ieee.std_logic_1164.all;

entity {name} is
  generic (
    VECTORS : string := \"vectors\";
    STALL_PERCENT : natural range 0 to 90 := 30;
    SEED : positive := 1;
    RESET_CYCLES : positive := 1;
    TIMEOUT_CYCLES : positive := {timeout}
  );
  -- Rises when the bench has passed. A wrapper of your own must wait for it.
  port (passed : out boolean := false);
end entity;

architecture bench of {name} is
  -- A component, so that a simulator of both languages can bind a Verilog module to it.
  component blindrx_{module} is
    port (
      {clock} : in std_logic;
      {reset} : in std_logic{ports}
    );
  end component;

  signal clk, rst, block_reset : std_logic;
  signal is_reset, stalls, gave_up : boolean;
  signal moved, done : boolean_vector(0 to {top});
{signals}begin
  u_control : entity work.blindrx_bench_control
    generic map (
      NAME => \"blindrx_{module}\", WORDS => {words}, RESET_CYCLES => RESET_CYCLES, TIMEOUT_CYCLES => TIMEOUT_CYCLES
    )
    port map (
      clk => clk, rst => rst, is_reset => is_reset, stalls => stalls, gave_up => gave_up, moved => moved, done => done,
      passed => passed
    );

  block_reset <= {active};
  u_block : blindrx_{module}
    port map (
      {clock} => clk,
      {reset} => block_reset{connections}
    );
{ends}{marker}end architecture;
"
        )
    }
}

/// The bench `name` as a test that VUnit finds.
pub(super) fn vunit_test(name: &str) -> String {
    let test = name.replace("_tb", "_vunit_tb");
    format!(
        "-- Written by `blindrx export`. Runs {name} under VUnit.
library vunit_lib;
context vunit_lib.vunit_context;

entity {test} is
  generic (runner_cfg : string);
end entity;

architecture test of {test} is
  signal passed : boolean;
begin
  u_bench : entity work.{name}
    generic map (VECTORS => tb_path(runner_cfg) & \"../vectors\")
    port map (passed => passed);

  process
  begin
    test_runner_setup(runner, runner_cfg);
    wait until passed;
    test_runner_cleanup(runner);
  end process;
end architecture;
"
    )
}

fn verilog_marker(samples: usize) -> String {
    format!(
        "
  integer sample;
  always @(posedge clk) sample <= rst ? 0 : s_adc_tvalid && s_adc_tready ? (sample + 1) % {samples} : sample;
  assign s_adc_tuser = sample == 0;
"
    )
}

fn vhdl_marker(samples: usize) -> String {
    format!(
        "
  mark_frames : process (clk)
    variable sample : natural := 0;
  begin
    if rising_edge(clk) then
      if rst then
        sample := 0;
      elsif s_adc_tvalid and s_adc_tready then
        sample := (sample + 1) mod {samples};
      end if;
      s_adc_tuser <= '1' when sample = 0 else '0';
    end if;
  end process;
"
    )
}

fn each_field(stream: &Stream, separator: &str, text: impl Fn(usize, &Field) -> String) -> String {
    stream
        .bus_fields()
        .iter()
        .enumerate()
        .map(|(place, field)| text(place, field))
        .collect::<Vec<_>>()
        .join(separator)
}

/// The source or the sink at the far end of a stream.
fn verilog_end(place: usize, stream: &Stream, count: usize) -> String {
    let (name, port, width) = (stream.name(), stream.file_stem(), stream.width);
    let signals: Vec<_> =
        stream.signals().iter().map(|signal| format!(".{signal}({name}_{signal})")).collect();
    let signals = signals.join(", ");
    let (kind, layout, reset) = match stream.is_input {
        true => ("source", String::new(), ""),
        false => {
            let layout = format!(
                ",
      .PACKET({}), .FIELDS({}), .FIELD_WIDTHS({{{}}}), .FIELD_SIGNS({{{}}}),
      .FIELD_NAMES(\"{}\")",
                stream.port.packet_words(),
                stream.bus_fields().len(),
                each_field(stream, ", ", |_, field| format!("8'd{}", field.width())),
                each_field(stream, ", ", |_, field| format!("1'b{}", u8::from(field.is_signed()))),
                each_field(stream, "", |_, field| format!("{:NAME_LENGTH$}", field.name()))
            );
            ("sink", layout, " .is_reset(is_reset),")
        }
    };
    format!(
        "
  blindrx_bench_{kind} #(
      .FILE({{VECTORS, \"/{port}.hex\"}}), .WIDTH({width}), .COUNT({count}),
      .STALL_PERCENT(STALL_PERCENT), .SEED(16 * SEED + {place}){layout}
  ) u_{name} (
      .clk(clk), .rst(rst),{reset} .stalls(stalls), .gave_up(gave_up),
      {signals},
      .moved(moved[{place}]), .done(done[{place}]), .failed(failed[{place}])
  );
"
    )
}

fn vhdl_end(place: usize, stream: &Stream, count: usize) -> String {
    let (name, port, width) = (stream.name(), stream.file_stem(), word_width(&stream.bus_fields()));
    let signals: Vec<_> =
        stream.signals().iter().map(|signal| format!("{signal} => {name}_{signal}")).collect();
    let signals = signals.join(", ");
    let (kind, layout, reset) = match stream.is_input {
        true => ("source", String::new(), ""),
        false => {
            let field = |place: usize, field: &Field| {
                let name = field.name();
                format!(
                    "\n        {place} => (\"{name:NAME_LENGTH$}\", {}, {})",
                    field.width(),
                    field.is_signed()
                )
            };
            let packet = stream.port.packet_words();
            let layout = format!(
                ",\n      PACKET => {packet},\n      FIELDS => ({}\n      )",
                each_field(stream, ",", field)
            );
            ("sink", layout, " is_reset => is_reset,")
        }
    };
    format!(
        "
  u_{name} : entity work.blindrx_bench_{kind}
    generic map (
      PATH => VECTORS & \"/{port}.hex\", WIDTH => {width}, COUNT => {count},
      STALL_PERCENT => STALL_PERCENT, SEED => 16 * SEED + {place}{layout}
    )
    port map (
      clk => clk, rst => rst,{reset} stalls => stalls, gave_up => gave_up,
      {signals},
      moved => moved({place}), done => done({place})
    );
"
    )
}
