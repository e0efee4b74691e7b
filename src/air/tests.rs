//! The worked example of IEEE 802.11a, annex G: its first DATA symbol, at rate 3/4.

use super::{Code, CodeRate, packet};

/// Tables G.13, G.16 and G.18, with the first bit in the MSB.
const DATA: &str = "000020400074000610b3ec6500046b803c8f";
const SCRAMBLED: &str = "6c19898f6821f4a5614fd7ae240cf33ae4bc";
const CODED: &str = "2b08a1f09db59a1d4afbe8c28fc0c873c043e019e0d3ebb2";

fn bits(digits: &str) -> Vec<u8> {
    let bytes = hex::decode(digits).unwrap();
    bytes.iter().flat_map(|byte| (0..8).rev().map(move |place| byte >> place & 1)).collect()
}

/// The example has another seed, which only starts the sequence elsewhere.
#[test]
fn the_scrambler_gives_the_examples_sequence() {
    let keys: Vec<_> = bits(DATA).iter().zip(bits(SCRAMBLED)).map(|(data, sent)| data ^ sent).collect();
    let sequence: Vec<_> = packet::scrambler().take(127 + keys.len()).collect();
    assert!(sequence.windows(keys.len()).any(|window| window == keys));
}

#[test]
fn the_punctured_code_gives_the_examples_bits() {
    let payload = bits(SCRAMBLED);
    let coded = Code { generators: [0o133, 0o171] }.encode(&payload);
    let sent: Vec<_> = CodeRate::ThreeQuarters.kept_bits(payload.len()).map(|place| coded[place]).collect();
    assert_eq!(sent, bits(CODED));
}
