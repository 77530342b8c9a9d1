//! In each text, `‸` is the caret and `⌜` the other end of the selection.

use super::*;

fn take(lines: &mut [String], sign: char) -> Option<Caret> {
    let line = lines.iter().position(|text| text.contains(sign))?;
    let byte = lines[line].find(sign)?;
    lines[line].remove(byte);
    Some(Caret::new(line, byte))
}

/// `None` if the action does not apply.
fn after(text: &str, action: impl Fn(&mut Typed) -> bool) -> Option<String> {
    let mut lines: Vec<String> = text.split('\n').map(String::from).collect();
    let anchor = take(&mut lines, '⌜');
    let caret = take(&mut lines, '‸').unwrap();
    let mut typed = Typed {
        lines,
        caret,
        anchor,
    };
    action(&mut typed).then(|| {
        typed.lines[typed.caret.line].insert(typed.caret.byte, '‸');
        typed.lines.join("\n")
    })
}

#[track_caller]
fn assert_each(action: impl Fn(&mut Typed) -> bool, cases: &[(&str, &str)]) {
    for (before, expected) in cases {
        assert_eq!(
            after(before, &action).as_deref(),
            Some(*expected),
            "{before}"
        );
    }
}

#[test]
fn enter_continues_and_renumbers() {
    assert_each(
        Typed::enter,
        &[
            ("* a‸ b", "* a\n* ‸b"),
            ("- [x] a‸", "- [x] a\n- [ ] ‸"),
            ("> - a‸", "> - a\n> - ‸"),
            ("> > a‸", "> > a\n> > ‸"),
            ("- a\n  wrapped‸", "- a\n  wrapped\n- ‸"),
            (
                "1) a‸\n\n2) b\n\ntext\n\n1) c",
                "1) a\n2) ‸\n\n3) b\n\ntext\n\n1) c",
            ),
            ("1. a‸\n1. b", "1. a\n1. ‸\n1. b"),
            ("|a|\n|-|\n|b‸c|", "| a   |\n| --- |\n| bc  |\n‸"),
            ("08. a‸", "08. a\n09. ‸"),
            ("8. a‸\n9. b\n   - c", "8. a\n9. ‸\n10. b\n    - c"),
        ],
    );
}

#[test]
fn enter_on_an_empty_item_ends_it() {
    assert_each(
        Typed::enter,
        &[
            ("- a\n- [ ] ‸", "- a\n‸"),
            ("1. a\n2. ‸\n3. b", "1. a\n‸\n2. b"),
            ("1. a\n   - ‸\n2. b", "1. a\n2. ‸\n3. b"),
            ("> a\n> ‸", "> a\n‸"),
        ],
    );
}

#[test]
fn what_only_looks_like_a_list_or_a_table_is_left_alone() {
    for text in [
        "* * *‸",
        "**a**‸",
        "-1 is less‸",
        "It was in\n2024. Then‸",
        "```\n- a‸",
        "‸- a",
    ] {
        assert_eq!(after(text, Typed::enter), None, "{text}");
    }
    for text in ["run ls | wc‸", "```\n| a |‸", "a | b\nc | d‸"] {
        assert_eq!(after(text, |typed| typed.tab(Shift::In)), None, "{text}");
    }
}

#[test]
fn tab_nests_items_with_their_children() {
    assert_each(
        |typed| typed.tab(Shift::In),
        &[
            ("- a\n⌜- b\n- c‸", "- a\n  - b\n  - c‸"),
            (
                "1. a\n2. b‸\n   - c\n3. d",
                "1. a\n   1. b‸\n      - c\n2. d",
            ),
            ("- a\n    - b\n- c‸", "- a\n    - b\n    - c‸"),
        ],
    );
    assert_each(
        |typed| typed.tab(Shift::Out),
        &[("1. a\n   1. b‸\n2. c", "1. a\n2. b‸\n3. c")],
    );
}

#[test]
fn tab_moves_between_cells_and_aligns_them() {
    assert_each(
        |typed| typed.tab(Shift::In),
        &[
            (
                "|a|n|\n|-|-:|\n|潮汐‸|1|",
                "| a    |   n |\n| ---- | --: |\n| 潮汐 |   1‸ |",
            ),
            ("| a | b |‸", "| a   | b   |\n| --- | --- |\n| ‸    |     |"),
            ("|a‸|\n|-|\n|`b|c`|", "| a     |\n| ----- |\n| `b|c`‸ |"),
        ],
    );
    assert_each(
        |typed| typed.tab(Shift::Out),
        &[("|a|\n|-|\n|b‸|", "| a‸   |\n| --- |\n| b   |")],
    );
}

#[test]
fn a_box_is_made_and_then_ticked() {
    assert_each(
        Typed::tick,
        &[
            ("a‸", "- [ ] a‸"),
            ("1. a‸", "1. [ ] a‸"),
            ("⌜- [ ] a\n- [X] b‸", "- [x] a\n- [ ] b‸"),
        ],
    );
}
