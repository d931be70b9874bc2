//! Marking what the roots reach, without recursion, and on more cores if there is much of it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, OnceLock, PoisonError};
use std::thread::Scope;

use super::HeapOptions;
use super::space::Tables;
use super::trace::{Task, Work, trace};
use crate::object::Shape;
use crate::world::lock;

/// The steps between two looks at whether another marker needs work.
const ROUND_STEPS: usize = 4096;
/// The steps after which a marker starts another, which takes about as long.
const STEPS_PER_HELPER: usize = 8 * ROUND_STEPS;

struct Team<'a> {
    tables: Tables,
    shapes: &'a [Shape],
    round_steps: usize,
    steps_per_helper: usize,
    pool: Mutex<Pool>,
    changed: Condvar,
    /// How many markers are waiting for work. It changes only under the lock.
    idle: AtomicUsize,
}

/// Work passes between markers only through this lock, and the objects do not change meanwhile.
struct Pool {
    packets: Vec<Vec<Task>>,
    markers: usize,
    /// That of the markers that have finished.
    work: Work,
}

/// Marks the objects that `roots` reach, and keeps their lines.
///
/// # Safety
/// The world is stopped, the tables are clear, and each root is an object or lies below the heap.
pub unsafe fn mark(
    tables: Tables,
    shapes: &[Shape],
    roots: &[usize],
    options: HeapOptions,
) -> Work {
    // Under stress, small heaps are shared out too.
    let scale = if options.is_stressed { 32 } else { 1 };
    let team = Team {
        tables,
        shapes,
        round_steps: ROUND_STEPS / scale,
        steps_per_helper: STEPS_PER_HELPER / scale,
        pool: Mutex::new(Pool {
            packets: Vec::new(),
            markers: 1,
            work: Work { steps: roots.len(), jumps: 0 },
        }),
        changed: Condvar::new(),
        idle: AtomicUsize::new(0),
    };
    let mut stack = Vec::with_capacity(1024);
    stack.extend(roots.iter().filter(|&&root| tables.try_mark(root)).map(|&root| Task::new(root)));
    std::thread::scope(|scope| team.work(stack, scope));
    lock(&team.pool).work
}

pub fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

impl Team<'_> {
    fn work<'scope>(&'scope self, mut stack: Vec<Task>, scope: &'scope Scope<'scope, '_>) {
        let (mut work, mut next_helper) = (Work::default(), self.steps_per_helper);
        loop {
            // SAFETY: tasks are made only of roots and of references in reachable objects.
            work += unsafe { trace(self.tables, self.shapes, &mut stack, self.round_steps) };
            if stack.is_empty() {
                let Some(packet) = self.wait_for_work() else { break };
                stack = packet;
            } else if stack.len() > 1 && self.idle.load(Relaxed) > 0 {
                self.share(&mut stack);
            } else if stack.len() > 1 && work.steps >= next_helper {
                next_helper = work.steps + self.steps_per_helper;
                self.start_helper(scope);
            }
        }
        lock(&self.pool).work += work;
    }

    /// Gives away every other task, since the oldest tend to stand for far more than the rest.
    fn share(&self, stack: &mut Vec<Task>) {
        let mut is_given = false;
        let alternate = |_: &mut Task| {
            is_given = !is_given;
            is_given
        };
        let packet = stack.extract_if(.., alternate).collect();
        lock(&self.pool).packets.push(packet);
        self.changed.notify_one();
    }

    fn start_helper<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>) {
        let mut pool = lock(&self.pool);
        if pool.markers < cores() {
            let helper = std::thread::Builder::new().stack_size(256 << 10);
            // If the system has no thread to give, those that we have do all of the work.
            let started = helper.spawn_scoped(scope, move || self.work(Vec::new(), scope));
            pool.markers += usize::from(started.is_ok());
        }
    }

    /// Gives `None` once every marker is out of work.
    fn wait_for_work(&self) -> Option<Vec<Task>> {
        let mut pool = lock(&self.pool);
        self.idle.fetch_add(1, Relaxed);
        loop {
            if let Some(packet) = pool.packets.pop() {
                self.idle.fetch_sub(1, Relaxed);
                return Some(packet);
            }
            if self.idle.load(Relaxed) == pool.markers {
                self.changed.notify_all();
                return None;
            }
            pool = self.changed.wait(pool).unwrap_or_else(PoisonError::into_inner);
        }
    }
}
