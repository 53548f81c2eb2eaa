//! The literals that Turtle writes without quotes.

/// The local name of the datatype, if `word` is a number or a boolean.
pub(crate) fn datatype(word: &[u8]) -> Option<&'static str> {
    if word == b"true" || word == b"false" {
        return Some("boolean");
    }
    let text = str::from_utf8(word).ok()?;
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_integer = |text: &str| !unsigned(text).is_empty() && are_digits(unsigned(text));
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent)),
        None => (text, None),
    };
    let (whole, fraction) = unsigned(mantissa)
        .split_once('.')
        .unwrap_or((unsigned(mantissa), ""));
    if !are_digits(whole) || !are_digits(fraction) || whole.len() + fraction.len() == 0 {
        return None;
    }
    match exponent {
        Some(exponent) => is_integer(exponent).then_some("double"),
        None if is_integer(mantissa) => Some("integer"),
        None => (!fraction.is_empty()).then_some("decimal"),
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}
