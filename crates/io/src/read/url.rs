//! Paths as `file:` URLs, and back.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

/// The URL of `path`, which need not exist.
pub fn file_url(path: &Path) -> Option<String> {
    let (absolute, mut segments) = (std::path::absolute(path).ok()?, Vec::new());
    for component in absolute.components() {
        match component {
            Component::ParentDir => _ = segments.pop(),
            Component::Normal(_) | Component::Prefix(_) => segments.push(component.as_os_str()),
            Component::RootDir | Component::CurDir => {}
        }
    }
    let mut url = String::from("file://");
    for segment in segments {
        url.push('/');
        for &byte in segment.as_encoded_bytes() {
            match byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@".contains(&byte) {
                true => url.push(byte.into()),
                false => write!(url, "%{byte:02X}").ok()?,
            }
        }
    }
    Some(url)
}

/// The path that a `file:` URL names.
pub fn path_of_url(url: &str) -> Option<PathBuf> {
    let path = url.strip_prefix("file://")?;
    let mut pieces = if cfg!(windows) {
        path.strip_prefix('/')?
    } else {
        path
    }
    .split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(piece.get(..2)?, 16).ok()?);
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).ok().map(PathBuf::from)
}
