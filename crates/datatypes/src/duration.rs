//! Durations: a number of months and a number of seconds, with one sign.

use num_bigint::BigUint;

use crate::cursor::Cursor;
use crate::{Region, Value};

/// The side of the `T`, which decides whether `M` is months or minutes.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Date,
    Time,
}

#[derive(Default)]
struct Duration<'a> {
    months: BigUint,
    seconds: BigUint,
    fraction: &'a str,
}

impl<'a> Duration<'a> {
    /// Reads fields in the order of `units`, and says whether there was any.
    fn read(&mut self, text: &'a str, units: &str, part: Part) -> Option<bool> {
        let mut cursor = Cursor(text);
        let mut units = units.chars();
        while !cursor.is_at_end() {
            let count: BigUint = cursor.digits().parse().ok()?;
            let has_point = cursor.0.starts_with('.');
            self.fraction = cursor.fraction()?;
            match units.find(|&unit| cursor.eat(unit))? {
                'S' => self.seconds += count,
                _ if has_point => return None,
                'Y' => self.months += count * 12_u32,
                'M' if part == Part::Date => self.months += count,
                'D' => self.seconds += count * 86_400_u32,
                'H' => self.seconds += count * 3_600_u32,
                _ => self.seconds += count * 60_u32,
            }
        }
        Some(!text.is_empty())
    }
}

pub(crate) fn parse<'a>(text: &'a str, date_units: &str, time_units: &str) -> Option<Value<'a>> {
    let mut cursor = Cursor(text);
    let negative = cursor.eat('-');
    cursor.expect('P')?;
    let mut duration = Duration::default();
    let complete = match cursor.0.split_once('T') {
        Some((date, time)) => {
            duration.read(date, date_units, Part::Date)?;
            duration.read(time, time_units, Part::Time)?
        }
        None => duration.read(cursor.0, date_units, Part::Date)?,
    };
    if !complete {
        return None;
    }
    let Duration {
        months,
        seconds,
        fraction,
    } = duration;
    let has_months = months != BigUint::ZERO;
    let has_seconds = seconds != BigUint::ZERO || !fraction.is_empty();
    let region = match (has_months, has_seconds) {
        (false, false) => return Some(Value::new(Region::ZeroDuration, "")),
        (true, false) => Region::Months,
        (false, true) => Region::Seconds,
        (true, true) => Region::MonthsAndSeconds,
    };
    Some(Value::new(
        region,
        format!("{negative} {months} {seconds}.{fraction}"),
    ))
}
