//! Runs a loop on all the cores that are idle. The results keep the order of the items.
//!
//! A work-stealing pool such as rayon cannot serve here. A thread has to wait when another is working out the memo
//! that it needs. In a pool, that other thread may in turn wait for a job that lies behind the first one. Here, the
//! thread that starts a loop works through it itself, and helpers only join in. So a loop never waits for anything
//! but its own items.

use std::sync::LazyLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicIsize, AtomicUsize};
use std::thread;
use std::time::{Duration, Instant};

use super::Cancellation;
use super::limits::STACK_BYTES;

/// Starting a thread takes about this long, so a shorter loop is better off alone.
const WORTH_A_THREAD: Duration = Duration::from_micros(100);

static THREADS: LazyLock<usize> = LazyLock::new(|| {
    let set = ["WEFT_THREADS", "RAYON_NUM_THREADS"].iter().find_map(|name| std::env::var(name).ok()?.parse().ok());
    set.filter(|count| (1..=1024).contains(count))
        .unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from))
});
static IDLE_CORES: LazyLock<AtomicIsize> = LazyLock::new(|| AtomicIsize::new(*THREADS as isize - 1));

pub trait InParallel<T: Sync> {
    fn par_flat_map<'a, R: Send, I: IntoIterator<Item = R>>(&'a self, work: impl Fn(&'a T) -> I + Sync) -> Vec<R>
    where
        T: 'a;

    fn par_map<'a, R: Send>(&'a self, work: impl Fn(&'a T) -> R + Sync) -> Vec<R>
    where
        T: 'a,
    {
        self.par_flat_map(|item| [work(item)])
    }

    fn par_filter(&self, is_kept: impl Fn(&T) -> bool + Sync) -> Vec<T>
    where
        T: Clone + Send,
    {
        self.par_flat_map(|item| is_kept(item).then(|| item.clone()))
    }
}

impl<T: Sync> InParallel<T> for [T] {
    fn par_flat_map<'a, R: Send, I: IntoIterator<Item = R>>(&'a self, work: impl Fn(&'a T) -> I + Sync) -> Vec<R>
    where
        T: 'a,
    {
        let (began, mut results) = (Instant::now(), Vec::new());
        for (index, item) in self.iter().enumerate() {
            let has_idle_core = index + 1 < self.len() && IDLE_CORES.load(Relaxed) > 0;
            if has_idle_core && began.elapsed() > WORTH_A_THREAD {
                let parts = parking_lot::Mutex::new(Vec::new());
                with_helpers(index..self.len(), &|range| {
                    let part: Vec<R> = self[range.clone()].iter().flat_map(&work).collect();
                    parts.lock().push((range.start, part));
                });
                let mut parts = parts.into_inner();
                parts.sort_unstable_by_key(|(start, _)| *start);
                results.extend(parts.into_iter().flat_map(|(_, part)| part));
                break;
            }
            results.extend(work(item));
        }
        results
    }
}

type Range = std::ops::Range<usize>;

/// Hands out the indices in small ranges. It has no type parameter, so that it is compiled only once.
fn with_helpers(all: Range, work: &(dyn Fn(Range) + Sync)) {
    let (next, cancellation) = (AtomicUsize::new(all.start), Cancellation::of_this_thread());
    let length = (all.len() / (64 * *THREADS)).clamp(1, 16);
    let take = || {
        let start = next.fetch_add(length, Relaxed);
        (start < all.end).then(|| start..all.end.min(start + length))
    };
    let help = |_core: TakenCore| {
        cancellation.govern_this_thread();
        std::iter::from_fn(take).for_each(work);
    };
    thread::scope(|scope| {
        let mut helpers = Vec::new();
        while let Some(range) = take() {
            // A core may fall idle at any time, as when its thread starts to wait for this very loop.
            while helpers.len() + 1 < *THREADS && next.load(Relaxed) < all.end {
                let Some(core) = TakenCore::take() else { break };
                let Ok(helper) = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || help(core))
                else {
                    break;
                };
                helpers.push(helper);
            }
            work(range);
        }
        // A cancellation unwinds with a value of its own, which the scope would replace.
        let outcomes: Vec<_> = while_waiting(|| helpers.into_iter().map(|helper| helper.join()).collect());
        if let Some(cause) = outcomes.into_iter().find_map(Result::err) {
            std::panic::resume_unwind(cause);
        }
    });
}

/// Lets other loops use this thread's core while it waits.
pub fn while_waiting<R>(wait: impl FnOnce() -> R) -> R {
    struct LentCore;
    impl Drop for LentCore {
        fn drop(&mut self) {
            IDLE_CORES.fetch_sub(1, Relaxed);
        }
    }
    IDLE_CORES.fetch_add(1, Relaxed);
    let _lent = LentCore;
    wait()
}

struct TakenCore;

impl TakenCore {
    fn take() -> Option<Self> {
        IDLE_CORES.fetch_update(Relaxed, Relaxed, |idle| (idle > 0).then_some(idle - 1)).ok().map(|_| Self)
    }
}

impl Drop for TakenCore {
    fn drop(&mut self) {
        IDLE_CORES.fetch_add(1, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Cancelled;

    fn slowly(number: &usize) -> usize {
        thread::sleep(WORTH_A_THREAD);
        *number
    }

    #[test]
    fn nested_loops_keep_their_order() {
        let numbers: Vec<usize> = (0..40).collect();
        let nested = numbers.par_flat_map(|outer| numbers.par_map(|inner| 40 * outer + slowly(inner)));
        assert_eq!(nested, Vec::from_iter(0..1600));
    }

    #[test]
    fn a_cancellation_on_any_thread_reaches_the_caller() {
        let numbers: Vec<usize> = (0..40).collect();
        for cancelled in [0, 20, 21, 39] {
            let work = |it: &usize| {
                if slowly(it) == cancelled {
                    std::panic::resume_unwind(Box::new(Cancelled))
                }
            };
            assert!(std::panic::catch_unwind(|| numbers.par_map(work)).unwrap_err().is::<Cancelled>());
        }
    }
}
