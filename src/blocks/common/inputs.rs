//! Checks a user's words, and hands them out a run at a time.

use num_complex::Complex;

use super::frame::Phase;
use super::port::{Direction, Port};
use super::words::find_port;
use crate::error::{Result, refuse};
use crate::number::{ComplexWord, Word};

/// The same number of whole runs on every input of a block, with every field in range.
pub(crate) struct Inputs<'a> {
    streams: Vec<(&'a Port, &'a [i64])>,
    pub runs: usize,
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
        let mut first: Option<(&Port, usize)> = None;
        for (port, values) in ports.iter().zip(values).filter(|(port, _)| port.direction == Direction::Input)
        {
            if values.is_none() && port.run_words() > 0 {
                refuse!("{} is missing; give {}", port.full_name(), input_names(ports));
            }
            let values = values.unwrap_or_default();
            port.check(values)?;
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
            streams.push((port, values));
        }
        Ok(Self { streams, runs: first.map_or(0, |(_, runs)| runs) })
    }

    pub fn run(&self, index: usize) -> RunInputs<'_> {
        RunInputs { inputs: self, index }
    }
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
pub(crate) struct RunInputs<'a> {
    inputs: &'a Inputs<'a>,
    index: usize,
}

impl RunInputs<'_> {
    /// Every field of every word in turn. Empty for a port that this config does not have.
    pub fn real(&self, name: &str) -> Vec<Word> {
        let Some(&(port, values)) = self.inputs.streams.iter().find(|(port, _)| port.name == name) else {
            return Vec::new();
        };
        let length = port.run_values();
        let own = values[self.index * length..][..length].iter().zip(port.fields.iter().cycle());
        own.map(|(&value, field)| Word::from_bits(value << (Word::FRAC_NBITS as i32 - field.frac_bits())))
            .collect()
    }

    pub fn indices(&self, name: &str) -> Vec<usize> {
        self.real(name).into_iter().map(Word::to_num).collect()
    }

    pub fn phase(&self, name: &str) -> Phase {
        let fields = self.indices(name);
        Phase { resolved: fields[0] == 1, rotation: fields[1] }
    }

    pub fn complex(&self, name: &str) -> Vec<ComplexWord> {
        self.real(name).as_chunks().0.iter().map(|&[re, im]| Complex::new(re, im)).collect()
    }
}
