//! Follows the fences of code blocks line by line, for text that is not parsed as a whole.

#[derive(Default)]
pub struct Fences {
    /// The run of backticks or tildes that opened the block.
    open: Option<String>,
}

impl Fences {
    /// Whether the next line is in a block of code.
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub fn read(&mut self, line: &str) {
        let line = line.trim_start_matches([' ', '\t', '>']);
        let Some(mark) = line.chars().next().filter(|c| matches!(c, '`' | '~')) else {
            return;
        };
        let info = line.trim_start_matches(mark);
        let run = &line[..line.len() - info.len()];
        match &self.open {
            Some(opening) if run.starts_with(opening) && info.trim().is_empty() => self.open = None,
            None if run.len() >= 3 && !info.contains('`') => self.open = Some(run.to_owned()),
            _ => {}
        }
    }
}
