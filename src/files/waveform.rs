//! VCD and FST files, streamed as what a flip-flop sees at each rising edge of a clock.

use std::fs::File;
use std::io::{BufReader, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use wellen::stream::{Filter, StreamError, StreamingWaveform};
use wellen::{LoadOptions, SignalRef, SignalValueRef};

use super::quiet::without_panic_messages;
use crate::error::{At, Error, Result, input_error, refuse};

/// The lowest bit first. `None` for anything but 0 and 1.
pub(crate) type Bits = Vec<Option<bool>>;

/// By its first bytes.
pub(crate) fn is_waveform(path: &Path) -> Result<bool> {
    const VCD_KEYWORDS: [&str; 7] =
        ["$date", "$version", "$timescale", "$comment", "$scope", "$var", "$attrbegin"];
    const FST_HEADER: [u8; 9] = [0, 0, 0, 0, 0, 0, 0, 1, 0x49];
    const COMPRESSED_FST_HEADER: [u8; 3] = [0xfe, 0, 0];
    let mut head = Vec::new();
    File::open(path).and_then(|file| file.take(256).read_to_end(&mut head)).at(path)?;
    if head.starts_with(b"GHDLwave") {
        refuse!("is a GHW file; have GHDL write --fst or --vcd instead");
    }
    let is_vcd = VCD_KEYWORDS.iter().any(|keyword| head.trim_ascii_start().starts_with(keyword.as_bytes()));
    Ok(is_vcd || head.starts_with(&FST_HEADER) || head.starts_with(&COMPRESSED_FST_HEADER))
}

/// A tick is `factor`·10^`exponent` seconds.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Timescale {
    factor: u32,
    exponent: Option<i8>,
}

impl Timescale {
    /// In the largest unit, up to ns, that keeps it whole.
    pub fn time(self, ticks: u64) -> String {
        let mut count = u128::from(ticks) * u128::from(self.factor);
        let Some(mut exponent) = self.exponent else { return format!("time {count}") };
        while exponent < -9 && count.is_multiple_of(1000) {
            (count, exponent) = (count / 1000, exponent + 3);
        }
        let units = ["s", "ms", "us", "ns", "ps", "fs", "as", "zs"];
        format!("{count} {}", units[usize::from(exponent.unsigned_abs()) / 3])
    }
}

/// One name of a bit or a bus. Several names may stand for one net.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Signal {
    /// The scopes and the name, with dots between.
    pub path: String,
    pub width: usize,
    pub net: SignalRef,
}

impl Signal {
    pub fn scope(&self) -> &str {
        self.path.rsplit_once('.').map_or("", |(scope, _)| scope)
    }

    pub fn name(&self) -> &str {
        self.path.rsplit('.').next().unwrap_or_default()
    }
}

pub(crate) struct Waveform {
    stream: StreamingWaveform<BufReader<File>>,
    pub timescale: Timescale,
}

impl Waveform {
    pub fn open(path: &Path) -> Result<Self> {
        // Not by its path, which would map the whole file into memory.
        let input = BufReader::with_capacity(1 << 16, File::open(path).at(path)?);
        let stream = guarded(|| wellen::stream::read(input, &LoadOptions::default()).map_err(damaged))?;
        let stated = stream.hierarchy().timescale();
        let timescale = Timescale {
            factor: stated.map_or(1, |scale| scale.factor),
            exponent: stated.and_then(|scale| scale.unit.to_exponent()),
        };
        Ok(Self { stream, timescale })
    }

    pub fn signals(&self) -> Vec<Signal> {
        let hierarchy = self.stream.hierarchy();
        let signal = |var: &wellen::Var| {
            let width = var.length(hierarchy).filter(|&width| width > 0)? as usize;
            Some(Signal { path: var.full_name(hierarchy), width, net: var.signal_ref() })
        };
        hierarchy.all_vars().filter_map(|var| signal(&hierarchy[var])).collect()
    }

    /// At each rising edge of `clock`, gives `each` the time, and the values of `signals` just before it.
    pub fn sample(
        &mut self,
        clock: &Signal,
        signals: &[&Signal],
        mut each: impl FnMut(u64, &[Bits]) -> Result<()>,
    ) -> Result<()> {
        let watched: Vec<_> = signals.iter().copied().chain([clock]).collect();
        let mut nets: Vec<_> = watched.iter().map(|signal| signal.net).collect();
        nets.sort_unstable();
        nets.dedup();
        let unknown: Vec<Bits> = watched.iter().map(|signal| vec![None; signal.width]).collect();
        let mut step = TimeStep { time: 0, before: unknown.clone(), after: unknown };

        let on_change = |time: u64, net: SignalRef, value: SignalValueRef| {
            if time != step.time {
                step.end(&mut each)?;
                step.time = time;
            }
            let SignalValueRef::BitVec(value) = value else { return Ok(()) };
            for (bits, _) in step.after.iter_mut().zip(&watched).filter(|(_, signal)| signal.net == net) {
                bits.clear();
                bits.extend(
                    value.iter_lsb_to_msb().map(|bit| bit.as_ascii().to_digit(2).map(|digit| digit == 1)),
                );
            }
            Ok(())
        };
        guarded(|| {
            self.stream.stream_changes(Filter::include_signals(&nets), on_change).map_err(|error| match error
            {
                StreamError::Wellen(error) => damaged(error),
                StreamError::Callback(error) => error,
            })
        })?;
        step.end(&mut each)
    }
}

/// The values before and after the changes of one moment. The clock's are the last.
struct TimeStep {
    time: u64,
    before: Vec<Bits>,
    after: Vec<Bits>,
}

impl TimeStep {
    fn end(&mut self, each: &mut impl FnMut(u64, &[Bits]) -> Result<()>) -> Result<()> {
        let clock = self.before.len() - 1;
        if self.before[clock] == [Some(false)] && self.after[clock] == [Some(true)] {
            each(self.time, &self.before[..clock])?;
        }
        self.before.clone_from(&self.after);
        Ok(())
    }
}

fn damaged(error: impl ToString) -> Error {
    let cause = error.to_string().replace(char::is_control, " ");
    input_error!("is not a whole VCD or FST file ({cause}); let the simulation end, and write it again")
}

/// The parser panics on some damaged files.
fn guarded<T>(parse: impl FnOnce() -> Result<T>) -> Result<T> {
    let outcome = without_panic_messages(|| catch_unwind(AssertUnwindSafe(parse)));
    outcome.unwrap_or_else(|_| Err(damaged("a record is damaged")))
}
