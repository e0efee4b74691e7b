//! The modules of `hdl-tb/rtl/common`, as counts of bits.

use std::collections::BTreeMap;

use serde::Serialize;

use super::design::{groups_of, index_bits};
use crate::config::Settings;
use crate::number::{Formats, Overflow, Rounding, Signal};

const DSP_OPERAND_BITS: i64 = 18;
/// The depths and widths that a RAM block of 18 kbit can have. The last has a single read port.
const BLOCK_SHAPES: [(i64, i64); 6] = [(16384, 1), (8192, 2), (4096, 4), (2048, 9), (1024, 18), (512, 36)];
/// Yosys builds a memory from LUTs if it takes no more than so many cells of 16 by 4 bits.
const MOST_LUT_RAM_CELLS: i64 = 24;
/// It does so too up to this depth, whatever the width.
const DEEPEST_LUT_RAM: i64 = 32;
/// It builds a ROM from LUTs if that has no more than so many bits for each block that it would take.
const MOST_LUT_ROM_BITS: i64 = 2048;

#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Structure {
    pub luts: BTreeMap<&'static str, i64>,
    pub flip_flops: BTreeMap<&'static str, i64>,
    #[serde(skip)]
    pub dsps: i64,
    #[serde(skip)]
    pub ram_bits: i64,
    #[serde(skip)]
    pub ram_blocks: i64,
}

/// A part of the receiver, with its own coefficient for flip-flops.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Area {
    Demod,
    Lanes,
    Estimator,
    Demapper,
    Trellis,
    Decoder,
}

impl Area {
    const ALL: [Self; 6] =
        [Self::Demod, Self::Lanes, Self::Estimator, Self::Demapper, Self::Trellis, Self::Decoder];

    fn registers(self) -> &'static str {
        match self {
            Self::Demod => "demod",
            Self::Lanes => "lanes",
            Self::Estimator => "estimator",
            Self::Demapper => "demapper",
            Self::Trellis => "trellis",
            Self::Decoder => "decoder",
        }
    }

    fn adders(self) -> &'static str {
        match self {
            Self::Lanes => "lane_adders",
            Self::Demod | Self::Estimator | Self::Demapper => "other_adders",
            Self::Trellis => "trellis",
            Self::Decoder => "decoder",
        }
    }
}

pub(crate) struct Parts {
    formats: Formats,
    block_ram_bits: Option<usize>,
    lut_multiplier_bits: i64,
    structure: Structure,
    area: Area,
    /// How many instances each count stands for.
    copies: i64,
}

impl Parts {
    pub fn new(settings: &Settings) -> Self {
        let mut structure = Structure::default();
        let kinds = [
            "choices",
            "control",
            "product_rows",
            "queues",
            "rounding",
            "row_adders",
            "saturation",
            "stacked_blocks",
            "tables",
        ];
        structure.luts.extend(kinds.into_iter().chain(Area::ALL.map(Area::adders)).map(|kind| (kind, 0)));
        structure.flip_flops.extend(Area::ALL.map(|area| (area.registers(), 0)));
        structure.luts.insert("constant", 1);
        structure.flip_flops.insert("constant", 1);
        Self {
            formats: settings.formats,
            block_ram_bits: settings.hardware.block_ram_bits,
            lut_multiplier_bits: settings.hardware.lut_multiplier_bits as i64,
            structure,
            area: Area::Demod,
            copies: 1,
        }
    }

    pub fn into_structure(self) -> Structure {
        self.structure
    }

