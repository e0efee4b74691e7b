//! Everything that an FPGA project needs for one config: RTL, parameters, ROMs, benches and project files.

mod bench;
mod interface;
mod memory_files;
mod prefix;
mod project;
mod sources;
mod timeout;
mod verilog_header;
mod vhdl_package;
mod wrapper;

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use crate::air::{Constellation, Modulation};
use crate::blocks::common::{BusLayout, Streams, Words};
use crate::chains::block::BlockKind;
use crate::chains::modem;
use crate::config::Settings;
use crate::error::{At, Result};
use crate::files::{Backup, FolderWriter, pretty_json, text_sha256};
use crate::vectors::package::{Owner, file_macros, flag, option_macros, package};
use crate::vectors::roms::{Rom, roms};
use bench::Bench;
use interface::Interface;
pub(crate) use prefix::Prefix;
use project::{Contents, MODEM_BENCH, VERILOG_HEADER, VHDL_PACKAGE};
use timeout::timeout_cycles;

const INDEX: &str = "export.json";

/// `export.json`
#[derive(Debug, Serialize)]
pub(crate) struct Index<'a> {
    format: &'static str,
    version: u32,
    prefix: &'a Prefix,
    /// Of the wrapper's ports.
    layout: BusLayout,
    clock_hz: f64,
    /// Always true. It is kept for programs that read it.
    has_rtl: bool,
    /// The modules that have a bench, without the prefix.
    pub benches: Vec<String>,
    config: &'a Settings,
    pub files: Vec<String>,
    /// Of each file as it was written, which tells a later export whether it has been edited.
    sha256: BTreeMap<String, String>,
}

pub(crate) struct Export<'a> {
    settings: &'a Settings,
    prefix: &'a Prefix,
    layout: BusLayout,
    writer: FolderWriter,
    files: Vec<String>,
    sha256: BTreeMap<String, String>,
    contents: Contents,
}

impl<'a> Export<'a> {
    /// Claims the folder. Nothing in it changes until [`Self::finish`].
    pub fn open(
        folder: &Path,
        settings: &'a Settings,
        prefix: &'a Prefix,
        layout: BusLayout,
    ) -> Result<Self> {
        let writer = FolderWriter::open(folder, INDEX)?;
        Ok(Self {
            settings,
            prefix,
            layout,
            writer,
            files: Vec::new(),
            sha256: BTreeMap::new(),
            contents: Contents { has_modem: settings.has_modem(), ..Contents::default() },
        })
    }

    /// Writes a file with the user's prefix applied, and returns its name before that renaming.
    fn add(&mut self, name: impl Into<String>, text: &str) -> Result<String> {
        let name = name.into();
        let renamed = self.prefix.apply(&name);
        self.writer.reserve([renamed.as_str()])?;
        let text = self.prefix.apply(text);
        self.writer.write(&renamed, &text)?;
        self.sha256.insert(renamed.clone(), text_sha256(text.as_bytes()).at(Path::new(&renamed))?);
        self.files.push(renamed);
        Ok(name)
    }

    fn add_list(&mut self, name: &str, files: &[String]) -> Result<String> {
        self.add(name, &files.iter().map(|file| format!("{file}\n")).collect::<String>())
    }

    pub fn add_design(&mut self) -> Result<()> {
        let (settings, roms) = (self.settings, roms(self.settings));
        self.add(VERILOG_HEADER, &verilog_header::header(settings, &roms))?;
        self.add(VHDL_PACKAGE, &vhdl_package::package(settings, &roms))?;
        let mut rtl = vec![self.add("rtl/blindrx_pkg.sv", &package(settings, &roms, Owner::Export))?];
        rtl.extend(self.add_receiver(&roms)?);
        self.add_list("blindrx_rtl.f", &rtl)?;
        self.contents.rtl = rtl;

        for rom in &roms {
            // With no comment line, which Vivado does not allow, and where tools look for a bare name.
            let hex = self.add(format!("blindrx_{}.hex", rom.name), &rom.lines)?;
            self.contents.roms.push(hex);
            self.add(format!("rom/blindrx_{}.coe", rom.name), &memory_files::coe(rom))?;
            self.add(format!("rom/blindrx_{}.mif", rom.name), &memory_files::mif(rom))?;
        }
        Ok(())
    }

    fn add_receiver(&mut self, roms: &[Rom]) -> Result<Vec<String>> {
        let settings = self.settings;
        let macros =
            [file_macros(roms, Owner::Export), option_macros(settings), block_port_macros(settings)].concat();
        let mut names = Vec::new();
        for source in sources::RTL {
            // Some tools compile each file alone, and so would not see the package's macros.
            let used = macros.iter().filter(|(name, _)| source.text.contains(name));
            let definitions: String = used.map(|(_, definition)| definition.as_str()).collect();
            names.push(self.add(format!("rtl/{}", source.name()), &(definitions + source.text))?);
        }
        let wrapper =
            wrapper::wrapper(&Interface::of_wrapper(settings, self.layout), Some(settings.hardware.lanes));
        names.push(self.add("rtl/blindrx_receiver_axis.v", &wrapper)?);
        if settings.has_modem() {
            let wrapper = wrapper::wrapper(&Interface::of_modem_wrapper(settings, self.layout), None);
            names.push(self.add("rtl/blindrx_modem_axis.v", &wrapper)?);
        }
        Ok(names)
    }

