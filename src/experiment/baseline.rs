//! The float model's errors on some frames, which any number of formats are then paired with.

use super::Context;
use super::loss::PairedErrors;
use super::segment::Segment;
use super::tally::Errors;
use crate::chains::receiver::Model;
use crate::config::Settings;

#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub(crate) struct Baseline {
    float: Vec<Errors>,
    noisier: Vec<Errors>,
}

impl Baseline {
    /// Runs each frame twice.
    pub fn measure(settings: &Settings, segment: &Segment, context: Context) -> Self {
        Self {
            float: segment.errors(settings, Model::Float, context),
            noisier: segment.noisier().errors(settings, Model::Float, context),
        }
    }

    /// Runs the bit-true model on the segment that this baseline was measured on.
    pub fn pair(&self, settings: &Settings, segment: &Segment, context: Context) -> PairedErrors {
        let mut paired = PairedErrors::default();
        for ((fixed, &float), &noisier) in
            segment.errors(settings, Model::Fixed, context).into_iter().zip(&self.float).zip(&self.noisier)
        {
            paired.add(fixed, float, noisier);
        }
        paired
    }
}
