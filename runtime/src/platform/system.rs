//! The system calls, for Linux and macOS: memory, its limits, and signals.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::path::Path;

/// Zeroed, writable address space, which costs memory only once it is touched.
pub struct Mapping(Range<usize>);

impl Mapping {
    pub fn anywhere(bytes: usize) -> Option<Mapping> {
        Mapping::near(0, bytes)
    }

    /// Fails if anything else is there.
    pub fn at(address: usize, bytes: usize) -> Option<Mapping> {
        Mapping::near(address, bytes).filter(|mapping| mapping.start() == address)
    }

    fn near(hint: usize, bytes: usize) -> Option<Mapping> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE;
        // SAFETY: without `MAP_FIXED`, no existing mapping is touched.
        let start = unsafe { libc::mmap(hint as *mut c_void, bytes, access, flags, -1, 0) };
        (start != libc::MAP_FAILED).then(|| Mapping(start as usize..start as usize + bytes))
    }

    pub fn start(&self) -> usize {
        self.0.start
    }

    /// Asks for huge pages from `offset` on, where the system has them.
    pub fn prefer_huge_pages(&self, offset: usize) {
        if cfg!(target_os = "linux") && offset < self.0.len() {
            const MADV_HUGEPAGE: c_int = 14;
            let start = (self.0.start + offset) as *mut c_void;
            // SAFETY: the range is ours, and the advice does not change its contents.
            unsafe { libc::madvise(start, self.0.len() - offset, MADV_HUGEPAGE) };
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the range is ours, and its owner is done with it.
        unsafe { libc::munmap(self.0.start as *mut c_void, self.0.len()) };
    }
}

/// Has the system back the range with memory now, if it can. The contents do not change.
pub fn populate(range: Range<usize>) {
    if cfg!(target_os = "linux") {
        const MADV_POPULATE_WRITE: c_int = 23;
        // SAFETY: the advice changes no contents, and fails for memory that is not mapped.
        unsafe { libc::madvise(range.start as *mut c_void, range.len(), MADV_POPULATE_WRITE) };
    }
}

/// The least of the machine's memory, the container's limit and the process's own limits.
pub fn available_memory() -> usize {
    // SAFETY: `sysconf` only reads.
    let physical =
        unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) * libc::sysconf(libc::_SC_PAGESIZE) };
    let own_limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call writes only `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    });
    own_limits.into_iter().chain(container_limit()).fold(physical as usize, usize::min)
}

/// The tightest memory limit of our control group and those around it, in either version.
fn container_limit() -> Option<usize> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").ok()?;
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group| std::fs::read_to_string(Path::new(root).join(group).join(file)).ok();
        Path::new(group).ancestors().filter_map(|group| read(group)?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}

/// Ignored by default, and passed on silently by debuggers.
const INTERRUPT: c_int = libc::SIGURG;
const TRAPS: [c_int; 3] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL];

/// Where a thread was when a signal arrived.
#[derive(Clone, Copy)]
pub struct Registers {
    pub pc: usize,
    pub frame_pointer: usize,
}

/// Both run on the thread's own stack, below all of its registers, and may jump out.
pub trait SignalHandlers {
    /// The thread was sent [`SystemThread::interrupt`].
    fn interrupted(at: Registers);
    /// An instruction trapped. If this returns, the process crashes as it would have anyway.
    fn trapped(at: Registers);
}

pub fn install_signal_handlers<H: SignalHandlers>() {
    extern "C" fn handle<H: SignalHandlers>(signal: c_int, _: *mut c_void, context: *mut c_void) {
        // SAFETY: the system gives an `SA_SIGINFO` handler a `ucontext_t`.
        let at = unsafe { registers(&*context.cast()) };
        if signal == INTERRUPT {
            return H::interrupted(at);
        }
        H::trapped(at);
        // SAFETY: restoring the default action is always allowed. The instruction traps again.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
    }

    // SAFETY: all zeroes is a valid `sigaction` and signal set, and `handle` has the right type.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handle::<H> as *const () as usize;
        // With `SA_NODEFER` no mask is changed, so a handler that jumps out has none to restore.
        action.sa_flags = libc::SA_SIGINFO | libc::SA_NODEFER | libc::SA_RESTART;
        for signal in TRAPS.into_iter().chain([INTERRUPT]) {
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
}

/// # Safety
/// `context` is the one that a running signal handler was given.
unsafe fn registers(context: &libc::ucontext_t) -> Registers {
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    let [pc, frame_pointer] =
        [libc::REG_RIP, libc::REG_RBP].map(|number| context.uc_mcontext.gregs[number as usize]);
    #[cfg(all(target_os = "linux", target_arch = "aarch64"))]
    let (pc, frame_pointer) = (context.uc_mcontext.pc, context.uc_mcontext.regs[29]);
    #[cfg(target_os = "macos")]
    // SAFETY: the machine context lives as long as the handler runs.
    let state = unsafe { &(*context.uc_mcontext).__ss };
    #[cfg(all(target_os = "macos", target_arch = "x86_64"))]
    let (pc, frame_pointer) = (state.__rip, state.__rbp);
    #[cfg(all(target_os = "macos", target_arch = "aarch64"))]
    let (pc, frame_pointer) = (state.__pc, state.__fp);
    Registers { pc: pc as usize, frame_pointer: frame_pointer as usize }
}

/// A thread that can be signalled.
#[derive(Clone, Copy)]
pub struct SystemThread(libc::pthread_t);

impl SystemThread {
    /// The calling thread, which from now on takes our signals whatever mask it inherited.
    pub fn current() -> SystemThread {
        // SAFETY: these calls touch only the local set and this thread's mask.
        unsafe {
            let mut signals = std::mem::zeroed();
            libc::sigemptyset(&mut signals);
            for signal in TRAPS.into_iter().chain([INTERRUPT]) {
                libc::sigaddset(&mut signals, signal);
            }
            libc::pthread_sigmask(libc::SIG_UNBLOCK, &signals, std::ptr::null_mut());
            SystemThread(libc::pthread_self())
        }
    }

    /// # Safety
    /// The thread has not ended.
    pub unsafe fn interrupt(self) {
        // SAFETY: the caller's promise.
        unsafe { libc::pthread_kill(self.0, INTERRUPT) };
    }
}
