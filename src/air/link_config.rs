//! The `link` section of a config, and the sizes that follow from it.

use serde::{Deserialize, Serialize};

use super::{Code, CodeRate, Framing, packet};
use crate::error::{Result, refuse};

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
    /// Frequencies in subcarrier spacings, in the order that cells fill them. They replace `used`.
    #[serde(default)]
    pub carriers: Option<Vec<i32>>,
    pub symbols: usize,
    pub prefix: usize,
    pub order: usize,
    pub labelling: Labelling,
    #[serde(rename = "generators")]
    pub code: Code,
    #[serde(default)]
    pub code_rate: CodeRate,
    #[serde(default = "is_terminated_by_default")]
    pub terminated: bool,
    #[serde(default)]
    pub framing: Framing,
    pub interleaver_seed: u64,
    pub interleaver_table: Option<Vec<u32>>,
}

fn is_terminated_by_default() -> bool {
    true
}

impl Default for LinkConfig {
    fn default() -> Self {
        Self {
            fft_size: 256,
            used: None,
            carriers: None,
            symbols: 10,
            prefix: 8,
            order: 4,
            labelling: Labelling::Gray,
            code: Code::PAPER,
            code_rate: CodeRate::default(),
            terminated: is_terminated_by_default(),
            framing: Framing::default(),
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
        self.carriers.as_ref().map(Vec::len).or(self.used).unwrap_or(self.fft_size)
    }

    /// Whether this is the paper's grid, whose cells fill every bin from 0 up.
    pub fn fills_every_bin(&self) -> bool {
        self.used.is_none() && self.carriers.is_none()
    }

    /// The FFT bin of each used subcarrier. Except on the paper's grid, their frequencies rise.
    /// The interleaver takes care of `carriers` in any other order.
    pub fn bins(&self) -> Vec<usize> {
        match (&self.carriers, self.used) {
            (Some(carriers), _) => {
                let mut rising = carriers.clone();
                rising.sort_unstable();
                rising.iter().map(|carrier| carrier.rem_euclid(self.fft_size as i32) as usize).collect()
            }
            (None, Some(used)) => (self.fft_size - used / 2..self.fft_size).chain(1..=used / 2).collect(),
            (None, None) => (0..self.fft_size).collect(),
        }
    }

    /// Whether each FFT bin carries cells.
    pub fn used_bins(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.fft_size];
        self.bins().into_iter().for_each(|bin| is_used[bin] = true);
        is_used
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
        if self.fills_every_bin() { self.fft_size / 2 } else { 0 }
    }

    /// A cell is one used subcarrier of one OFDM symbol.
    pub fn cells(&self) -> usize {
        self.used_subcarriers() * self.symbols
    }

    /// The bits that a frame's cells carry. The interleaver permutes these.
    pub fn transmitted_bits(&self) -> usize {
        self.cells() * self.bits_per_symbol()
    }

    /// The encoder's output and the decoder's input. The decoder takes an LLR of zero for each that is not sent.
    pub fn codeword_bits(&self) -> usize {
        2 * self.trellis_steps()
    }

    /// Whether any coded bit is not sent, or any bit that is sent is spare.
    pub fn has_unmatched_bits(&self) -> bool {
        self.code_rate != CodeRate::Half || self.transmitted_bits() != self.codeword_bits()
    }

    /// How many values an entry of the interleaver's tables can have. An unmatched bit points just past the others.
    pub fn permutation_indices(&self) -> usize {
        self.transmitted_bits().max(self.codeword_bits()) + usize::from(self.has_unmatched_bits())
    }

    /// The trellis steps that send any bit.
    pub fn sent_steps(&self) -> usize {
        self.code_rate.steps_within(self.transmitted_bits())
    }

    /// An unterminated frame has a tail too, which is not sent. To a decoder, that leaves the last state free.
    pub fn trellis_steps(&self) -> usize {
        self.sent_steps() + if self.terminated { 0 } else { self.code.memory() }
    }

    pub fn payload_bits(&self) -> usize {
        self.trellis_steps() - self.code.memory()
    }

    /// For bits from outside.
    pub fn check_payload(&self, payload: &[u8]) -> Result<()> {
        let length = self.payload_bits();
        if payload.len() != length {
            refuse!("the payload has {} bits; give {length}", payload.len());
        }
        if let Some(place) = payload.iter().position(|&bit| bit > 1) {
            refuse!("payload bit {place} is {}; give one bit, 0 or 1, to an element", payload[place]);
        }
        Ok(())
    }

    /// Without the CRC. `None` without packet framing.
    pub fn packet_bytes(&self) -> Option<usize> {
        (self.framing == Framing::Packet).then(|| packet::capacity(self.payload_bits()))
    }

    /// The first key that takes the link beyond a terminated rate-1/2 code on a regular grid.
    pub fn irregular_key(&self) -> Option<&'static str> {
        let keys = [
            ("link.code_rate", self.code_rate != CodeRate::Half),
            ("link.terminated", !self.terminated),
            ("link.carriers", self.carriers.is_some()),
        ];
        keys.into_iter().find(|&(_, is_set)| is_set).map(|(key, _)| key)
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
