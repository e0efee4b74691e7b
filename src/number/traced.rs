//! Words as the exact values of their fields.

use num_complex::Complex;

use super::{Wide, Word};

/// A word that a trace or a probe can record.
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

traced_numbers!(f64, f32, i32, u8, bool => f64::from);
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
