//! The files that tell a tool about the others: constraints, a FuseSoC core and a short guide.

use std::fmt::Write;

/// The names of an export's files, by what they are for.
#[derive(Debug, Default)]
pub(super) struct Contents {
    /// In the order to compile them.
    pub rtl: Vec<String>,
    pub roms: Vec<String>,
    pub bench_parts: Vec<String>,
    /// Each bench's module under test, without the prefix, and the vector files that it reads.
    pub benches: Vec<(String, Vec<String>)>,
    pub has_examples: bool,
    pub has_modem: bool,
    pub has_modem_bench: bool,
}

impl Contents {
    pub fn top(&self) -> &'static str {
        if self.has_modem { "blindrx_modem_axis" } else { "blindrx_receiver_axis" }
    }
}

pub(super) const MODEM_BENCH: &str = "bench/blindrx_modem_tb.sv";
pub(super) const VERILOG_HEADER: &str = "rtl/blindrx_params.vh";
pub(super) const VHDL_PACKAGE: &str = "rtl/blindrx_pkg.vhd";

/// As SDC, which Vivado reads as XDC too.
pub(super) fn clock_sdc(top: &str, hertz: f64) -> String {
    let period = 1e9 / hertz;
    format!("# For {top} as the top.\ncreate_clock -name aclk -period {period:.3} [get_ports aclk]\n")
}

/// For Lattice's tools and nextpnr.
pub(super) fn clock_lpf(top: &str, hertz: f64) -> String {
    format!("# For {top} as the top.\nFREQUENCY PORT \"aclk\" {:.6} MHZ;\n", hertz / 1e6)
}

/// A Yosys script that flattens the receiver to Verilog-2005.
pub(super) fn plain_verilog_script(contents: &Contents) -> String {
    let script = |top: &str| {
        format!(
            "read_slang -j 1 --top {top} -f blindrx_rtl.f
proc
# Cells that Verilog has no operator for.
bwmuxmap
bmuxmap
demuxmap
opt_clean -purge
write_verilog -noattr {top}_plain.v
design -reset
"
        )
    };
    format!(
        "# Written by `blindrx export`. Run it in this folder. If your Yosys has read_slang as a plugin, add -m slang.
# Each file has one module, with the ports of the top that it is named after.

{}
{}{}",
        script("blindrx_receiver_axis"),
        script("blindrx_receiver"),
        if contents.has_modem { format!("\n{}", script(contents.top())) } else { String::new() }
    )
}

/// A FuseSoC core, as it is written.
#[derive(Default)]
struct Core {
    filesets: String,
    targets: String,
}

impl Core {
    fn fileset<'a>(&mut self, name: &str, files: impl IntoIterator<Item = &'a str>) {
        let _ = writeln!(self.filesets, "  {name}:\n    files:");
        for file in files {
            let attributes = match file.rsplit('.').next().unwrap_or_default() {
                "sv" => "file_type: systemVerilogSource".into(),
                "v" => "file_type: verilogSource".into(),
                "vh" => "file_type: verilogSource, is_include_file: true".into(),
                "vhd" => "file_type: vhdlSource-2008".into(),
                _ => format!("file_type: user, copyto: {file}"),
            };
            let _ = writeln!(self.filesets, "      - {file}: {{{attributes}}}");
        }
    }

    fn target(&mut self, name: &str, filesets: &str, top: &str, flow: &str, options: &str) {
        let _ = write!(
            self.targets,
            "  {name}:\n    filesets: [{filesets}]\n    toplevel: {top}\n    flow: {flow}\n    flow_options: {{{options}}}\n"
        );
    }
}

