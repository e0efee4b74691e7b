//! Finds a stream's signals in a waveform, by their names.

use std::fmt::{self, Display};

use super::DumpLayout;
use crate::blocks::common::{Direction, Port};
use crate::error::{Result, quoted, refuse};
use crate::files::table::{Valid, name_words};
use crate::files::waveform::Signal;

const CLOCK_WORDS: [&str; 4] = ["clk", "clock", "aclk", "ck"];
const RESET_WORDS: [&str; 5] = ["rst", "reset", "areset", "arst", "srst"];
/// Words that may stand beside those in the name of the main clock or reset.
const PLAIN_WORDS: [&str; 10] = ["i", "in", "s", "m", "axis", "axi", "ap", "sys", "tb", "sync"];
const ACTIVE_LOW_MARKS: [&str; 4] = ["n", "ni", "b", "l"];
/// How many names an error lists.
const MOST_LISTED: usize = 12;

pub(super) struct StreamSignals<'a> {
    /// One bus of whole words, or one for each field.
    pub data: Vec<&'a Signal>,
    /// A word moves when all of these are high.
    pub handshake: Vec<&'a Signal>,
    pub clock: &'a Signal,
    pub reset: Option<Reset<'a>>,
}

pub(super) struct Reset<'a> {
    pub signal: &'a Signal,
    pub is_active_low: bool,
}

impl<'a> StreamSignals<'a> {
    pub fn find(all: &'a [Signal], port: &Port, layout: &DumpLayout) -> Result<Self> {
        let buses = Choice(all.iter().collect());
        let flags = buses.such_that(|signal| signal.width == 1);
        let data = match layout.columns.len() {
            0 => vec![find_data(&buses, port)?],
            count if count == 1 || count == port.fields().len() => {
                buses.each_named("--columns", &layout.columns, "")?
            }
            count => refuse!(
                "--columns has {count} names; give one bus of whole words, or one for each of the {} fields",
                port.fields().len()
            ),
        };
        let scope = data[0].scope();
        let handshake = match &layout.valid {
            Valid::ByName => find_handshake(&flags, data[0])?,
            Valid::EveryRow => Vec::new(),
            Valid::Columns(names) => flags.each_named("--valid", names, scope)?,
        };
        let clock = match &layout.clock {
            Some(name) => flags.named("--clock", name, scope)?,
            None => find_clock(&flags, scope)?,
        };
        let reset = match layout.reset.as_deref() {
            None => find_reset(&flags, scope),
            Some("none") => None,
            Some(name) => {
                let signal = flags.named("--reset", name.trim_start_matches('!'), scope)?;
                Some(Reset { signal, is_active_low: name.starts_with('!') })
            }
        };
        Ok(Self { data, handshake, clock, reset })
    }
}

impl Display for StreamSignals<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let paths =
            |signals: &[&Signal]| signals.iter().map(|signal| signal.path.clone()).collect::<Vec<_>>();
        write!(f, "{} at each rising edge of {}", paths(&self.data).join(", "), self.clock.path)?;
        let mut conditions: Vec<_> = paths(&self.handshake).into_iter().map(|path| path + " is 1").collect();
        conditions.extend(
            self.reset
                .iter()
                .map(|reset| format!("{} is {}", reset.signal.path, u8::from(reset.is_active_low))),
        );
        if conditions.is_empty() { Ok(()) } else { write!(f, " where {}", conditions.join(" and ")) }
    }
}

fn find_data<'a>(all: &Choice<'a>, port: &Port) -> Result<&'a Signal> {
    let side = if port.direction() == Direction::Input { "s" } else { "m" };
    let own_words = name_words(port.name());
    let width = port.width() as usize;
    let is_data = |signal: &Signal| words(signal).iter().any(|word| word.ends_with("data"));
    let has_ports_name =
        |signal: &Signal| words(signal).windows(own_words.len()).any(|part| part == own_words);
    let buses = all.such_that(is_data);
    let is_probe = port.direction() == Direction::Probe;
    let named_so = all.such_that(|signal| words(signal) == own_words && signal.width >= width);
    let buses = if buses.0.is_empty() || (is_probe && !named_so.0.is_empty()) { named_so } else { buses };
    buses
        .preferring(|signal| signal.name().eq_ignore_ascii_case(&format!("{side}_{}_tdata", port.name())))
        .preferring(has_ports_name)
        .preferring(|signal| signal.width >= width)
        .preferring(|signal| words(signal).first().is_some_and(|word| word == side))
        .outermost()
        .only(&format!("data bus for {}", port.full_name()), "--columns", all)
}

/// Valid, and ready if there is one.
fn find_handshake<'a>(flags: &Choice<'a>, data: &Signal) -> Result<Vec<&'a Signal>> {
    let in_role = |roles: [&'static str; 2]| {
        flags.such_that(|signal| {
            words(signal).iter().any(|word| roles.iter().any(|role| word.ends_with(role)))
        })
    };
    let is_datas_own = |signal: &Signal| signal.scope() == data.scope() && stem(signal) == stem(data);
    let (valids, readies) = (in_role(["valid", "vld"]), in_role(["ready", "rdy"]));
    let valid = valids.preferring(is_datas_own).outermost().only(
        &format!("valid for {}", data.path),
        "--valid",
        flags,
    )?;
    let is_valids_own = |signal: &Signal| signal.scope() == valid.scope() && stem(signal) == stem(valid);
    // With several streams about, a ready of another name is another's.
    let readies = match valids.outermost().single() {
        Some(_) => readies.preferring(is_valids_own),
        None => readies.such_that(is_valids_own),
    };
    let ready = (!readies.0.is_empty())
        .then(|| readies.outermost().only(&format!("ready for {}", data.path), "--valid", flags));
    Ok([valid].into_iter().chain(ready.transpose()?).collect())
}

