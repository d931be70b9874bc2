//! Marking what the roots reach, without recursion, and on more cores if there is much of it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, OnceLock, PoisonError};
use std::thread::Scope;

use super::HeapOptions;
use super::space::Tables;
use crate::object::{ELEMENTS_OFFSET, Object, REFERENCE_BYTES, Shape, compress, expand};
use crate::platform::prefetch;
use crate::world::lock;

/// A long array is scanned in slices of this many elements, so that markers can share it.
const SLICE_LENGTH: usize = 256;
/// How many objects are being fetched from memory while one is scanned.
const PIPELINE_DEPTH: usize = 8;
/// The steps between two looks at whether another marker needs work.
const ROUND_STEPS: usize = 4096;
/// The steps after which a marker starts another, which takes about as long.
const STEPS_PER_HELPER: usize = 8 * ROUND_STEPS;

/// A marked object whose references, or whose elements from `from` on, are still to be followed.
#[derive(Clone, Copy, Default)]
struct Task {
    object: u32,
    from: u32,
}

struct Team<'a> {
    tables: Tables,
    shapes: &'a [Shape],
    round_steps: usize,
    steps_per_helper: usize,
    pool: Mutex<Pool>,
    changed: Condvar,
    /// How many markers are waiting for work. It changes only under the lock.
    idle: AtomicUsize,
    steps: AtomicUsize,
}

/// Work passes between markers only through this lock, and the objects do not change meanwhile.
struct Pool {
    packets: Vec<Vec<Task>>,
    markers: usize,
}

/// Marks the objects that `roots` reach, keeps their lines, and gives the steps that it took.
///
/// # Safety
/// The world is stopped, the tables are clear, and each root is an object or lies below the heap.
pub unsafe fn mark(
    tables: Tables,
    shapes: &[Shape],
    roots: &[usize],
    options: HeapOptions,
) -> usize {
    // Under stress, small heaps are shared out too.
    let scale = if options.is_stressed { 32 } else { 1 };
    let team = Team {
        tables,
        shapes,
        round_steps: ROUND_STEPS / scale,
        steps_per_helper: STEPS_PER_HELPER / scale,
        pool: Mutex::new(Pool { packets: Vec::new(), markers: 1 }),
        changed: Condvar::new(),
        idle: AtomicUsize::new(0),
        steps: AtomicUsize::new(roots.len()),
    };
    let mut stack = Vec::with_capacity(1024);
    roots.iter().for_each(|&root| follow(tables, compress(root), &mut stack));
    std::thread::scope(|scope| team.work(stack, scope));
    team.steps.into_inner()
}

#[inline(always)]
fn follow(tables: Tables, reference: u32, stack: &mut Vec<Task>) {
    if tables.try_mark(expand(reference)) {
        stack.push(Task { object: reference, from: 0 });
    }
}

fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

impl Team<'_> {
    fn work<'scope>(&'scope self, mut stack: Vec<Task>, scope: &'scope Scope<'scope, '_>) {
        let (mut steps, mut next_helper) = (0, self.steps_per_helper);
        loop {
            steps += self.round(&mut stack);
            if stack.is_empty() {
                let Some(packet) = self.wait_for_work() else { break };
                stack = packet;
            } else if stack.len() > 1 && self.idle.load(Relaxed) > 0 {
                self.share(&mut stack);
            } else if stack.len() > 1 && steps >= next_helper {
                next_helper = steps + self.steps_per_helper;
                self.start_helper(scope);
            }
        }
        self.steps.fetch_add(steps, Relaxed);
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

    /// Works off tasks for one round, and gives the steps that it took.
    fn round(&self, stack: &mut Vec<Task>) -> usize {
        let mut pipeline = [Task::default(); PIPELINE_DEPTH];
        let (mut head, mut tail, mut steps) = (0, 0, 0);
        while steps < self.round_steps {
            while tail - head < PIPELINE_DEPTH
                && let Some(task) = stack.pop()
            {
                prefetch(expand(task.object));
                pipeline[tail % PIPELINE_DEPTH] = task;
                tail += 1;
            }
            if head == tail {
                break;
            }
            steps += scan(self.tables, self.shapes, pipeline[head % PIPELINE_DEPTH], stack);
            head += 1;
        }
        stack.extend((head..tail).map(|index| pipeline[index % PIPELINE_DEPTH]));
        steps
    }
}

#[inline(always)]
fn scan(tables: Tables, shapes: &[Shape], task: Task, stack: &mut Vec<Task>) -> usize {
    // SAFETY: tasks are made only of roots and of references in reachable objects.
    let object = unsafe { Object::at(expand(task.object)) };
    // SAFETY: it is used only for offsets at which the object's shape has references.
    let reference_at = |offset| unsafe { *object.slot::<u32>(offset) };
    match object.shape(shapes) {
        Shape::Instance { bytes, references, .. } => {
            tables.keep(object.address(), *bytes as usize);
            for &offset in references {
                follow(tables, reference_at(offset as usize), stack);
            }
            1
        }
        shape @ Shape::Array { holds_references, .. } => {
            let (from, length) = (task.from as usize, object.length());
            if from == 0 {
                tables.keep(object.address(), shape.bytes(length));
            }
            if !holds_references {
                return 1;
            }
            let to = length.min(from + SLICE_LENGTH);
            if to < length {
                stack.push(Task { from: to as u32, ..task });
            }
            for index in from..to {
                follow(tables, reference_at(ELEMENTS_OFFSET + index * REFERENCE_BYTES), stack);
            }
            1 + (to - from) / 4
        }
    }
}
