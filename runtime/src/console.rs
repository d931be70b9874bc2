//! The program's standard streams: buffered, in order with each other, and open to capture.

use std::io::{BufRead, ErrorKind, IsTerminal, Write};
use std::sync::Mutex;

use crate::thread::Thread;
use crate::world::lock;

const BUFFER_BYTES: usize = 32 << 10;
const CAPTURE_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Stream {
    #[default]
    Output,
    Error,
}

/// Text for one stream that has not been written yet. It is written before any for the other.
#[derive(Default)]
struct Pending {
    stream: Stream,
    bytes: Vec<u8>,
    is_muted: bool,
}

impl Pending {
    fn flush(&mut self) {
        let write = |to: &mut dyn Write| to.write_all(&self.bytes).and_then(|()| to.flush());
        let written = match self.stream {
            Stream::Output => write(&mut std::io::stdout().lock()),
            Stream::Error => write(&mut std::io::stderr().lock()),
        };
        self.bytes.clear();
        // Java ignores a failure to print. But with no reader left, the run has no purpose.
        let is_closed = written.is_err_and(|error| error.kind() == ErrorKind::BrokenPipe);
        if is_closed && self.stream == Stream::Output {
            std::process::exit(0);
        }
    }
}

pub(crate) struct Console {
    pending: Mutex<Pending>,
    is_terminal: bool,
    /// What has been read from standard input and not yet handed out.
    input: Mutex<Input>,
}

impl Default for Console {
    fn default() -> Console {
        let is_terminal = std::io::stdout().is_terminal();
        Console { pending: Mutex::default(), is_terminal, input: Mutex::default() }
    }
}

impl Console {
    pub fn mute(&self) {
        lock(&self.pending).is_muted = true;
    }

    pub fn write(&self, stream: Stream, bytes: &[u8]) {
        let mut pending = lock(&self.pending);
        if pending.is_muted {
            return;
        }
        if pending.stream != stream {
            pending.flush();
            pending.stream = stream;
        }
        pending.bytes.extend_from_slice(bytes);
        // Someone is likely to be watching these as they come.
        if stream == Stream::Error || self.is_terminal || pending.bytes.len() >= BUFFER_BYTES {
            pending.flush();
        }
    }

    pub fn flush(&self) {
        lock(&self.pending).flush();
    }

    /// Fills the start of `buffer` from standard input, and says how far: 0 at its end.
    pub fn read(&self, buffer: &mut [u16]) -> usize {
        let mut input = lock(&self.input);
        if input.decoded.is_empty() {
            self.flush();
            input.refill(&mut std::io::stdin().lock());
        }
        let count = buffer.len().min(input.decoded.len());
        buffer.iter_mut().zip(input.decoded.drain(..count)).for_each(|(slot, unit)| *slot = unit);
        count
    }
}

#[derive(Default)]
struct Input {
    decoded: std::collections::VecDeque<u16>,
    /// The start of a character whose end has not arrived.
    partial: Vec<u8>,
}

impl Input {
    /// Decodes at least one more character, unless the source has ended.
    fn refill(&mut self, source: &mut dyn BufRead) {
        while self.decoded.is_empty() {
            let arrived = source.fill_buf().unwrap_or_default();
            let count = arrived.len();
            self.partial.extend_from_slice(arrived);
            source.consume(count);
            let tail = self.partial.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
            let is_cut = std::str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
            let whole = self.partial.len() - if is_cut && count > 0 { tail.len() } else { 0 };
            self.decoded.extend(String::from_utf8_lossy(&self.partial[..whole]).encode_utf16());
            self.partial.drain(..whole);
            if count == 0 {
                return;
            }
        }
    }
}

/// What some code printed, held back to be printed in its turn.
#[derive(Default)]
pub(crate) struct Captured {
    /// Kept as UTF-16, since a surrogate pair may be split between two captures.
    pieces: Vec<(Stream, Vec<u16>)>,
    units: usize,
}

impl Captured {
    pub fn bytes(&self) -> usize {
        2 * self.units
    }

    fn push(&mut self, stream: Stream, text: &[u16]) {
        self.units += text.len();
        match self.pieces.last_mut() {
            Some((last, piece)) if *last == stream => piece.extend_from_slice(text),
            _ => self.pieces.push((stream, text.to_vec())),
        }
    }
}

