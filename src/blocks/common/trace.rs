//! A record of one frame's signals, for vectors, snapshots and stage-by-stage comparison.

use std::collections::BTreeMap;

use num_complex::Complex;

use crate::number::{Quantizer, Wide, Word};

/// What a bit-true block is given with each run.
pub(crate) struct Context {
    pub quantizer: Quantizer,
    pub trace: Trace,
}

impl Context {
    pub fn new(quantizer: Quantizer) -> Self {
        Self { quantizer, trace: Trace::default() }
    }
}

/// The packets that passed each port, by its full name, such as `bcjr.llr`. A packet has each word's fields
/// in turn. Every bit-true word is exact in a double.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Trace(Option<BTreeMap<&'static str, Vec<Vec<f64>>>>);

impl Trace {
    pub fn recording() -> Self {
        Self(Some(BTreeMap::new()))
    }

    /// Adds one packet. Does nothing unless recording.
    pub fn record(&mut self, port: &'static str, words: impl IntoIterator<Item = impl Traced>) {
        if let Some(ports) = &mut self.0 {
            let mut packet = Vec::new();
            words.into_iter().for_each(|word| word.add_fields(&mut packet));
            ports.entry(port).or_default().push(packet);
        }
    }

    pub fn packets(&self, port: &str) -> &[Vec<f64>] {
        self.0.as_ref().and_then(|ports| ports.get(port)).map_or(&[], Vec::as_slice)
    }
}

/// A word that a trace can record.
pub(crate) trait Traced {
    fn add_fields(&self, packet: &mut Vec<f64>);
}

macro_rules! traced_numbers {
    ($($number:ty),* => $to_f64:expr) => {$(
        impl Traced for $number {
            fn add_fields(&self, packet: &mut Vec<f64>) {
                packet.push($to_f64(*self));
            }
        }
    )*};
}

traced_numbers!(f64, f32, u8, bool => f64::from);
traced_numbers!(usize => |index| index as f64);
traced_numbers!(Word, Wide => fixed::traits::Fixed::to_num);

impl<T: Traced> Traced for Complex<T> {
    fn add_fields(&self, packet: &mut Vec<f64>) {
        self.re.add_fields(packet);
        self.im.add_fields(packet);
    }
}

impl<T: Traced> Traced for &T {
    fn add_fields(&self, packet: &mut Vec<f64>) {
        T::add_fields(self, packet);
    }
}
