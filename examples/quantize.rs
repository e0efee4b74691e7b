//! Prints what a format makes of every word of another, for comparison with other libraries.
//!
//! Each input line is `from_width from_frac_bits width int_bits rounding overflow`. Each output
//! line has the narrowed words as integers, from the most negative input up.

use std::error::Error;
use std::io;

use blindrx::Format;
use serde_json::from_value;

fn main() -> Result<(), Box<dyn Error>> {
    for line in io::stdin().lines() {
        let line = line?;
        let [from_width, from_frac_bits, width, int_bits, rounding, overflow] =
            line.split(' ').collect::<Vec<_>>()[..]
        else {
            return Err(format!("expected six fields: {line}").into());
        };
        let format = Format::new(
            width.parse()?,
            int_bits.parse()?,
            from_value(rounding.into())?,
            from_value(overflow.into())?,
        )?;
        let (half, frac_bits) =
            (1i64 << (from_width.parse::<u8>()?.clamp(1, 20) - 1), from_frac_bits.parse()?);
        let words: Vec<_> =
            (-half..half).map(|word| format.quantize_integer(word, frac_bits).0.to_string()).collect();
        println!("{}", words.join(" "));
    }
    Ok(())
}
