//! Dates and times in the seven-property model of XSD 1.1. The offset is part of the value.

use num_bigint::BigInt;

use crate::cursor::Cursor;
use crate::{Region, Value};

/// The fields of a date or a time.
#[derive(Default)]
pub struct Moment<'a> {
    /// The year, of which 0 is the one before 1.
    pub year: Option<BigInt>,
    /// The month, from 1.
    pub month: u8,
    /// The day of the month, from 1.
    pub day: u8,
    /// Hour, minute and second.
    pub clock: [u8; 3],
    /// The digits of the second after the point.
    pub fraction: &'a str,
    /// The offset from UTC, in minutes.
    pub offset: Option<i16>,
}

impl<'a> Moment<'a> {
    /// The fields of an `xsd:dateTime` or an `xsd:date`.
    pub fn of(text: &'a str) -> Option<Self> {
        Self::read(text, "Y-M-DTt").or_else(|| Self::read(text, "Y-M-D"))
    }

    /// In `layout`, `Y`, `M` and `D` are the date's fields and `t` is the time of day.
    fn read(text: &'a str, layout: &str) -> Option<Self> {
        let mut cursor = Cursor(text);
        let mut moment = Self::default();
        for field in layout.chars() {
            match field {
                'Y' => moment.year = Some(year(&mut cursor)?),
                'M' => moment.month = cursor.two_digits(1, 12)?,
                'D' => moment.day = cursor.two_digits(1, moment.days_in_month())?,
                't' => moment.read_time(&mut cursor)?,
                separator => cursor.expect(separator)?,
            }
        }
        if !cursor.is_at_end() {
            moment.offset = Some(offset(&mut cursor)?);
        }
        cursor.end()?;
        Some(moment)
    }

    fn read_time(&mut self, cursor: &mut Cursor<'a>) -> Option<()> {
        self.clock[0] = cursor.two_digits(0, 24)?;
        for field in &mut self.clock[1..] {
            cursor.expect(':')?;
            *field = cursor.two_digits(0, 59)?;
        }
        self.fraction = cursor.fraction()?;
        if self.clock[0] == 24 {
            if self.clock != [24, 0, 0] || !self.fraction.is_empty() {
                return None;
            }
            self.clock[0] = 0;
            self.advance_a_day();
        }
        Some(())
    }

    fn advance_a_day(&mut self) {
        let last = self.days_in_month();
        let Some(year) = &mut self.year else { return };
        self.day = self.day % last + 1;
        if self.day == 1 {
            self.month = self.month % 12 + 1;
            *year += u8::from(self.month == 1);
        }
    }

    fn days_in_month(&self) -> u8 {
        let divisible = |by: u16| {
            self.year
                .as_ref()
                .is_none_or(|year| year % by == BigInt::ZERO)
        };
        match self.month {
            2 => 28 + u8::from(divisible(400) || divisible(4) && !divisible(100)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    fn into_value(self, region: Region) -> Value<'a> {
        let Self {
            year,
            month,
            day,
            clock,
            fraction,
            offset,
        } = self;
        Value::new(
            region,
            format!("{year:?} {month} {day} {clock:?} {fraction} {offset:?}"),
        )
    }
}

fn year(cursor: &mut Cursor<'_>) -> Option<BigInt> {
    let negative = cursor.eat('-');
    let digits = cursor.digits();
    if digits.len() < 4 || (digits.len() > 4 && digits.starts_with('0')) {
        return None;
    }
    let year: BigInt = digits.parse().ok()?;
    Some(if negative { -year } else { year })
}

/// The offset from UTC, in minutes.
fn offset(cursor: &mut Cursor<'_>) -> Option<i16> {
    if cursor.eat('Z') {
        return Some(0);
    }
    let sign = if cursor.eat('-') {
        -1
    } else {
        cursor.expect('+')?;
        1
    };
    let hours = i16::from(cursor.two_digits(0, 14)?);
    cursor.expect(':')?;
    let minutes = hours * 60 + i16::from(cursor.two_digits(0, 59)?);
    (minutes <= 14 * 60).then_some(sign * minutes)
}

pub(crate) fn parse<'a>(text: &'a str, layout: &str, region: Region) -> Option<Value<'a>> {
    Moment::read(text, layout).map(|moment| moment.into_value(region))
}

pub(crate) fn date_time(text: &str) -> Option<Value<'_>> {
    let moment = Moment::read(text, "Y-M-DTt")?;
    let region = if moment.offset.is_some() {
        Region::DateTimeStamp
    } else {
        Region::LocalDateTime
    };
    Some(moment.into_value(region))
}
