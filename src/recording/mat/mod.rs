//! MATLAB's and Octave's MAT files, v5 to v7.

mod variables;

use std::ops::Range;
use std::path::Path;

use matfile::{Array, NumericData};
use num_complex::Complex64;

use super::Samples;
use crate::error::{Result, input_error, quoted, refuse};
use variables::Variables;

pub(super) struct MatReader {
    /// One that holds both parts, or I's and then Q's.
    arrays: Vec<Array>,
    shape: Shape,
    unread: Range<usize>,
}

/// How samples lie among an array's values, which run down its columns.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// A complex vector, or a frame to a column.
    Complex,
    ComplexFrameRows {
        frames: usize,
        length: usize,
    },
    /// Real, with I and Q as two columns.
    PartColumns,
    PartRows,
    /// Two real vectors.
    PartVariables,
}

/// `wanted` names the variables, unless only one holds samples.
pub(super) fn open(path: &Path, wanted: &[String], frame_samples: usize) -> Result<MatReader> {
    let mut variables = variables::load(path)?;
    let places = match wanted {
        [] => vec![only_candidate(&variables, frame_samples)?],
        _ => wanted.iter().map(|name| by_name(&variables, name)).collect::<Result<_>>()?,
    };
    let (shape, samples) = match places[..] {
        [place] => shape_of(&variables.arrays[place], frame_samples)?,
        [i, q] if i != q => shape_of_parts(&variables.arrays[i], &variables.arrays[q])?,
        _ => refuse!("--variable takes one name, or I's and then Q's"),
    };
    let mut slots: Vec<_> = variables.arrays.drain(..).map(Some).collect();
    let arrays = places.iter().filter_map(|&place| slots[place].take()).collect();
    Ok(MatReader { arrays, shape, unread: 0..samples })
}

fn by_name(variables: &Variables, name: &str) -> Result<usize> {
    variables.arrays.iter().position(|array| array.name() == name).ok_or_else(|| {
        input_error!("--variable: there is no numeric variable {}; {}", quoted(name), contents(variables))
    })
}

/// A sample rate or a channel's taps beside the samples are too short to be taken for them.
fn only_candidate(variables: &Variables, frame_samples: usize) -> Result<usize> {
    let arrays = &variables.arrays;
    let could_be_samples = |&place: &usize| {
        let array = &arrays[place];
        if is_complex(array) {
            count(array) >= frame_samples
        } else {
            long_axes(array).len() == 2 && array.size().contains(&2) && count(array) >= 2 * frame_samples
        }
    };
    match (0..arrays.len()).filter(could_be_samples).collect::<Vec<_>>()[..] {
        [place] => Ok(place),
        [] if arrays.len() == 1 && variables.others == 0 => Ok(0),
        [] => refuse!(
            "has no complex variable as long as a frame of {frame_samples}; name two real vectors with --variable I,Q; {}",
            contents(variables)
        ),
        _ => refuse!(
            "several variables may hold the samples; choose one with --variable; {}",
            contents(variables)
        ),
    }
}

fn contents(variables: &Variables) -> String {
    let listed: Vec<_> = variables.arrays.iter().map(described).collect();
    let arrays = if listed.is_empty() { "no numeric array".into() } else { listed.join(", ") };
    match variables.others {
        0 => format!("it holds {arrays}"),
        others => format!(
            "it holds {arrays}, and {others} struct(s), cell(s) or other variable(s), which are not read; \
             save a field as a variable of its own"
        ),
    }
}

fn described(array: &Array) -> String {
    let size: Vec<_> = array.size().iter().map(usize::to_string).collect();
    format!(
        "{} ({} {})",
        quoted(array.name()),
        size.join("x"),
        if is_complex(array) { "complex" } else { "real" }
    )
}

/// With the number of samples.
fn shape_of(array: &Array, frame_samples: usize) -> Result<(Shape, usize)> {
    let values = count(array);
    Ok(match (is_complex(array), &long_axes(array)[..]) {
        (true, [] | [_]) => (Shape::Complex, values),
        (true, &[length, _]) if length == frame_samples => (Shape::Complex, values),
        (true, &[frames, length]) if length == frame_samples => {
            (Shape::ComplexFrameRows { frames, length }, values)
        }
        (true, _) => {
            refuse!("{} looks like multi-channel data; save one channel as a vector", described(array))
        }
        (false, [_, 2]) => (Shape::PartColumns, values / 2),
        (false, [2, _]) => (Shape::PartRows, values / 2),
        (false, _) => refuse!(
            "{} is real-valued; save complex samples, or name I's and Q's vectors with --variable I,Q",
            described(array)
        ),
    })
}

fn shape_of_parts(i: &Array, q: &Array) -> Result<(Shape, usize)> {
    let is_real_vector = |array| !is_complex(array) && long_axes(array).len() <= 1;
    if !is_real_vector(i) || !is_real_vector(q) || count(i) != count(q) {
        refuse!("--variable: {} and {} must be real vectors of one length", described(i), described(q));
    }
    Ok((Shape::PartVariables, count(i)))
}

/// Evaluates `$body` on the real and the imaginary values of an array of any class.
macro_rules! with_parts {
    ($array:expr, |$real:ident, $imag:ident| $body:expr) => {
        with_parts!($array, $real, $imag, $body, Int8 UInt8 Int16 UInt16 Int32 UInt32 Int64 UInt64 Single Double)
    };
    ($array:expr, $real:ident, $imag:ident, $body:expr, $($class:ident)*) => {
        match $array.data() {
            $(NumericData::$class { real: $real, imag: $imag } => $body,)*
        }
    };
}

fn is_complex(array: &Array) -> bool {
    with_parts!(array, |_real, imag| imag.is_some())
}

fn count(array: &Array) -> usize {
    with_parts!(array, |real, _imag| real.len())
}

#[allow(clippy::unnecessary_cast, reason = "one of the classes is f64 already")]
fn value(array: &Array, place: usize) -> Complex64 {
    with_parts!(array, |real, imag| Complex64::new(
        real[place] as f64,
        imag.as_ref().map_or(0.0, |imag| imag[place] as f64)
    ))
}

fn long_axes(array: &Array) -> Vec<usize> {
    array.size().iter().copied().filter(|&axis| axis != 1).collect()
}

impl MatReader {
    fn sample(&self, index: usize) -> Complex64 {
        let array = &self.arrays[0];
        let parts =
            |i, q| Complex64::new(value(array, i).re, value(&self.arrays[self.arrays.len() - 1], q).re);
        match self.shape {
            Shape::Complex => value(array, index),
            Shape::ComplexFrameRows { frames, length } => {
                value(array, index % length * frames + index / length)
            }
            Shape::PartColumns => parts(index, self.unread.end + index),
            Shape::PartRows => parts(2 * index, 2 * index + 1),
            Shape::PartVariables => parts(index, index),
        }
    }
}

impl Samples for MatReader {
    fn read(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()> {
        let end = self.unread.end.min(self.unread.start + count);
        samples.extend((self.unread.start..end).map(|index| self.sample(index)));
        self.unread.start = end;
        Ok(())
    }

    fn describe_format(&self) -> String {
        let names: Vec<_> = self.arrays.iter().map(described).collect();
        let order = match self.shape {
            Shape::Complex => "",
            Shape::ComplexFrameRows { .. } => ", a frame to a row",
            Shape::PartColumns | Shape::PartRows | Shape::PartVariables => ", I before Q",
        };
        format!("MAT variable {}{order}", names.join(" and "))
    }

    fn finish(&mut self) -> Result<Vec<String>> {
        Ok(Vec::new())
    }
}
