//! The contents of the datapath's ROMs.

use super::manifest::{FileEntry, Role};
use crate::air::Interleaver;
use crate::blocks::common::{Field, hex_header, hex_lines, integers, word_width};
use crate::blocks::estimator::tables::{Table, Tables};
use crate::blocks::level::bittrue::Leveller;
use crate::blocks::lock::bittrue::{Lock, SUM_FRAC_BITS};
use crate::config::Settings;
use crate::number::{ComplexWord, Signal};

pub(crate) struct Rom {
    pub name: &'static str,
    pub fields: Vec<Field>,
    /// A word a line.
    pub lines: String,
    /// For a sampled function, the fraction bits of its address.
    pub address_frac_bits: Option<i32>,
}

impl Rom {
    fn new(name: &'static str, fields: Vec<Field>, values: Vec<f64>) -> Self {
        Self { name, lines: hex_lines(&fields, &integers(&fields, &values)), fields, address_frac_bits: None }
    }

    pub fn depth(&self) -> usize {
        self.lines.lines().count()
    }

    pub fn width(&self) -> u32 {
        word_width(&self.fields)
    }

    /// Too large to be a constant: some tools refuse those above a million bits.
    pub fn is_large(&self) -> bool {
        self.depth() * self.width() as usize > 1_000_000
    }

    pub fn file(&self) -> (FileEntry, String) {
        let stem = format!("rom.{}", self.name);
        let entry = FileEntry::new(format!("{stem}.hex"), Role::Rom, self.name, &self.fields, self.depth());
        (entry, hex_header(&stem, &self.fields, self.depth()) + &self.lines)
    }
}

pub(crate) fn roms(settings: &Settings) -> Vec<Rom> {
    let (tables, interleaver, formats) =
        (Tables::new(settings), Interleaver::new(&settings.link), &settings.formats);
    let complex = |name, signal, words: &[ComplexWord]| {
        Rom::new(
            name,
            Field::complex("", formats[signal]),
            words.iter().flat_map(|w| [w.re.to_num(), w.im.to_num()]).collect(),
        )
    };
    let function = |name, table: &Table| Rom {
        address_frac_bits: Some(table.frac_bits),
        ..Rom::new(
            name,
            vec![Field::signed("value", formats[Signal::Soft])],
            table.entries.iter().map(|w| w.to_num()).collect(),
        )
    };
    let permutation = |name, table: &[u32]| {
        let index = Field::unsigned("index", table.len().next_power_of_two().ilog2() as usize);
        Rom::new(name, vec![index], table.iter().map(|&index| index.into()).collect())
    };
    let all = [
        complex("twiddle", Signal::Twiddle, &tables.twiddles),
        complex("basis", Signal::Basis, &tables.basis),
        complex("walk_gain", Signal::WalkGain, &tables.walk_gains),
        function("tanh", &tables.tanh),
        function("exp", &tables.exp),
        function("reciprocal", &tables.reciprocal),
        permutation("interleaver", &interleaver.table),
        permutation("deinterleaver", &interleaver.inverse),
    ];
    let mut roms: Vec<_> = all.into_iter().filter(|rom| !rom.lines.is_empty()).collect();
    if settings.has_level() {
        roms.extend(of_the_level(settings));
    }
    if settings.has_lock() {
        let entries = Lock::new(settings.link.code).softplus.into_iter().map(|entry| entry as f64);
        roms.push(Rom::new(
            "softplus",
            vec![Field::unsigned("value", SUM_FRAC_BITS as usize)],
            entries.collect(),
        ));
    }
    roms
}

fn of_the_level(settings: &Settings) -> [Rom; 3] {
    let leveller = Leveller::new(settings);
    let field = |signal: Signal| Field::signed(signal.name(), settings.formats[signal]);
    let quantized = |signal: Signal, value: f64| {
        let format = settings.formats[signal];
        f64::from(format.quantize_real(value).0) * format.step()
    };
    let logarithms = leveller.logarithms.iter().map(|&steps| steps.into());
    let noise = (0..leveller.noise_entries()).map(|index| leveller.noise_entry(index));
    let noise = noise.flat_map(|(inv_noise, lift)| [quantized(Signal::InvNoise, inv_noise), lift.into()]);
    let gains = (0..leveller.gain_entries()).map(|index| quantized(Signal::Gain, leveller.gain_entry(index)));
    [
        Rom::new("logarithm", vec![Field::unsigned("steps", 5)], logarithms.collect()),
        Rom::new("noise", vec![field(Signal::InvNoise), Field::unsigned("lift", 6)], noise.collect()),
        Rom::new("gain", vec![field(Signal::Gain)], gains.collect()),
    ]
}
