//! Bytes to text, however an editor saved them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    Binary,
    /// The text is in this encoding, except for some bytes on this line.
    Damaged {
        encoding: &'static str,
        line: usize,
    },
}

const NO_BREAK_SPACES: [char; 3] = ['\u{a0}', '\u{2007}', '\u{202f}'];

/// The text without a byte-order mark, with plain spaces, and with `\n` for each line break.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, damaged) = if encoding == WINDOWS_1252 {
        (
            bytes
                .split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
                .map(legacy_line)
                .collect::<String>()
                .into(),
            false,
        )
    } else {
        encoding.decode_without_bom_handling(&bytes[mark..])
    };
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n");
    let text = text.replace(NO_BREAK_SPACES, " ");
    if is_binary(&text) || damaged && mark == 0 && encoding != UTF_8 {
        return Err(DecodeError::Binary);
    }
    if damaged {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let line = before.matches('\n').count() + 1;
        return Err(DecodeError::Damaged { encoding: encoding.name(), line });
    }
    Ok(text)
}

/// Two editors may have worked on one file: a comment in a code page must not garble a `∫` elsewhere.
fn legacy_line(line: &[u8]) -> Cow<'_, str> {
    str::from_utf8(line)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Cow::from)
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // Most characters of a program are ASCII, so in UTF-16 about every other byte is zero.
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|b| **b == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 8 > bytes.len() {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }
}

/// A stray control character is left for the parser to point at.
fn is_binary(text: &str) -> bool {
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    text.contains('\0') || text.starts_with("%PDF-") || controls > 2 && controls * 20 > text.len()
}
