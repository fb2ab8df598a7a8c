//! The one place where a user's text file is read, however an editor saved it.

use std::io::Read;
use std::path::Path;

use crate::error::{Error, Result};

/// The text of a file, or of standard input for `-`, without byte-order mark and with `\n` for every line ending.
pub(crate) fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    read.map_err(|error| Error::BadInput(format!("cannot read {}: {error}", path.display())))?;
    decode(&bytes).map_err(|why| Error::BadInput(why).at(path.display()))
}

/// The same from a file's bytes, which may be gzipped.
pub(crate) fn decode(bytes: &[u8]) -> std::result::Result<String, String> {
    let mut unpacked = Vec::new();
    let is_packed = bytes.starts_with(&[0x1f, 0x8b]);
    if is_packed {
        flate2::read::MultiGzDecoder::new(bytes)
            .read_to_end(&mut unpacked)
            .map_err(|error| format!("the gzip data is damaged: {error}"))?;
    }
    Ok(characters(if is_packed { &unpacked } else { bytes })?
        .replace('\u{feff}', "")
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

fn characters(bytes: &[u8]) -> std::result::Result<String, String> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => {
            return str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
                let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
                format!("line {line}: this is not UTF-8 text; save the file as UTF-8")
            });
        }
    };
    let (pairs, rest) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<std::result::Result<String, _>>();
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| "this is damaged UTF-16, or no text; save the file as UTF-8".to_owned())
}
