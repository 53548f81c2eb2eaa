//! Booleans, unbounded decimals, and floating-point numbers.

use crate::cursor::Cursor;
use crate::decimal::Decimal;
use crate::{Region, Value};

pub(crate) fn boolean(text: &str) -> Option<Value<'_>> {
    match text {
        "true" | "1" => Some(Value::new(Region::Boolean, "true")),
        "false" | "0" => Some(Value::new(Region::Boolean, "false")),
        _ => None,
    }
}

pub(crate) fn decimal(text: &str) -> Option<Value<'_>> {
    let mut cursor = Cursor(text);
    let number = Decimal::read(&mut cursor)?;
    cursor.end()?;
    Some(match number.region() {
        Region::Fraction => {
            let sign = if number.negative { "-" } else { "" };
            Value::new(
                Region::Fraction,
                format!("{sign}{}.{}", number.whole, number.fraction),
            )
        }
        // The region holds the sign.
        region => Value::new(region, number.whole),
    })
}

pub(crate) fn integer(text: &str) -> Option<Value<'_>> {
    if text.contains('.') {
        None
    } else {
        decimal(text)
    }
}

/// Rust reads more spellings than XSD has, such as `inf` and `nan`.
fn floating_point(text: &str) -> Option<&str> {
    if !matches!(text, "INF" | "+INF" | "-INF" | "NaN") {
        let mut cursor = Cursor(text);
        Decimal::read(&mut cursor)?;
        if cursor.eat('e') || cursor.eat('E') {
            cursor.sign();
            if cursor.digits().is_empty() {
                return None;
            }
        }
        cursor.end()?;
    }
    Some(text)
}

pub(crate) fn float(text: &str) -> Option<Value<'_>> {
    let number: f32 = floating_point(text)?.parse().ok()?;
    Some(Value::new(Region::Float, number.to_bits().to_string()))
}

pub(crate) fn double(text: &str) -> Option<Value<'_>> {
    let number: f64 = floating_point(text)?.parse().ok()?;
    Some(Value::new(Region::Double, number.to_bits().to_string()))
}
