//! Finds the values of some keys in the text of JSON-LD, and rewrites them.

use std::ops::Range;

/// The IRIs of probes start so, and end in the probe's number.
pub(super) const PROBE: &str = "urn:hence:probe:";

/// Where the values of the keys that `is_wanted` are, in the order of their starts. It is given each
/// key as that is written, but none of a context. `text` must be JSON.
pub(super) fn find(text: &[u8], is_wanted: impl Fn(&[u8]) -> bool) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    // The depth and the number of each value that has not ended.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut context_depth = None;
    let mut last_string: &[u8] = &[];
    let (mut depth, mut at) = (0_usize, 0);
    while let Some(&byte) = text.get(at) {
        match byte {
            b'"' => {
                let start = at + 1;
                at = start;
                while text.get(at).is_some_and(|&byte| byte != b'"') {
                    at += if text[at] == b'\\' { 2 } else { 1 };
                }
                last_string = text.get(start..at).unwrap_or_default();
            }
            b':' if context_depth.is_some() => {}
            b':' if last_string == b"@context" => context_depth = Some(depth),
            b':' if is_wanted(last_string) => {
                open.push((depth, found.len()));
                found.push(at + 1..text.len());
            }
            b'{' | b'[' => depth += 1,
            b',' | b'}' | b']' => {
                context_depth.take_if(|own| *own == depth);
                if let Some((_, number)) = open.pop_if(|(own, _)| *own == depth) {
                    found[number].end = at;
                }
                depth = depth.saturating_sub(usize::from(byte != b','));
            }
            _ => {}
        }
        at += 1;
    }
    found
}

/// `text` with a probe beside each of the `values`: a node whose IRI has the value's number.
pub(super) fn with_probes(text: &[u8], values: &[Range<usize>]) -> Vec<u8> {
    let mut insertions = Vec::new();
    for (number, value) in values.iter().enumerate() {
        insertions.push((value.start, format!(r#"[{{"@id":"{PROBE}{number}"}},"#)));
        insertions.push((value.end, "]".into()));
    }
    insertions.sort();
    let (mut out, mut done) = (Vec::new(), 0);
    for (at, insertion) in insertions {
        out.extend(&text[done..at]);
        out.extend(insertion.bytes());
        done = at;
    }
    out.extend(&text[done..]);
    out
}

/// `text` with `null` in place of the `values`, which are in the order of their starts.
pub(super) fn with_nulls<'a>(
    text: &[u8],
    values: impl Iterator<Item = &'a Range<usize>>,
) -> Vec<u8> {
    let (mut out, mut done) = (Vec::new(), 0);
    for value in values {
        if value.start >= done {
            out.extend(&text[done..value.start]);
            out.extend(b"null");
            done = value.end;
        }
    }
    out.extend(&text[done..]);
    out
}
