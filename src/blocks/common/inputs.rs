//! Checks a user's words, and hands them out a run at a time.

use num_complex::Complex;

use super::frame::Phase;
use super::port::{Direction, Port};
use super::words::{Streams, Words, find_port};
use crate::error::{Result, refuse};
use crate::number::{ComplexWord, Word};

/// The same number of whole runs on every input of a block, with every field in range.
pub(crate) struct Inputs<'a> {
    streams: Vec<(&'a Port, &'a [i64])>,
    pub runs: usize,
    /// Of each run, where the input `crc` can end it early. Otherwise empty.
    pub decodes: Vec<usize>,
}

impl<'a> Inputs<'a> {
    pub fn check(ports: &'a [Port], given: &[(&str, &'a [i64])]) -> Result<Self> {
        let mut values = vec![None; ports.len()];
        for &(name, words) in given {
            let place = find_port(ports.iter(), name)?;
            let port = &ports[place];
            if port.direction != Direction::Input {
                refuse!("{} is not an input; give {}", port.full_name(), input_names(ports));
            }
            if values[place].replace(words).is_some() {
                refuse!("{} is given twice; give each input once", port.full_name());
            }
        }

        let mut streams = Vec::new();
        for (port, values) in ports.iter().zip(values).filter(|(port, _)| port.direction == Direction::Input)
        {
            // A run that passes its first CRC has no priors.
            if values.is_none() && port.run_words_after(1) > 0 && !port.streams() {
                refuse!("{} is missing; give {}", port.full_name(), input_names(ports));
            }
            let values = values.unwrap_or_default();
            port.check(values)?;
            streams.push((port, values));
        }
        match streams.iter().find(|(port, _)| port.ends_runs()) {
            Some(&(port, flags)) => Self::ended_by(port, flags, streams),
            None if ports[0].streams() => Ok(Self { streams, runs: 1, decodes: Vec::new() }),
            None => Self::of_equal_runs(streams),
        }
    }

    fn of_equal_runs(streams: Vec<(&'a Port, &'a [i64])>) -> Result<Self> {
        let mut first: Option<(&Port, usize)> = None;
        for &(port, values) in &streams {
            if let Some(runs) = count_runs(port, values.len() / port.fields.len())? {
                let (other, wanted) = *first.get_or_insert((port, runs));
                if runs != wanted {
                    refuse!(
                        "{} has {} words, but {} calls for {}; give the inputs the same number of runs",
                        port.full_name(),
                        runs * port.run_words(),
                        other.full_name(),
                        wanted * port.run_words()
                    );
                }
            }
        }
        Ok(Self { streams, runs: first.map_or(0, |(_, runs)| runs), decodes: Vec::new() })
    }

    fn ended_by(crc: &Port, flags: &[i64], streams: Vec<(&'a Port, &'a [i64])>) -> Result<Self> {
        let decodes: Vec<_> = decodes_of_runs(crc, flags).collect();
        if decodes.iter().sum::<usize>() < flags.len() {
            refuse!(
                "{} ends in the middle of a run; end each run with a 1, or with {} zeros",
                crc.full_name(),
                crc.packets_per_run
            );
        }
        for &(port, values) in &streams {
            let (words, wanted) = (
                values.len() / port.fields.len(),
                decodes.iter().map(|&own| port.run_words_after(own)).sum::<usize>(),
            );
            if words != wanted {
                refuse!(
                    "{} has {words} words, but the {} run(s) on {} call for {wanted}; give that many",
                    port.full_name(),
                    decodes.len(),
                    crc.full_name()
                );
            }
        }
        Ok(Self { streams, runs: decodes.len(), decodes })
    }

    pub fn each_run(&self) -> impl ExactSizeIterator<Item = RunInputs<'a>> {
        let mut rest = self.streams.clone();
        (0..self.runs).map(move |run| {
            let decodes = self.decodes.get(run).copied().unwrap_or(usize::MAX);
            let take = |(port, values): &mut (&'a Port, &'a [i64])| {
                let run_values = port.run_words_after(decodes) * port.fields.len();
                let own = values.split_off(..if port.streams() { values.len() } else { run_values });
                (*port, own.expect("the lengths were checked"))
            };
            RunInputs(rest.iter_mut().map(take).collect())
        })
    }
}

