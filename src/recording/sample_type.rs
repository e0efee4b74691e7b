//! How a binary file holds each part of a complex sample.

use num_complex::Complex64;

use crate::error::quoted;
use crate::number::sign_extend;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Float,
    Signed,
    /// Zero is midway between the two middle codes, as on an RTL-SDR.
    Unsigned,
    /// Unsigned, with the upper middle code as zero, as in an 8-bit WAV file.
    OffsetBinary,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct SampleType {
    pub kind: Kind,
    /// Of one part.
    pub bytes: usize,
    pub big_endian: bool,
}

impl SampleType {
    pub const CF32: Self = Self { kind: Kind::Float, bytes: 4, big_endian: false };

    pub fn new(kind: Kind, bytes: usize, big_endian: bool) -> Option<Self> {
        let sizes: &[usize] = match kind {
            Kind::Float => &[4, 8],
            Kind::Signed => &[1, 2, 3, 4, 8],
            Kind::Unsigned | Kind::OffsetBinary => &[1, 2, 4],
        };
        sizes.contains(&bytes).then_some(Self { kind, bytes, big_endian })
    }

    pub fn bits(self) -> u32 {
        8 * self.bytes as u32
    }

    pub fn is_unsigned(self) -> bool {
        matches!(self.kind, Kind::Unsigned | Kind::OffsetBinary)
    }

    /// The value of an integer type's code for zero, and half its span.
    fn zero_and_full_scale(self) -> (f64, f64) {
        let full_scale = (1u64 << (self.bits() - 1)) as f64;
        let zero = match self.kind {
            Kind::Unsigned => full_scale - 0.5,
            Kind::OffsetBinary => full_scale,
            Kind::Float | Kind::Signed => 0.0,
        };
        (zero, full_scale)
    }

    /// The number in the file that decoded to `value`.
    pub fn code_of(self, value: f64) -> f64 {
        value + self.zero_and_full_scale().0
    }

    /// Integers keep their scale.
    #[inline]
    pub fn decode(self, bytes: &[u8]) -> f64 {
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits =
            if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) };
        match self.kind {
            Kind::Float if self.bytes == 4 => f32::from_bits(bits as u32).into(),
            Kind::Float => f64::from_bits(bits),
            Kind::Signed => sign_extend(bits, self.bits()) as f64,
            Kind::Unsigned | Kind::OffsetBinary => bits as f64 - self.zero_and_full_scale().0,
        }
    }

    /// The whole samples in these bytes, I before Q.
    pub fn decode_samples(self, bytes: &[u8]) -> impl Iterator<Item = Complex64> {
        let parts = bytes.chunks_exact(2 * self.bytes).map(move |sample| sample.split_at(self.bytes));
        parts.map(move |(re, im)| Complex64::new(self.decode(re), self.decode(im)))
    }

    /// The warning for `bytes` left over after the last whole sample.
    pub fn trailing_bytes_warning(self, bytes: u64) -> Option<String> {
        (bytes > 0).then(|| format!("it ends in {bytes} byte(s) that are not a whole {self} sample"))
    }

    /// Integers span ±4, as the default ADC does. Says whether the value was clipped.
    pub fn encode(self, value: f64, bytes: &mut Vec<u8>) -> bool {
        let (zero, full_scale) = self.zero_and_full_scale();
        let (code, least) = (
            (value * full_scale / 4.0 + zero).round(),
            if self.kind == Kind::Signed { -full_scale } else { 0.0 },
        );
        let kept = code.clamp(least, least + 2.0 * full_scale - 1.0);
        let bits = match self.kind {
            Kind::Float if self.bytes == 4 => (value as f32).to_bits().into(),
            Kind::Float => value.to_bits(),
            _ => kept as i64 as u64,
        };
        let (big, little) = (bits.to_be_bytes(), bits.to_le_bytes());
        bytes.extend_from_slice(if self.big_endian { &big[8 - self.bytes..] } else { &little[..self.bytes] });
        self.kind != Kind::Float && kept != code
    }
}

/// SigMF's names, in which the byte order may be left out, and other tools' names for the same.
impl std::str::FromStr for SampleType {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let canonical = match name {
            "fc32" | "cfile" => "cf32",
            "fc64" => "cf64",
            "cs16" | "sc16" | "sc16q11" => "ci16",
            "cs8" | "sc8" | "sc8q7" => "ci8",
            other => other,
        };
        let big_endian = canonical.ends_with("_be");
        let stem = canonical.strip_suffix(if big_endian { "_be" } else { "_le" }).unwrap_or(canonical);
        let parse = |part: &str| {
            let kinds = [("f", Kind::Float), ("i", Kind::Signed), ("u", Kind::Unsigned)];
            let (bits, kind) =
                kinds.into_iter().find_map(|(letter, kind)| Some((part.strip_prefix(letter)?, kind)))?;
            let is_in_sigmf =
                |bits: &usize| [8, 16, 32].contains(bits) || (kind == Kind::Float && *bits == 64);
            Self::new(kind, bits.parse().ok().filter(is_in_sigmf)? / 8, big_endian)
        };
        if stem.strip_prefix('r').and_then(parse).is_some() {
            return Err(format!("{name:?} is real-valued; the receiver needs complex baseband samples"));
        }
        stem.strip_prefix('c').and_then(parse).ok_or_else(|| {
            format!("{} is not a sample type; use cf32, cf64, ci8, ci16, ci32, cu8, cu16 or cu32, with _le or _be", quoted(name))
        })
    }
}

impl std::fmt::Display for SampleType {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let order = match (self.bytes, self.big_endian) {
            (1, _) => "",
            (_, true) => "_be",
            (_, false) => "_le",
        };
        write!(f, "c{}{}{order}", ["f", "i", "u", "u"][self.kind as usize], self.bits())
    }
}
