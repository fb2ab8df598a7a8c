//! The one place where a user's file becomes text: gzipped under any name, in UTF-8 or UTF-16, with any line endings.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::path::Path;

use crate::error::{Error, Result};

/// The greatest length of a line, in bytes.
const LONGEST_LINE: usize = 4 << 20;

type Stream = Box<dyn Read + Send + Sync>;

/// A file, one line at a time.
#[allow(clippy::struct_excessive_bools, reason = "they are independent")]
pub(crate) struct Lines {
    reader: BufReader<Stream>,
    bytes: Vec<u8>,
    line: String,
    after_return: bool,
    is_put_back: bool,
    /// The number of the current line, from 1.
    pub number: u64,
    /// Whether the current line was valid text. If not, it has U+FFFD for what was not.
    pub is_valid: bool,
    /// Whether gzip data ended early. The lines before that are whole.
    pub is_cut_off: bool,
}

/// The first bytes of a stream, and the stream with them put back.
fn peek(mut stream: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let mut first = Vec::new();
    stream.by_ref().take(2).read_to_end(&mut first)?;
    Ok((first.clone(), Box::new(Cursor::new(first).chain(stream))))
}

impl Lines {
    /// Opens a file, or standard input for the path `-`.
    pub fn open(path: &Path) -> Result<Self> {
        let stream = if path == Path::new("-") {
            Ok(Box::new(io::stdin()) as Stream)
        } else {
            File::open(path).map(|file| Box::new(file) as Stream)
        };
        stream.and_then(Self::new).map_err(|error| Error::BadInput(format!("cannot read {}: {error}", path.display())))
    }

    pub fn of_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self> {
        Self::new(Box::new(Cursor::new(bytes))).map_err(|error| Error::BadInput(error.to_string()))
    }

    fn new(stream: Stream) -> io::Result<Self> {
        let (mut first, mut stream) = peek(stream)?;
        if first == [0x1f, 0x8b] {
            (first, stream) = peek(Box::new(flate2::read::MultiGzDecoder::new(stream)))?;
        }
        let utf16 = match first[..] {
            [0xff, 0xfe] | [1..=255, 0] => Some(encoding_rs::UTF_16LE),
            [0xfe, 0xff] | [0, 1..=255] => Some(encoding_rs::UTF_16BE),
            _ => None,
        };
        if utf16.is_some() {
            stream = Box::new(encoding_rs_io::DecodeReaderBytesBuilder::new().encoding(utf16).build(stream));
        }
        let reader = BufReader::with_capacity(1 << 16, stream);
        Ok(Self {
            reader,
            bytes: Vec::new(),
            line: String::new(),
            after_return: false,
            is_put_back: false,
            number: 0,
            is_valid: true,
            is_cut_off: false,
        })
    }

    /// Moves to the next line, and says whether there is one.
    pub fn advance(&mut self) -> Result<bool> {
        if std::mem::take(&mut self.is_put_back) {
            return Ok(true);
        }
        self.bytes.clear();
        self.number += 1;
        loop {
            let available = match self.reader.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                    self.is_cut_off = true;
                    return Ok(false);
                }
                Err(error) => {
                    return Err(Error::BadInput(format!("line {}: the file is damaged: {error}", self.number)));
                }
                Ok([]) if self.bytes.is_empty() => return Ok(false),
                Ok([]) => break,
                Ok(available) => available,
            };
            let skipped = usize::from(std::mem::take(&mut self.after_return) && available[0] == b'\n');
            let end = memchr::memchr2(b'\n', b'\r', &available[skipped..]).map(|end| skipped + end);
            let length = available.len();
            self.bytes.extend_from_slice(&available[skipped..end.unwrap_or(length)]);
            self.after_return = end.is_some_and(|end| available[end] == b'\r');
            self.reader.consume(end.map_or(length, |end| end + 1));
            if self.bytes.len() > LONGEST_LINE {
                return Err(self.error(format!("a line may have at most {} MB", LONGEST_LINE >> 20)));
            } else if end.is_some() {
                break;
            }
        }
        let text = String::from_utf8_lossy(&self.bytes);
        self.is_valid = matches!(text, std::borrow::Cow::Borrowed(_));
        text.trim_start_matches('\u{feff}').clone_into(&mut self.line);
        Ok(true)
    }

    /// Makes the current line the next one too.
    pub fn put_back(&mut self) {
        self.is_put_back = true;
    }

    /// The current line, without the white space around it.
    pub fn current(&self) -> &str {
        self.line.trim()
    }

    /// The current line as it stands in the file.
    pub fn verbatim(&self) -> &str {
        &self.line
    }

    /// An error that names the current line.
    pub fn error(&self, why: impl Display) -> Error {
        Error::BadInput(format!("line {}: {why}", self.number))
    }
}
