use super::*;

fn written(path: &Path, samples: &[Complex64]) -> Vec<u8> {
    let mut writer =
        RecordingWriter::create(path, None, Default::default(), samples.len() as u64, false).unwrap();
    writer.write_samples(samples).unwrap();
    writer.finish("", 1.0).unwrap();
    assert_eq!(read_path(path, &Layout::default(), 1).unwrap().samples.len(), samples.len());
    fs::read(path).unwrap()
}

/// Whatever is done to a file, the reader must give samples or an error.
#[test]
fn damaged_files_never_panic() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Xoshiro256PlusPlus::seed_from_u64(1));
    let samples: Vec<_> = (0..12).map(|k| Complex64::from_polar(1.0, f64::from(k))).collect();
    for name in [
        "a.sigmf-data",
        "b.sigmf-meta",
        "a.npy",
        "a.csv",
        "ila.csv",
        "matlab.csv",
        "a.cf32",
        "a.ci16",
        "a.ci8",
        "a.cu8",
        "a.wav",
        "many.wav",
        "big.wav",
        "meta.dat",
        "a.mat",
        "packed.mat",
        "a.hex",
        "valid.csv",
    ] {
        let path = folder.path().join(name);
        let whole = match name {
            "ila.csv" => b"n,i[11:0],q[11:0]\nRadix - UNSIGNED,HEX,BINARY\n0,fff,101\n1,020,11\n".to_vec(),
            "matlab.csv" => b"% x\n1.5e3-2i\n(3+4j)\n-1 + 0.5i\n".to_vec(),
            "valid.csv" => b"i[7..0] q[7..0] valid\nXX XX X\n8'h1f 8'hf0 1\n8'h02 8'h03 0\n".to_vec(),
            "a.hex" => {
                b"// a: 2 words of 8 bits, from the top: re signed<4,3>, im signed<4,3>\nf1\n2e\n".to_vec()
            }
            "a.wav" => binary::wav(&binary::format_chunk(1, 2, 2), &bytes_of(&words()[..4], 2, |word| word)),
            "many.wav" => containers::wav_of_many_chunks(&[7; 140]),
            "big.wav" => containers::big_endian_wav(&words()[..4]),
            "meta.dat" => containers::gnu_radio_segment(&[7; 8], 8, true).repeat(2),
            "a.mat" | "packed.mat" => {
                mat::file(&[mat::complex("iq", [3, 1], &samples[..3])], name == "packed.mat")
            }
            _ => written(&path, &samples),
        };
        fs::write(&path, &whole).unwrap();
        assert!(!read_path(&path, &Layout::default(), 1).unwrap().samples.is_empty());

        let mut refused = 0;
        for _ in 0..1500 {
            let mut bytes = whole.clone();
            for _ in 0..rng.random_range(1..4) {
                let place = rng.random_range(0..=bytes.len());
                let splices: [&[u8]; 8] = [
                    b"99999999999999999999",
                    b"4294967295",
                    b"-",
                    b"\"",
                    b",",
                    b"\n",
                    b"(((",
                    "\u{20ac}".as_bytes(),
                ];
                match rng.random_range(0..4) {
                    0 => bytes.truncate(place),
                    1 => _ = bytes.splice(place..place, splices[rng.random_range(0..8)].iter().copied()),
                    2 => _ = bytes.drain(place..bytes.len().min(place + 3)),
                    _ => _ = bytes.splice(place..bytes.len().min(place + 1), [rng.random()]),
                }
            }
            fs::write(&path, bytes).unwrap();
            match read_path(&path, &Layout::default(), 1) {
                Ok(Outcome { samples, .. }) => assert!(samples.iter().all(|sample| sample.is_finite())),
                Err(error) => {
                    refused += usize::from(error.to_string().contains(folder.path().to_str().unwrap()))
                }
            }
        }
        assert!(refused > 0, "{name}");
    }
}
