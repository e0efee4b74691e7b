//! Logic analysers' exports and simulators' dumps.

use super::*;
use crate::files::table::{Radix, Valid};

const ILA: &str = "Sample in Buffer,Sample in Window,TRIGGER";

/// A row for each word, from its index and its two 12-bit codes.
fn rows(row: impl Fn(usize, i64, i64) -> String) -> String {
    words().iter().enumerate().map(|(index, [i, q])| row(index, i & 0xfff, q & 0xfff) + "\n").collect()
}

/// Also with other delimiters, in capitals, and under a title. Gives the warnings.
#[track_caller]
fn assert_reads(text: &str, layout: &Layout) -> String {
    let forms = [
        text.replace(',', ";"),
        text.replace(',', "\t"),
        text.to_uppercase(),
        format!("Bench 7 capture\n\n{text}"),
    ];
    for form in forms {
        let outcome = read("a.csv", &form, layout).map_err(|error| error.to_string());
        assert_eq!(outcome.map(|outcome| outcome.samples), Ok(samples_of(&words())), "{form:.200}");
    }
    let outcome = read("a.csv", text, layout).unwrap();
    assert_eq!(outcome.samples, samples_of(&words()));
    outcome.warnings
}

#[test]
fn buses_that_describe_themselves() {
    let radices = "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX";
    let ila_hex = rows(|n, i, q| format!("{n},{n},{},{i:03x},{q:03x}", u8::from(n == 0)));
    let texts = [
        format!("{ILA},design_1_i/rx/adc_i[11:0],design_1_i/rx/adc_q[11:0]\n{radices}\n{ila_hex}"),
        format!("{ILA},probe0[11:0],probe1[11:0]\n{radices}\n{ila_hex}"),
        format!("{ILA},design_1_i/a[11:0],design_1_i/b[11:0]\n{ila_hex}"),
        format!("{ILA},adc_i[11:0],adc_q[11:0]\n{}", rows(|n, i, q| format!("{n},{n},0,{i:012b},{q:012b}"))),
        format!(
            "probe0[11:0],probe1[11:0],n\nUNSIGNED,HEX,Radix - UNSIGNED\n{}",
            rows(|n, i, q| format!("{i},{q:x},{n}"))
        ),
        format!("adc_q[11:0],adc_i[11:0]\n{}", rows(|_, i, q| format!("{q:x},{i:x}"))),
        format!(
            "adc_i[11..0],adc_i[0],adc_q[11..0],adc_q[0]\n{}",
            rows(|_, i, q| format!("{i:03X},{},{q:03X},{}", i & 1, q & 1))
        ),
        rows(|_, i, q| format!("12'h{i:03x},12'b{q:b}")),
    ];
    for text in texts {
        assert_eq!(assert_reads(&text, &Layout::default()), "");
    }
}

#[test]
fn a_radix_or_a_width_that_the_file_does_not_give_is_asked_for() {
    let twelve_bits = |radix| Layout { radix, ..coded(word_bits(12)) };
    let hex = rows(|_, i, q| format!("{i:03x},{q:03x}"));
    assert_refused(read("a.csv", &hex, &Layout::default()), "--word-bits");
    assert_reads(&hex, &twelve_bits(None));
    assert_reads(&format!("A,B\n{hex}"), &twelve_bits(None));

    let binary = rows(|_, i, q| format!("{i:b},{q:b}"));
    assert_refused(read("a.csv", &binary, &twelve_bits(None)), "--radix bin");
    assert_reads(&binary, &twelve_bits(Some(Radix::Bin)));
    assert_reads(&rows(|_, i, q| format!("{i:o},{q:o}")), &twelve_bits(Some(Radix::Oct)));
    assert_refused(read("a.csv", &hex, &coded(word_bits(8))), "does not fit in 8 bits");

    assert_refused(read("a.csv", format!("{hex}001,n/a\n"), &twelve_bits(None)), "line 121");

    let after_idling = "0,0\n".repeat(600) + &binary;
    assert!(read("a.csv", after_idling, &Layout::default()).unwrap().warnings.contains("--radix bin"));
}

