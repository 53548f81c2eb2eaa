//! Dates, times and durations. oxsdatatypes does the calendar's arithmetic.

use std::cmp::Ordering;
use std::fmt;

use oxsdatatypes::{
    Date, DateTime, DayTimeDuration, Duration, Time, TimezoneOffset, YearMonthDuration,
};

use crate::number::Operator;

/// The seconds of an average month of the Gregorian calendar.
const MONTH: i128 = 2_629_746;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Temporal {
    DateTime(DateTime),
    Date(Date),
    Time(Time),
    Duration(Duration),
    YearMonthDuration(YearMonthDuration),
    DayTimeDuration(DayTimeDuration),
}

impl Temporal {
    /// The value of a well-typed literal whose datatype has this name in XSD.
    pub(crate) fn parse(type_name: &str, lexical: &str) -> Option<Self> {
        match type_name {
            "dateTime" | "dateTimeStamp" => lexical.parse().ok().map(Self::DateTime),
            "date" => lexical.parse().ok().map(Self::Date),
            "time" => lexical.parse().ok().map(Self::Time),
            "duration" => lexical.parse().ok().map(Self::Duration),
            "yearMonthDuration" => lexical.parse().ok().map(Self::YearMonthDuration),
            "dayTimeDuration" => lexical.parse().ok().map(Self::DayTimeDuration),
            _ => None,
        }
    }

