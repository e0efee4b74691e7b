//! I and Q side by side in one word.

use num_complex::Complex64;

use crate::files::table::vector_fields;
use crate::number::sign_extend;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Packing {
    i_on_top: bool,
    /// Of each half.
    bits: u32,
}

impl Packing {
    /// As the opening comment of a vector file such as `receiver.adc.hex` states it.
    pub(super) fn of_vector_file(title: &str) -> Option<Self> {
        let (re, im) = vector_fields(title)?.strip_prefix("re ")?.split_once(", im ")?;
        let bits = re.strip_prefix("signed<")?.split(',').next()?;
        format!("iq{bits}").parse().ok().filter(|_| re == im)
    }

    pub(super) fn word_bits(self) -> u32 {
        2 * self.bits
    }

    pub(super) fn unpack(self, word: u64) -> Complex64 {
        let top = sign_extend(word >> self.bits, self.bits) as f64;
        let bottom = sign_extend(word, self.bits) as f64;
        if self.i_on_top { Complex64::new(top, bottom) } else { Complex64::new(bottom, top) }
    }
}

impl std::str::FromStr for Packing {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = |(order, bits): (&str, &str)| {
            let bits = bits.parse().ok().filter(|bits| (2..=32).contains(bits))?;
            ["iq", "qi"].contains(&order).then_some(Self { i_on_top: order == "iq", bits })
        };
        text.to_lowercase().split_at_checked(2).and_then(parse).ok_or(
            "write iq (I on top) or qi (Q on top), and then the bits of each half, from 2 to 32: iq16 for a 32-bit word",
        )
    }
}

impl std::fmt::Display for Packing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (top, bottom) = if self.i_on_top { ("I", "Q") } else { ("Q", "I") };
        write!(f, "{} bits of {top} above {0} of {bottom}", self.bits)
    }
}
