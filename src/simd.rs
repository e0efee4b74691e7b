//! The instruction sets that this CPU offers, and the one in use.

use std::sync::RwLock;

use fearless_simd::Level;

/// Every level gives the same results, so a run on another thread cannot tell when this changes.
static CHOSEN: RwLock<Option<Level>> = RwLock::new(None);

/// Starts on a cache line, because a vector that straddles two takes twice as long.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Aligned<T>(pub T);

/// The best, unless the command line chose another.
pub(crate) fn level() -> Level {
    CHOSEN.read().ok().and_then(|chosen| *chosen).unwrap_or_else(Level::new)
}

pub(crate) fn choose(level: Level) {
    if let Ok(mut chosen) = CHOSEN.write() {
        *chosen = Some(level);
    }
}

/// Whether the CPU multiplies and adds in one instruction.
pub(crate) fn can_fuse() -> bool {
    ["avx512", "avx2", "neon"].contains(&level_name(Level::new()))
}

/// The best first.
pub(crate) fn available_levels() -> Vec<Level> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let lesser = [
        best.as_avx2().map(Level::Avx2),
        best.as_sse4_2().map(Level::Sse4_2),
        best.as_sse2().map(Level::Sse2),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let lesser: [Option<Level>; 0] = [];
    let others = lesser.into_iter().flatten().filter(|&level| level_name(level) != level_name(best));
    std::iter::once(best).chain(others).collect()
}

pub(crate) fn level_name(level: Level) -> &'static str {
    match level {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => "avx512",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(_) => "avx2",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Sse4_2(_) => "sse4.2",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Sse2(_) => "sse2",
        #[cfg(target_arch = "aarch64")]
        Level::Neon(_) => "neon",
        _ => "portable",
    }
}
