//! Where a program's data lives: class numbers, the fields of objects, and the image.

mod hierarchy;
mod image;
mod objects;

use uma_mil::{Program, Storage};
use uma_runtime::object::REFERENCE_BYTES;

pub use hierarchy::Hierarchy;
pub use image::Image;
pub use objects::Objects;

pub struct Layout {
    pub hierarchy: Hierarchy,
    pub objects: Objects,
    pub image: Image,
}

impl Layout {
    pub fn new(program: &Program) -> Layout {
        let hierarchy = Hierarchy::new(program);
        let objects = Objects::new(program, &hierarchy);
        let image = Image::new(program, &hierarchy, &objects);
        Layout { hierarchy, objects, image }
    }
}

pub fn storage_bytes(storage: Storage) -> usize {
    match storage {
        Storage::Boolean | Storage::Byte => 1,
        Storage::Char | Storage::Short => 2,
        Storage::Int | Storage::Float => 4,
        Storage::Long | Storage::Double => 8,
        Storage::Ref(_) => REFERENCE_BYTES,
    }
}
