//! The hand-written HDL, which the program carries so that it needs no checkout.

/// A file's name without its folder, and its text.
pub(super) struct Source {
    path: &'static str,
    pub text: &'static str,
}

impl Source {
    pub fn name(&self) -> &'static str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

macro_rules! sources {
    ($folder:literal: $($path:literal,)*) => {
        &[$(Source {
            path: $path,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/hdl-tb/", $folder, "/", $path)),
        },)*]
    };
}

/// The files of `files.f`, in its order, as `build.rs` lists them.
pub(super) const RTL: &[Source] = include!(concat!(env!("OUT_DIR"), "/rtl.rs"));

pub(super) const BENCH_PARTS: &[Source] = sources!("portable":
    "blindrx_bench_control.v",
    "blindrx_bench_source.v",
    "blindrx_bench_sink.v",
    "blindrx_bench_pkg.vhd",
    "blindrx_bench_control.vhd",
    "blindrx_bench_source.vhd",
    "blindrx_bench_sink.vhd",
);

pub(super) const MODEM_BENCH: &str =
    include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/hdl-tb/portable/blindrx_modem_tb.sv"));

pub(super) const VUNIT_RUNNER: &str =
    include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/hdl-tb/portable/vunit_run.py"));

pub(super) const EXAMPLES: &[Source] = sources!("examples":
    // Apart from the rest, since Verilator takes a module from any include folder that has a file of its name.
    "verilog/blindrx_demapper.v",
    "blindrx_demapper.vhd",
);
