//! Continuing, nesting and renumbering lists.

use super::item::{Item, is_blank, margin};
use super::{Shift, Typed};

impl Typed {
    pub(super) fn continue_list(&mut self) -> bool {
        let Some((line, item)) = self.item_at_caret() else {
            return false;
        };
        let is_first_line = line == self.caret.line;
        if is_first_line && self.caret.byte < item.words {
            return false;
        }
        if is_first_line && self.lines[line][item.words..].trim().is_empty() {
            self.end_list(line, &item);
            return true;
        }

        let counts_up = self.counts_up(line);
        let mut prefix = self.lines[line][..item.content].to_owned();
        if item.box_at.is_some() {
            prefix += "[ ] ";
        }
        self.break_line(&prefix);
        if counts_up {
            self.renumber_after(line);
        }
        true
    }

    /// The item that the caret's line opens, or that it goes on with below a hard wrap.
    fn item_at_caret(&self) -> Option<(usize, Item)> {
        let here = &self.lines[self.caret.line];
        if let Some(item) = self.item_on(self.caret.line) {
            return Some((self.caret.line, item));
        }
        let mut paragraph = (0..=self.caret.line)
            .rev()
            .take_while(|line| !is_blank(&self.lines[*line]));
        let (line, item) = paragraph.find_map(|line| Some((line, self.item_on(line)?)))?;
        let is_at_end = self.caret.byte == here.len();
        (is_at_end && margin(here).len() == item.content).then_some((line, item))
    }

    /// A year that a hard wrap has put at the start of a line opens no list.
    fn item_on(&self, line: usize) -> Option<Item> {
        let item = Item::on(&self.lines[line])?;
        let above = self.lines[..line].iter().rev();
        let mut paragraph = above
            .take_while(|text| !is_blank(text) && !text.starts_with('#'))
            .peekable();
        let interrupts_prose = item.number.is_some_and(|number| number != 1)
            && paragraph.peek().is_some()
            && paragraph.all(|text| Item::on(text).is_none() && margin(text).len() <= item.marker);
        (!interrupts_prose).then_some(item)
    }

    /// A nested item moves out by one level, and any other loses its marker.
    fn end_list(&mut self, line: usize, item: &Item) {
        if self.parent(line).is_some() {
            return self.nest(line, Shift::Out);
        }
        let previous = self.previous_sibling(line).filter(|it| self.counts_up(*it));
        self.splice(line, item.marker, self.lines[line].len() - item.marker, "");
        if let Some(previous) = previous {
            self.renumber_after(previous);
        }
    }

    pub(super) fn nest_items(&mut self, shift: Shift) -> bool {
        let selected = self.selected_lines();
        if self.item_on(*selected.start()).is_none() {
            return false;
        }
        let mut line = *selected.start();
        while line <= *selected.end() {
            let next = self.end_of_item(line);
            self.nest(line, shift);
            line = next;
        }
        true
    }

    /// Moves an item by one level, with all that is under it.
    fn nest(&mut self, line: usize, shift: Shift) {
        let Some(item) = self.item_on(line) else {
            return;
        };
        let previous = self.previous_sibling(line);
        let counts_up = self.counts_up(line);
        let model = match shift {
            Shift::In => previous,
            Shift::Out => self.parent(line),
        };
        let Some((model_line, model)) = model.and_then(|it| Some((it, self.item_on(it)?))) else {
            return;
        };
        let mut new_margin = self.lines[model_line][..model.marker].to_owned();
        let mut new_sibling = Some(model_line);
        if shift == Shift::In {
            new_sibling = self.first_child(model_line);
            new_margin = self.margin_of_children(model_line, &model);
        }
        let joins_a_count = new_sibling.is_some_and(|it| self.counts_up(it));
        let end = self.end_of_item(line);
        let old_margin = self.lines[line][..item.marker].to_owned();
        for below in line..end {
            if !is_blank(&self.lines[below]) && self.lines[below].starts_with(&old_margin) {
                self.splice(below, 0, old_margin.len(), &new_margin);
            }
        }

        if let Some(above) = self.join_list(line).filter(|_| joins_a_count) {
            self.renumber_after(above);
        }
        if counts_up && shift == Shift::In {
            self.renumber_after(model_line);
        }
    }