    pub(crate) fn type_name(self) -> &'static str {
        match self {
            Self::DateTime(_) => "dateTime",
            Self::Date(_) => "date",
            Self::Time(_) => "time",
            Self::Duration(_) => "duration",
            Self::YearMonthDuration(_) => "yearMonthDuration",
            Self::DayTimeDuration(_) => "dayTimeDuration",
        }
    }

    fn duration(self) -> Option<Duration> {
        match self {
            Self::Duration(duration) => Some(duration),
            Self::YearMonthDuration(duration) => Some(duration.into()),
            Self::DayTimeDuration(duration) => Some(duration.into()),
            _ => None,
        }
    }

    /// The date of a date or of a date with a time.
    pub(crate) fn date(self) -> Option<Date> {
        match self {
            Self::DateTime(moment) => moment.try_into().ok(),
            Self::Date(date) => Some(date),
            _ => None,
        }
    }

    /// The time of a time or of a date with a time.
    pub(crate) fn time(self) -> Option<Time> {
        match self {
            Self::DateTime(moment) => Some(moment.into()),
            Self::Time(time) => Some(time),
            _ => None,
        }
    }

    /// The time zone, if any. The outer `None` is for a duration.
    pub(crate) fn zone(self) -> Option<Option<TimezoneOffset>> {
        match self {
            Self::DateTime(moment) => Some(moment.timezone_offset()),
            Self::Date(date) => Some(date.timezone_offset()),
            Self::Time(time) => Some(time.timezone_offset()),
            _ => None,
        }
    }

    /// The same moment in another zone. One without a zone keeps its reading of the clock.
    pub(crate) fn adjust(self, zone: TimezoneOffset) -> Option<Self> {
        match self {
            Self::DateTime(moment) => moment.adjust(Some(zone)).map(Self::DateTime),
            Self::Date(date) => date.adjust(Some(zone)).map(Self::Date),
            Self::Time(time) => time.adjust(Some(zone)).map(Self::Time),
            _ => None,
        }
    }

    /// The value as the type of this name, if XPath casts it so.
    pub(crate) fn cast(self, type_name: &str) -> Option<Self> {
        let months =
            |duration: Duration| YearMonthDuration::new(duration.years() * 12 + duration.months());
        Some(match (type_name, self) {
            ("dateTime", Self::DateTime(_)) => self,
            ("dateTime", Self::Date(date)) => Self::DateTime(date.try_into().ok()?),
            ("date", _) => Self::Date(self.date()?),
            ("time", _) => Self::Time(self.time()?),
            ("duration", _) => Self::Duration(self.duration()?),
            ("yearMonthDuration", _) => Self::YearMonthDuration(months(self.duration()?)),
            ("dayTimeDuration", _) => {
                let duration = self.duration()?;
                Self::DayTimeDuration(duration.checked_sub(months(duration))?.try_into().ok()?)
            }
            _ => return None,
        })
    }

    pub(crate) fn negate(self) -> Option<Self> {
        match self {
            Self::Duration(duration) => duration.checked_neg().map(Self::Duration),
            Self::YearMonthDuration(months) => months.checked_neg().map(Self::YearMonthDuration),
            Self::DayTimeDuration(seconds) => seconds.checked_neg().map(Self::DayTimeDuration),
            _ => None,
        }
    }

    pub(crate) fn compute(self, operator: Operator, other: Self) -> Option<Self> {
        let between = match (operator, self, other) {
            (Operator::Add, ..) => return self.add(other).or_else(|| other.add(self)),
            (Operator::Subtract, Self::DateTime(one), Self::DateTime(other)) => {
                one.checked_sub(other)
            }
            (Operator::Subtract, Self::Date(one), Self::Date(other)) => one.checked_sub(other),
            (Operator::Subtract, Self::Time(one), Self::Time(other)) => one.checked_sub(other),
            (Operator::Subtract, ..) => return self.add(other.negate()?),
            _ => None,
        };
        between.map(Self::DayTimeDuration)
    }

    fn add(self, other: Self) -> Option<Self> {
        let duration = other.duration()?;
        match (self, other) {
            (Self::DateTime(moment), _) => {
                moment.checked_add_duration(duration).map(Self::DateTime)
            }
            (Self::Date(date), _) => date.checked_add_duration(duration).map(Self::Date),
            (Self::Time(_), Self::YearMonthDuration(_)) => None,
            (Self::Time(time), _) => time.checked_add_duration(duration).map(Self::Time),
            (Self::YearMonthDuration(one), Self::YearMonthDuration(other)) => {
                one.checked_add(other).map(Self::YearMonthDuration)
            }
            (Self::DayTimeDuration(one), Self::DayTimeDuration(other)) => {
                one.checked_add(other).map(Self::DayTimeDuration)
            }
            _ => self.duration()?.checked_add(duration).map(Self::Duration),
        }
    }

    /// Values of one kind can be compared. All durations are of one kind.
    fn kind(self) -> u8 {
        match self {
            Self::DateTime(_) => 0,
            Self::Date(_) => 1,
            Self::Time(_) => 2,
            _ => 3,
        }
    }

    /// `None` if the answer depends on a time zone that is not given.
    pub(crate) fn equals(self, other: Self) -> Option<bool> {
        match (self, other) {
            _ if self.kind() != other.kind() => Some(false),
            (Self::DateTime(_), Self::DateTime(_)) | (Self::Date(_), _) | (Self::Time(_), _) => {
                self.compare(other).map(Ordering::is_eq)
            }
            _ => Some(self.duration() == other.duration()),
        }
    }

    /// The partial order of XSD.
    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::DateTime(one), Self::DateTime(other)) => one.partial_cmp(&other),
            (Self::Date(one), Self::Date(other)) => one.partial_cmp(&other),
            (Self::Time(one), Self::Time(other)) => one.partial_cmp(&other),
            _ => self.duration()?.partial_cmp(&other.duration()?),
        }
    }

    /// A total order that extends that one: an absent zone is UTC, and a month has its average length.
    pub(crate) fn order(self, other: Self) -> Ordering {
        let in_zone = |moment: Self| match moment.zone() {
            Some(None) => moment.adjust(TimezoneOffset::UTC).unwrap_or(moment),
            _ => moment,
        };
        let within_kind = match (self.duration(), other.duration()) {
            (Some(one), Some(other)) => Some(length(one).cmp(&length(other))),
            _ => in_zone(self).compare(in_zone(other)),
        };
        self.kind()
            .cmp(&other.kind())
            .then(within_kind.unwrap_or(Ordering::Equal))
    }
}

/// The whole seconds and the fraction beyond them. Both have the duration's sign.
fn length(duration: Duration) -> (i128, oxsdatatypes::Decimal) {
    let months = i128::from(duration.years()) * 12 + i128::from(duration.months());
    let hours = i128::from(duration.days()) * 24 + i128::from(duration.hours());
    let whole = oxsdatatypes::Integer::try_from(duration.seconds()).unwrap_or_default();
    let minutes = hours * 60 + i128::from(duration.minutes());
    let seconds = months * MONTH + minutes * 60 + i128::from(i64::from(whole));
    (
        seconds,
        duration.seconds().checked_sub(whole).unwrap_or_default(),
    )
}

impl fmt::Display for Temporal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DateTime(moment) => moment.fmt(out),
            Self::Date(date) => date.fmt(out),
            Self::Time(time) => time.fmt(out),
            Self::Duration(duration) => duration.fmt(out),
            Self::YearMonthDuration(months) => months.fmt(out),
            Self::DayTimeDuration(seconds) => seconds.fmt(out),
        }
    }
}
