//! A tree of files as one text: the format of `tests/cases/`, `tests/released/` and the fixtures in tests.
//!
//! ```text
//! # Lines above the first section are the head.
//! -- PATH --               a file, whose content is the lines below
//! -- PATH [FORM...] --     saved another way: crlf, bom, utf16, cp1252, no-eol (no final line end)
//! -- @commit [DAYS-AGO] --
//! -- @rm PATH --
//! -- @mv OLD NEW --
//! -- @link PATH TARGET --
//! ```

use super::{Sandbox, days_ago, utf16};

pub struct Tree {
    pub head: String,
    pub sections: Vec<Section>,
}

pub struct Section {
    /// A path, or a directive with its arguments.
    pub name: String,
    pub form: Form,
    pub body: String,
}

/// How a file is saved.
#[derive(Clone, Copy, Debug, Default)]
pub struct Form {
    pub encoding: Encoding,
    pub crlf: bool,
    pub no_final_line_end: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithBom,
    Utf16,
    Windows1252,
}

impl Tree {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut head = String::new();
        let mut sections: Vec<Section> = vec![];
        for line in text.split_inclusive('\n') {
            if let Some(header) = header_of(line) {
                sections.push(Section::parse(header)?);
            } else if let Some(section) = sections.last_mut() {
                section.body.push_str(line);
            } else {
                head.push_str(line);
            }
        }
        Ok(Self { head, sections })
    }
}

/// The lines of a text that are neither blank nor a `#` comment.
pub fn entries(text: &str) -> Vec<&str> {
    text.lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect()
}

fn header_of(line: &str) -> Option<&str> {
    line.trim_end().strip_prefix("-- ")?.strip_suffix(" --")
}

impl Section {
    fn parse(header: &str) -> Result<Self, String> {
        let (name, words) = header
            .strip_suffix(']')
            .and_then(|rest| rest.rsplit_once(" ["))
            .unwrap_or((header, ""));
        Ok(Self {
            name: name.to_owned(),
            form: Form::parse(words)?,
            body: String::new(),
        })
    }

    pub fn words(&self) -> Vec<&str> {
        self.name.split(' ').collect()
    }

    /// A name such as `@work/tides/INDEX.md` is a path in the store, and not a directive.
    pub fn is_directive(&self) -> bool {
        self.name.starts_with('@') && !self.words()[0].contains('/')
    }

    /// Writes the file, or carries out the directive.
    pub fn apply(&self, sandbox: &Sandbox) -> Result<(), String> {
        if !self.is_directive() {
            sandbox.write(&self.name, self.form.save(&self.body));
            return Ok(());
        }
        match self.words()[..] {
            ["@commit"] => sandbox.commit("", "step"),
            ["@commit", days] => {
                let days = days
                    .parse()
                    .map_err(|_| format!("@commit takes a number of days, not {days}"))?;
                sandbox.commit_at("", "step", days_ago(days));
            }
            ["@rm", path] => {
                require_path(sandbox, path)?;
                sandbox.remove(path);
            }
            ["@mv", from, to] => {
                require_path(sandbox, from)?;
                sandbox.rename(from, to);
            }
            ["@link", path, target] => sandbox.link(path, target),
            _ => return Err(format!("unknown directive: {}", self.name)),
        }
        if !self.body.trim().is_empty() {
            return Err(format!("{} takes no lines below it", self.name));
        }
        Ok(())
    }
}

pub fn require_path(sandbox: &Sandbox, path: &str) -> Result<(), String> {
    if !sandbox.exists(path) {
        return Err(format!("the tree has no {path}"));
    }
    Ok(())
}

impl Form {
    pub fn parse(words: &str) -> Result<Self, String> {
        let mut form = Self::default();
        for word in words.split_whitespace() {
            match word {
                "crlf" => form.crlf = true,
                "no-eol" => form.no_final_line_end = true,
                // UTF-16 always has its mark.
                "bom" if form.encoding == Encoding::Utf16 => {}
                "bom" => form.encoding = Encoding::Utf8WithBom,
                "utf16" => form.encoding = Encoding::Utf16,
                "cp1252" => form.encoding = Encoding::Windows1252,
                _ => return Err(format!("unknown form: {word}")),
            }
        }
        Ok(form)
    }

    pub fn save(self, text: &str) -> Vec<u8> {
        let mut text = text.to_owned();
        if self.no_final_line_end && text.ends_with('\n') {
            text.pop();
        }
        if self.crlf {
            text = text.replace('\n', "\r\n");
        }
        match self.encoding {
            Encoding::Utf8 => text.into(),
            Encoding::Utf8WithBom => format!("\u{feff}{text}").into(),
            Encoding::Utf16 => utf16(&text),
            Encoding::Windows1252 => {
                let (bytes, ..) = encoding_rs::WINDOWS_1252.encode(&text);
                bytes.into_owned()
            }
        }
    }
}

impl Sandbox {
    pub fn with_tree(text: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write_tree(text);
        sandbox
    }

    #[track_caller]
    pub fn write_tree(&self, text: &str) {
        let tree = Tree::parse(text).unwrap();
        let stray = entries(&tree.head);
        assert!(stray.is_empty(), "above the first section: {stray:?}");
        for section in &tree.sections {
            section.apply(self).unwrap();
        }
    }

    /// Asserts that each file of a tree is here, byte for byte. Other files may be here too.
    #[track_caller]
    pub fn assert_files(&self, text: &str) {
        let tree = Tree::parse(text).unwrap();
        assert!(!tree.sections.is_empty(), "no file is named in:\n{text}");
        for file in tree.sections {
            let found = self.read_bytes(&file.name);
            assert!(
                found == file.form.save(&file.body),
                "{} is:\n{}\nand should be:\n{}",
                file.name,
                String::from_utf8_lossy(&found),
                file.body
            );
        }
    }
}
