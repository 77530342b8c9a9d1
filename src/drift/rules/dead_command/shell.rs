//! Splits a script into its commands as a shell does. Every word stays a slice of the document.

use crate::base::text::pattern;
use crate::classify::commands::is_wrapper;

#[derive(Debug, PartialEq)]
pub enum Step<'a> {
    /// A command's words, without the variables and wrappers before it or its redirections.
    Command(Vec<&'a str>),
    EnterSubshell,
    LeaveSubshell,
    EndOfLine,
}

const PROMPTS: [&str; 4] = ["$ ", "% ", "❯ ", "➜ "];

/// If any line has a prompt, those without one are output.
pub fn steps(script: &str) -> Vec<Step<'_>> {
    let has_prompts = script.lines().any(|line| after_prompt(line).is_some());
    let mut reader = Reader {
        rest: script,
        steps: vec![],
        words: vec![],
        heredoc: None,
    };
    while !reader.rest.is_empty() {
        match after_prompt(reader.rest) {
            Some(command) => reader.rest = command,
            None if has_prompts => {
                reader.take_line();
                continue;
            }
            None => reader.rest = without_margin(reader.rest),
        }
        reader.read_line();
    }
    reader.steps
}

/// Without the indent, and the marks of a markdown quote.
fn without_margin(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '>'])
}

fn after_prompt(line: &str) -> Option<&str> {
    let line = without_margin(line);
    PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt))
}

struct Reader<'a> {
    rest: &'a str,
    steps: Vec<Step<'a>>,
    words: Vec<&'a str>,
    /// The word that ends the text which starts on the next line.
    heredoc: Option<&'a str>,
}

impl<'a> Reader<'a> {
    fn take_line(&mut self) -> &'a str {
        let (line, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
        self.rest = rest;
        line
    }

    fn read_line(&mut self) {
        loop {
            self.rest = self.rest.trim_start_matches([' ', '\t', '\r']);
            match self.rest.chars().next() {
                None | Some('\n' | '#') => break,
                Some('\\') if is_continuation(self.rest) => {
                    self.take_line();
                    self.rest = without_margin(self.rest);
                }
                Some(operator @ (';' | '&' | '|' | '(' | ')')) => self.read_operator(operator),
                Some(_) => self.read_word(),
            }
        }
        self.take_line();
        self.end_command();
        self.steps.push(Step::EndOfLine);
        if let Some(end) = self.heredoc.take() {
            while !self.rest.is_empty() && without_margin(self.take_line()).trim_end() != end {}
        }
    }

    fn read_operator(&mut self, operator: char) {
        self.rest = &self.rest[1..];
        self.end_command();
        match operator {
            '(' => self.steps.push(Step::EnterSubshell),
            ')' => self.steps.push(Step::LeaveSubshell),
            _ => {}
        }
    }

    fn read_word(&mut self) {
        if self.rest.starts_with("<<")
            && let Some(parts) = pattern!(r#"^<<-? *['"\\]?(\w+)"#).captures(self.rest)
        {
            self.heredoc = parts.get(1).map(|end| end.as_str());
        }
        let (word, rest) = self.rest.split_at(word_length(self.rest));
        self.rest = rest;
        self.words.push(unquoted(word));
    }

    fn end_command(&mut self) {
        let words: Vec<&str> = self
            .words
            .drain(..)
            .skip_while(|word| word.contains('=') || is_wrapper(word))
            .take_while(|word| !is_redirection(word))
            .collect();
        if !words.is_empty() {
            self.steps.push(Step::Command(words));
        }
    }
}

/// `<name>` is a placeholder, and stays a word.
fn is_redirection(word: &str) -> bool {
    let operator = word.trim_start_matches(['1', '2']);
    operator.starts_with('>') || operator == "<" || operator.starts_with("<<")
}

fn is_continuation(text: &str) -> bool {
    text.starts_with("\\\n") || text.starts_with("\\\r\n")
}

/// The length of the word that starts a text.
fn word_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut at = 0;
    while let Some(byte) = bytes.get(at) {
        at += match byte {
            b' ' | b'\t' | b'\r' | b'\n' | b';' | b'&' | b'|' | b'(' | b')' => break,
            b'\\' if is_continuation(&text[at..]) => break,
            b'\\' => 2,
            b'$' if bytes.get(at + 1) == Some(&b'(') => 1 + enclosed_length(&bytes[at + 1..], b')'),
            // The apostrophe of "don't" opens nothing.
            b'\'' if at > 0 && bytes[at - 1].is_ascii_alphabetic() => 1,
            b'\'' | b'"' | b'`' => enclosed_length(&bytes[at..], *byte),
            _ => 1,
        };
    }
    at.min(text.len())
}

/// The length up to and with the closing mark, or 1 if there is none.
fn enclosed_length(bytes: &[u8], close: u8) -> usize {
    let mut depth = 0_usize;
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' if close != b'\'' => at += 1,
            b'(' if close == b')' => depth += 1,
            _ if byte == close && depth == 0 => return at + 1,
            _ if byte == close => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    1
}

fn unquoted(word: &str) -> &str {
    let inside = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(word)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commands(script: &str) -> Vec<String> {
        let each = steps(script).into_iter();
        each.filter_map(|step| match step {
            Step::Command(words) => Some(words.join(" ")),
            _ => None,
        })
        .collect()
    }

    #[test]
    fn quotes_comments_and_heredocs_hide_commands() {
        assert_eq!(commands("echo 'a; make b' # make c"), ["echo a; make b"]);
        assert_eq!(
            commands("cat <<'END' >x\nmake a\nEND\nmake b"),
            ["cat", "make b"]
        );
        assert_eq!(
            commands("don't\nmake a\nwon't"),
            ["don't", "make a", "won't"]
        );
    }

    #[test]
    fn lines_are_continued_and_output_is_passed_over() {
        assert_eq!(
            commands("docker run é \\\r\n  make a"),
            ["docker run é make a"]
        );
        assert_eq!(commands("$ A=\"b c\" sudo make a >log\nmake b"), ["make a"]);
        assert_eq!(commands("x \\é \"é $(a (b)) \\"), ["x \\é \"é $(a (b)) \\"]);
    }
}
