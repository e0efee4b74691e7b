//! Packet framing: bytes, their CRC-32, and a scrambler.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

pub(crate) const CRC_BYTES: usize = 4;
const SCRAMBLER_PERIOD: usize = 127;

/// What a frame's payload bits hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Framing {
    #[default]
    Bits,
    Packet,
}

/// The bytes that so many payload bits carry.
pub(crate) fn capacity(payload_bits: usize) -> usize {
    (payload_bits / 8).saturating_sub(CRC_BYTES)
}

/// The sequence of x⁷+x⁴+1, from the all-ones state.
pub(super) fn scrambler() -> impl Iterator<Item = u8> {
    let mut state = 0x7f_u8;
    std::iter::repeat_with(move || {
        let bit = (state >> 6 ^ state >> 3) & 1;
        state = state << 1 | bit;
        bit
    })
}

fn bits_of(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().flat_map(|byte| (0..8).map(move |place| byte >> place & 1))
}

fn byte_of(bits: &[u8]) -> u8 {
    bits.iter().rfold(0, |byte, bit| byte << 1 | bit)
}

/// The payload bits that carry `bytes`. Fewer bytes than the capacity are followed by zeros.
pub(crate) fn frame(bytes: &[u8], payload_bits: usize) -> Vec<u8> {
    let mut payload: Vec<_> = bits_of(bytes).collect();
    payload.resize(payload_bits, 0);
    seal(&mut payload);
    payload
}

/// Makes a packet of the bytes that `payload` begins with.
pub(crate) fn seal(payload: &mut [u8]) {
    let (data, rest) = payload.split_at_mut(8 * capacity(payload.len()));
    let mut crc = crc32fast::Hasher::new();
    data.chunks(8).for_each(|bits| crc.update(&[byte_of(bits)]));
    rest.fill(0);
    rest.iter_mut().zip(bits_of(&crc.finalize().to_le_bytes())).for_each(|(slot, bit)| *slot = bit);
    payload.iter_mut().zip(scrambler()).for_each(|(bit, key)| *bit ^= key);
}

/// Sets `bytes` to the packet's, without the CRC. Says whether that passes.
pub(crate) fn unframe_into(payload: &[u8], bytes: &mut Vec<u8>) -> bool {
    static KEYS: LazyLock<[u8; SCRAMBLER_PERIOD]> = LazyLock::new(|| {
        let bits: Vec<_> = scrambler().take(8 * SCRAMBLER_PERIOD).collect();
        std::array::from_fn(|byte| byte_of(&bits[8 * byte..][..8]))
    });
    bytes.clear();
    bytes.extend(payload.chunks_exact(8).zip(KEYS.iter().cycle()).map(|(bits, key)| byte_of(bits) ^ key));
    let (data, crc) = bytes.split_at(capacity(payload.len()));
    let passes = crc == crc32fast::hash(data).to_le_bytes();
    bytes.truncate(capacity(payload.len()));
    passes
}

/// The bytes, if their CRC passes.
pub(crate) fn unframe(payload: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    unframe_into(payload, &mut bytes).then_some(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// IEEE 802.11 prints this period, in its clause on the OFDM PHY's data scrambler.
    #[test]
    fn the_scrambler_is_that_of_wifi() {
        let period = "00001110 11110010 11001001 00000010 00100110 00101110 10110110 00001100 \
                      11010100 11100111 10110100 00101010 11111010 01010001 10111000 1111111";
        let period = period.bytes().filter(|&digit| digit != b' ').map(|digit| digit - b'0');
        assert!(scrambler().take(254).eq(period.cycle().take(254)));
    }

    #[test]
    fn a_packet_is_its_bytes_then_their_crc_then_zeros() {
        let payload = frame(b"123456789", 13 * 8 + 5);
        let plain = payload.iter().zip(scrambler()).map(|(bit, key)| bit ^ key);
        // The check value of CRC-32 is 0xcbf43926.
        assert!(plain.eq(bits_of(b"123456789\x26\x39\xf4\xcb").chain([0; 5])));
    }

    #[test]
    fn any_wrong_bit_of_a_packet_loses_it() {
        let payload = frame(b"blindrx", 11 * 8 + 3);
        assert_eq!(unframe(&payload).unwrap(), b"blindrx");
        for place in 0..11 * 8 {
            let mut wrong = payload.clone();
            wrong[place] ^= 1;
            assert_eq!(unframe(&wrong), None, "{place}");
        }
    }
}
