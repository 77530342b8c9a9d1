//! Reading other people's YAML, within limits: a few lines of aliases or brackets can otherwise take gigabytes or minutes.

use std::cell::Cell;
use std::fmt;

use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, MapAccess,
    SeqAccess, VariantAccess, Visitor,
};

const MAX_BYTES: usize = 1 << 20;
const MAX_DEPTH: usize = 100;
/// What the values may take in memory once every alias is expanded.
const MAX_EXPANDED_BYTES: usize = 16 << 20;
const BYTES_PER_VALUE: usize = 64;

pub fn read<T: DeserializeOwned>(text: &str) -> Result<T, serde_yaml::Error> {
    if text.len() > MAX_BYTES {
        return Err(Error::custom("it is over the limit of 1 MiB for YAML"));
    }
    if bracket_depth(text) > MAX_DEPTH {
        return Err(Error::custom(format!(
            "its brackets are nested over {MAX_DEPTH} deep"
        )));
    }
    if text.contains('&') && text.contains('*') {
        let spent = Cell::new(0);
        // Any other fault is better worded by the reading below.
        let weighed = YamlSize(&spent).deserialize(serde_yaml::Deserializer::from_str(text));
        if spent.get() > MAX_EXPANDED_BYTES
            || weighed.is_err_and(|error| error.to_string().contains("repetition limit"))
        {
            return Err(Error::custom("its aliases expand past the limit of 16 MiB"));
        }
    }
    serde_yaml::from_str(text)
}

/// The parser's time grows with the square of this, before it applies a limit of its own.
fn bracket_depth(text: &str) -> usize {
    let step = |depth: &mut usize, byte| {
        *depth = match byte {
            b'[' | b'{' => *depth + 1,
            b']' | b'}' => depth.saturating_sub(1),
            _ => *depth,
        };
        Some(*depth)
    };
    text.bytes().scan(0, step).max().unwrap_or_default()
}

/// Walks every value, aliases expanded, and keeps only their weight.
#[derive(Clone, Copy)]
struct YamlSize<'a>(&'a Cell<usize>);

impl YamlSize<'_> {
    fn add<E: Error>(self, bytes: usize) -> Result<(), E> {
        self.0.set(self.0.get() + bytes);
        if self.0.get() > MAX_EXPANDED_BYTES {
            Err(E::custom("too heavy"))
        } else {
            Ok(())
        }
    }
}

impl<'de> DeserializeSeed<'de> for YamlSize<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<(), D::Error> {
        self.add(BYTES_PER_VALUE)?;
        value.deserialize_any(self)
    }
}

macro_rules! weightless {
    ($($visit:ident($($kind:ty)?)),*) => {
        $(fn $visit<E>(self $(, _: $kind)?) -> Result<(), E> { Ok(()) })*
    };
}

impl<'de> Visitor<'de> for YamlSize<'_> {
    type Value = ();

    weightless!(visit_unit(), visit_none(), visit_bool(bool), visit_f64(f64));
    weightless!(
        visit_i64(i64),
        visit_u64(u64),
        visit_i128(i128),
        visit_u128(u128)
    );

    fn expecting(&self, words: &mut fmt::Formatter) -> fmt::Result {
        words.write_str("any value")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.add(text.len())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while entries.next_entry_seed(self, self)?.is_some() {}
        Ok(())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        tagged.variant::<IgnoredAny>()?.1.newtype_variant_seed(self)
    }
}

#[cfg(test)]
mod tests {
    use serde_yaml::Value;

    use super::*;

    #[test]
    fn ordinary_aliases_and_tags_are_read() {
        let value: Value = read("a: &x [1, 2.5, true, ~, !t b]\nb: *x\n").unwrap();
        assert_eq!(value["a"], value["b"]);
    }

    #[test]
    fn what_would_take_gigabytes_or_minutes_is_refused() {
        let doubling: String = (1..40)
            .map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1))
            .collect();
        for (text, words) in [
            (format!("a0: &a0 x\n{doubling}"), "aliases expand"),
            (
                format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a,".repeat(1000)),
                "aliases expand",
            ),
            ("[".repeat(100_000), "nested over 100 deep"),
            ("a: b\n".repeat(300_000), "limit of 1 MiB"),
        ] {
            assert!(
                read::<Value>(&text)
                    .unwrap_err()
                    .to_string()
                    .contains(words),
                "{words}"
            );
        }
    }
}
