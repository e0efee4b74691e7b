//! Plain text and spreadsheets' CSV.

use super::*;

fn read_text_as(bytes: impl AsRef<[u8]>, columns: Option<[&str; 2]>) -> Result<Vec<Complex64>> {
    let layout = Layout { columns: columns.map_or(Vec::new(), |names| strings(&names)), ..Layout::default() };
    read("a.csv", bytes, &layout).map(|outcome| outcome.samples)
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
        "0 1.5 - 2.0i\n1 -0.25 + 3.0i\n",
        "0\t1.5\t-\t2.0I\n1\t-0.25\t+\t3.0I\n",
        "1.5 - 2i\n-0.25 + 3i\n",
        "(1.5,-2)\n(-0.25,3)\n",
        "7 (1.5,-2)\n8 (-0.25,3)\n",
        "(1,5;-2)\n(-0,25;3)\n",
        "[[1.5, -2],\n [-0.25, 3]]\n",
        "0\n(1.5-2j)\n(-0.25+3j)\n",
        "rxQ,rxI\n-2,1.5\n3,-0.25\n",
        "RXQ,RXI\n-2,1.5\n3,-0.25\n",
        "adc_i,adc_r\n-2,1.5\n3,-0.25\n",
        "Quadrature,In Phase\n-2,1.5\n3,-0.25\n",
        "Q,signal\n-2,1.5\n3,-0.25\n",
        "valid_i,adc_r,adc_q\n1,1.5,-2\n1,-0.25,3\n",
        "gain_i,adc_q_i,adc_i_i\n7,-2,1.5\n5,3,-0.25\n",
        "Q,I,notes\n-2,1.5,\n3,-0.25,\n",
        "A,B\n1.5,-2\n-0.25,3\n",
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
fn ambiguous_text_is_refused_with_its_cause() {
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
        ("1,5;2,5\n3,5;(1,5)\n", "line 2"),
        ("<75,-198>\n(1,2)\n(3,4)\n", "line 1"),
        ("gain_i,adc_x,adc_q\n7,1,2\n5,3,4\n", "--columns"),
        ("Abs(x)[mV],Phi(x)[rad]\n2,1\n3,-1\n", "--polar rad"),
        ("75,-,198i\n15,+,44i\n", "every I is zero"),
        ("1,2\n(198),4\n5,6\n", "line 2"),
        ("10,20\n12a,40\n50,60\n", "line 2"),
    ];
    for (text, cause) in cases {
        let message =
            read_text_as(text, None).map(|_| String::new()).unwrap_or_else(|error| error.to_string());
        assert!(message.contains(cause) && message.contains("a.csv"), "{text:?}: {message}");
    }
}

#[test]
fn a_first_row_of_0_and_1_is_a_header_only_if_whole_frames_follow() {
    let text = |rows| format!("0,1\n{}", "-75,-198\n".repeat(rows));
    let first = |rows, offset| read_frames("a.csv", text(rows), &Layout { offset, ..Layout::default() }, 4);
    let header = first(8, None).unwrap();
    assert_eq!(header.samples, [Complex64::new(-75.0, -198.0); 8]);
    assert!(header.warnings.contains("pandas"));
    assert_eq!(first(7, None).unwrap().samples[0], Complex64::I);
    assert_refused(first(9, None), "--offset 1");
    assert_eq!(first(9, Some(0)).unwrap().samples[0], Complex64::I);
    assert_eq!(first(9, Some(1)).unwrap().samples, header.samples);
}

#[test]
fn magnitude_and_phase() {
    let expected = samples_of(&words());
    for (unit, name, per_radian) in [(Angle::Rad, "rad", 1.0), (Angle::Deg, "deg", 1f64.to_degrees())] {
        let layout = coded(Coding { polar: Some(unit), ..Coding::default() });
        let rows = |row: fn(f64, f64) -> String| -> String {
            expected.iter().map(|sample| row(sample.norm(), sample.arg() * per_radian)).collect()
        };
        let untitled = rows(|magnitude, phase| format!("{magnitude},{phase}\n"));
        let reversed =
            format!("Phase,Magnitude\n{}", rows(|magnitude, phase| format!("{phase},{magnitude}\n")));
        for text in [&untitled, &reversed] {
            let samples = read("a.csv", text, &layout).unwrap().samples;
            assert_eq!(samples.len(), expected.len());
            assert!(samples.iter().zip(&expected).all(|(found, wanted)| (found - wanted).norm() < 1e-9));
        }
        let warnings = read("a.csv", &untitled, &Layout::default()).unwrap().warnings;
        assert!(warnings.contains(&format!("--polar {name}")), "{warnings}");
        assert_refused(read("a.csv", "-30,1\n-20,2\n", &layout), "not in dB");
    }
}
