//! From the codeword to the cells: puncturing, the bit interleaver, and the order of the carriers.

use super::{LinkConfig, SplitMix64};

#[derive(Debug, Clone)]
pub(crate) struct Interleaver {
    /// Sent bit k is coded bit `table[k]`. A spare bit points just past the codeword.
    pub table: Vec<u32>,
    /// Coded bit k is sent bit `inverse[k]`. One that is not sent points just past the sent bits.
    pub inverse: Vec<u32>,
}

impl Interleaver {
    pub fn new(link: &LinkConfig) -> Self {
        let seeded = || shuffled(link.transmitted_bits(), link.interleaver_seed);
        let permutation = link.interleaver_table.clone().unwrap_or_else(seeded);
        let kept: Vec<_> = link.code_rate.kept_bits(link.sent_steps()).collect();
        let codeword_bits = link.codeword_bits();
        let coded_bit = |&place: &u32| kept.get(place as usize).copied().unwrap_or(codeword_bits) as u32;
        let mut table: Vec<_> = permutation.iter().map(coded_bit).collect();
        if let Some(carriers) = &link.carriers {
            table = by_rising_frequency(&table, carriers, link.bits_per_symbol());
        }

        let mut inverse = vec![table.len() as u32; codeword_bits];
        for (sent, &coded) in table.iter().enumerate() {
            if let Some(slot) = inverse.get_mut(coded as usize) {
                *slot = sent as u32;
            }
        }
        Self { table, inverse }
    }

    /// A spare bit gets zero.
    pub fn interleave<T: Copy + Default>(&self, coded: &[T], sent: &mut [T]) {
        gather(&self.table, coded, sent);
    }

    /// A bit that is not sent gets zero.
    pub fn deinterleave<T: Copy + Default>(&self, sent: &[T], coded: &mut [T]) {
        gather(&self.inverse, sent, coded);
    }

    /// The coded bits that are not sent.
    pub fn unsent(&self) -> Vec<u32> {
        (0..)
            .zip(&self.inverse)
            .filter(|&(_, &sent)| sent as usize == self.table.len())
            .map(|(bit, _)| bit)
            .collect()
    }
}

fn gather<T: Copy + Default>(table: &[u32], source: &[T], target: &mut [T]) {
    for (slot, &index) in target.iter_mut().zip(table) {
        *slot = source.get(index as usize).copied().unwrap_or_default();
    }
}

/// Sorts each OFDM symbol's cells, so that a subcarrier's neighbours in the receiver are those on the air.
fn by_rising_frequency(table: &[u32], carriers: &[i32], cell_bits: usize) -> Vec<u32> {
    let mut rising: Vec<_> = (0..carriers.len()).collect();
    rising.sort_unstable_by_key(|&cell| carriers[cell]);
    let symbols = table.chunks(carriers.len() * cell_bits);
    symbols
        .flat_map(|symbol| rising.iter().flat_map(|cell| &symbol[cell * cell_bits..][..cell_bits]))
        .copied()
        .collect()
}

fn shuffled(length: usize, seed: u64) -> Vec<u32> {
    let mut table: Vec<u32> = (0..length as u32).collect();
    let mut random = SplitMix64(seed);
    for i in (1..length).rev() {
        table.swap(i, (random.next() % (i as u64 + 1)) as usize);
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_tables() {
        assert_eq!(shuffled(8, 1), [4, 3, 2, 7, 5, 6, 0, 1]);
        assert_eq!(shuffled(5120, 1)[..8], [724, 2029, 3068, 395, 2388, 1481, 3809, 3233]);
    }
}
