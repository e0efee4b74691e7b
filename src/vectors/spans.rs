//! Where a port's frames or runs lie among its words. With packet framing they differ in length.

#[derive(Debug, Clone)]
pub(crate) struct Spans {
    /// The first word of each, and then the number of words.
    starts: Vec<usize>,
}

impl Spans {
    pub fn of(lengths: impl Iterator<Item = usize>) -> Self {
        let mut starts = vec![0];
        lengths.for_each(|length| starts.push(starts[starts.len() - 1] + length));
        Self { starts }
    }

    pub fn start(&self, span: usize) -> usize {
        self.starts[span.min(self.starts.len() - 1)]
    }

    /// The span that holds `word`, and the word's place in it.
    pub fn locate(&self, word: usize) -> (usize, usize) {
        let span = self.starts.partition_point(|&start| start <= word) - 1;
        (span, word - self.starts[span])
    }
}
