//! Whether keys go to a pane or a field.

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Focus {
    Focused,
    #[default]
    Unfocused,
}

impl Focus {
    pub fn when(is_focused: bool) -> Self {
        if is_focused {
            Self::Focused
        } else {
            Self::Unfocused
        }
    }

    pub fn is_focused(self) -> bool {
        self == Self::Focused
    }
}
