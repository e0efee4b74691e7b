//! The sizes that follow from a config.

use serde::Serialize;

use super::Settings;

/// How large a frame of some config is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Sizes {
    /// M, the points of the FFT.
    pub fft_size: usize,
    /// The subcarriers that carry cells, and so the length of a channel estimate.
    pub used_subcarriers: usize,
    /// N, the OFDM symbols in a frame.
    pub symbols: usize,
    /// Samples in each cyclic prefix.
    pub prefix: usize,
    /// Samples in a frame, cyclic prefixes included.
    pub frame_samples: usize,
    /// PSK symbols in a frame.
    pub cells: usize,
    /// Coded bits in a cell.
    pub bits_per_cell: usize,
    /// The decoder's LLRs for a frame: two for each payload bit and each tail bit, whether sent or not.
    pub coded_bits: usize,
    /// Data bits in a frame.
    pub payload_bits: usize,
    /// The bits that a frame's cells carry.
    pub transmitted_bits: usize,
    /// The bytes in a packet, without its CRC. `None` without packet framing.
    pub packet_bytes: Option<usize>,
}

impl Sizes {
    pub(super) fn of(Settings { link, .. }: &Settings) -> Self {
        Self {
            fft_size: link.fft_size,
            used_subcarriers: link.used_subcarriers(),
            symbols: link.symbols,
            prefix: link.prefix,
            frame_samples: link.frame_samples(),
            cells: link.cells(),
            bits_per_cell: link.bits_per_symbol(),
            coded_bits: link.codeword_bits(),
            payload_bits: link.payload_bits(),
            transmitted_bits: link.transmitted_bits(),
            packet_bytes: link.packet_bytes(),
        }
    }
}
