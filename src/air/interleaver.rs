//! The bit interleaver.

use super::{LinkConfig, SplitMix64};

#[derive(Debug, Clone)]
pub(crate) struct Interleaver {
    /// Sent bit k is coded bit `table[k]`.
    pub table: Vec<u32>,
    /// Coded bit k is sent bit `inverse[k]`.
    pub inverse: Vec<u32>,
}

impl Interleaver {
    pub fn new(link: &LinkConfig) -> Self {
        let seeded = || shuffled(link.transmitted_bits(), link.interleaver_seed);
        let table = link.interleaver_table.clone().unwrap_or_else(seeded);
        let mut inverse = vec![0; table.len()];
        for (sent, &coded) in table.iter().enumerate() {
            inverse[coded as usize] = sent as u32;
        }
        Self { table, inverse }
    }

    pub fn interleave<T: Copy>(&self, coded: &[T], sent: &mut [T]) {
        gather(&self.table, coded, sent);
    }

    pub fn deinterleave<T: Copy>(&self, sent: &[T], coded: &mut [T]) {
        gather(&self.inverse, sent, coded);
    }
}

fn gather<T: Copy>(table: &[u32], source: &[T], target: &mut [T]) {
    for (slot, &index) in target.iter_mut().zip(table) {
        *slot = source[index as usize];
    }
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
