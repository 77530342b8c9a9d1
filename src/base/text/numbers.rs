//! Counts and sizes as they are shown.

const KIB: u64 = 1 << 10;
const MIB: u64 = 1 << 20;

/// "1 file", "2 files", "3 fixes".
pub fn count(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with(['x', 'h']) => "es",
        _ => "s",
    };
    format!("{number} {noun}{ending}")
}

/// "860", "1.2k", "34k".
pub fn thousands(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        1000..10_000 => format!("{:.1}k", number as f64 / 1000.0),
        10_000..1_000_000 => format!("{}k", number / 1000),
        _ => format!("{}M", number / 1_000_000),
    }
}

/// "860 B", "1.2 KiB", "8.0 MiB".
pub fn size(bytes: u64) -> String {
    match bytes {
        0..KIB => format!("{bytes} B"),
        KIB..MIB => format!("{:.1} KiB", bytes as f64 / KIB as f64),
        _ => format!("{:.1} MiB", bytes as f64 / MIB as f64),
    }
}
