//! Options of the word-length commands.

use crate::config::Settings;
use crate::error::{Result, input_error, refuse};
use crate::explore::cost::Weights;
use crate::number::Signal;

#[derive(Clone, Copy, clap::ValueEnum)]
enum CostKind {
    /// Weighted LUTs, flip-flops, DSPs and RAM bits of the reference RTL.
    Resources,
    /// The sum of the formats' widths.
    Bits,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Cost")]
pub(super) struct CostOptions {
    /// What counts as cost
    #[arg(long, default_value = "resources")]
    cost: CostKind,
    /// Prices that replace the defaults: lut=1,flip_flop=0.5,dsp=100,ram_bit=0.02,bit=0
    #[arg(long, value_name = "NAME=PRICE", value_delimiter = ',')]
    weights: Vec<String>,
}

impl CostOptions {
    pub fn weights(&self, settings: &Settings) -> Result<Weights> {
        let mut weights = match self.cost {
            CostKind::Resources => Weights::RESOURCES,
            CostKind::Bits => Weights::BITS,
        };
        for text in &self.weights {
            let (name, price) = text.split_once('=').unwrap_or((text, ""));
            let slot = match name.trim() {
                "lut" => &mut weights.lut,
                "flip_flop" => &mut weights.flip_flop,
                "dsp" => &mut weights.dsp,
                "ram_bit" => &mut weights.ram_bit,
                "bit" => &mut weights.bit,
                _ => refuse!("--weights has {text:?}; the names are lut, flip_flop, dsp, ram_bit and bit"),
            };
            let price = price.trim().parse().ok().filter(|price| (0.0..=1e12).contains(price));
            *slot = price
                .ok_or_else(|| input_error!("--weights has {text:?}; write {name}=PRICE, from 0 to 1e12"))?;
        }
        if weights.cost(settings) == 0.0 {
            refuse!("--weights makes everything free; give some price above 0");
        }
        Ok(weights)
    }
}

/// Reads `llr`, `llr+extrinsic` or `all`. The metric is not among all, since it follows the LLRs.
pub(super) fn parse_signals(settings: &Settings, text: &str) -> Result<Vec<Signal>> {
    let text = text.trim().trim_start_matches("formats.");
    if text == "all" {
        return Ok(settings.signals().filter(|signal| signal.is_free()).collect());
    }
    let find = |name: &str| {
        settings.signals().find(|signal| signal.name() == name).ok_or_else(|| {
            let names: Vec<_> = settings.signals().map(Signal::name).collect();
            input_error!("{name:?} is not a signal of this config; use all, or {}", names.join(", "))
        })
    };
    text.split('+').map(find).collect()
}

/// Reads `4,6,8`, where any item may be `first:last` or `first:step:last`.
pub(super) fn parse_integers(text: &str) -> Result<Vec<i32>> {
    let mut values = Vec::new();
    for item in text.split(',') {
        let parse = |part: &str| part.trim().parse::<i8>().ok().map(i32::from);
        let parts: Option<Vec<_>> = item.split(':').map(parse).collect();
        match parts.as_deref() {
            Some(&[single]) => values.push(single),
            Some(&[first, last]) if first <= last => values.extend(first..=last),
            Some(&[first, step @ 1..=127, last]) if first <= last => {
                values.extend((first..=last).step_by(step as usize))
            }
            _ => refuse!("{item:?} is not a number of bits or a range; write 6, 4:8 or 4:2:12"),
        }
    }
    Ok(super::options::distinct(&values))
}
