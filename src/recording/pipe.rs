//! Raw samples from a pipe.

use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use num_complex::Complex64;

use super::{SampleType, Samples};
use crate::error::{At, Result};
use crate::files::interrupt;

const PIECE_BYTES: usize = 1 << 16;
const WAITING_PIECES: usize = 4;
/// How soon a silent pipe notices an interrupt.
const POLL: Duration = Duration::from_millis(50);
/// The pieces still taken after an interrupt: enough for those already in the pipe.
const LAST_PIECES: usize = 16 + 2 * WAITING_PIECES;

/// Gives whatever has arrived, so that frames come out while the radio is still running.
pub(super) struct PipeReader {
    name: PathBuf,
    /// From a thread of its own, since a blocking read cannot be cancelled.
    pieces: Receiver<io::Result<Vec<u8>>>,
    /// The next piece, if it has been looked at.
    peeked: Option<io::Result<Vec<u8>>>,
    last_pieces: usize,
    kind: SampleType,
    /// Bytes received but not yet decoded.
    bytes: Vec<u8>,
}

impl PipeReader {
    pub fn new(name: &Path, mut input: Box<dyn Read + Send>, kind: SampleType) -> Self {
        let (sender, pieces) = sync_channel(WAITING_PIECES);
        std::thread::spawn(move || {
            let mut buffer = vec![0; PIECE_BYTES];
            loop {
                match input.read(&mut buffer) {
                    Ok(0) => break,
                    Err(error) if error.kind() == ErrorKind::Interrupted => (),
                    read => {
                        if sender.send(read.map(|count| buffer[..count].to_vec())).is_err() {
                            break;
                        }
                    }
                }
            }
        });
        Self {
            name: name.to_owned(),
            pieces,
            peeked: None,
            last_pieces: LAST_PIECES,
            kind,
            bytes: Vec::new(),
        }
    }

    /// `None` at the pipe's end, or soon after an interrupt.
    fn next_piece(&mut self) -> Result<Option<Vec<u8>>> {
        loop {
            if interrupt::has_come() {
                let Some(left) = self.last_pieces.checked_sub(1) else { return Ok(None) };
                self.last_pieces = left;
            }
            match self.peeked.take().map_or_else(|| self.pieces.recv_timeout(POLL), Ok) {
                Ok(piece) => return piece.map(Some).at(&self.name),
                Err(RecvTimeoutError::Timeout) if !interrupt::has_come() => (),
                Err(_) => return Ok(None),
            }
        }
    }
}

impl Samples for PipeReader {
    fn read(&mut self, count: usize, samples: &mut Vec<Complex64>) -> Result<()> {
        let size = 2 * self.kind.bytes;
        while self.bytes.len() < size
            && let Some(piece) = self.next_piece()?
        {
            self.bytes.extend(piece);
        }
        let taken = (self.bytes.len() / size).min(count) * size;
        samples.extend(self.kind.decode_samples(&self.bytes[..taken]));
        self.bytes.drain(..taken);
        Ok(())
    }

    fn has_at_hand(&mut self, count: usize) -> bool {
        self.peeked = self.peeked.take().or_else(|| self.pieces.try_recv().ok());
        let peeked = self.peeked.iter().flatten().map(Vec::len).sum::<usize>();
        self.bytes.len() + peeked >= count * 2 * self.kind.bytes
    }

    fn describe_format(&self) -> String {
        format!("raw samples of type {}, I before Q", self.kind)
    }

    fn stored_type(&self) -> Option<SampleType> {
        Some(self.kind)
    }

    fn finish(&mut self) -> Result<Vec<String>> {
        let stray = if interrupt::has_come() { 0 } else { self.bytes.len() as u64 };
        Ok(self.kind.trailing_bytes_warning(stray).into_iter().collect())
    }
}