fn find_clock<'a>(flags: &Choice<'a>, scope: &str) -> Result<&'a Signal> {
    let is_clock = |word: &String| CLOCK_WORDS.contains(&word.as_str());
    let clocks = flags.such_that(|signal| words(signal).iter().any(is_clock)).nearest_to(scope);
    let is_plain = |signal: &Signal| {
        words(signal).iter().all(|word| is_clock(word) || PLAIN_WORDS.contains(&word.as_str()))
    };
    clocks.preferring(is_plain).outermost().only("clock", "--clock", flags)
}

fn find_reset<'a>(flags: &Choice<'a>, scope: &str) -> Option<Reset<'a>> {
    let signal =
        flags.such_that(|signal| reset_polarity(signal).is_some()).nearest_to(scope).outermost().single()?;
    Some(Reset { signal, is_active_low: reset_polarity(signal)? })
}

/// Whether it is active low, if its name is plainly that of a reset.
fn reset_polarity(signal: &Signal) -> Option<bool> {
    let mut words = words(signal);
    words.retain(|word| !PLAIN_WORDS.contains(&word.as_str()));
    let name = words.concat();
    let is_negated = |reset: &&str| {
        ACTIVE_LOW_MARKS.iter().any(|mark| name == format!("{reset}{mark}")) || name == format!("n{reset}")
    };
    if RESET_WORDS.contains(&name.as_str()) {
        Some(false)
    } else {
        RESET_WORDS.iter().any(is_negated).then_some(true)
    }
}

fn words(signal: &Signal) -> Vec<String> {
    name_words(signal.name())
}

/// What a stream's names have in common: `m` and `llr` for `m_llr_tdata` and `m_llr_tvalid`.
fn stem(signal: &Signal) -> Vec<String> {
    let roles = ["data", "valid", "vld", "ready", "rdy"];
    let without_role = |word: String| {
        let rest = roles.iter().find_map(|role| word.strip_suffix(role));
        rest.map_or(word.clone(), |rest| rest.strip_suffix('t').unwrap_or(rest).to_owned())
    };
    // A port's direction is no part of its stream's name.
    words(signal)
        .into_iter()
        .map(without_role)
        .filter(|word| !["", "i", "o"].contains(&word.as_str()))
        .collect()
}

/// The signals that are still in question.
struct Choice<'a>(Vec<&'a Signal>);

impl<'a> Choice<'a> {
    fn such_that(&self, holds: impl Fn(&Signal) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|signal| holds(signal)).collect())
    }

    /// The same, unless that would leave none.
    fn preferring(&self, holds: impl Fn(&Signal) -> bool) -> Self {
        let fewer = self.such_that(holds);
        if fewer.0.is_empty() { Self(self.0.clone()) } else { fewer }
    }

    /// Those of `scope`, or else of the nearest scope around it that has any.
    fn nearest_to(&self, scope: &str) -> Self {
        let around = self.0.iter().map(|signal| signal.scope()).filter(|own| is_within(scope, own));
        let nearest = around.max_by_key(|own| own.len());
        self.preferring(|signal| Some(signal.scope()) == nearest)
    }

    /// The signal that the user means by a path, or by the end of one. Of several, that nearest to `scope`.
    fn named(&self, option: &str, name: &str, scope: &str) -> Result<&'a Signal> {
        let wanted = format!(".{}", name.replace('/', ".").trim_start_matches('.')).to_lowercase();
        let is_meant = |signal: &Signal| format!(".{}", signal.path.to_lowercase()).ends_with(&wanted);
        let meant = self.such_that(is_meant).nearest_to(scope).outermost();
        meant.only(&format!("signal {}", quoted(name)), option, self)
    }

    fn each_named(&self, option: &str, names: &[String], scope: &str) -> Result<Vec<&'a Signal>> {
        names.iter().map(|name| self.named(option, name, scope)).collect()
    }

    /// A port has one name on both sides of a module's boundary, so those in the top scope stand for the rest.
    fn outermost(&self) -> Self {
        let depth = |signal: &Signal| signal.path.matches('.').count();
        let least = self.0.iter().map(|signal| depth(signal)).min();
        self.such_that(|signal| Some(depth(signal)) == least)
    }

    /// If all are names of one net.
    fn single(&self) -> Option<&'a Signal> {
        let first = *self.0.first()?;
        self.0.iter().all(|signal| signal.net == first.net).then_some(first)
    }

    /// `others` are listed if there is none at all.
    fn only(&self, what: &str, option: &str, others: &Self) -> Result<&'a Signal> {
        match self.single() {
            Some(signal) => Ok(signal),
            None if self.0.is_empty() => {
                refuse!("has no {what}; name it with {option}, from {}", others.outermost())
            }
            None => refuse!("has more than one {what}; choose with {option}, from {self}"),
        }
    }
}

impl Display for Choice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed: Vec<_> =
            self.0.iter().take(MOST_LISTED).map(|signal| signal.path.escape_debug().to_string()).collect();
        match self.0.len() - listed.len() {
            0 if listed.is_empty() => f.write_str("a waveform that has it"),
            0 => f.write_str(&listed.join(", ")),
            more => write!(f, "{} and {more} more", listed.join(", ")),
        }
    }
}

fn is_within(inner: &str, outer: &str) -> bool {
    outer.is_empty() || inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