    fn first_child(&self, line: usize) -> Option<usize> {
        (line + 1..self.end_of_item(line)).find(|it| Item::on(&self.lines[*it]).is_some())
    }

    /// As the item's children have it, or else under its text.
    fn margin_of_children(&self, line: usize, item: &Item) -> String {
        if let Some(child) = self.first_child(line) {
            return margin(&self.lines[child]).to_owned();
        }
        let own = &self.lines[line][..item.marker];
        if own.ends_with('\t') {
            return format!("{own}\t");
        }
        format!("{own}{}", " ".repeat(item.content - item.marker))
    }

    /// Gives an item that has changed its level the marker of the one above it, and returns that one.
    fn join_list(&mut self, line: usize) -> Option<usize> {
        let item = Item::on(&self.lines[line])?;
        let above = self.nearest_above(line, item.marker)?;
        let Some(other) = Item::on(&self.lines[above]).filter(|it| it.marker == item.marker) else {
            if item.number.is_some() {
                self.set_marker(line, &format!("1{} ", item.sign));
            }
            return None;
        };
        let marker = self.lines[above][other.marker..other.content].to_owned();
        self.set_marker(line, &marker);
        Some(above)
    }

    /// False for bullets, and for a list that writes the same number on each item.
    fn counts_up(&self, line: usize) -> bool {
        let number_on = |line: usize| Item::on(&self.lines[line])?.number;
        let neighbour = self
            .previous_sibling(line)
            .or_else(|| self.next_sibling(line));
        number_on(line).is_some() && neighbour.and_then(number_on) != number_on(line)
    }

    fn renumber_after(&mut self, mut line: usize) {
        while let Some(item) = Item::on(&self.lines[line])
            && let Some(number) = item.number
            && let Some(next) = self.next_sibling(line)
        {
            let written = &self.lines[line][item.marker..item.content];
            let (digits, gap) = written.split_once(item.sign).unwrap_or_default();
            let padded = if digits.starts_with('0') {
                digits.len()
            } else {
                1
            };
            self.set_marker(next, &format!("{:0padded$}{}{gap}", number + 1, item.sign));
            line = next;
        }
    }

    /// The item's other lines follow its text, as they must when 9 becomes 10.
    fn set_marker(&mut self, line: usize, marker: &str) {
        let Some(item) = Item::on(&self.lines[line]) else {
            return;
        };
        let old_width = item.content - item.marker;
        let old_spaces = " ".repeat(old_width);
        for below in line + 1..self.end_of_item(line) {
            let rest = self.lines[below].get(item.marker..).unwrap_or_default();
            if rest.starts_with(&old_spaces) {
                self.splice(below, item.marker, old_width, &" ".repeat(marker.len()));
            }
        }
        self.splice(line, item.marker, old_width, marker);
    }

    /// The first line after an item and all that is under it.
    fn end_of_item(&self, line: usize) -> usize {
        let own = margin(&self.lines[line]).len();
        let mut end = line + 1;
        for (position, text) in self.lines.iter().enumerate().skip(line + 1) {
            if is_blank(text) {
                continue;
            }
            if margin(text).len() <= own {
                break;
            }
            end = position + 1;
        }
        end
    }

    fn next_sibling(&self, line: usize) -> Option<usize> {
        let mut below = self.end_of_item(line)..self.lines.len();
        let next = below.find(|it| !is_blank(&self.lines[*it]))?;
        self.are_siblings(line, next).then_some(next)
    }

    fn previous_sibling(&self, line: usize) -> Option<usize> {
        let previous = self.nearest_above(line, margin(&self.lines[line]).len())?;
        self.are_siblings(previous, line).then_some(previous)
    }

    fn parent(&self, line: usize) -> Option<usize> {
        let parent = self.nearest_above(line, margin(&self.lines[line]).len().checked_sub(1)?)?;
        Item::on(&self.lines[parent]).map(|_| parent)
    }

    /// The nearest line above whose margin is no wider than this.
    fn nearest_above(&self, line: usize, widest: usize) -> Option<usize> {
        let mut above = self.lines[..line].iter();
        above.rposition(|text| !is_blank(text) && margin(text).len() <= widest)
    }

    fn are_siblings(&self, one: usize, other: usize) -> bool {
        let both = Item::on(&self.lines[one]).zip(Item::on(&self.lines[other]));
        both.is_some_and(|(one, other)| one.is_sibling_of(&other))
    }
}