struct Capture {
    text: Captured,
    /// It lives for as long as [`Thread::capture`] has this installed.
    sink: *const dyn Fn(Captured),
}

/// One thread's way to the console.
#[derive(Default)]
pub(crate) struct Printer {
    capture: Option<Capture>,
    encoded: Vec<u8>,
    /// For each stream, a high surrogate that is waiting for its other half.
    surrogates: [Option<u16>; 2],
}

/// Appends `text` as UTF-8, with `?` for an unpaired surrogate as Java has it.
fn encode(text: &[u16], waiting: &mut Option<u16>, bytes: &mut Vec<u8>) {
    if waiting.is_none() && text.iter().fold(0, |all, unit| all | unit) < 0x80 {
        return bytes.extend(text.iter().map(|&unit| unit as u8));
    }
    let Some((&last, most)) = text.split_last() else { return };
    let is_cut = (0xd800..0xdc00).contains(&last);
    let first = std::mem::replace(waiting, is_cut.then_some(last));
    let units = first.into_iter().chain(if is_cut { most } else { text }.iter().copied());
    for character in char::decode_utf16(units) {
        bytes.extend(character.unwrap_or('?').encode_utf8(&mut [0; 4]).bytes());
    }
}

impl Thread {
    pub(crate) fn print(&self, stream: Stream, text: &[u16]) {
        let mut printer = self.printer.borrow_mut();
        let Printer { capture, encoded, surrogates } = &mut *printer;
        let Some(capture) = capture else {
            encoded.clear();
            encode(text, &mut surrogates[stream as usize], encoded);
            return self.runtime().console.write(stream, encoded);
        };
        capture.text.push(stream, text);
        if capture.text.bytes() > CAPTURE_BYTES {
            drop(printer);
            self.drain_capture();
        }
    }

    /// Runs `body`, and gives what this thread prints meanwhile to `sink`: in pieces of some 64 KB,
    /// and the rest at the end. While `sink` runs nothing is captured, and it may wait.
    pub(crate) fn capture<R>(&self, sink: &dyn Fn(Captured), body: impl FnOnce() -> R) -> R {
        // SAFETY: only the lifetime changes, and the pointer is removed again below.
        let sink =
            unsafe { std::mem::transmute::<&dyn Fn(Captured), *const dyn Fn(Captured)>(sink) };
        let capture = Capture { text: Captured::default(), sink };
        let outer = self.printer.borrow_mut().capture.replace(capture);
        let result = body();
        self.drain_capture();
        self.printer.borrow_mut().capture = outer;
        result
    }

    pub(crate) fn is_capturing(&self) -> bool {
        self.printer.borrow().capture.is_some()
    }

    /// Gives the sink of the innermost capture whatever it has not had yet.
    pub(crate) fn drain_capture(&self) {
        let capture = self.printer.borrow_mut().capture.take_if(|capture| capture.text.units > 0);
        if let Some(Capture { text, sink }) = capture {
            // SAFETY: see the field.
            unsafe { (*sink)(text) };
            self.printer.borrow_mut().capture = Some(Capture { text: Captured::default(), sink });
        }
    }

    /// Prints captured text as if this thread's code did so now.
    pub(crate) fn commit(&self, captured: Captured) {
        captured.pieces.iter().for_each(|(stream, text)| self.print(*stream, text));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_surrogate_pair_survives_being_printed_in_halves() {
        let (mut waiting, mut bytes) = (None, Vec::new());
        for text in [&[0x61, 0xd83d][..], &[], &[0xde00, 0xde00, 0xd83d], &[0x62]] {
            encode(text, &mut waiting, &mut bytes);
        }
        assert_eq!(String::from_utf8(bytes).unwrap(), "a😀??b");
    }

    #[test]
    fn input_is_decoded_across_reads() {
        let mut source = std::io::BufReader::with_capacity(1, &b"a\xe2\x82\xac\xff\xe2"[..]);
        let (mut input, mut text) = (Input::default(), Vec::new());
        loop {
            input.refill(&mut source);
            if input.decoded.is_empty() {
                break;
            }
            text.extend(input.decoded.drain(..));
        }
        assert_eq!(String::from_utf16(&text).unwrap(), "a€\u{fffd}\u{fffd}");
    }
}
