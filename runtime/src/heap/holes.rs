//! The free memory that a collection has left, handed out from low addresses to high.

use std::ops::Range;

use super::space::LINE_BYTES;

pub struct Holes {
    holes: Vec<Range<usize>>,
    /// For each power of two, the first hole that a request of that order has not passed over.
    /// Holes only shrink, so all searches together take time linear in their number.
    rovers: [usize; usize::BITS as usize],
}

impl Holes {
    pub fn new(holes: Vec<Range<usize>>) -> Holes {
        Holes { holes, rovers: [0; usize::BITS as usize] }
    }

    /// Whole lines, enough for `least` bytes, and for `most` if the hole that is found has them.
    pub fn take(&mut self, least: usize, most: usize) -> Option<Range<usize>> {
        let least = least.next_multiple_of(LINE_BYTES);
        let rover = &mut self.rovers[least.ilog2() as usize];
        *rover += self.holes[*rover..].iter().position(|hole| hole.len() >= least)?;
        let hole = &mut self.holes[*rover];
        let start = hole.start;
        hole.start += hole.len().min(most.next_multiple_of(LINE_BYTES).max(least));
        Some(start..hole.start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_request_leaves_small_holes_for_small_ones() {
        let mut holes = Holes::new(vec![0..256, 1024..4096]);
        assert_eq!(holes.take(300, 300), Some(1024..1536));
        assert_eq!(holes.take(16, 1024), Some(0..256));
        assert_eq!(holes.take(16, 1024), Some(1536..2560));
        assert_eq!(holes.take(2000, 2000), None);
        assert_eq!(holes.take(1500, 4096), Some(2560..4096));
    }
}
