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
    /// `None` is the paper's grid, which fills every subcarrier.
    #[serde(rename = "used_subcarriers")]
    pub used: Option<usize>,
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
            used: None,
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

    /// The subcarriers that carry cells, and so have a channel estimate.
    pub fn used_subcarriers(&self) -> usize {
        self.used.unwrap_or(self.fft_size)
    }

    /// The FFT bin of each used subcarrier, in the order that cells fill them.
    pub fn bins(&self) -> Vec<usize> {
        match self.used {
            None => (0..self.fft_size).collect(),
            Some(used) => (self.fft_size - used / 2..self.fft_size).chain(1..=used / 2).collect(),
        }
    }

    /// A bin's distance from the carrier in subcarrier spacings, from -M/2 up.
    pub fn frequency_of(&self, bin: usize) -> f64 {
        if 2 * bin < self.fft_size { bin as f64 } else { bin as f64 - self.fft_size as f64 }
    }

    /// The same for each used subcarrier.
    pub fn frequencies(&self) -> Vec<f64> {
        self.bins().into_iter().map(|bin| self.frequency_of(bin)).collect()
    }

    /// Which of the used subcarriers has the lowest frequency.
    pub fn lowest_subcarrier(&self) -> usize {
        if self.used.is_some() { 0 } else { self.fft_size / 2 }
    }

    /// PSK symbols in a frame.
    pub fn cells(&self) -> usize {
        self.used_subcarriers() * self.symbols
    }

    /// The bits that a frame's cells carry. The interleaver permutes these.
    pub fn transmitted_bits(&self) -> usize {
        self.cells() * self.bits_per_symbol()
    }

    /// The encoder's output and the decoder's input. Nothing is punctured, so each is sent once.
    pub fn codeword_bits(&self) -> usize {
        self.transmitted_bits()
    }

    /// One for each input bit of the encoder, tail included.
    pub fn trellis_steps(&self) -> usize {
        self.codeword_bits() / 2
    }

    pub fn payload_bits(&self) -> usize {
        self.trellis_steps() - self.code.memory()
    }

    /// With the cyclic prefix.
    pub fn symbol_samples(&self) -> usize {
        self.fft_size + self.prefix
    }

    pub fn frame_samples(&self) -> usize {
        self.symbols * self.symbol_samples()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_fill_the_band_from_below_and_skip_dc() {
        let link = LinkConfig { fft_size: 16, used: Some(6), ..LinkConfig::default() };
        assert_eq!(link.bins(), [13, 14, 15, 1, 2, 3]);
        assert_eq!(link.frequencies(), [-3.0, -2.0, -1.0, 1.0, 2.0, 3.0]);

        let paper = LinkConfig { used: None, ..link };
        assert_eq!(paper.frequencies()[paper.lowest_subcarrier()], -8.0);
    }
}