#[test]
fn unknown_rows_may_only_surround_the_samples() {
    let header = "Groups:\n\nData:\ntime unit: ns, adc_i[11..0], adc_q[11..0], \n";
    let data = rows(|n, i, q| format!("{}, {i:03X}, {q:03X}, ", n + 1));
    let unknown = |time| format!("{time}, XXX, XXX, \n");
    let warnings = assert_reads(&format!("{header}{}{data}{}", unknown(0), unknown(999)), &Layout::default());
    assert!(warnings.contains("2 row(s) with X or Z"));
    let broken = format!("{header}{data}121, 0Z3, 001, \n122, 004, 005, \n");
    assert_refused(read("a.csv", broken, &Layout::default()), "line 125: has X or Z");
}

#[test]
fn only_valid_rows_count() {
    let valid = |valid| Layout { valid, ..coded(word_bits(12)) };
    let held = rows(|_, i, q| format!("{i},{q},1\n{i},{q},0"));
    for name in ["adc_valid", "valid_i", "tvalid", "adcVld"] {
        let warnings = assert_reads(&format!("adc_i,adc_q,{name}\n{held}"), &valid(Valid::ByName));
        assert!(warnings.contains("120 row(s)"), "{warnings}");
    }
    let every_row = read("a.csv", format!("i,q,valid\n{held}"), &valid(Valid::EveryRow)).unwrap();
    assert!(every_row.samples.len() == 240 && every_row.suspicions.contains("--valid"));

    assert_refused(read("a.csv", &held, &valid(Valid::ByName)), "--valid");
    assert_eq!(assert_reads(&held, &valid(Valid::Columns(strings(&["3"])))), "");
    assert_refused(
        read("a.csv", format!("i,q,valid\n{held}1,2,yes\n"), &valid(Valid::ByName)),
        "holds 0 or 1",
    );

    let lone = rows(|_, i, _| format!("1,{i}"));
    assert_refused(read("a.csv", lone, &valid(Valid::ByName)), "neither I nor Q");

    let stalled = rows(|_, i, q| format!("0,1,x,x\n1,0,{i},{q}\n1,1,{i},{q}"));
    assert_reads(&format!("s_tvalid,s_tready,s_i,s_q\n{stalled}"), &valid(Valid::ByName));
    assert_refused(
        read("a.csv", format!("valid,s_valid,s_i,s_q\n{stalled}"), &valid(Valid::ByName)),
        "several valid",
    );

    let foreign = format!("adc_i,adc_q,bits_valid\n{}", rows(|n, i, q| format!("{i},{q},{}", n % 2)));
    assert!(assert_reads(&foreign, &valid(Valid::ByName)).contains("--valid 3"));
}

#[test]
fn packed_words() {
    let packed = |packing: &str, coding| Layout { packing: Some(packing.parse().unwrap()), ..coded(coding) };
    let tight = rows(|_, i, q| format!("{i:03x}{q:03x}"));
    assert_refused(read("a.txt", &tight, &Layout::default()), "--packing iq12");
    assert_reads(&tight, &packed("iq12", Coding::default()));
    assert_refused(read("a.txt", &tight, &packed("iq8", Coding::default())), "does not fit in 16 bits");
    assert_reads(&rows(|_, i, q| format!("{q:04x}{i:04x}")), &packed("qi16", word_bits(12)));
    assert_reads(
        &rows(|n, i, q| format!("{n},{}", (i << 12 | q) << 40 >> 40)),
        &packed("iq12", Coding::default()),
    );

    let stream =
        format!("{ILA},tdata[23:0],tvalid\n{}", rows(|n, i, q| format!("{n},{n},0,{i:03x}{q:03x},1")));
    assert_refused(read("a.csv", &stream, &Layout::default()), "--packing iq12");
    assert_reads(&stream, &packed("iq12", Coding::default()));

    let own =
        "// receiver.adc: 2 words of 14 bits, from the top: re signed<7,3>, im signed<7,3>\n0081\n2000\n";
    assert_eq!(
        read("receiver.adc.hex", own, &Layout::default()).unwrap().samples,
        samples_of(&[[1, 1], [-64, 0]])
    );
}

