//! MAT files, laid out as MathWorks' "MAT-File Format" describes.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::*;

const DOUBLE_CLASS: u32 = 6;
const COMPLEX_FLAG: u32 = 0x800;

fn tag(kind: u32, length: usize) -> Vec<u8> {
    [kind, length as u32].map(u32::to_le_bytes).concat()
}

fn element(kind: u32, body: &[u8]) -> Vec<u8> {
    [&tag(kind, body.len()), body, &vec![0; body.len().next_multiple_of(8) - body.len()]].concat()
}

fn matrix(name: &str, flags: u32, size: [u32; 2], parts: &[u8]) -> Vec<u8> {
    let flags = element(6, &[flags, 0].map(u32::to_le_bytes).concat());
    let size = element(5, &size.map(u32::to_le_bytes).concat());
    element(14, &[&flags, &size, &element(1, name.as_bytes()), parts].concat())
}

fn doubles(values: impl IntoIterator<Item = f64>) -> Vec<u8> {
    element(9, &values.into_iter().flat_map(f64::to_le_bytes).collect::<Vec<_>>())
}

fn real(name: &str, size: [u32; 2], values: &[f64]) -> Vec<u8> {
    matrix(name, DOUBLE_CLASS, size, &doubles(values.iter().copied()))
}

pub(super) fn complex(name: &str, size: [u32; 2], values: &[Complex64]) -> Vec<u8> {
    let parts = [doubles(values.iter().map(|value| value.re)), doubles(values.iter().map(|value| value.im))];
    matrix(name, DOUBLE_CLASS | COMPLEX_FLAG, size, &parts.concat())
}

pub(super) fn file(variables: &[Vec<u8>], compress: bool) -> Vec<u8> {
    let mut bytes = format!("{:124}\0\x01IM", "MATLAB 5.0 MAT-file").into_bytes();
    for variable in variables {
        if compress {
            let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
            encoder.write_all(variable).unwrap();
            let packed = encoder.finish().unwrap();
            bytes.extend([tag(15, packed.len()), packed].concat());
        } else {
            bytes.extend(variable);
        }
    }
    bytes
}

fn read_mat(bytes: &[u8], variables: &[&str]) -> Result<Outcome> {
    read_frames("a.mat", bytes, &Layout { variables: strings(variables), ..Layout::default() }, 3)
}

const WORDS: [[i64; 2]; 6] = [[1, -1], [2, -2], [3, -3], [4, -4], [5, -5], [6, -6]];

#[test]
fn samples_in_every_shape_beside_other_variables() {
    let samples = samples_of(&WORDS);
    let parts = |part: usize| WORDS.map(|word| word[part] as f64);
    let shapes = [
        complex("iq", [6, 1], &samples),
        complex("iq", [1, 6], &samples),
        complex("iq", [3, 2], &samples),
        complex("iq", [2, 3], &[0, 3, 1, 4, 2, 5].map(|place| samples[place])),
        real("iq", [6, 2], &[parts(0), parts(1)].concat()),
        matrix("iq", 10, [2, 6], &element(3, &bytes_of(&WORDS, 2, |word| word))),
        matrix("iq", 12, [2, 6], &element(5, &bytes_of(&WORDS, 4, |word| word))),
    ];
    let object = matrix("label", 17, [1, 1], &[]);
    for (shape, compress) in shapes.iter().flat_map(|shape| [(shape, false), (shape, true)]) {
        let variables =
            [real("fs", [1, 1], &[2e6]), object.clone(), complex("h", [1, 2], &samples[..2]), shape.clone()];
        let outcome = read_mat(&file(&variables, compress), &[]).unwrap();
        assert_eq!(outcome.samples, samples);
        assert!(outcome.reading.contains("\"iq\""));
    }

    let apart = file(&[real("Q", [1, 6], &parts(1)), real("I", [6, 1], &parts(0))], true);
    assert_refused(read_mat(&apart, &[]), "--variable I,Q");
    assert_eq!(read_mat(&apart, &["I", "Q"]).unwrap().samples, samples);
}

#[test]
fn one_of_several_variables_must_be_chosen() {
    let samples = samples_of(&WORDS);
    let both = file(&[complex("tx", [3, 1], &samples[..3]), complex("rx", [3, 1], &samples[3..])], false);
    assert_refused(read_mat(&both, &[]), "--variable; it holds \"tx\" (3x1 complex), \"rx\"");
    assert_refused(read_mat(&both, &["y"]), "no numeric variable \"y\"");
    assert_refused(read_mat(&both, &["tx", "rx"]), "real vectors");
    assert_eq!(read_mat(&both, &["rx"]).unwrap().samples, samples[3..]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let variable = complex("iq", [6, 1], &samples_of(&WORDS));
    let whole = file(std::slice::from_ref(&variable), true);
    assert_refused(read_mat(&[&whole[..124], b"\0\x02IM"].concat(), &[]), "v7.3");
    assert_refused(read_mat(b"# Created by Octave", &[]), "'-v7'");
    assert_refused(read_mat(&whole[..whole.len() - 9], &[]), "damaged or cut short");
    let wrong_checksum = [&whole[..whole.len() - 4], &[0; 4]].concat();
    assert_refused(read_mat(&wrong_checksum, &[]), "damaged or cut short");
    assert_refused(read_mat(&file(&[matrix("s", 2, [1, 1], &[])], false), &[]), "1 struct(s)");
    let huge = [&tag(14, 300 << 20), &variable[8..]].concat();
    assert_refused(read_mat(&file(&[huge], true), &[]), "over 256 MiB");
}
