//! Seeded random keys, clicks and resizes on every screen of the demo. `RANDOM_KEYS=5000` sends more.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{CTX_TUI, Sandbox, for_all};

/// Nothing may end the run, or lend the terminal to a program that would take the keys.
const SETTINGS: &str = "keys: {quit: '', suspend: '', demo: '', edit-outside: '', pull: '', push: '', add-repo: '', \
    clone-domain: '', palette: f2, filter: '*', find-in-page: '*', filter-records: '*', start-folder: '*'}";
/// None is `/` or `~`, so no typed path leads far from the demo.
const LETTERS: &str = "aAbcCdeEfFgGhHiIjjjJkKlLmMnNoOpPrRsStTuUvwxyz123456 +=[].?*|éé潮潮潮`";
const NAMED: &str = "<enter> <enter> <enter> <enter> <esc> <esc> <esc> <esc> <tab> <tab> <bs> <up> <down> <down> <end> \
    <shift-end> <ctrl-end> <pagedown> <f1> ^s ^s ^p ^f ^z ^y ^a ^x ^v ^w ^u ^k ^r";
const FROM_THE_PALETTE: [&str; 7] = [
    "map",
    "scaffold",
    "refresh",
    "audit",
    "changelog",
    "handover",
    "rebuild",
];

#[derive(Clone, Debug)]
enum Step {
    Keys(String),
    Resize(u16, u16),
}

fn step() -> impl Strategy<Value = Step> {
    let keys = LETTERS
        .chars()
        .map(String::from)
        .chain(NAMED.split_ascii_whitespace().map(String::from));
    let mouse = |(button, column, row)| Step::Keys(format!("\x1b[<{button};{column};{row}M"));
    prop_oneof![
        80 => select(keys.collect::<Vec<_>>()).prop_map(Step::Keys),
        8 => (select(&[0, 0, 64, 65][..]), 1..100, 1..30).prop_map(mouse),
        2 => Just(Step::Keys("<paste>a|b\r#\tc</paste>".into())),
        2 => select(&FROM_THE_PALETTE[..]).prop_map(|name| Step::Keys(format!("\x1bOQ{name}<enter>"))),
        3 => (1..20u16, 1..8u16).prop_map(|(columns, rows)| Step::Resize(columns, rows)),
        5 => (20..170u16, 8..50u16).prop_map(|(columns, rows)| Step::Resize(columns, rows)),
    ]
}

#[test]
fn no_screen_panics_or_hangs() {
    let count = std::env::var("RANDOM_KEYS").map_or(100, |count| count.parse().unwrap());
    for_all(1, vec(vec(step(), count), 6).no_shrink(), |runs| {
        for (screen, steps) in (1..).zip(runs) {
            let mut sandbox = Sandbox::new();
            sandbox.write("~/.config/ctx-tui/config.yaml", SETTINGS);
            sandbox.env.insert("RUST_BACKTRACE".into(), "1".into());
            let mut tui = sandbox.pty(CTX_TUI, "demo", 100, 30);
            tui.see("How refunds settle").press(&screen.to_string());
            for step in steps {
                match step {
                    Step::Keys(keys) => tui.press(&keys),
                    Step::Resize(columns, rows) => tui.resize(columns, rows),
                };
            }
            assert_eq!(
                tui.signal("TERM").exit_code(),
                143,
                "screen {screen}: {}",
                tui.panic_report()
            );
        }
    });
}
