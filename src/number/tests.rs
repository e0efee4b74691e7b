use num_complex::Complex;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;

fn format(width: i32, int_bits: i32, rounding: Rounding, overflow: Overflow) -> Format {
    Format::new(width, int_bits, rounding, overflow).unwrap()
}

#[test]
fn ties_on_both_sides_of_zero() {
    let values = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5];
    let table = [
        (Rounding::Floor, [-3, -2, -1, 0, 1, 2]),
        (Rounding::TowardZero, [-2, -1, 0, 0, 1, 2]),
        (Rounding::HalfUp, [-2, -1, 0, 1, 2, 3]),
        (Rounding::HalfAway, [-3, -2, -1, 1, 2, 3]),
        (Rounding::HalfEven, [-2, -2, 0, 0, 2, 2]),
    ];
    for (rounding, expected) in table {
        let format = format(4, 4, rounding, Overflow::Wrap);
        assert_eq!(values.map(|x| format.quantize_real(x).0), expected, "{format}");
        assert_eq!(values.map(|x| format.quantize_integer((2.0 * x) as i64, 1).0), expected, "{format}");
    }
}

#[test]
fn rounding_comes_before_overflow() {
    let quantized = |overflow, x| format(4, 4, Rounding::HalfUp, overflow).quantize_real(x);
    assert_eq!(quantized(Overflow::Wrap, 7.5), (-8, true));
    assert_eq!(quantized(Overflow::Saturate, 7.5), (7, true));
    assert_eq!(quantized(Overflow::Saturate, -8.5), (-8, false));
    assert_eq!(quantized(Overflow::Symmetric, -8.0), (-7, true));
}

#[test]
fn widths_31_and_32_keep_their_ends() {
    for width in [31, 32] {
        let most = (1i64 << (width - 1)) - 1;
        for int_bits in [1, 24, width] {
            let quantized = |overflow, raw| {
                let (word, overflowed) = format(width, int_bits, Rounding::HalfEven, overflow)
                    .quantize_integer(raw, (width - int_bits) as u8);
                (i64::from(word), overflowed)
            };
            assert_eq!(quantized(Overflow::Saturate, most), (most, false));
            assert_eq!(quantized(Overflow::Saturate, -most - 1), (-most - 1, false));
            assert_eq!(quantized(Overflow::Saturate, most + 1), (most, true));
            assert_eq!(quantized(Overflow::Symmetric, -most - 1), (-most, true));
            assert_eq!(quantized(Overflow::Wrap, most + 1), (-most - 1, true));
            assert_eq!(quantized(Overflow::Wrap, -most - 2), (most, true));
        }
    }
}

#[test]
fn the_most_negative_word_is_exact_until_it_is_quantised() {
    for (width, int_bits) in [(2, 1), (12, 3), (31, 1), (32, 1), (32, 24)] {
        let format = format(width, int_bits, Rounding::Floor, Overflow::Saturate);
        let least = format.word(format.raw_range().0);
        let size = Wide::from_num(1i64 << (int_bits - 1));
        let (x, zero, one) = (Complex::new(least, least), Word::ZERO, Word::ONE);

        assert_eq!(scale(x, -one), Complex::new(size, size), "negation");
        assert_eq!(product_conj(Complex::new(one, zero), x), Complex::new(-size, size), "conjugation");
        assert_eq!(product(x, Complex::new(zero, one)), Complex::new(size, -size), "times j");
        assert_eq!(product(x, x), Complex::new(Wide::ZERO, size * size * 2), "square");
        assert_eq!(product_conj(x, x), Complex::new(size * size * 2, Wide::ZERO), "power");
        assert_eq!(format.quantize(size, 0), (format.largest(), true));
        assert_eq!(Format { overflow: Overflow::Wrap, ..format }.quantize(size, 0), (least, true));
    }
}

#[test]
fn the_adc_rounds_as_the_datapath_does() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..100_000 {
        let width = rng.random_range(2..=32);
        let (rounding, overflow) =
            (Rounding::ALL[rng.random_range(0..5)], Overflow::ALL[rng.random_range(0..3)]);
        let format = format(width, rng.random_range(width - 31..=24), rounding, overflow);
        let (integer, frac_bits) =
            (rng.random::<i64>() >> rng.random_range(11..64), rng.random_range(0..100u8));
        let value = integer as f64 * 2f64.powi(-i32::from(frac_bits));
        assert_eq!(
            format.quantize_real(value),
            format.quantize_integer(integer, frac_bits),
            "{value} to {format}"
        );
    }
}

#[test]
fn extreme_reals() {
    let floor = format(8, 4, Rounding::Floor, Overflow::Saturate);
    let quantized = [-1e-300, 1e300, f64::NEG_INFINITY, f64::NAN].map(|x| floor.quantize_real(x));
    assert_eq!(quantized, [(-1, false), (127, true), (-128, true), (0, true)]);
    let nearest = format(8, 8, Rounding::HalfUp, Overflow::Wrap);
    assert_eq!(nearest.quantize_real(0.5 - f64::EPSILON / 4.0), (0, false));
    assert_eq!(nearest.quantize_real(1e300), (0, true));
}
