//! The layout of objects, which compiled code and the runtime share.
//!
//! An object starts with its 32-bit class number. An array has its length next, and then its
//! elements. A reference is a full address in a register, and 32 bits in the heap: every object is
//! aligned to 8 bytes and lies below 32 GB.

/// A stored reference is the address shifted right by this much.
pub const REFERENCE_SHIFT: u32 = 3;
pub const REFERENCE_BYTES: usize = 4;
pub const ALIGNMENT: usize = 1 << REFERENCE_SHIFT;
/// No two objects start within this many bytes, so one mark byte serves that much of the heap.
pub const MIN_OBJECT_BYTES: usize = 16;
/// Where fields may start.
pub const CLASS_BYTES: usize = 4;
/// The length of an array, or the identity number of an object that has one.
pub const LENGTH_OFFSET: usize = 4;
pub const ELEMENTS_OFFSET: usize = 8;

/// Indexes the table of [`Shape`]s. No class has the number 0, so zeroed memory holds no object.
pub type ClassNumber = u32;

/// What the runtime needs to know of a class's instances.
#[derive(Clone, Debug)]
pub enum Shape {
    Instance {
        bytes: u32,
        /// The offsets of the fields that hold references.
        references: Box<[u32]>,
        has_identity: bool,
    },
    Array {
        /// The base-2 logarithm of an element's size.
        shift: u8,
        holds_references: bool,
    },
}

impl Shape {
    /// The size of an instance. `length` counts for arrays alone.
    #[inline]
    pub fn bytes(&self, length: usize) -> usize {
        match *self {
            Shape::Instance { bytes, .. } => bytes as usize,
            Shape::Array { shift, .. } => padded(ELEMENTS_OFFSET + (length << shift)),
        }
    }
}

/// The room that an object with this much content takes.
#[inline]
pub fn padded(bytes: usize) -> usize {
    bytes.next_multiple_of(ALIGNMENT).max(MIN_OBJECT_BYTES)
}

/// The first 8 bytes of a fresh object, whose `length` is 0 unless it is an array.
pub fn header(class: ClassNumber, length: usize) -> u64 {
    u64::from(class) | (length as u64) << 32
}

#[inline]
pub fn compress(address: usize) -> u32 {
    (address >> REFERENCE_SHIFT) as u32
}

#[inline]
pub fn expand(reference: u32) -> usize {
    (reference as usize) << REFERENCE_SHIFT
}

/// The address of an object that is alive. Holding one on a running thread's stack keeps it so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Object(usize);

impl Object {
    /// # Safety
    /// An object starts at `address`, and is not collected while the result is in use.
    #[inline]
    pub unsafe fn at(address: usize) -> Object {
        Object(address)
    }

    #[inline]
    pub fn address(self) -> usize {
        self.0
    }

    /// The address of whatever lies at `offset` in the object.
    #[inline]
    pub fn slot<T>(self, offset: usize) -> *mut T {
        (self.0 + offset) as *mut T
    }

    #[inline]
    pub fn class(self) -> ClassNumber {
        // SAFETY: every object starts with its class.
        unsafe { self.slot::<u32>(0).read() }
    }

    /// Meaningless for anything but an array.
    #[inline]
    pub fn length(self) -> usize {
        // SAFETY: no object is shorter than `MIN_OBJECT_BYTES`.
        unsafe { self.slot::<u32>(LENGTH_OFFSET).read() as usize }
    }

    #[inline]
    pub fn shape(self, shapes: &[Shape]) -> &Shape {
        &shapes[self.class() as usize]
    }

    #[inline]
    pub fn bytes(self, shapes: &[Shape]) -> usize {
        self.shape(shapes).bytes(self.length())
    }

    /// # Safety
    /// It is an array of `T`, which nothing writes while the slice is in use.
    pub unsafe fn elements<'a, T>(self) -> &'a [T] {
        // SAFETY: the caller's promise.
        unsafe { std::slice::from_raw_parts(self.slot(ELEMENTS_OFFSET), self.length()) }
    }

    /// # Safety
    /// It is an array of `T`, which nothing else touches while the slice is in use.
    pub unsafe fn elements_mut<'a, T>(self) -> &'a mut [T] {
        // SAFETY: the caller's promise.
        unsafe { std::slice::from_raw_parts_mut(self.slot(ELEMENTS_OFFSET), self.length()) }
    }
}
