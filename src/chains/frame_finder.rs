//! The public synchroniser, which is either of the two.

use std::sync::{Mutex, PoisonError};

use num_complex::Complex64;

use super::modem::{Delivery, StreamReceiver};
use super::receiver::Model;
use super::synchroniser::{AlignedFrame, FloatSynchroniser};
use crate::config::Config;
use crate::error::Result;

enum Kind {
    Float(Box<FloatSynchroniser>),
    /// The lock is never contended. It only keeps the public type `Sync`.
    Modem(Box<Mutex<StreamReceiver>>),
}

/// Finds the frames in a stream of samples, in constant memory. How the stream is cut into pieces
/// changes nothing.
///
/// With `receiver.sync=fixed` it is the bit-true one, with a receiver behind it for the verdicts that it needs.
///
/// ```
/// use blindrx::{Algorithm, Complex64, Config, Model, Receiver, Synchroniser, Transmitter};
///
/// let link = ["link.used_subcarriers=200", "link.prefix=32", "channel.kind=multipath"];
/// let config = Config::default().with(&link)?;
/// let sent = Transmitter::new(&config.with(&["channel.carrier_offset=2.3"])?).frame(1, 0, 20.0)?;
///
/// let mut synchroniser = Synchroniser::new(&config)?;
/// let mut frames = synchroniser.push(&[Complex64::ZERO; 1000])?;
/// frames.extend(synchroniser.push(&sent.samples)?);
/// frames.extend(synchroniser.finish());
/// assert!(frames[0].first_sample.abs_diff(1000) < 8 && (frames[0].carrier_offset - 2.3).abs() < 0.01);
///
/// let mut receiver = Receiver::new(&config, Model::Fixed, Algorithm::PhaseAware);
/// let decoded = receiver.decode_blind(&frames[0].samples)?;
/// assert!(decoded.locked && decoded.bits == sent.payload);
/// # Ok::<(), blindrx::Error>(())
/// ```
#[non_exhaustive]
pub struct Synchroniser(Kind);

impl Synchroniser {
    /// For the link and the receiver of `config`.
    ///
    /// # Errors
    /// If the link has no cyclic prefix.
    pub fn new(Config(settings): &Config) -> Result<Self> {
        Ok(Self(match settings.has_modem() {
            true => {
                let simd = Some(crate::simd::level());
                Kind::Modem(Box::new(Mutex::new(StreamReceiver::new(settings, Model::Fixed, simd, None))))
            }
            false => Kind::Float(Box::new(FloatSynchroniser::of(settings)?)),
        }))
    }

    /// Takes the stream's next samples, and gives the frames that they complete.
    ///
    /// A frame that was predicted, and whose cyclic prefixes are there, is given even if it holds no codeword.
    /// The receiver's lock detector then decides.
    ///
    /// # Errors
    /// If a sample is not finite. None of these samples is then taken.
    pub fn push(&mut self, samples: &[Complex64]) -> Result<Vec<AlignedFrame>> {
        Ok(match &mut self.0 {
            Kind::Float(own) => {
                own.take(samples)?.into_iter().map(AlignedFrame::blank_if_ambiguous).collect()
            }
            Kind::Modem(own) => {
                let own = own.get_mut().unwrap_or_else(PoisonError::into_inner);
                own.push(samples)?;
                own.decode().into_iter().map(aligned).collect()
            }
        })
    }

    /// Ends the stream, and gives its last frames.
    pub fn finish(self) -> Vec<AlignedFrame> {
        match self.0 {
            Kind::Float(mut own) => own.end().into_iter().map(AlignedFrame::blank_if_ambiguous).collect(),
            Kind::Modem(own) => own
                .into_inner()
                .unwrap_or_else(PoisonError::into_inner)
                .end()
                .into_iter()
                .map(aligned)
                .collect(),
        }
    }
}

fn aligned(Delivery { frame, first_sample, carrier_offset, gain, dc_offset, .. }: Delivery) -> AlignedFrame {
    let samples = frame.samples.iter().map(|sample| sample / gain).collect();
    AlignedFrame { samples, first_sample, carrier_offset, dc_offset, ..AlignedFrame::default() }
}
