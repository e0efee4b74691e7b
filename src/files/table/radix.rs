//! Words of a bus: their digits in any radix, with or without a prefix, known or not.

#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Radix {
    #[cfg_attr(feature = "cli", value(alias = "2", alias = "binary"))]
    Bin,
    #[cfg_attr(feature = "cli", value(alias = "8", alias = "octal"))]
    Oct,
    #[cfg_attr(feature = "cli", value(alias = "10", alias = "decimal"))]
    Dec,
    #[cfg_attr(feature = "cli", value(alias = "16", alias = "hexadecimal"))]
    Hex,
}

impl Radix {
    pub fn base(self) -> u32 {
        match self {
            Self::Bin => 2,
            Self::Oct => 8,
            Self::Dec => 10,
            Self::Hex => 16,
        }
    }

    /// The cell without this radix's prefix. Another's stays, since `0b1` is also three hex digits.
    pub fn digits(self, cell: &str) -> &str {
        Prefixed::parse(cell).filter(|word| word.radix == self).map_or(cell, |word| word.digits)
    }

    fn from_letter(letter: u8) -> Option<Self> {
        match letter.to_ascii_lowercase() {
            b'b' => Some(Self::Bin),
            b'o' => Some(Self::Oct),
            b'd' => Some(Self::Dec),
            b'h' | b'x' => Some(Self::Hex),
            _ => None,
        }
    }
}

/// How the cells of a column are written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    /// Decimal, with its own sign.
    Number,
    /// The bits of a bus, without a sign.
    Word(Radix),
}

impl Notation {
    /// A cell of a Vivado ILA's row of radices, in capitals.
    pub(super) fn from_vivado(name: &str) -> Option<Self> {
        match name {
            "SIGNED" => Some(Self::Number),
            "UNSIGNED" => Some(Self::Word(Radix::Dec)),
            "HEX" => Some(Self::Word(Radix::Hex)),
            "OCTAL" => Some(Self::Word(Radix::Oct)),
            "BINARY" => Some(Self::Word(Radix::Bin)),
            _ => None,
        }
    }

    /// Whether the cell has a digit that a simulator or an analyser shows as X, Z or U.
    pub fn is_unknown(self, cell: &str) -> bool {
        match self {
            Self::Number => is_wholly_unknown(cell),
            Self::Word(radix) => {
                let digits = radix.digits(cell);
                is_bare_word(digits) && digits.bytes().any(is_unknown_digit)
            }
        }
    }
}

impl std::fmt::Display for Notation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Number => "decimal",
            Self::Word(Radix::Bin) => "binary",
            Self::Word(Radix::Oct) => "octal",
            Self::Word(Radix::Dec) => "unsigned decimal",
            Self::Word(Radix::Hex) => "hex",
        })
    }
}

/// A word that states its radix: `0x04b`, `0b101`, or Verilog's `12'h04b`.
pub(super) struct Prefixed<'a> {
    pub radix: Radix,
    pub bits: Option<u32>,
    digits: &'a str,
}

impl<'a> Prefixed<'a> {
    pub fn parse(cell: &'a str) -> Option<Self> {
        let (bits, rest) = match cell.split_once('\'') {
            Some((size, rest)) => (Some(size.parse().ok()?), rest.trim_start_matches(['s', 'S'])),
            None => (None, cell.strip_prefix('0').filter(|rest| !rest.starts_with(['d', 'D']))?),
        };
        let radix = Radix::from_letter(*rest.as_bytes().first()?)?;
        let digits = &rest[1..];
        let is_digit = |digit: u8| char::from(digit).is_digit(radix.base()) || is_unknown_digit(digit);
        (!digits.is_empty() && digits.bytes().all(is_digit)).then_some(Self { radix, bits, digits })
    }
}

fn is_unknown_digit(digit: u8) -> bool {
    b"xXzZuU".contains(&digit)
}

pub(super) fn is_wholly_unknown(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(is_unknown_digit)
}

/// Digits of any radix up to 16, known or not.
pub(super) fn is_bare_word(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|digit| digit.is_ascii_hexdigit() || is_unknown_digit(digit))
}
