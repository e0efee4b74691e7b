//! Two's complement in a field of any width.

/// The value of the low `width` bits (1 to 64) as two's complement. Higher bits are ignored.
#[inline]
pub(crate) fn sign_extend(bits: u64, width: u32) -> i64 {
    let spare = u64::BITS - width;
    (bits << spare) as i64 >> spare
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_bit_of_the_field_is_the_sign() {
        assert_eq!(sign_extend(0x7ff, 12), 2047);
        assert_eq!(sign_extend(0x800, 12), -2048);
        assert_eq!(sign_extend(0xab_c001, 12), 1);
        assert_eq!(sign_extend(1, 1), -1);
        assert_eq!(sign_extend(u64::MAX, 64), -1);
    }
}
