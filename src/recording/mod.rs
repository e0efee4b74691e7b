//! Recordings of IQ samples.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use num_complex::Complex64;

use crate::error::{At, Result, refuse};
use crate::files::{parse_json, read_text};

/// A SigMF recording of type cf32_le, read a frame at a time.
pub(crate) struct Recording {
    path: PathBuf,
    data: BufReader<File>,
}

impl Recording {
    pub fn open(name: &Path) -> Result<Self> {
        let meta_path = name.with_extension("sigmf-meta");
        let meta = parse_json(&read_text(&meta_path)?).map_err(|error| error.within(meta_path.display()))?;
        let datatype = &meta["global"]["core:datatype"];
        if datatype != "cf32_le" {
            refuse!("{}: core:datatype is {datatype}; convert the recording to cf32_le", meta_path.display());
        }
        let path = name.with_extension("sigmf-data");
        Ok(Self { data: BufReader::new(File::open(&path).at(&path)?), path })
    }

    /// Up to `count` more samples; fewer only at the end.
    pub fn read(&mut self, count: usize) -> Result<Vec<Complex64>> {
        let mut bytes = Vec::new();
        self.data.by_ref().take(8 * count as u64).read_to_end(&mut bytes).at(&self.path)?;
        let parts: Vec<f64> =
            bytes.as_chunks().0.iter().map(|&part| f32::from_le_bytes(part).into()).collect();
        Ok(parts.as_chunks().0.iter().map(|&[re, im]| Complex64::new(re, im)).collect())
    }
}
