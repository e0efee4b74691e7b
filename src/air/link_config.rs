//! The `link` section of a config, and the sizes that follow from it.

use serde::{Deserialize, Serialize};

use super::Code;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Labelling {
    Gray,
    Natural,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LinkConfig {
    #[serde(rename = "subcarriers")]
    pub fft_size: usize,
    pub symbols: usize,
    pub prefix: usize,
    pub order: usize,
    pub labelling: Labelling,
    #[serde(rename = "generators")]
    pub code: Code,
    pub interleaver_seed: u64,
    pub interleaver_table: Option<Vec<u32>>,
}

impl Default for LinkConfig {
    fn default() -> Self {
        Self {
            fft_size: 256,
            symbols: 10,
            prefix: 8,
            order: 4,
            labelling: Labelling::Gray,
            code: Code::PAPER,
            interleaver_seed: 1,
            interleaver_table: None,
        }
    }
}

impl LinkConfig {
    pub fn bits_per_symbol(&self) -> usize {
        self.order.ilog2() as usize
    }

    /// The subcarriers that carry cells, and so have a channel estimate. On this grid, all of them.
    pub fn used_subcarriers(&self) -> usize {
        self.fft_size
    }

    /// PSK symbols in a frame.
    pub fn cells(&self) -> usize {
        self.used_subcarriers() * self.symbols
    }

    pub fn coded_bits(&self) -> usize {
        self.cells() * self.bits_per_symbol()
    }

    pub fn payload_bits(&self) -> usize {
        self.coded_bits() / 2 - self.code.memory()
    }

    pub fn frame_samples(&self) -> usize {
        self.symbols * (self.fft_size + self.prefix)
    }
}
