use std::fs;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;

/// Reads a whole file as frames of one sample.
fn read_all(path: &Path, columns: Option<[&str; 2]>) -> Result<Vec<Complex64>> {
    let layout = Layout { columns: columns.map(|names| names.map(str::to_owned)), ..Layout::default() };
    let (mut recording, mut frame) = (Recording::open(path, &layout, 1)?, Vec::new());
    (0..recording.frames).map(|_| recording.read_frame(&mut frame).map(|()| frame[0])).collect()
}

fn read_text_as(bytes: impl AsRef<[u8]>, columns: Option<[&str; 2]>) -> Result<Vec<Complex64>> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), bytes).unwrap();
    read_all(&folder.path().join("a.csv"), columns)
}

#[test]
fn text_as_tools_save_it() {
    let expected = [Complex64::new(1.5, -2.0), Complex64::new(-0.25, 3.0)];
    let forms = [
        "1.5,-2\n-0.25,3",
        "\u{feff}I,Q\r\n1.5,-2\r\n\r\n-0.25,3\r\n,\r\n",
        "Q,I\r-2,1.5\r3,-0.25\r",
        "Capture 7\nSample rate;2048000\n\nZeit;Real (V);Imag (V)\n0;1,5;-2\n1;-0,25;3;\n",
        "sep=;\n1,5;-2,0\n\u{2212}0,25;3,0\n",
        "\"1,5\",\"-2\"\n\"-0,25\",\"3\"\n",
        "   1.5000000e+00  -2.0000000e+00\n  -2.5000000e-01   3.0000000e+00\n",
        "# q i\n-2 1.5\n# half way\n3 -0.25\n",
        "1,5 -2,0\n-0,25 3,0\n",
        "1,5\t-2\n-0,25\t3\n",
        "0,1\n1.5,-2\n-0.25,3\n",
        "2048000,1200\nI,Q\n1.5,-2\n-0.25,3\n",
        "########\n1.5,-2\n#### half way\n-0.25,3\n",
        "1.5-2i\n-0.25+3i\n",
        " (1.5e+00-2.0e+00j)\n (-2.5e-01+3.0e+00j)\n",
        "t,I,Q\ns,V,V\n12:00:01,1.5,-2\n12:00:02,-0.25,3\n",
    ];
    for form in forms {
        assert_eq!(
            read_text_as(form, None).map_err(|error| error.to_string()),
            Ok(expected.to_vec()),
            "{form:?}"
        );
    }
    let utf16: Vec<u8> = forms[1].encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read_text_as(utf16, None).unwrap(), expected);
    assert_eq!(read_text_as(b"Messung \xe4\n1.5,-2\n-0.25,3", None).unwrap(), expected);
    assert_eq!(read_text_as(",0,1\n0,1.5,-2\n1,-0.25,3", Some(["2", "3"])).unwrap(), expected);
    assert_eq!(read_text_as("a,b,c\n-2,9,1.5\n3,9,-0.25", Some(["c", "1"])).unwrap(), expected);
}

#[test]
fn logic_analyser_buses() {
    let header = "Sample in Buffer,Sample in Window,TRIGGER,adc_i[11:0],adc_q[11:0]\n";
    let forms = [
        "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX\n0,0,1,010,800\n1,1,0,fff,1e1\n",
        "Radix - UNSIGNED,UNSIGNED,UNSIGNED,SIGNED,UNSIGNED\n0,0,1,16,2048\n1,1,0,-1,481\n",
        "0,0,1,0x010,0x800\n1,1,0,0xFFF,0x1E1\n",
    ];
    for form in forms {
        assert_eq!(
            read_text_as(format!("{header}{form}"), None).unwrap(),
            [Complex64::new(16.0, -2048.0), Complex64::new(-1.0, 481.0)]
        );
    }
}

#[test]
fn doubtful_text_is_refused_with_its_cause() {
    let indexed: String = (0..20).map(|k| format!("{k},{}\n", k * 7 % 5)).collect();
    let cases = [
        ("1.5\n2.5\n", "real-valued"),
        (&indexed, "real-valued"),
        ("1,0\n2,0\n", "real-valued"),
        ("1,2,3,4\n4,3,2,1\n", "multi-channel"),
        ("I0,Q0,I1,Q1\n1,2,3,4\n", "multi-channel"),
        ("1,2\n3,NaN\n", "line 2: \"3,NaN\" holds NaN"),
        ("1,2\n3,4\n5,n/a\n", "line 3"),
        ("1,2\n3,4\n5\n6,7", "line 3"),
        ("1,2\n#DIV/0!,4\n6,7", "line 2"),
        ("1,2\n#N/A,#N/A\n6,7", "line 2"),
        ("1;2\n####;####\n6;7", "line 2"),
        ("#N/A,#N/A\n1,2\n6,7", "line 1"),
        ("I,Q\nn/a,2\n3,4\n5,6", "line 2"),
        ("1,234;987\n-456;2,001\n", "thousands"),
        ("0x12,0x34\n", "signed decimal"),
        ("", "no rows"),
    ];
    for (text, cause) in cases {
        let message =
            read_text_as(text, None).map(|_| String::new()).unwrap_or_else(|error| error.to_string());
        assert!(message.contains(cause) && message.contains("a.csv"), "{text:?}: {message}");
    }
}

#[test]
fn known_bytes() {
    let cases: [(&str, &[u8], f64); 6] = [
        ("ci16_be", &[0xff, 0x01], -255.0),
        ("ci16", &[0xff, 0x01], 511.0),
        ("ci8", &[0x80], -128.0),
        ("cu8", &[0], -127.5),
        ("cf32_be", &[0xbf, 0xc0, 0, 0], -1.5),
        ("cu32_le", &[0, 0, 0, 0x80], 0.5),
    ];
    for (name, bytes, value) in cases {
        assert_eq!(name.parse::<SampleType>().unwrap().decode(bytes), value);
    }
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
    ] {
        let path = folder.path().join(name);
        let mut writer = RecordingWriter::create(&path, None, 12, false).unwrap();
        writer.write_frame(&samples, &[]).unwrap();
        writer.finish("", 1.0).unwrap();
        assert_eq!(read_all(&path, None).unwrap().len(), 12);
        let whole = match name {
            "ila.csv" => b"n,i[11:0],q[11:0]\nRadix - UNSIGNED,HEX,BINARY\n0,fff,101\n1,020,11\n".to_vec(),
            "matlab.csv" => b"% x\n1.5e3-2i\n(3+4j)\n-1+0.5i\n".to_vec(),
            _ => fs::read(&path).unwrap(),
        };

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
            match read_all(&path, None) {
                Ok(samples) => assert!(samples.iter().all(|sample| sample.is_finite())),
                Err(error) => {
                    refused += usize::from(error.to_string().contains(folder.path().to_str().unwrap()))
                }
            }
        }
        assert!(refused > 0, "{name}");
    }
}