/// The length of each whole run on the input `crc`. A run ends with its first pass, or its last decode.
fn decodes_of_runs(crc: &Port, mut flags: &[i64]) -> impl Iterator<Item = usize> {
    let most = crc.packets_per_run;
    std::iter::from_fn(move || {
        let decodes = flags.iter().take(most).position(|&flag| flag == 1).map_or(most, |place| place + 1);
        flags.split_off(..decodes).map(|_| decodes)
    })
}

fn input_names(ports: &[Port]) -> String {
    let inputs = ports.iter().filter(|port| port.direction == Direction::Input);
    inputs.map(Port::name).collect::<Vec<_>>().join(", ")
}

/// `None` for a port that this config never uses.
fn count_runs(port: &Port, words: usize) -> Result<Option<usize>> {
    match (port.run_words(), port.packets_per_run) {
        (0, _) if words == 0 => Ok(None),
        (0, _) => refuse!(
            "{} has {words} words, but with this config it takes none; leave it out",
            port.full_name()
        ),
        (each, _) if words.is_multiple_of(each) => Ok(Some(words / each)),
        (each, 1) => refuse!("{} has {words} words; give whole packets of {each}", port.full_name()),
        (each, packets) => refuse!(
            "{} has {words} words; give a multiple of {each}, which is {packets} packets of {}",
            port.full_name(),
            port.packet_words
        ),
    }
}

/// One run's share of the inputs, as the model's words.
pub(crate) struct RunInputs<'a>(pub Vec<(&'a Port, &'a [i64])>);

impl RunInputs<'_> {
    /// Every field of every word in turn. Empty for a port that this config does not have.
    pub fn real(&self, name: &str) -> Vec<Word> {
        let Some(&(port, values)) = self.0.iter().find(|(port, _)| port.name == name) else {
            return Vec::new();
        };
        let own = values.iter().zip(port.fields.iter().cycle());
        own.map(|(&value, field)| Word::from_bits(value << (Word::FRAC_NBITS as i32 - field.frac_bits())))
            .collect()
    }

    pub fn indices(&self, name: &str) -> Vec<usize> {
        self.real(name).into_iter().map(Word::to_num).collect()
    }

    pub fn phases(&self, name: &str) -> Vec<Phase> {
        let phase = |&[resolved, rotation]: &[usize; 2]| Phase { resolved: resolved == 1, rotation };
        self.indices(name).as_chunks().0.iter().map(phase).collect()
    }

    pub fn complex(&self, name: &str) -> Vec<ComplexWord> {
        self.real(name).as_chunks().0.iter().map(|&[re, im]| Complex::new(re, im)).collect()
    }
}

impl Streams {
    /// A block's inputs, a run at a time.
    pub(crate) fn runs(&self) -> impl ExactSizeIterator<Item = Self> + use<> {
        let ports: Vec<_> = self.iter().map(|words| words.port().clone()).collect();
        let given = self.as_inputs();
        let inputs = Inputs::check(&ports, &given).expect("they are whole runs");
        let words = |(port, values): (&Port, &[i64])| Words::new(port.clone(), values.to_vec());
        inputs
            .each_run()
            .map(|run| Self(run.0.into_iter().map(words).collect()))
            .collect::<Vec<_>>()
            .into_iter()
    }

    /// One run's inputs, as if it ended after so many decodes. Zeros fill what it lacks.
    pub(crate) fn ending_after(&self, decodes: usize) -> Self {
        let resized = |words: &Words| {
            let port = words.port();
            let mut values = if port.ends_runs() { Vec::new() } else { words.values().to_vec() };
            values.resize(port.run_words_after(decodes) * port.fields.len(), 0);
            if port.ends_runs() && decodes <= values.len() {
                values[decodes - 1] = 1;
            }
            Words::new(port.clone(), values)
        };
        Self(self.iter().map(resized).collect())
    }
}
