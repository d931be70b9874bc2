//! Runs the parallel sites of a program on a pool of threads.
//!
//! Compiled code enters a site through a service, described in [`protocol`]. The thread that enters
//! is the *owner*: it offers the later part of the work, and itself always runs the earliest part.
//! Idle workers take what is offered. Each site has an account of what sharing has gained and
//! cost, which decides whether it is shared again.

mod account;
mod bypass;
mod calls;
mod channel;
mod loops;
mod pool;
pub mod protocol;
mod report;
mod scope;
mod services;
mod ticker;
mod waiting;
mod worker;

use std::num::NonZeroUsize;
use std::sync::Arc;

pub use report::{SiteReport, Unshared};
pub(crate) use services::SERVICES;

use self::pool::Pool;
use self::protocol::Sites;
use self::worker::Worker;
use crate::{Runtime, WORKER_DEPTH_BYTES};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Schedule {
    /// Shares work where that pays, on no more threads than there are cores.
    Auto,
    /// Splits every site as finely as it can.
    Eager,
    /// As `Eager`, but on one thread and in an order that the seed picks.
    Shuffle { seed: u64 },
    /// Shares nothing, and only times the sites.
    Timed,
}

impl Schedule {
    /// How many of the threads that were asked for it uses. The default is one for each core.
    pub fn threads(self, wanted: Option<NonZeroUsize>) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        match (self, wanted) {
            (Schedule::Shuffle { .. } | Schedule::Timed, _) => 1,
            (_, None) => cores(),
            (Schedule::Auto, Some(wanted)) => wanted.get().min(cores()),
            (Schedule::Eager, Some(wanted)) => wanted.get(),
        }
    }

    /// Whether it splits without regard to cost.
    pub fn is_exhaustive(self) -> bool {
        matches!(self, Schedule::Eager | Schedule::Shuffle { .. })
    }
}

/// Runs a parallelized program on this thread, which has [`crate::WORKER_STACK_BYTES`] of stack to
/// spare, and on `threads - 1` others. Gives its exit status, and a report for each site.
///
/// # Safety
/// The program's code keeps to [`protocol`] for these sites.
pub unsafe fn run(
    runtime: Arc<Runtime>,
    sites: Sites,
    schedule: Schedule,
    threads: usize,
    arguments: &[String],
) -> (i32, Vec<SiteReport>) {
    let pool = Pool::start(runtime, sites, schedule, threads);
    let status = pool.runtime.attach(WORKER_DEPTH_BYTES, |thread| {
        Worker::with(thread, &pool, 0, |worker| {
            let status = thread.run_main(arguments);
            thread.running(|| worker.close_visits(0));
            status
        })
    });
    pool.stop();
    (status, report::of(&pool))
}
