//! An edit changes only what it means to.

use std::fs;

use indoc::{formatdoc, indoc};
use proptest::prelude::*;
use proptest::sample::select;
use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::editor::{NOTE, edit};
use crate::support::samples::tidy_task;
use crate::support::{Sandbox, TABLE, assert_contains, assert_lacks, crlf, for_all};

const WORK: &str = "~/other/src/work.txt";

/// A project whose `docs` is a link into another repository.
fn linked_out() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(WORK, "not committed");
    sandbox.git("~/other", "init");
    sandbox.link("docs", "../other/src");
    sandbox.commit("", "start");
    sandbox
}

#[test]
fn rm_takes_a_link_itself_however_it_is_spelled() {
    let sandbox = linked_out();
    let absolute = sandbox.absolute("docs/");
    for spelling in ["docs", "docs/", "./docs//", "docs/.", &absolute] {
        sandbox.ctx(&format!("rm {spelling}")).says("Deleted docs.");
        assert!(!sandbox.exists("docs") && sandbox.exists(WORK));
        sandbox.undo(1);
        assert!(sandbox.path("docs").is_symlink());
    }

    sandbox.link("repository", "../other");
    sandbox.link("dangling", "nowhere");
    sandbox.link("real/inner", "../../other/src");
    sandbox.link("alias", "real");
    for link in ["repository", "dangling", "alias/inner"] {
        sandbox.ctx(&format!("rm {link}/")).ok();
        assert!(!sandbox.exists(link) && sandbox.exists(WORK));
    }
}

#[test]
fn nothing_outside_is_changed_through_a_link() {
    let sandbox = linked_out();
    for line in ["rm docs/work.txt", "mv docs/work.txt docs/b.txt"] {
        sandbox.ctx(line).fails(2, "lies behind the link docs");
    }
    assert!(sandbox.exists(WORK));
    sandbox.ctx("rm ../other/src/work.txt").ok();
    assert!(!sandbox.exists(WORK));
}

#[test]
fn mv_takes_a_link_itself_and_it_still_leads_to_its_target() {
    let sandbox = linked_out();
    sandbox.write("deep/keep.txt", "");
    sandbox.write(".gitignore", "manual\n");
    sandbox.ctx("mv docs/ manual").ok();
    sandbox.ctx("mv manual deep").ok();
    let target = fs::read_link(sandbox.path("deep/manual")).unwrap();
    assert_eq!(target.to_str(), Some("../../other/src"));
    assert!(sandbox.exists(WORK));
}

#[test]
fn a_link_in_a_task_goes_by_its_id_its_path_and_on_screen() {
    let sandbox = tidy_task();
    let link = "@work/tides/05-attic";
    sandbox.link(link, "04-old");
    sandbox.ctx("mv 1 5").fails(2, "05-attic is a link");
    for spelling in ["5", "05-attic/", ".ctxlayer/work/tides/05-attic/"] {
        sandbox.ctx(&format!("rm {spelling}")).ok();
        assert!(!sandbox.exists(link) && sandbox.exists("@work/tides/04-old/INDEX.md"));
        sandbox.undo(1);
    }
    let mut tui = sandbox.tui();
    tui.see("05-attic").keys("Gd").see("Delete 05-attic?");
    tui.keys("<enter>").see("Done: Delete");
    assert!(!sandbox.exists(link) && sandbox.exists("@work/tides/04-old/INDEX.md"));
}

fn wrapped_links_to(name: &str) -> String {
    formatdoc! {r"
        # Tern

        > Read [the notes](
        > {name}) first.

        > [q]:
        > {name}

        [q] and [e\]: x]

        [e\]: x]: {name}
    "}
}

#[test]
fn mv_and_fix_change_only_the_destination_of_a_wrapped_link() {
    let sandbox = Sandbox::new();
    sandbox.write("a.md", "# A\n");
    sandbox.write("README.md", wrapped_links_to("a.md"));
    sandbox.commit("", "start");
    sandbox.ctx("mv a.md b.md").ok();
    assert_eq!(sandbox.read("README.md"), wrapped_links_to("b.md"));

    sandbox.commit("", "rename");
    sandbox.git("", "mv b.md c.md");
    sandbox.commit("", "rename again");
    sandbox.ctx("fix").ok();
    assert_eq!(sandbox.read("README.md"), wrapped_links_to("c.md"));
}

