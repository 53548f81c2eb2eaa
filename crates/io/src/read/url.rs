//! Paths as `file:` URLs, and back.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

/// The URL of `path`, which need not exist.
pub fn file_url(path: &Path) -> Option<String> {
    let absolute = std::path::absolute(path).ok()?;
    let mut segments = Vec::new();
    for component in absolute.components() {
        match component {
            Component::ParentDir => {
                segments.pop();
            }
            Component::Normal(_) | Component::Prefix(_) => segments.push(component.as_os_str()),
            Component::RootDir | Component::CurDir => {}
        }
    }
    let mut url = String::from("file://");
    for segment in segments {
        url.push('/');
        for &byte in segment.as_encoded_bytes() {
            if byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@".contains(&byte) {
                url.push(byte.into());
            } else {
                write!(url, "%{byte:02X}").ok()?;
            }
        }
    }
    Some(url)
}

/// The path that a `file:` URL names.
pub fn path_of_url(url: &str) -> Option<PathBuf> {
    let mut path = url.strip_prefix("file://")?;
    if cfg!(windows) {
        path = path.strip_prefix('/')?;
    }
    let mut pieces = path.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(piece.get(..2)?, 16).ok()?);
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).ok().map(PathBuf::from)
}
