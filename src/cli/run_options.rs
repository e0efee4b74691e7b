//! Options that say how a Monte Carlo command runs. None of them changes its results.

use std::path::{Path, PathBuf};

use fearless_simd::Level;
use serde::Serialize;

use super::output::{note, print};
use super::progress::Meter;
use crate::config::Settings;
use crate::error::{At, Result, input_error};
use crate::experiment::shard::{Shard, ShardFile};
use crate::experiment::{Context, Progress};
use crate::files::{Journal, write_atomically};
use crate::simd::{self, available_levels, level_name};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum EngineKind {
    /// SIMD lanes, where the formats fit them.
    Fast,
    /// The scalar model: the same bits, more slowly.
    Reference,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Engine")]
pub(super) struct EngineOptions {
    /// What runs the bit-true model. It does not affect the float model
    #[arg(long, default_value = "fast", hide_short_help = true)]
    engine: EngineKind,
    /// The instruction set, such as avx2 [default: the best that this CPU has]
    #[arg(long, value_name = "LEVEL", hide_short_help = true)]
    simd: Option<String>,
}

#[derive(clap::Args)]
pub(super) struct RunOptions {
    #[command(flatten)]
    engine: EngineOptions,
    /// Where an unfinished run keeps its work, for the same command to resume [default: the user's cache]
    #[arg(long, value_name = "DIR", help_heading = "Long runs")]
    resume_dir: Option<PathBuf>,
}

/// A run in progress.
pub(super) struct Session {
    simd: Option<Level>,
    meter: Meter,
    journal: Journal,
}

impl EngineOptions {
    pub fn level(&self) -> Result<Level> {
        let levels = available_levels();
        let wanted =
            levels.iter().find(|&&level| self.simd.as_deref().is_none_or(|name| name == level_name(level)));
        wanted.copied().ok_or_else(|| {
            let names: Vec<_> = levels.iter().map(|&level| level_name(level)).collect();
            input_error!(
                "--simd is {:?}; this CPU has {}",
                self.simd.as_deref().unwrap_or(""),
                names.join(", ")
            )
        })
    }

    /// A run of `frames` frames that cannot be resumed.
    pub fn begin(&self, frames: u64) -> Result<Session> {
        self.begin_with(Meter::new(frames))
    }

    pub fn begin_with(&self, meter: Meter) -> Result<Session> {
        simd::choose(self.level()?);
        let simd = Some(self.level()?).filter(|_| self.engine == EngineKind::Fast);
        Ok(Session { simd, meter, journal: Journal::none() })
    }
}

impl RunOptions {
    /// `job` is all that the results depend on.
    pub fn begin(&self, job: &impl Serialize, meter: Meter) -> Result<Session> {
        let mut session = self.engine.begin_with(meter)?;
        if let Some(root) = self.resume_dir.clone().or_else(|| Some(dirs::cache_dir()?.join("blindrx"))) {
            // The engine is part of the key, so that one engine never resumes the other's work.
            session.journal = Journal::open(&root, &(job, session.simd.is_some()));
        }
        if let Some(folder) = session.journal.earlier_work() {
            session.meter.notice(&format!("resuming from {}", folder.display()));
        }
        Ok(session)
    }
}

impl Session {
    pub fn context(&self) -> Context<'_> {
        Context { simd: self.simd, progress: &self.meter, journal: &self.journal, recording: None }
    }

    /// Forgets the saved work only once `deliver` has put the results somewhere.
    pub fn end(self, deliver: impl FnOnce() -> Result<()>) -> Result<()> {
        drop(self.meter);
        deliver().inspect(|()| self.journal.discard())
    }
}

/// Where one shard's partial results go: a file in the `--out` folder, or stdout.
pub(super) struct ShardOutput {
    file: ShardFile,
    path: Option<PathBuf>,
}

impl ShardOutput {
    pub fn claim(
        command: &str,
        shard: Option<Shard>,
        folder: Option<&Path>,
        job: &impl Serialize,
        settings: &Settings,
    ) -> Result<Option<Self>> {
        let Some(shard) = shard else { return Ok(None) };
        let file = ShardFile::new(command, shard, job, settings);
        let path = folder.map(|folder| file.claim(folder)).transpose()?;
        Ok(Some(Self { file, path }))
    }

    pub fn deliver(self, json: bool, partials: &impl Serialize) -> Result<()> {
        let text = self.file.text_with(partials);
        if let Some(path) = &self.path {
            write_atomically(path, text.as_bytes(), true).at(path)?;
            note(&format!("Wrote {}", path.display()));
        }
        if json || self.path.is_none() { print(&text) } else { Ok(()) }
    }
}