#[test]
fn a_reference_that_cannot_be_rewritten_is_left_and_named() {
    let sandbox = Sandbox::new();
    sandbox.write("a.md", "# A\n");
    sandbox.write("README.md", "@a.md\n\n[a](a.md)\n");
    let warning = "README.md:1: a.md cannot be rewritten safely";
    sandbox.ctx("mv a.md 'b c.md' --dry-run").says(warning);
    sandbox.ctx("mv a.md 'b c.md'").says(warning);
    assert_eq!(sandbox.read("README.md"), "@a.md\n\n[a](b%20c.md)\n");

    // On a line of its own, `===` would make a heading of the label.
    sandbox.write("README.md", "[a](\nb%20c.md\n)\n");
    sandbox.ctx("mv 'b c.md' ===").ok();
    assert_eq!(sandbox.read("README.md"), "[a](\n%3D%3D%3D\n)\n");

    sandbox.write("notes.md", "[latin](caf%E9.md) [line](a.rs:3)\n");
    sandbox.write("deep/keep.txt", "");
    sandbox.ctx("mv notes.md deep").says("caf%E9.md cannot be");
    let moved = "[latin](caf%E9.md) [line](../a.rs:3)\n";
    assert_eq!(sandbox.read("deep/notes.md"), moved);
}

/// One way to write a link to `old.md`.
#[derive(Clone, Debug)]
struct WrittenLink {
    /// `URL` stands for the destination, `TITLE` for the title, and `ID` for a unique number.
    form: &'static str,
    path: &'static str,
    after_path: &'static str,
    title: &'static str,
    is_angled: bool,
    /// What opens its first line, and each later one.
    container: [&'static str; 2],
}

/// A new name, and how a link spells it without and with angle brackets.
type NewName = [&'static str; 3];

const FORMS: &[&str] = &[
    "[text](URLTITLE)",
    "![alt *text*](  URLTITLE  )",
    "[two\nlines](\nURLTITLE\n) after",
    "[a \\](b) `](` [c]](URLTITLE)",
    "[![inner](https://example.org/i.png)](URLTITLE)",
    "[](URLTITLE) and `[code](old.md)`",
    "[rID]: URLTITLE\n\n[rID] [text][rID] ![rID][]",
    "[r\\]: ID]:\n  URLTITLE\n\n[r\\]: ID]",
    "[two\nlines ID]:\nURL\n'title'\n\n[two lines ID]",
    "| A | B |\n|---|---|\n| a \\| b | [cell](URLTITLE) |",
];
const PATHS: &[&str] = &[
    "old.md",
    "old\\.md",
    "&#111;ld.md",
    "ol&#x64;&period;md",
    "%6Fld%2emd",
];
const AFTER_PATHS: &[&str] = &["", "#top", "\\#top", "&#35;top", "?a=1&amp;b", "#a\\)\\>"];
const TITLES: &[&str] = &["", " \"old.md\"", " 'a \\' ](b)'", " (c)"];
const CONTAINERS: &[[&str; 2]] = &[
    ["", ""],
    ["> ", "> "],
    [">>", ">>"],
    ["- ", "  "],
    ["1. > ", "   > "],
    ["> - > ", ">   > "],
    ["-\t", "\t"],
];
const NEW_NAMES: &[NewName] = &[
    ["new.md", "new.md", "new.md"],
    ["né (1).md", "né%20(1).md", "né (1).md"],
    ["a&lt;b.md", "a%26lt%3Bb.md", "a%26lt%3Bb.md"],
    ["a`#|.md", "a%60%23%7C.md", "a%60%23%7C.md"],
    ["())(.md", "%28%29%29%28.md", "())(.md"],
];

prop_compose! {
    fn any_link()(
        form in select(FORMS),
        path in select(PATHS),
        after_path in select(AFTER_PATHS),
        title in select(TITLES),
        is_angled in any::<bool>(),
        container in select(CONTAINERS),
    ) -> WrittenLink {
        WrittenLink { form, path, after_path, title, is_angled, container }
    }
}

impl WrittenLink {
    fn text(&self, id: usize, new_name: Option<NewName>) -> String {
        let after_path = self.after_path;
        let url = match new_name {
            Some([_, _, angled]) if self.is_angled => format!("<{angled}{after_path}>"),
            Some([_, bare, _]) => format!("{bare}{after_path}"),
            None if self.is_angled => format!("<{}{after_path}>", self.path),
            None => format!("{}{after_path}", self.path),
        };
        let text = self.form.replace("ID", &id.to_string());
        let text = text.replace("TITLE", self.title).replace("URL", &url);
        let [first, later] = self.container;
        let text = text.replace('\n', &format!("\n{later}"));
        format!("{first}{text}\n\n# Next\n\n")
    }
}

/// Each link has a document of its own, so that no other spelling can lead `mv` to it.
fn assert_only_destinations_change((links, new_name): (Vec<WrittenLink>, NewName)) {
    let saved = |id: usize, text: String| match id % 3 {
        0 => text,
        1 => crlf(&text),
        _ => crlf(&text) + "Mixed ends\n",
    };
    let sandbox = Sandbox::new();
    sandbox.write("old.md", "# Top\n");
    for (id, link) in links.iter().enumerate() {
        let text = saved(id, link.text(id, None));
        assert!(links_to_old_name(&text), "no link in {text:?}");
        sandbox.write(&format!("{id}.md"), text);
    }

    let messages = sandbox.ctx(&format!("mv old.md '{}'", new_name[0]));
    assert_lacks(messages.messages(), "cannot be rewritten");
    for (id, link) in links.iter().enumerate() {
        let expected = saved(id, link.text(id, Some(new_name)));
        assert_eq!(sandbox.read(&format!("{id}.md")), expected);
    }
}

fn links_to_old_name(text: &str) -> bool {
    Parser::new_ext(text, Options::ENABLE_TABLES).any(|event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            dest_url.starts_with("old.md") || dest_url.starts_with("%6Fld")
        }
        _ => false,
    })
}

