//! The words of the probes that were asked for.

use super::Traced;

/// Each probe's full name, such as `estimator.update`, and its words' fields in turn.
#[derive(Debug, Clone, Default)]
pub(crate) struct Probes(Vec<(String, Vec<f64>)>);

impl Probes {
    pub fn named(names: impl IntoIterator<Item = String>) -> Self {
        Self(names.into_iter().map(|name| (name, Vec::new())).collect())
    }

    #[inline]
    pub fn record(&mut self, name: &str, words: impl IntoIterator<Item = impl Traced>) {
        if let Some(values) = self.values_of(name) {
            words.into_iter().for_each(|word| word.add_fields(values));
        }
    }

    /// `None` if the probe was not asked for.
    pub fn len_of(&self, name: &str) -> Option<usize> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, values)| values.len())
    }

    /// What has been recorded since the last call. `None` if the probe was not asked for.
    pub fn take(&mut self, name: &str) -> Option<Vec<f64>> {
        self.values_of(name).map(std::mem::take)
    }

    #[inline]
    fn values_of(&mut self, name: &str) -> Option<&mut Vec<f64>> {
        self.0.iter_mut().find(|(own, _)| own == name).map(|(_, values)| values)
    }
}
