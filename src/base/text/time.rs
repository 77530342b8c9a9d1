//! Dates and ages as they are shown.

use std::time::SystemTime;

use jiff::{Timestamp, ZonedDateTime};

const DAYS_PER_MONTH: i64 = 30;
const DAYS_PER_YEAR: i64 = 365;

/// Seconds since the Unix epoch, or 0 for a time that is out of range.
pub fn unix_seconds(time: SystemTime) -> i64 {
    Timestamp::try_from(time).map_or(0, |time| time.as_second())
}

/// How long ago a Unix time was, in at most five columns: "now", "5 m", "3 d", "11 mo".
pub fn age(unix_seconds: i64) -> String {
    let minutes = (Timestamp::now().as_second() - unix_seconds) / 60;
    let hours = minutes / 60;
    let days = hours / 24;
    if minutes < 1 {
        "now".into()
    } else if hours == 0 {
        format!("{minutes} m")
    } else if days == 0 {
        format!("{hours} h")
    } else if days < 2 * DAYS_PER_MONTH {
        format!("{days} d")
    } else if days < 2 * DAYS_PER_YEAR {
        format!("{} mo", days / DAYS_PER_MONTH)
    } else {
        format!("{} y", days / DAYS_PER_YEAR)
    }
}

/// "3 d ago", or "just now".
pub fn ago(unix_seconds: i64) -> String {
    match age(unix_seconds).as_str() {
        "now" => "just now".into(),
        age => format!("{age} ago"),
    }
}

/// The day in UTC, which is the same on every machine.
pub fn date(unix_seconds: i64) -> String {
    let Ok(time) = Timestamp::from_second(unix_seconds) else {
        return String::new();
    };
    time.to_string()[.."YYYY-MM-DD".len()].to_owned()
}

/// The day in the local time zone.
pub fn today() -> String {
    ZonedDateTime::now().date().to_string()
}
