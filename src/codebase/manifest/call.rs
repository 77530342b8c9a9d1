//! A command line's request for a script, and what the formats share in reading one.

/// One script that a command asks for. Its texts are slices of the command's words.
#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub struct Call<'a> {
    pub program: &'a str,
    pub name: &'a str,
    pub place: Place<'a>,
    /// Whether the program runs an installed program of this name if there is no such script.
    pub may_be_program: bool,
    /// Whether the words may be something else, such as a sentence that starts with "just".
    pub is_ambiguous: bool,
    /// Whether another name could stand in its place. In `npm test` none can.
    pub takes_any_name: bool,
}

/// Where the command's options say that the script is.
#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub enum Place<'a> {
    Here,
    Folder(&'a str),
    File(&'a str),
    /// A member of the workspace, by its name or its path.
    Member(&'a str),
    AnyMember,
}

/// What a program does with a name that its manifest does not define.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Otherwise {
    Runs,
    /// It does nothing, or runs something that we cannot see.
    Unclear,
    Fails,
}

impl<'a> Call<'a> {
    pub(super) fn new(program: &'a str, name: &'a str, place: Place<'a>) -> Self {
        Self {
            program,
            name,
            place,
            may_be_program: false,
            is_ambiguous: false,
            takes_any_name: true,
        }
    }
}

/// The options that a program such as `make` takes.
pub(super) struct Options {
    /// Those whose value is the folder to run in.
    pub folder: &'static [&'static str],
    /// Those whose value is the manifest.
    pub file: &'static [&'static str],
    /// Those that do not change what a name means. A number may follow.
    pub harmless: &'static [&'static str],
    /// Whether the words after the first name belong to the script.
    pub takes_one_name: bool,
}

impl Options {
    /// The names among a command's words. There are none after an option that we do not know.
    pub fn calls<'a>(&self, program: &'a str, arguments: &[&'a str]) -> Vec<Call<'a>> {
        let mut place = Place::Here;
        let mut names = vec![];
        let mut words = arguments.iter().copied();
        while let Some(word) = words.next() {
            if matches!(word, "--" | "-") {
                break;
            }
            if !word.starts_with('-') {
                if !word.contains('=') && word.parse::<u32>().is_err() {
                    names.push(word);
                }
                if self.takes_one_name && !names.is_empty() {
                    break;
                }
                continue;
            }

            let (option, attached) = split_option(word);
            if self.harmless.contains(&option) {
                continue;
            }
            place = match (place, attached.or_else(|| words.next())) {
                (Place::Here, Some(path)) if self.folder.contains(&option) => Place::Folder(path),
                (Place::Here, Some(path)) if self.file.contains(&option) => Place::File(path),
                _ => return vec![],
            };
        }
        let calls = names.into_iter();
        calls.map(|name| Call::new(program, name, place)).collect()
    }
}

/// An option and the value in the same word, as in `--dir=web` and `-j4`.
pub(super) fn split_option(word: &str) -> (&str, Option<&str>) {
    if let Some((option, value)) = word.split_once('=') {
        return (option, Some(value));
    }
    match word.split_at_checked(2) {
        Some((option, value)) if option != "--" && !value.is_empty() => (option, Some(value)),
        _ => (word, None),
    }
}
