//! What a search found, in a few sentences.

use super::findings::Findings;
use super::table::{megasamples, percent};
use crate::experiment::verdict::Verdict;
use crate::explore::optimize::{Channel, Shortage};

impl Findings<'_> {
    /// "at 6 dB", or "from 6 to 12 dB on paper and at 4 dB on rayleigh:3".
    pub(super) fn snr_ranges(&self) -> String {
        let range = |channel: &Channel| match channel.ends() {
            [low, high] if low == high => format!("at {low} dB{}", self.on(&channel.name)),
            [low, high] => format!("from {low} to {high} dB{}", self.on(&channel.name)),
        };
        self.goal.channels.iter().map(range).collect::<Vec<_>>().join(" and ")
    }

    /// Where the verdict is this one, such as "6, 7.5 dB".
    pub fn points_where(&self, verdict: Verdict) -> Option<String> {
        let points = self.optimum.verdicts.iter().filter(|point| point.ruling.verdict == verdict);
        let measurements: Vec<_> = points.map(|point| &point.measurement).collect();
        let by_channel = measurements.chunk_by(|a, b| a.channel == b.channel).map(|points| {
            let snrs: Vec<_> = points.iter().map(|point| point.assessment.snr_db.to_string()).collect();
            format!("{} dB{}", snrs.join(", "), self.on(&points[0].channel))
        });
        by_channel.reduce(|all, next| format!("{all} and {next}"))
    }

    pub fn headline(&self) -> String {
        let (budget, optimum) = (self.goal.budget, self.optimum);
        if !optimum.met {
            return self.failure();
        }
        let uniform = optimum.uniform_cost.zip(optimum.uniform_width);
        let uniform = uniform.map(|(cost, width)| {
            format!("{} than {width} bits for every signal searched", self.saving(cost))
        });
        let measure = if self.start.has_packets() { " in PER" } else { "" };
        let holds = format!("{} dB of total loss{measure} {}", budget.max_loss_db, self.snr_ranges());
        let (Some(speeds), Some(rate)) = (&optimum.speeds, self.goal.rate) else {
            if self.winner.formats == self.start.formats {
                return format!(
                    "The starting config holds {holds}, and costs {:.0}. No cheaper formats were found that hold.",
                    optimum.cost
                );
            }
            return format!(
                "These formats hold {holds}. They cost {:.0}: {} than the starting config{}.",
                optimum.cost,
                self.saving(optimum.starting_cost),
                uniform.map_or(String::new(), |text| format!(", and {text}"))
            );
        };
        let start = speeds
            .start
            .map(|build| format!("{} than the starting config at that rate", self.saving(build.cost)));
        let savings =
            start.into_iter().chain(uniform).reduce(|first, second| format!("{first}, and {second}"));
        format!(
            "This receiver holds {holds}. By the cost model it takes {} MS/s at {} MHz, and costs {:.0}{}.{}",
            megasamples(speeds.winner.sample_rate),
            rate.clock / 1e6,
            optimum.cost,
            savings.map_or(String::new(), |text| format!(": {text}")),
            if speeds.start.is_none() {
                " The starting config's schedule cannot reach the rate."
            } else {
                ""
            }
        )
    }

    fn failure(&self) -> String {
        let (budget, optimum) = (self.goal.budget, self.optimum);
        let fails = self.points_where(Verdict::Fails).map(|points| format!("fails at {points}"));
        let unknown = self.points_where(Verdict::Unknown).map(|points| format!("is unknown at {points}"));
        let shortage = |Shortage { resource, needed, limit }: &Shortage| {
            format!("takes {needed} {resource} where {limit} are allowed")
        };
        let evm = self.goal.max_evm_db.zip(optimum.transmitter).filter(|(most, own)| own.worst_db() > *most);
        let evm =
            evm.map(|(most, own)| format!("has an EVM of {:.1} dB where {most} is allowed", own.worst_db()));
        let faults: Vec<_> = fails
            .into_iter()
            .chain(unknown)
            .chain(evm)
            .chain(optimum.shortages.iter().map(shortage))
            .collect();
        format!(
            "No {} confirmed within {} dB{}{}. The best found costs {:.0}, and {}.",
            if optimum.speeds.is_some() { "receiver was" } else { "formats were" },
            budget.max_loss_db,
            match budget.max_failure_rise {
                1.0 => String::new(),
                rise => format!(" and {} more misconverged channel estimates", percent(rise)),
            },
            if optimum.shortages.is_empty() { "" } else { " on this device" },
            optimum.cost,
            faults.join(" and ")
        )
    }

    fn saving(&self, other_cost: f64) -> String {
        let share = 100.0 * (1.0 - self.optimum.cost / other_cost);
        format!("{:.1}% {}", share.abs(), if share < 0.0 { "more" } else { "less" })
    }

    /// Nothing, if the config's own is the only channel.
    pub(super) fn on(&self, channel: &str) -> String {
        match self.recording {
            Some(_) => " on the recording".into(),
            None if self.names_channels() => format!(" on {channel}"),
            None => String::new(),
        }
    }

    pub(super) fn names_channels(&self) -> bool {
        self.goal.channels.iter().any(|channel| channel.name != Channel::OWN)
    }
}
