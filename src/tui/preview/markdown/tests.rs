//! Pages as text, without their styles.

use super::*;
use crate::base::text::{Text, width};
use crate::tui::theme::Theme;

fn rendered(source: &str, columns: usize) -> Vec<String> {
    rendered_as("a.md", source, columns)
}

fn rendered_as(name: &str, source: &str, columns: usize) -> Vec<String> {
    let layout = Layout {
        theme: &Theme::default(),
        columns,
        highlighted: 0..usize::MAX,
        marks: &Default::default(),
        pictures: &Default::default(),
    };
    Page::of(name, Text::new(source), &layout)
        .rows
        .iter()
        .map(|row| row.text().replace('\u{a0}', " ").trim_end().to_owned())
        .collect()
}

#[test]
fn blocks_keep_their_shape() {
    let source = "---\nstatus: draft\n---\n# Tides\n\n- one two three four\n  - nested\n- [x] done\n\n> quoted\n> > twice\n\n```rust\nfn a() {}\n```\n";
    let expected = [
        "┊ status: draft",
        "",
        "Tides",
        "━━━━━",
        "",
        "• one two three",
        "  four",
        "  ◦ nested",
        "[✓] done",
        "",
        "┃ quoted",
        "┃",
        "┃ ┃ twice",
        "",
        "▏ fn a() {}",
    ];
    assert_eq!(rendered(source, 16), expected);
}

#[test]
fn a_table_wraps_inside_its_cells_and_stays_aligned_with_wide_characters() {
    let rows = rendered(
        "| Name | Meaning |\n|-|-|\n| 潮汐 🌊 | the rise and fall of the sea |\n| ebb | out |\n",
        26,
    );
    let expected = [
        "Name    │ Meaning",
        "────────┼─────────────────",
        "潮汐 🌊 │ the rise and",
        "        │ fall of the sea",
        "┈┈┈┈┈┈┈┈┼┈┈┈┈┈┈┈┈┈┈┈┈┈┈┈┈┈",
        "ebb     │ out",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn no_row_is_wider_than_the_pane_or_holds_an_escape() {
    let source = format!(
        "{} deep \x1b[2J\n\n|a|b|c|d|e|\n|-|-|-|-|-|\n|一二三|long words here|x|y|z|\n",
        "> - ".repeat(30)
    );
    for columns in 4..40 {
        for row in rendered(&source, columns) {
            assert!(width(&row) <= columns && !row.contains('\x1b'), "{columns}");
        }
    }
}

#[track_caller]
fn assert_drawn(name: &str, source: &str, expected: &[&str]) {
    let mut rows = rendered_as(name, source, 30);
    rows.retain(|row| !row.trim_matches(['┃', ' ']).is_empty());
    assert_eq!(rows, expected, "{source}");
}

#[test]
fn the_html_of_a_readme_is_drawn() {
    let source = "<h1 align=center>Tern</h1>\n<p align=\"center\">\n  <a href=\"x\"><img alt=\"CI\" src=\"https://a/b.svg\"></a> &amp; <img src=\"https://a/logo.svg?x\">\n\n\
        <!-- hidden -->\n<details><summary>More</summary>\n\nPress <kbd>q</kbd> :rocket:</details>\n\n\
        <table><tr><th>a<th>b<tr><td><ul><li>c<li>d</ul><td>\n\n**e**\n\n</table>\n\nend[^n]\n\n[^n]: note";
    assert_drawn(
        "a.md",
        source,
        &[
            "             Tern",
            "             ━━━━",
            "      ▣ CI & ▣ logo.svg",
            "▾ More",
            "  Press  q  🚀",
            "a   │ b",
            "────┼──",
            "• c │ e",
            "• d │",
            "end¹",
            "¹ note",
        ],
    );
}

#[test]
fn every_form_of_admonition_reads_the_same() {
    for source in [
        "> [!tip]- Mind\n> - wet\n\nafter",
        "!!! tip \"Mind\"\n\n    - wet\nafter",
        "???+ tip inline \"Mind\"\n\t- wet\n\nafter",
        ":::tip[Mind]\n- wet\n:::\nafter",
        "::: tip Mind\n\n- wet\n\n:::\n\nafter",
        "/// tip | Mind\n- wet\n///\nafter",
        "```{admonition} Mind\n- wet\n```\nafter",
    ] {
        assert_drawn("a.md", source, &["┃ Mind", "┃ • wet", "after"]);
    }
    assert_drawn("a.md", "> [!NOTE]\n> wet", &["┃ Note", "┃ wet"]);
    let nested = "1. a\n\n    === \"One\"\n        !!! note\n            ```\n            !!! b\n            ```";
    assert_drawn(
        "a.md",
        nested,
        &["1. a", "   ┃ One", "   ┃ ┃ Note", "   ┃ ┃ ▏ !!! b"],
    );
}

#[test]
fn what_only_looks_like_markup_stays() {
    for text in [
        "::: pkg.Module",
        "::: pkg",
        "Vec<T> and <script> here",
        "[[ -f lid ]]",
        "at 10:100:30",
        "a <b c=\"",
        "Wow!!! tip",
    ] {
        assert_drawn("a.md", text, &[text]);
    }
    assert_drawn("a.md", "a\n\n    !!! tip", &["a", "▏ !!! tip"]);
    assert_drawn(
        "a.md",
        "<rules>\n- a\n- b\n</rules>",
        &["<rules>", "- a", "- b", "</rules>"],
    );
    assert_drawn("a.md", "[[note#Part|the part]]", &["the part"]);
}

#[test]
fn mdx_shows_its_content_and_none_of_its_code() {
    let source = "import { Tabs } from 'x'\n\n{/* no */}\n<Tabs items={['a']}>\n    <Tab\n      title=\"One\" icon={<B />}>\n        - a\n          - b\n\n        ```js\n        if (a) {\n          <b>\n        ```\n    </Tab>\n</Tabs>\n<Warning>Mind **it**</Warning>";
    assert_drawn(
        "a.mdx",
        source,
        &[
            "One",
            "• a",
            "  ◦ b",
            "▏ if (a) {",
            "▏   <b>",
            "┃ Warning",
            "┃ Mind it",
        ],
    );
}