#[test]
fn several_trigger_windows_draw_a_warning() {
    let text =
        format!("{ILA},a[11:0],b[11:0]\n{}", rows(|n, i, q| format!("{n},{},0,{i:03x},{q:03x}", n % 40)));
    assert!(assert_reads(&text, &Layout::default()).contains("3 trigger windows"));
}

#[test]
fn an_option_for_another_type_of_file_is_refused() {
    let radix = Layout { radix: Some(Radix::Hex), ..Layout::default() };
    assert_refused(read("a.ci8", [1, 2], &radix), "--radix is for text files");
    let variable = Layout { variables: strings(&["x"]), ..Layout::default() };
    assert_refused(read("a.csv", "1,2", &variable), "--variable is for MAT and .npz files");
}

#[test]
fn a_bus_is_put_together_from_its_bits() {
    let names = |bus: &str| (0..12).rev().map(|bit| format!("top|rx:u|{bus}[{bit}], ")).collect::<String>();
    let bits = |word: i64| (0..12).rev().map(|bit| format!("{}, ", word >> bit & 1)).collect::<String>();
    let data = rows(|n, i, q| format!("{n}, {}{}", bits(q), bits(i)));
    let text = format!("time unit: ns, {}{}\n{data}", names("adc_q"), names("adc_i"));
    assert_eq!(read("a.csv", &text, &Layout::default()).unwrap().samples, samples_of(&words()));
    let damaged = format!("{text}{}0, 10, {}", data.repeat(9), "0, ".repeat(23));
    assert_refused(read("a.csv", damaged, &Layout::default()), &format!("line {}", 10 * words().len() + 2));
}

#[test]
fn signaltaps_long_preamble_and_header_are_read() {
    let others: Vec<_> =
        (0..700).map(|number| format!("top|a_long_path:through|the_design|flag{number}")).collect();
    let data = rows(|n, i, q| format!("{n}, {i:03X}, {q:03X}, {}", "0, ".repeat(700)));
    let (legend, header) = (others.join("\n"), others.join(", "));
    let text =
        format!("Groups:\n{legend}\n\nData:\ntime unit: ns, adc_i[11..0], adc_q[11..0], {header}, \n{data}");
    assert_eq!(read("a.csv", text, &Layout::default()).unwrap().samples, samples_of(&words()));
    assert_refused(read("a.csv", "1.5,".repeat(9000), &Layout::default()), "transpose");
}

#[test]
fn an_ilas_ascii_probe_and_gap_column_are_left_aside() {
    let letter = |n: usize| ["\"", ",", "", "5"][n % 4];
    let radices = "Radix - UNSIGNED,UNSIGNED,UNSIGNED";
    let ascii = format!(
        "{ILA},text[7:0],probe1[11:0],probe2[11:0],more[7:0]\n{radices},ASCII,HEX,HEX,ASCII\n{}",
        rows(|n, i, q| format!("{n},{n},0,\"{}\",{i:03x},{q:03x},\"{}\"", letter(n + 3), letter(n + 2)))
    );
    let gapped = format!(
        "{ILA},GAP,probe0[11:0],probe1[11:0]\n{radices},HEX,HEX\n{}",
        rows(|n, i, q| format!("{0},{0},0,0,{i:03x},{q:03x}\n{1},{1},0,1,XXX,XXX", 2 * n, 2 * n + 1))
    );
    for text in [ascii, gapped] {
        assert_eq!(read("a.csv", text, &Layout::default()).unwrap().samples, samples_of(&words()));
    }
}

#[test]
fn the_advice_for_several_channels_names_one_of_them() {
    for (header, pair) in [("I0,Q0,I1,Q1\n", "1,2"), ("a_i,b_i,a_q,b_q\n", "1,3"), ("", "1,2")] {
        let text = header.to_owned() + &rows(|_, i, q| format!("{i}.5,{q}.5,{q}.5,{i}.5"));
        assert_refused(read("a.csv", text, &Layout::default()), &format!("--columns {pair}"));
    }
}
