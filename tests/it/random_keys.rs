//! Seeded random keys, clicks and resizes on every screen of the demo. `RANDOM_KEYS=5000` sends more.

use std::ops::Range;

use indoc::indoc;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{CTX_TUI, Sandbox, USER_SETTINGS, for_all};

/// Nothing may end the run, or lend the terminal to a program that would take the keys.
const SETTINGS: &str = indoc! {"
    keys:
      quit: ''
      suspend: ''
      demo: ''
      edit-outside: ''
      pull: ''
      push: ''
      add-repo: ''
      clone-domain: ''
      palette: f2
      filter: '*'
      find-in-page: '*'
      filter-records: '*'
      start-folder: '*'
"};
const F2: &str = "\x1bOQ";
const SCREENS: usize = 7;
/// None is `/` or `~`, so no typed path leads far from the demo.
const LETTERS: &str =
    "aAbcCdeEfFgGhHiIjjjJkKlLmMnNoOpPrRsStTuUvvwWxXyz1234567! +=[[]].?*|<>V@(#-éé潮潮潮`";
const NAMED: &str = "<enter> <enter> <enter> <enter> <esc> <esc> <esc> <esc> <tab> <tab> <bs> <up> <down> <down> <end> <left> <right> \
    <shift-end> <ctrl-end> <pagedown> <f1> ^s ^s ^p ^f ^z ^y ^a ^x ^v ^w ^u ^k ^r ^t";
const FROM_THE_PALETTE: [&str; 7] = [
    "map",
    "scaffold",
    "refresh",
    "audit",
    "changelog",
    "handover",
    "rebuild",
];

/// The left button twice as often as a drag and each direction of the wheel.
const BUTTONS: &[u8] = &[0, 0, 32, 64, 65];

#[derive(Clone, Debug)]
enum Step {
    Keys(String),
    Resize { columns: u16, rows: u16 },
}

fn any_key() -> impl Strategy<Value = Step> {
    let mut keys: Vec<String> = LETTERS.chars().map(String::from).collect();
    keys.extend(NAMED.split_ascii_whitespace().map(String::from));
    select(keys).prop_map(Step::Keys)
}

fn any_click() -> impl Strategy<Value = Step> {
    (select(BUTTONS), 1..100, 1..30)
        .prop_map(|(button, column, row)| Step::Keys(format!("\x1b[<{button};{column};{row}M")))
}

fn any_palette_command() -> impl Strategy<Value = Step> {
    select(&FROM_THE_PALETTE[..]).prop_map(|name| Step::Keys(format!("{F2}{name}<enter>")))
}

fn any_resize(columns: Range<u16>, rows: Range<u16>) -> impl Strategy<Value = Step> {
    (columns, rows).prop_map(|(columns, rows)| Step::Resize { columns, rows })
}

fn any_step() -> impl Strategy<Value = Step> {
    prop_oneof![
        80 => any_key(),
        8 => any_click(),
        2 => Just(Step::Keys("<paste>a|b\r#\tc</paste>".into())),
        2 => any_palette_command(),
        3 => any_resize(1..20, 1..8),
        5 => any_resize(20..170, 8..50),
    ]
}

fn assert_survives(screen: usize, steps: Vec<Step>) {
    let mut sandbox = Sandbox::new();
    sandbox.write(USER_SETTINGS, SETTINGS);
    sandbox.set_env("RUST_BACKTRACE", "1");
    let mut tui = sandbox.pty(CTX_TUI, "demo", 100, 30);
    tui.see("How refunds settle").press(&screen.to_string());
    for step in steps {
        match step {
            Step::Keys(keys) => tui.press(&keys),
            Step::Resize { columns, rows } => tui.resize(columns, rows),
        };
    }
    let exit_code = tui.signal("TERM").exit_code();
    assert_eq!(exit_code, 143, "screen {screen}: {}", tui.panic_report());
}

#[test]
fn no_screen_panics_or_hangs() {
    let count = match std::env::var("RANDOM_KEYS") {
        Ok(count) => count.parse().unwrap(),
        Err(_) => 100,
    };
    let steps_by_screen = vec(vec(any_step(), count), SCREENS).no_shrink();
    for_all(1, steps_by_screen, |steps_by_screen| {
        for (screen, steps) in (1..).zip(steps_by_screen) {
            assert_survives(screen, steps);
        }
    });
}