#[test]
fn every_form_of_link_survives_mv_with_only_its_destination_changed() {
    let cases = (prop::collection::vec(any_link(), 1..100), select(NEW_NAMES));
    for_all(20, cases, assert_only_destinations_change);
}

#[test]
fn links_in_html_and_to_names_like_placeholders_follow() {
    let sandbox = Sandbox::new();
    sandbox.write("it's&$.md", "");
    let text = "<a\r\nhref=\"it's&amp;$.md\">a</a>\n[b](it's&$.md) [c]($other.md)\n";
    sandbox.write("README.md", text);
    sandbox.ctx("mv \"it's&$.md\" b.md").ok();
    let text = "<a\r\nhref=\"b.md\">a</a>\n[b](b.md) [c]($other.md)\n";
    assert_eq!(sandbox.read("README.md"), text);
}

#[test]
fn an_index_with_mixed_line_ends_keeps_each_of_them() {
    let sandbox = tidy_task();
    let index = "@work/tides/INDEX.md";
    let rows = "| 01 | 01-a.md | A |\n| 02 | 02-b.md | B |\r\n| 03 | 03-c.md | C |\n| 04 | 04-old/ | D |\r\n";
    let before = format!("# tides\r\n\r\nOld words.\r\n\r\n{TABLE}{rows}");
    sandbox.write(index, &before);

    sandbox.ctx("describe ''").ok();
    sandbox.ctx("describe 2 Better").ok();
    sandbox.ctx("add folder New --description E").ok();
    sandbox.ctx("rm 3 --yes").ok();
    let rows = "| 01 | 01-a.md | A |\n| 02 | 02-b.md | Better |\r\n| 04 | 04-old/ | D |\r\n| 05 | 05-new/ | E |\r\n";
    assert_eq!(sandbox.read(index), format!("# tides\r\n\r\n{TABLE}{rows}"));
}

#[test]
fn the_editor_keeps_the_end_of_each_edited_line() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "one\r\ntwo\nthree\r\nfour\n");
    tui.keys("<end>1<down><end>2<down><end>3<enter>new^s")
        .see("Saved");
    assert_eq!(sandbox.read(NOTE), "one1\r\ntwo2\nthree3\r\nnew\r\nfour\n");
}

