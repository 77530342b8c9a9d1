//! Images in the terminals that can show them. The terminal is known by its variables and is never
//! asked, because its reply would hold up the first frame and mix with the keys.

use std::env;

use image::DynamicImage;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::widgets::{Clear, Widget};
use ratatui_image::FontSize;
use ratatui_image::picker::{Picker, ProtocolType};
use ratatui_image::sliced::{SlicedImage, SlicedProtocol};

pub struct Graphic {
    encoded: SlicedProtocol,
    /// The cells of the half blocks that it replaces.
    pub size: Size,
}

/// `None` if the terminal shows no images.
pub fn encode(image: DynamicImage, size: Size) -> Option<Graphic> {
    let protocol = protocol()?;
    let window = crossterm::terminal::window_size().ok()?;
    let cell_width = window
        .width
        .checked_div(window.columns)
        .filter(|it| *it > 0)?;
    let cell_height = window
        .height
        .checked_div(window.rows)
        .filter(|it| *it > 0)?;
    #[expect(
        deprecated,
        reason = "the other ways to make one ask the terminal, or guess the size of a cell"
    )]
    let mut picker = Picker::from_fontsize(FontSize::new(cell_width, cell_height));
    picker.set_protocol_type(protocol);
    let encoded = SlicedProtocol::new(&picker, image, Some(size))
        .inspect_err(|error| log::warn!("an image is shown in half blocks: {error}"))
        .ok()?;
    Some(Graphic { encoded, size })
}

fn protocol() -> Option<ProtocolType> {
    let term = env::var("TERM").ok()?;
    let program = env::var("TERM_PROGRAM").unwrap_or_default();
    // A multiplexer has the variables of the terminal that started it, and does not pass images on.
    if term.starts_with("tmux")
        || term.starts_with("screen")
        || env::var_os("TMUX").or(env::var_os("ZELLIJ")).is_some()
    {
        return None;
    }
    match (term.as_str(), program.as_str()) {
        ("xterm-kitty" | "xterm-ghostty", _) => Some(ProtocolType::Kitty),
        (_, "iTerm.app" | "WezTerm" | "mintty") => Some(ProtocolType::Iterm2),
        ("foot" | "foot-extra" | "mlterm" | "contour", _) => Some(ProtocolType::Sixel),
        _ => None,
    }
}

impl Graphic {
    /// Draws what is inside `pane` of an image that starts `x` and `y` cells from its corner.
    pub fn draw(&self, buffer: &mut Buffer, pane: Rect, x: u16, y: i16) {
        let rows = self.size.height.saturating_add_signed(y.min(0));
        let covered = Rect::new(pane.x + x, pane.y + y.max(0) as u16, self.size.width, rows);
        if x + self.size.width <= pane.width && covered.intersects(pane) {
            Clear.render(covered.intersection(pane), buffer);
            SlicedImage::new(&self.encoded, (x as i16, y).into()).render(pane, buffer);
        }
    }
}