pub(super) fn fusesoc_core(contents: &Contents) -> String {
    let mut core = Core::default();
    let rtl = contents.rtl.iter().chain(&contents.roms).map(String::as_str);
    core.fileset("rtl", rtl.chain([VERILOG_HEADER]));
    core.targets += &format!("  default:\n    filesets: [rtl]\n    toplevel: {}\n", contents.top());
    core.target("lint", "rtl", contents.top(), "lint", "tool: verilator, verilator_options: [-Wall]");

    let verilog_parts = contents.bench_parts.iter().map(String::as_str).filter(|part| part.ends_with(".v"));
    let verilog_parts: Vec<_> = verilog_parts.collect();
    for (module, vectors) in &contents.benches {
        let top = format!("blindrx_{module}_tb");
        let vectors = vectors.iter().map(String::as_str);
        let bench = format!("{module}_bench");
        let file = format!("bench/{top}.v");
        core.fileset(&bench, verilog_parts.iter().copied().chain([file.as_str()]).chain(vectors));
        let target = if module == "receiver_axis" { "sim".into() } else { format!("sim_{module}") };
        core.target(&target, &format!("rtl, {bench}"), &top, "sim", "tool: verilator, mode: binary");
        if contents.has_examples && module == "demapper" {
            core.fileset("verilog_example", [VERILOG_HEADER, "examples/blindrx_demapper.v"]);
            let options = "tool: icarus, iverilog_options: [-g2001]";
            core.target("example_icarus", &format!("verilog_example, {bench}"), &top, "sim", options);
        }
    }
    let version = env!("CARGO_PKG_VERSION");
    let Core { filesets, targets } = core;
    format!(
        "CAPI=2:
# Written by `blindrx export`.
name: ::blindrx_receiver:{version}
description: A pilot-free OFDM receiver

filesets:
{filesets}
targets:
{targets}"
    )
}

pub(super) fn guide(contents: &Contents) -> String {
    let mut text = String::from(
        "# A pilot-free OFDM receiver

Written by `blindrx export`. `export.json` has the config, and `blindrx export --config export.json` takes it.
Exporting again replaces these files, and leaves your own alone. It stops at one that you have edited, unless you add `--force`.
The ROMs are memories with initial values, so the RTL needs an FPGA that loads those.

| Files | Hold |
|---|---|
| `blindrx_rtl.f` | The RTL's files in `rtl/`, in order. The top is `blindrx_receiver_axis`, or `blindrx_receiver` without padding |
| `rtl/blindrx_pkg.sv`, `rtl/blindrx_params.vh`, `rtl/blindrx_pkg.vhd` | The parameters, for SystemVerilog, Verilog-2001 and VHDL-2008 |
| `*.hex`, `rom/` | The ROMs, for `$readmemh` and textio, and as `.coe` and `.mif` |
| `constraints/` | The clock |
| `blindrx_plain_verilog.ys` | For tools without SystemVerilog. Yosys with its slang front end runs it here, and writes the top as plain Verilog |
",
    );
    if contents.has_modem {
        text += "| `rtl/blindrx_modem_axis.v` | The top of the whole modem: transmitter, synchroniser and receiver. \
                 `blindrx_modem` is the same without padding |\n";
    }
    if contents.benches.is_empty() {
        return text;
    }
    text += "| `bench/`, `vectors/` | A bench for each block in each language, and its words. Run it in this folder |\n";
    text += "| `vunit/` | The VHDL benches as VUnit tests |\n";
    let mut example_commands = "";
    if contents.has_examples {
        text += "| `examples/` | The demapper in Verilog-2001 and in VHDL-2008 |\n";
        example_commands = "
iverilog -g2001 -I rtl -s blindrx_demapper_tb -o demapper.vvp examples/blindrx_demapper.v -c blindrx_bench.f
vvp demapper.vvp

ghdl -a --std=08 $(cat blindrx_bench_vhdl.f) examples/blindrx_demapper.vhd
ghdl --elab-run --std=08 blindrx_demapper_tb
";
    }
    let _ = write!(
        text,
        "
A bench prints `PASS`, or stops with `FAIL` and the word that was wrong. To check a block of your own, compile it in place of ours.
A wrapper of your own must wait for the bench's signal `passed`.

```sh
verilator --binary -f blindrx_rtl.f -f blindrx_bench.f --top-module blindrx_bcjr_tb
obj_dir/Vblindrx_bcjr_tb

yosys blindrx_plain_verilog.ys
iverilog -s blindrx_receiver_axis_tb -o receiver.vvp blindrx_receiver_axis_plain.v -c blindrx_bench.f
vvp receiver.vvp
{example_commands}
fusesoc --cores-root . run --target sim blindrx_receiver

python vunit/run.py --sources my_blocks/*.vhd
```
"
    );
    if contents.has_modem_bench {
        let _ = write!(
            text,
            "
The modem's bench gives it a sample every N cycles, and fails on an overrun. Without `+sample_cycles=N`, the cost model picks N.

```sh
verilator --binary -f blindrx_rtl.f {MODEM_BENCH} --top-module blindrx_modem_tb
obj_dir/Vblindrx_modem_tb +vectors=vectors
```
"
        );
    }
    text
}