#[test]
fn a_projects_index_is_no_item_of_itself() {
    for name in ["INDEX.md", "index.md", "Index.MD"] {
        let sandbox = Sandbox::new();
        let index = format!("docs/{name}");
        sandbox.write("docs/01-a.md", "# A\n");
        sandbox.write("docs/03-b.md", "# B\n");
        let rows = "| 01 | 01-a.md | A |\n| 03 | 03-b.md | B |\n";
        sandbox.write(&index, format!("{TABLE}{rows}"));

        sandbox.ctx("renumber ./docs").ok();
        sandbox.ctx("index ./docs").ok();
        let describe = sandbox.ctx(&format!("describe {index} Words"));
        describe.fails(2, "no row for itself");
        assert_lacks(sandbox.ctx("ls ./docs").ok(), name);
        sandbox.ctx(&format!("mv {index} docs/INDEX.md")).ok();
        let rows = "| 01 | 01-a.md | A |\n| 02 | 02-b.md | B |\n";
        assert_eq!(sandbox.read("docs/INDEX.md"), format!("{TABLE}{rows}"));
    }
}

#[test]
fn an_index_that_lists_itself_keeps_its_name_and_a_look_alike_is_numbered() {
    let sandbox = Sandbox::with_task();
    let index = "@work/tides/INDEX.md";
    sandbox.write(index, format!("{TABLE}| 01 | INDEX.md | This |\n"));
    sandbox.write("@work/tides/index-cards.md", "# Cards\n");
    sandbox.ctx("renumber").ok();
    assert!(sandbox.exists("@work/tides/02-index-cards.md"));
    assert_contains(sandbox.read(index), "| 01 | INDEX.md | This |");
}

#[test]
fn an_index_with_a_second_name_is_edited_once() {
    let sandbox = Sandbox::new();
    let head = "## Key Files\n\n| File | Description |\n|---|---|\n";
    sandbox.write("z.md", "# Z\n");
    sandbox.write("AGENTS.md", format!("{head}| `z.md` | Zed |\n"));
    sandbox.write("p/a.md", "# A\n");
    let inner = format!("[z](../z.md)\n\n{head}| `a.md` | A |\n");
    sandbox.write("p/AGENTS.md", inner);
    sandbox.link("p/CLAUDE.md", "AGENTS.md");
    sandbox.ctx("mv z.md p").ok();
    let inner = format!("[z](z.md)\n\n{head}| `a.md` | A |\n| `z.md` | Zed |\n");
    assert_eq!(sandbox.read("p/CLAUDE.md"), inner);
}

/// A task whose second folder holds one file that is ignored by its path, and two that are not.
fn task_with_private_files() -> Sandbox {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add folder Alpha").ok();
    sandbox.ctx("add folder Beta").ok();
    sandbox.write_tree(indoc! {"
        -- @work/.gitignore --
        tides/02-beta/dump.csv
        *.log
        -- @work/tides/02-beta/.gitignore --
        /own.txt
        -- @work/tides/02-beta/dump.csv --
        -- @work/tides/02-beta/run.log --
        -- @work/tides/02-beta/own.txt --
    "});
    sandbox
}

#[test]
fn a_move_out_of_an_ignore_rule_says_so() {
    let sandbox = task_with_private_files();
    for line in ["mv 2 --before 1 --dry-run", "mv 2 --before 1"] {
        let messages = sandbox.ctx(line).messages();
        assert_contains(&messages, "tides/01-beta/dump.csv is no longer ignored");
        assert_eq!(messages.matches("ignored").count(), 1, "{messages}");
    }
    assert_lacks(sandbox.ctx("mv 1 Gamma").messages(), "ignored");
    let removal = sandbox.ctx("rm 01-gamma/.gitignore");
    removal.says("own.txt is no longer ignored");
}

#[test]
fn the_screen_asks_before_a_reorder_out_of_an_ignore_rule() {
    let sandbox = task_with_private_files();
    let mut tui = sandbox.tui();
    tui.see("02-beta").keys("J").see("is no longer ignored");
    assert!(sandbox.exists("@work/tides/02-beta"));
    tui.keys("<enter>").see("Done: Move");
}

#[test]
fn describe_clears_the_old_words_below_a_short_row() {
    let sandbox = tidy_task();
    let index = "@work/tides/INDEX.md";
    sandbox.write(index, format!("{TABLE}| 01 | 01-a.md |\n| | | Old |\n"));
    sandbox.ctx("describe 1 New").ok();
    assert_contains(sandbox.read(index), "| 01 | 01-a.md | New |\n");
    assert_lacks(sandbox.read(index), "Old");
}
