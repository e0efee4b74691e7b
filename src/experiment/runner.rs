//! Spreads batches of frames over the threads, and folds their results in frame order.

use std::ops::{ControlFlow, Range};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// Frames in a batch: as many as the fast engine takes at once.
pub(crate) const BATCH: usize = crate::accel::fixed::MAX_LANES;

struct Queue<T, F> {
    next_to_start: u64,
    next_to_fold: u64,
    stopped: bool,
    finished: Vec<(u64, T)>,
    /// Folded results whose buffers the next batches reuse.
    spare: Vec<T>,
    fold: F,
}

/// Each thread makes one worker, which fills a result for each batch of `indices` that it takes.
pub(crate) fn run_batches<T, W>(
    indices: Range<u64>,
    new_worker: impl Fn() -> W + Sync,
    fold: impl FnMut(&T) -> ControlFlow<()> + Send,
) where
    T: Default + Send,
    W: FnMut(Range<u64>, &mut T),
{
    let queue = Mutex::new(Queue {
        next_to_start: indices.start,
        next_to_fold: indices.start,
        stopped: false,
        finished: Vec::new(),
        spare: Vec::new(),
        fold,
    });
    let folded = Condvar::new();
    // Bounds the memory that waits behind a stalled thread.
    let max_waiting = 4 * rayon::current_num_threads();

    rayon::broadcast(|_| {
        let _guard = StopOnPanic(&queue, &folded);
        let mut worker = None;
        let mut state = lock(&queue);
        loop {
            state = folded
                .wait_while(state, |s| s.finished.len() >= max_waiting && !s.stopped)
                .unwrap_or_else(PoisonError::into_inner);
            if state.stopped || state.next_to_start == indices.end {
                return;
            }
            let batch = state.next_to_start..indices.end.min(state.next_to_start + BATCH as u64);
            state.next_to_start = batch.end;
            let mut result = state.spare.pop().unwrap_or_default();
            drop(state);

            worker.get_or_insert_with(&new_worker)(batch.clone(), &mut result);

            state = lock(&queue);
            state.finished.push((batch.start, result));
            state.fold_in_order();
            folded.notify_all();
        }
    });
}

impl<T, F: FnMut(&T) -> ControlFlow<()>> Queue<T, F> {
    fn fold_in_order(&mut self) {
        while !self.stopped
            && let Some(place) = self.finished.iter().position(|(start, _)| *start == self.next_to_fold)
        {
            let (_, result) = self.finished.swap_remove(place);
            self.stopped = (self.fold)(&result).is_break();
            self.next_to_fold += BATCH as u64;
            self.spare.push(result);
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Without this, the other threads would wait for ever on a batch that a bug cut short.
struct StopOnPanic<'a, T, F>(&'a Mutex<Queue<T, F>>, &'a Condvar);

impl<T, F> Drop for StopOnPanic<'_, T, F> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(self.0).stopped = true;
            self.1.notify_all();
        }
    }
}
