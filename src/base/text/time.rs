//! Dates and ages as they are shown.

pub fn unix_seconds(time: std::time::SystemTime) -> i64 {
    jiff::Timestamp::try_from(time).map_or(0, |time| time.as_second())
}

/// How long ago a Unix time was, in at most five columns.
pub fn age(unix_seconds: i64) -> String {
    let minutes = (jiff::Timestamp::now().as_second() - unix_seconds) / 60;
    match (minutes, minutes / 60, minutes / 1440) {
        (..1, ..) => "now".into(),
        (_, 0, _) => format!("{minutes} m"),
        (_, hours, 0) => format!("{hours} h"),
        (.., days @ ..60) => format!("{days} d"),
        (.., days @ ..730) => format!("{} mo", days / 30),
        (.., days) => format!("{} y", days / 365),
    }
}

/// "3 d ago", or "just now".
pub fn ago(unix_seconds: i64) -> String {
    Some(age(unix_seconds))
        .filter(|age| age != "now")
        .map_or("just now".into(), |age| age + " ago")
}

/// The day in UTC, which is the same on every machine.
pub fn date(unix_seconds: i64) -> String {
    jiff::Timestamp::from_second(unix_seconds)
        .map(|time| time.to_string()[..10].to_owned())
        .unwrap_or_default()
}

pub fn today() -> String {
    jiff::ZonedDateTime::now().date().to_string()
}
