//! Reading other people's YAML, within limits: a few lines of aliases or brackets can otherwise take gigabytes or minutes.

use std::cell::Cell;
use std::fmt;

use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, MapAccess,
    SeqAccess, VariantAccess, Visitor,
};

const MAX_BYTES: usize = 1 << 20;
const MAX_DEPTH: usize = 100;
/// The most memory that the values may take once every alias is expanded.
const MAX_EXPANDED_BYTES: usize = 16 << 20;
/// The approximate size of a value in memory, apart from its text.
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
    if aliases_expand_too_far(text) {
        return Err(Error::custom("its aliases expand past the limit of 16 MiB"));
    }
    serde_yaml::from_str(text)
}

/// How deep the brackets nest. The parser's time grows with the square of this, before it applies
/// a limit of its own.
fn bracket_depth(text: &str) -> usize {
    let mut depth: usize = 0;
    let mut deepest = 0;
    for byte in text.bytes() {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

fn aliases_expand_too_far(text: &str) -> bool {
    let may_have_aliases = text.contains('&') && text.contains('*');
    if !may_have_aliases {
        return false;
    }

    let total = Cell::new(0);
    let size = YamlSize { total: &total };
    let walked = size.deserialize(serde_yaml::Deserializer::from_str(text));
    // Any other error is left for the real parse to report, which words it better.
    let hit_parser_limit =
        walked.is_err_and(|error| error.to_string().contains("repetition limit"));
    total.get() > MAX_EXPANDED_BYTES || hit_parser_limit
}

/// Walks every value, with aliases expanded, and only adds up their sizes.
#[derive(Clone, Copy)]
struct YamlSize<'a> {
    /// In bytes.
    total: &'a Cell<usize>,
}

impl YamlSize<'_> {
    /// Fails past the limit, which ends the walk.
    fn add<E: Error>(self, bytes: usize) -> Result<(), E> {
        self.total.set(self.total.get() + bytes);
        if self.total.get() > MAX_EXPANDED_BYTES {
            return Err(E::custom("too large"));
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for YamlSize<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<(), D::Error> {
        self.add(BYTES_PER_VALUE)?;
        value.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for YamlSize<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_none<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_bool<E>(self, _: bool) -> Result<(), E> {
        Ok(())
    }

    fn visit_f64<E>(self, _: f64) -> Result<(), E> {
        Ok(())
    }

    fn visit_i64<E>(self, _: i64) -> Result<(), E> {
        Ok(())
    }

    fn visit_u64<E>(self, _: u64) -> Result<(), E> {
        Ok(())
    }

    fn visit_i128<E>(self, _: i128) -> Result<(), E> {
        Ok(())
    }

    fn visit_u128<E>(self, _: u128) -> Result<(), E> {
        Ok(())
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
        let (_tag, value) = tagged.variant::<IgnoredAny>()?;
        value.newtype_variant_seed(self)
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
        let repeating = format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a,".repeat(1000));
        for (text, expected) in [
            (format!("a0: &a0 x\n{doubling}"), "aliases expand"),
            (repeating, "aliases expand"),
            ("[".repeat(100_000), "nested over 100 deep"),
            ("a: b\n".repeat(300_000), "limit of 1 MiB"),
        ] {
            let error = read::<Value>(&text).unwrap_err();
            assert!(error.to_string().contains(expected), "{expected}");
        }
    }
}
