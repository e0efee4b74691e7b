//! State metrics, of which only the differences matter.

use crate::blocks::common::Port;
use crate::number::Signal;
use crate::vectors::word::Value;

fn holds_metrics(port: &Port) -> bool {
    port.fields()[0].signal == Some(Signal::Metric)
}

/// Subtracts state 0's metric as the model does. It wraps, for RTL with modulo normalisation.
pub(super) fn normalise(port: &Port, values: &mut [Value]) {
    if !holds_metrics(port) {
        return;
    }
    for word in values.chunks_mut(port.fields().len()) {
        let offset = word[0];
        for (value, field) in word.iter_mut().zip(port.fields()) {
            *value = value.zip(offset).map(|(value, offset)| field.integer_in((value - offset) as u64));
        }
    }
}

/// Whether the model's `value` stands for a state that no path reaches. RTL may hold anything there.
pub(crate) fn is_unreached(port: &Port, value: i64) -> bool {
    holds_metrics(port) && value == *port.fields()[0].range().start()
}

pub(super) fn excuse_unreached_states(port: &Port, expected: &[i64], values: &mut [Value]) {
    for (value, &expected) in values.iter_mut().zip(expected) {
        if is_unreached(port, expected) {
            *value = Some(expected);
        }
    }
}