    /// A bench for each block of which `words` has an output.
    pub fn add_benches(&mut self, words: &Streams) -> Result<()> {
        for source in sources::BENCH_PARTS {
            let name = self.add(format!("bench/{}", source.name()), source.text)?;
            self.contents.bench_parts.push(name);
        }
        let mut files = [vec![VHDL_PACKAGE.to_owned()], self.contents.bench_parts.clone()].concat();
        let settings = self.settings;
        let blocks = BlockKind::of(settings).map(|block| Interface::of_block(settings, block));
        for interface in blocks.chain([Interface::of_wrapper(settings, self.layout)]) {
            files.extend(self.add_bench(&interface, words)?);
        }
        self.add_modem_bench(words)?;
        let (verilog, vhdl): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| file.ends_with(".v"));
        self.add_list("blindrx_bench.f", &verilog)?;
        self.add_list("blindrx_bench_vhdl.f", &vhdl)?;
        self.add("vunit/run.py", sources::VUNIT_RUNNER)?;

        self.contents.has_examples =
            Constellation::new(&self.settings.link).modulation == Modulation::GrayQpsk;
        if self.contents.has_examples {
            for source in sources::EXAMPLES {
                self.add(format!("examples/{}", source.name()), source.text)?;
            }
        }
        Ok(())
    }

    /// It plays the blocks' own files, if the receiver's frames there are the synchroniser's.
    fn add_modem_bench(&mut self, words: &Streams) -> Result<()> {
        let values = |name| words.get(name).ok().map(Words::values);
        let is_one_stream =
            values("synchroniser.frame").is_some_and(|own| values("receiver.adc") == Some(own));
        if is_one_stream && values("transmitter.dac").is_some() {
            let cycles = modem::sample_cycles(self.settings, modem::frame_cycles(self.settings));
            let pace = format!("`define BLINDRX_SAMPLE_CYCLES {cycles}\n");
            self.add(MODEM_BENCH, &(pace + sources::MODEM_BENCH))?;
            self.contents.has_modem_bench = true;
        }
        Ok(())
    }

    fn add_bench(&mut self, interface: &Interface, words: &Streams) -> Result<Vec<String>> {
        let own = interface.streams.iter().map(|stream| words.get(&stream.port.full_name()).ok());
        let own: Vec<_> = own.collect::<Option<_>>().unwrap_or_default();
        if own.iter().all(|words| words.is_empty()) {
            return Ok(Vec::new());
        }
        let mut vectors = Vec::new();
        for (stream, words) in interface.streams.iter().zip(&own) {
            let name = format!("vectors/{}.hex", stream.file_stem());
            let is_the_receivers = interface.is_wrapper && stream.layout == BusLayout::Packed;
            vectors.push(if is_the_receivers { name } else { self.add(name, &stream.hex(words))? });
        }
        self.contents.benches.push((interface.name.clone(), vectors));

        let counts = own.iter().map(|words| words.len()).collect();
        let bench = Bench { interface, counts, timeout_cycles: timeout_cycles(self.settings) };
        self.add(
            format!("vunit/blindrx_{}_vunit_tb.vhd", interface.name),
            &bench::vunit_test(&bench.name()),
        )?;
        Ok(vec![
            self.add(format!("bench/{}.v", bench.name()), &bench.verilog())?,
            self.add(format!("bench/{}.vhd", bench.name()), &bench.vhdl())?,
        ])
    }

    /// Adds the project files, and puts everything in place of an earlier export. Only `force` lets that
    /// replace an edited file.
    pub fn finish(mut self, clock_hz: f64, force: bool) -> Result<(Index<'a>, Option<Backup>)> {
        let top = self.contents.top();
        self.add("constraints/blindrx_clock.xdc", &project::clock_sdc(top, clock_hz))?;
        self.add("constraints/blindrx_clock.sdc", &project::clock_sdc(top, clock_hz))?;
        self.add("constraints/blindrx_clock.lpf", &project::clock_lpf(top, clock_hz))?;
        self.add("blindrx_receiver.core", &project::fusesoc_core(&self.contents))?;
        self.add("blindrx_plain_verilog.ys", &project::plain_verilog_script(&self.contents))?;
        self.add("blindrx_guide.md", &project::guide(&self.contents))?;
        let backup = self.writer.protect_edits(force)?;
        self.sha256.insert(INDEX.to_owned(), String::new());
        let mut index = Index {
            format: "blindrx-export",
            version: 1,
            prefix: self.prefix,
            layout: self.layout,
            clock_hz,
            has_rtl: true,
            benches: self.contents.benches.into_iter().map(|(module, _)| module).collect(),
            config: self.settings,
            files: self.files,
            sha256: self.sha256,
        };
        let own_hash = text_sha256(pretty_json(&index).as_bytes()).at(Path::new(INDEX))?;
        index.sha256.insert(INDEX.to_owned(), own_hash);
        self.writer.commit(&pretty_json(&index))?;
        Ok((index, backup))
    }
}

/// The macros that give blocks inside the receiver more ports. No package defines them.
fn block_port_macros(settings: &Settings) -> Vec<(String, String)> {
    let has_independent_bits = Constellation::new(&settings.link).modulation.has_independent_bits();
    let macros = [
        ("BLINDRX_PRIOR_PORT", !has_independent_bits),
        ("BLINDRX_SEGMENT_PORTS", settings.receiver.segments > 1),
    ];
    macros.into_iter().filter(|&(_, applies)| applies).map(|(name, _)| flag(name)).collect()
}
