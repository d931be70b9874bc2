//! What the runtime knows of machine code: where it is, and what each call and trap in it means.

use std::ops::Range;

use crate::call::Entry;

/// Where an exception that comes out of a call is caught.
#[derive(Clone, Copy, Debug)]
pub struct Handler {
    pub pc: usize,
    /// How far the stack pointer is below the frame pointer there.
    pub frame_bytes: u32,
}

/// A call, or an instruction that traps to report a fault.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// A call's return address, or one more than a trapping instruction's address.
    pub pc: usize,
    /// The source position, as the code generator numbers them.
    pub location: Option<u32>,
    pub handler: Option<Handler>,
    /// What builds and throws the exception for a trap. It takes no arguments.
    pub fault: Option<Entry>,
}

/// The sites of one stretch of machine code.
pub struct CodeTable {
    range: Range<usize>,
    sites: Vec<Site>,
}

impl CodeTable {
    pub fn new(range: Range<usize>, mut sites: Vec<Site>) -> CodeTable {
        sites.sort_unstable_by_key(|site| site.pc);
        CodeTable { range, sites }
    }

    pub fn range(&self) -> &Range<usize> {
        &self.range
    }

    pub(crate) fn site(&self, pc: usize) -> Option<&Site> {
        self.sites.binary_search_by_key(&pc, |site| site.pc).ok().map(|index| &self.sites[index])
    }
}
