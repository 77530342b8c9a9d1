//! Keeps an answer under the 25,000 tokens that clients take, and says where to go on.

use serde_json::Value;

/// An estimate that errs on the high side, so this leaves room for the words around a page.
const MAX_TOKENS: usize = 23_000;
/// What is left of each text in an item that is too large by itself.
const MAX_TEXT_BYTES: usize = 2_000;

/// No tokenizer needs more than one token for a byte, and none needs half of one for a small letter.
fn half_tokens(character: char) -> usize {
    if character.is_ascii_lowercase() || character == ' ' {
        1
    } else {
        2 * character.len_utf8()
    }
}

fn cost(value: &Value) -> usize {
    value.to_string().chars().map(half_tokens).sum()
}

pub fn fits(value: &Value) -> bool {
    cost(value) <= 2 * MAX_TOKENS
}

/// As much of a text as fits, in whole lines if it has any.
pub fn start_of(text: &str) -> &str {
    let mut spent = 0;
    for (offset, character) in text.char_indices() {
        spent += half_tokens(character);
        if spent > 2 * MAX_TOKENS {
            let line_end = text[..offset].rfind('\n').filter(|end| *end > offset / 2);
            return &text[..line_end.map_or(offset, |end| end + 1)];
        }
    }
    text
}

/// The part of a text from the byte `offset` on.
pub fn of_text(text: &str, offset: usize) -> String {
    let start = text.floor_char_boundary(offset);
    let page = start_of(&text[start..]);
    let next = start + page.len();
    if next == text.len() {
        return page.to_owned();
    }
    format!(
        "{page}\n\n(Cut after {next} of {} bytes. For more, call again with \"offset\": {next}.)",
        text.len()
    )
}

/// The answer with the items of its list `key` from `offset` on. If more follow, it says how many and where.
pub fn of_list(mut answer: Value, key: &str, offset: usize) -> Value {
    let Value::Array(items) = answer[key].take() else {
        return answer;
    };
    if cost(&answer) > MAX_TOKENS {
        shorten(&mut answer);
    }
    let total = items.len();
    let mut left = (2 * MAX_TOKENS).saturating_sub(cost(&answer));
    let mut page = vec![];
    for mut item in items.into_iter().skip(offset) {
        let needed = cost(&item) + half_tokens(',');
        if needed > left && !page.is_empty() {
            break;
        }
        if needed > left {
            shorten(&mut item);
        }
        left = left.saturating_sub(needed);
        page.push(item);
    }
    let next = offset + page.len();
    answer[key] = page.into();
    if next < total {
        answer["left_out"] = (total - next).into();
        answer["next_offset"] = next.into();
    }
    answer
}

fn shorten(value: &mut Value) {
    const MAX_ITEMS: usize = 5;

    match value {
        Value::String(text) if text.len() > MAX_TEXT_BYTES => {
            text.truncate(text.floor_char_boundary(MAX_TEXT_BYTES));
            text.push('…');
        }
        Value::Array(items) => {
            items.truncate(MAX_ITEMS);
            items.iter_mut().for_each(shorten);
        }
        Value::Object(fields) => fields.values_mut().for_each(shorten),
        _ => {}
    }
}
