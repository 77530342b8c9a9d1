//! A local image as rows of half blocks, each of which shows two pixels.

use std::env;
use std::io::Cursor;
use std::path::Path;

use image::{DynamicImage, ImageError, ImageReader, Limits, Rgba};
use ratatui::layout::Size;
use ratatui::style::{Color, Style};

use super::{Picture, graphics};
use crate::base::error::{Result, refusal, refuse};
use crate::guard::Guard;
use crate::tui::preview::row::Run;

pub const EXTENSIONS: [&str; 5] = ["png", "jpg", "jpeg", "gif", "webp"];
const MAX_DECODED_BYTES: u64 = 128 << 20;
const MAX_SIDE_PIXELS: u32 = 16_384;
const MAX_ROWS: u32 = 20;
/// One that is no wider or higher than this is an icon.
const MAX_ICON_PIXELS: u32 = 40;
/// How wide a cell is taken to be. It is twice as high.
const CELL_PIXELS: u32 = 8;

/// `pixels` is the width that the page asks for.
pub fn draw(guard: &Guard, path: &Path, pixels: Option<u32>, columns: usize) -> Result<Picture> {
    let Some(bytes) = guard.optional_bytes(path)? else {
        refuse!("the image is gone");
    };
    let image = decode(&bytes).map_err(|error| match error {
        ImageError::Limits(_) => refusal!("the image is too large"),
        _ => refusal!("the image is damaged"),
    })?;
    let width = pixels.unwrap_or(image.width());
    let has_no_colours = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if width.min(image.height()) <= MAX_ICON_PIXELS || has_no_colours {
        return Ok(Picture {
            rows: vec![],
            graphic: None,
        });
    }

    let small = image
        .thumbnail((width / CELL_PIXELS).min(columns as u32), 2 * MAX_ROWS)
        .into_rgba8();
    let has_true_colour = env::var("COLORTERM").is_ok_and(|it| it == "truecolor" || it == "24bit");
    let colour_at = |x, y| colour(*small.get_pixel_checked(x, y)?, has_true_colour);
    let row_at = |y| {
        (0..small.width())
            .map(|x| cell(colour_at(x, y), colour_at(x, y + 1)))
            .collect()
    };
    let rows: Vec<Vec<Run>> = (0..small.height()).step_by(2).map(row_at).collect();
    let graphic = graphics::encode(image, Size::new(small.width() as u16, rows.len() as u16));
    Ok(Picture { rows, graphic })
}

fn decode(bytes: &[u8]) -> std::result::Result<DynamicImage, ImageError> {
    let mut limits = Limits::default();
    limits.max_alloc = Some(MAX_DECODED_BYTES);
    limits.max_image_width = Some(MAX_SIDE_PIXELS);
    limits.max_image_height = Some(MAX_SIDE_PIXELS);
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    reader.limits(limits);
    reader.decode()
}

fn cell(top: Option<Color>, bottom: Option<Color>) -> Run {
    match (top, bottom) {
        (Some(top), Some(bottom)) => Run::new("▀", Style::new().fg(top).bg(bottom)),
        (Some(top), None) => Run::new("▀", Style::new().fg(top)),
        (None, Some(bottom)) => Run::new("▄", Style::new().fg(bottom)),
        (None, None) => Run::blank(1),
    }
}

/// `None` where the image is see-through.
fn colour(Rgba([red, green, blue, alpha]): Rgba<u8>, has_true_colour: bool) -> Option<Color> {
    if alpha < u8::MAX / 2 {
        return None;
    }
    if has_true_colour {
        return Some(Color::Rgb(red, green, blue));
    }
    // The 256 colours have a cube of six steps from 16 on: 0, 95, 135, 175, 215 and 255.
    let step = |value: u8| {
        if value < 48 {
            0
        } else {
            (value.max(75) - 35) / 40
        }
    };
    Some(Color::Indexed(
        16 + 36 * step(red) + 6 * step(green) + step(blue),
    ))
}
