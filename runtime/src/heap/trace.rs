//! The marker's inner loop: following the references of marked objects.
//!
//! Most structures lie in memory in the order in which a depth-first walk meets them, and then the
//! processor fetches ahead by itself. An object that is far from the last one is prefetched instead,
//! and waits its turn in a short queue.

use super::space::Tables;
use crate::object::{ELEMENTS_OFFSET, Object, REFERENCE_BYTES, Shape, compress, expand};
use crate::platform::prefetch;

/// A long array is scanned in slices of this many elements, so that markers can share it.
const SLICE_LENGTH: usize = 256;
/// How many objects may be on their way from memory.
const QUEUE_LENGTH: usize = 32;
/// In compressed references, so 256 bytes: what is this near is taken to be in the cache.
const NEAR: u32 = 32;
/// Beyond these 2 KB a step counts as a jump, which tells of a scattered heap.
const JUMP: u32 = 256;
const CACHE_LINE_BYTES: usize = 64;

/// A marked object whose references, or whose elements from `from` on, are still to be followed.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
pub struct Task {
    object: u32,
    from: u32,
}

impl Task {
    pub fn new(address: usize) -> Task {
        Task { object: compress(address), from: 0 }
    }

    #[inline(always)]
    fn is_within(self, distance: u32, of: u32) -> bool {
        self.object.wrapping_sub(of).wrapping_add(distance) <= 2 * distance
    }
}

/// The work of marking, in objects, and how many of them lay far from the one before.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub steps: usize,
    pub jumps: usize,
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, more: Work) {
        self.steps += more.steps;
        self.jumps += more.jumps;
    }
}

/// A vector of tasks, taken apart so that its top stays in a register.
struct Stack {
    bottom: *mut Task,
    top: *mut Task,
    end: *mut Task,
}

impl Stack {
    /// Borrows the contents of `tasks`, with room for `more`, until [`Stack::give_back`].
    #[inline(always)]
    fn borrow(tasks: &mut Vec<Task>, more: usize) -> Stack {
        tasks.reserve(more);
        let bottom = tasks.as_mut_ptr();
        Stack {
            bottom,
            top: bottom.wrapping_add(tasks.len()),
            end: bottom.wrapping_add(tasks.capacity()),
        }
    }

    #[inline(always)]
    fn give_back(&self, tasks: &mut Vec<Task>) {
        // SAFETY: all below the top have been written, inside the capacity.
        unsafe { tasks.set_len(self.top.offset_from_unsigned(self.bottom)) }
    }

    #[inline(always)]
    fn reserve(&mut self, tasks: &mut Vec<Task>, more: usize) {
        if self.top.wrapping_add(more) > self.end {
            self.give_back(tasks);
            *self = Stack::borrow(tasks, more);
        }
    }

    /// # Safety
    /// There is room.
    #[inline(always)]
    unsafe fn push(&mut self, task: Task) {
        // SAFETY: the caller's promise.
        unsafe { self.top.write(task) };
        self.top = self.top.wrapping_add(1);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Task> {
        (self.top != self.bottom).then(|| {
            self.top = self.top.wrapping_sub(1);
            // SAFETY: all below the top have been written.
            unsafe { self.top.read() }
        })
    }
}

/// Works off `tasks` for about `budget` steps.
///
/// # Safety
/// The world is stopped, and each task is an object.
#[inline(never)]
pub unsafe fn trace(
    tables: Tables,
    shapes: &[Shape],
    tasks: &mut Vec<Task>,
    budget: usize,
) -> Work {
    let mut stack = Stack::borrow(tasks, 0);
    let mut queue = [Task::default(); QUEUE_LENGTH];
    let (mut head, mut tail, mut steps, mut jumps) = (0, 0, 0, 0);
    let mut last = 0;
    while steps < budget {
        let task = match stack.pop() {
            Some(task) if task.is_within(NEAR, last) => task,
            popped => {
                let is_full = tail - head == QUEUE_LENGTH;
                let oldest = queue[head % QUEUE_LENGTH];
                if let Some(far) = popped {
                    jumps += usize::from(!far.is_within(JUMP, last));
                    // What it refers to tends to lie beside it.
                    let address = expand(far.object);
                    prefetch(address - CACHE_LINE_BYTES);
                    prefetch(address + CACHE_LINE_BYTES);
                    prefetch(address);
                    tables.prefetch_mark(address);
                    queue[tail % QUEUE_LENGTH] = far;
                    tail += 1;
                    if !is_full {
                        continue;
                    }
                } else if head == tail {
                    break;
                }
                head += 1;
                oldest
            }
        };
        last = task.object;
        // SAFETY: the caller's promise, and what a reachable object refers to is an object too.
        steps += unsafe { scan(tables, shapes, task, &mut stack, tasks) };
    }
    stack.give_back(tasks);
    tasks.extend((head..tail).map(|index| queue[index % QUEUE_LENGTH]));
    Work { steps, jumps }
}

/// # Safety
/// The task is an object, and `stack` has borrowed `tasks`.
#[inline(always)]
unsafe fn scan(
    tables: Tables,
    shapes: &[Shape],
    task: Task,
    stack: &mut Stack,
    tasks: &mut Vec<Task>,
) -> usize {
    // SAFETY: the caller's promise.
    let object = unsafe { Object::at(expand(task.object)) };
    // SAFETY: it is given only the offsets of references, and room has been reserved for each.
    let follow = |stack: &mut Stack, offset| unsafe {
        let reference = *object.slot::<u32>(offset);
        if tables.try_mark(expand(reference)) {
            prefetch(expand(reference));
            stack.push(Task { object: reference, from: 0 });
        }
    };
    match object.shape(shapes) {
        Shape::Instance { bytes, references, .. } => {
            tables.keep(object.address(), *bytes as usize);
            stack.reserve(tasks, references.len());
            references.iter().for_each(|&offset| follow(stack, offset as usize));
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
            stack.reserve(tasks, SLICE_LENGTH + 1);
            if to < length {
                // SAFETY: room has just been reserved.
                unsafe { stack.push(Task { from: to as u32, ..task }) };
            }
            (from..to).for_each(|index| follow(stack, ELEMENTS_OFFSET + index * REFERENCE_BYTES));
            1 + (to - from) / 4
        }
    }
}