    pub fn within(&mut self, area: Area, count: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.area, area);
        count(self);
        self.area = outer;
    }

    pub fn times(&mut self, copies: impl Into<i64>, count: impl FnOnce(&mut Self)) {
        let outer = self.copies;
        self.copies *= copies.into();
        count(self);
        self.copies = outer;
    }

    fn logic(&mut self, kind: &'static str, bits: i64) {
        *self.structure.luts.entry(kind).or_default() += self.copies * bits;
    }

    pub fn registers(&mut self, bits: i64) {
        *self.structure.flip_flops.entry(self.area.registers()).or_default() += self.copies * bits;
    }

    /// Comparators too.
    pub fn adders(&mut self, bits: i64) {
        self.logic(self.area.adders(), bits);
    }

    /// With a register behind each bit.
    pub fn sums(&mut self, bits: i64) {
        self.adders(bits);
        self.registers(bits);
    }

    /// Bits that choose between two inputs.
    pub fn choices(&mut self, bits: i64) {
        self.logic("choices", bits);
    }

    /// Counters and state machines, by their flip-flops.
    pub fn control(&mut self, bits: i64) {
        self.logic("control", bits);
        self.registers(bits);
    }

    /// Of `count` signed words, and pipelined.
    pub fn largest(&mut self, count: i64, width: i64) {
        self.sums((count - 1) * width);
        self.choices((count - 1) * width);
    }

    /// Of two parts each.
    pub fn accumulate(&mut self, lanes: i64, width: i64, total_width: i64) {
        self.adders(2 * (lanes - 1) * (width + 1));
        let nodes: i64 = (1..=index_bits(lanes)).map(|level| groups_of(lanes, 1 << level)).sum();
        self.registers(2 * nodes * (width + 1));
        self.sums(2 * total_width);
        self.choices(2 * total_width);
    }

    /// `count` words of `in_width` bits, of which `in_frac_bits` are below the point.
    pub fn quantize(&mut self, count: i64, signal: Signal, in_width: i64, in_frac_bits: i64) {
        let format = self.formats[signal];
        let width = i64::from(format.width);
        let dropped = in_frac_bits - i64::from(format.frac_bits());
        let kept = in_width - dropped;
        let rounds = format.rounding != Rounding::Floor && dropped > 0;
        let limits = format.overflow != Overflow::Wrap && (kept > width || (rounds && kept == width));
        if rounds {
            let sticky = if format.rounding == Rounding::HalfUp { 0 } else { dropped / 3 };
            self.logic("rounding", count * (if limits { kept } else { width } + sticky));
        }
        if limits {
            self.logic("saturation", count * (width + (kept - width) / 2));
        }
        self.registers(count * width.min(in_width + 1));
    }

    /// With a register behind each.
    pub fn products(&mut self, count: i64, a: i64, b: i64) {
        self.registers(count * (a + b));
        if a.min(b) <= self.lut_multiplier_bits {
            // Each row beyond two takes a layer of full adders, at two LUTs a bit.
            self.logic("row_adders", count * 2 * (a.min(b) - 2).max(0) * (a + b));
            return self.logic("product_rows", count * a * b);
        }
        let blocks = groups_of(a, DSP_OPERAND_BITS) * groups_of(b, DSP_OPERAND_BITS);
        self.structure.dsps += self.copies * count * blocks;
        self.adders(count * (blocks - 1) * a.min(b));
    }

    /// Gives the width of each part.
    pub fn complex_product(&mut self, a: i64, b: i64) -> i64 {
        self.products(4, a, b);
        self.sums(2 * (a + b + 1));
        a + b + 1
    }

    /// By a constant that is no power of two.
    pub fn divide(&mut self, width: i64) {
        self.products(1, width, width);
        self.sums(2 * width);
    }

    /// Its first register is inside a block, but not inside a LUT RAM.
    fn memory(&mut self, width: i64, depth: i64, asks_for_blocks: bool) {
        self.structure.ram_bits += self.copies * width * depth;
        let blocks = blocks_for(width, depth, &BLOCK_SHAPES);
        if asks_for_blocks || (depth > DEEPEST_LUT_RAM && lut_ram_cells(width, depth) > MOST_LUT_RAM_CELLS) {
            self.structure.ram_blocks += self.copies * blocks;
            self.choices(width * (groups_of(depth, 2048) - 1).min(blocks - 1));
            self.logic("stacked_blocks", width * (rows_of_blocks(width, depth) - 1));
        } else {
            self.lut_memory(width, depth);
            self.registers(width);
        }
    }

    fn asks_for_blocks(&self, bits: i64) -> bool {
        self.block_ram_bits.is_some_and(|least| bits >= least as i64)
    }

    pub fn lut_memory(&mut self, width: i64, depth: i64) {
        if depth < 4 {
            self.registers(width * depth);
            self.choices(width * (depth - 1));
        } else {
            self.logic("queues", 6 * lut_ram_cells(width, depth));
            self.choices(width * (groups_of(depth, 16) - 1));
        }
    }

    /// With the register behind each read port.
    pub fn ram(&mut self, width: i64, depth: i64) {
        self.memory(width, depth, self.asks_for_blocks(width * depth));
        self.registers(width);
    }

    pub fn rom(&mut self, width: i64, depth: i64, ports: i64) {
        self.structure.ram_bits += self.copies * width * depth;
        let shapes = &BLOCK_SHAPES[..BLOCK_SHAPES.len() - usize::from(ports > 1)];
        let blocks = blocks_for(width, depth, shapes) * groups_of(ports, 2);
        if self.asks_for_blocks(width * depth) || width * depth > MOST_LUT_ROM_BITS * blocks {
            self.structure.ram_blocks += self.copies * blocks;
        } else {
            self.table(ports * width, depth);
            self.registers(ports * width);
        }
        self.registers(ports * width);
    }

    /// A ROM in logic.
    pub fn table(&mut self, width: i64, depth: i64) {
        self.logic("tables", width * groups_of(depth, 16));
    }

    pub fn fifo(&mut self, width: i64, least_depth: i64) {
        let address = index_bits(least_depth);
        self.memory(width, 1 << address, false);
        self.control(2 * address + 2);
    }

    /// The FIFO at the end of a pipeline.
    pub fn output(&mut self, width: i64, latency: i64) {
        self.fifo(width + 1, latency + 5);
        self.registers(2 * latency);
    }
}

fn lut_ram_cells(width: i64, depth: i64) -> i64 {
    groups_of(width, 4) * groups_of(depth, 16)
}

fn blocks_of_shape(width: i64, depth: i64, (own_depth, own_width): (i64, i64)) -> i64 {
    // Yosys packs what the last column leaves over, where writes can be masked that finely.
    let rows = groups_of(depth, own_depth);
    groups_of(rows * groups_of(width, own_width.min(9)), groups_of(own_width, 9))
}

fn blocks_for(width: i64, depth: i64, shapes: &[(i64, i64)]) -> i64 {
    shapes.iter().map(|&shape| blocks_of_shape(width, depth, shape)).min().unwrap_or(0)
}

/// How many blocks a read chooses among. Yosys takes shallow ones where that saves a block.
fn rows_of_blocks(width: i64, depth: i64) -> i64 {
    let best = BLOCK_SHAPES.into_iter().min_by_key(|&shape| blocks_of_shape(width, depth, shape));
    best.map_or(1, |(own_depth, _)| groups_of(depth, own_depth))
}
