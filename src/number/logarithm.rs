//! The logarithm of an integer, from its leading one and a ROM.

#[derive(Debug, Clone)]
pub(crate) struct Logarithm {
    /// How many steps it counts to the octave.
    octave: i32,
    /// Of the middle of each mantissa's range.
    pub rom: Vec<i32>,
}

impl Logarithm {
    /// It looks at `mantissa_bits` bits after the leading one.
    pub fn new(octave: i32, mantissa_bits: u32) -> Self {
        let mantissas = 1 << mantissa_bits;
        let middle = |mantissa: i32| 1.0 + (f64::from(mantissa) + 0.5) / f64::from(mantissas);
        Self { octave, rom: (0..mantissas).map(|mantissa| Self::nearest(octave, middle(mantissa))).collect() }
    }

    /// A sum below 1 counts as 1.
    pub fn of(&self, sum: i128) -> i32 {
        let (sum, mantissa_bits) = (sum.max(1), self.rom.len().ilog2());
        let octaves = sum.ilog2();
        let mantissa = (sum << mantissa_bits >> octaves) - (1 << mantissa_bits);
        octaves as i32 * self.octave + self.rom[mantissa as usize]
    }

    /// Of a constant, to the nearest step.
    pub fn nearest(octave: i32, value: f64) -> i32 {
        (f64::from(octave) * libm::log2(value)).round() as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_within_a_step() {
        let logarithm = Logarithm::new(16, 5);
        for sum in (1..5000).chain((0..80).map(|shift| 12_345 << shift)) {
            assert!((f64::from(logarithm.of(sum)) - 16.0 * (sum as f64).log2()).abs() < 1.0, "{sum}");
        }
        assert_eq!(logarithm.of(-7), logarithm.of(1));
    }
}
