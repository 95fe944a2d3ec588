//! Lets a long loop that knows nothing of requests, such as a parser's, stop when its request is cancelled.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// Stops the work of a request, by making it unwind with [`Cancelled`].
#[derive(Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

pub struct Cancelled;

thread_local!(static OF_THIS_THREAD: RefCell<Cancellation> = RefCell::default());

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }

    pub fn unwind_if_cancelled(&self) {
        if self.is_cancelled() {
            std::panic::resume_unwind(Box::new(Cancelled));
        }
    }

    /// A request's own thread calls this, and so does each thread that helps it.
    pub fn govern_this_thread(&self) {
        OF_THIS_THREAD.set(self.clone());
    }

    pub fn of_this_thread() -> Self {
        OF_THIS_THREAD.with_borrow(Self::clone)
    }
}
