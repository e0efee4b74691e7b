mod binary;
mod containers;
mod damage;
mod mat;
mod sigmf;
mod tables;
mod text;

use std::fs;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use super::*;

/// All that a recording gave.
#[derive(Debug)]
struct Outcome {
    samples: Vec<Complex64>,
    warnings: String,
    suspicions: String,
    reading: String,
}

fn read_path(path: &Path, layout: &Layout, frame_samples: usize) -> Result<Outcome> {
    let mut recording = Recording::open(path, layout, frame_samples)?;
    let (mut samples, mut frame) = (Vec::new(), Vec::new());
    for _ in 0..recording.frames {
        recording.read_frame(&mut frame)?;
        samples.extend_from_slice(&frame);
    }
    Ok(Outcome {
        samples,
        warnings: recording.description.warnings.join("\n"),
        suspicions: recording.description.suspicions.join("\n"),
        reading: recording.description.reading,
    })
}

fn read_frames(
    name: &str,
    bytes: impl AsRef<[u8]>,
    layout: &Layout,
    frame_samples: usize,
) -> Result<Outcome> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    read_path(&folder.path().join(name), layout, frame_samples)
}

/// Reads a whole file as frames of one sample.
fn read(name: &str, bytes: impl AsRef<[u8]>, layout: &Layout) -> Result<Outcome> {
    read_frames(name, bytes, layout, 1)
}

#[track_caller]
fn assert_refused(outcome: Result<Outcome>, cause: &str) {
    let message = outcome.expect_err(cause).to_string();
    assert!(message.contains(cause), "wanted {cause:?} in: {message}");
}

/// 12-bit words of a Gaussian signal, as OFDM is.
fn words() -> Vec<[i64; 2]> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    let mut word = || (400.0 * rng.sample::<f64, _>(StandardNormal)) as i64;
    (0..120).map(|_| [word(), word()]).collect()
}

fn samples_of(words: &[[i64; 2]]) -> Vec<Complex64> {
    words.iter().map(|&[i, q]| Complex64::new(i as f64, q as f64)).collect()
}

/// The words in turn, in the low `size` bytes of each, little-endian.
fn bytes_of(words: &[[i64; 2]], size: usize, code: impl Fn(i64) -> i64) -> Vec<u8> {
    words.as_flattened().iter().flat_map(|&word| code(word).to_le_bytes()[..size].to_vec()).collect()
}

fn coded(coding: Coding) -> Layout {
    Layout { coding, ..Layout::default() }
}

fn word_bits(bits: u32) -> Coding {
    Coding { word_bits: Some(bits), ..Coding::default() }
}

fn strings(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}
