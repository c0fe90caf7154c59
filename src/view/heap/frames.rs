//! The states of one run for a handout, with the same numbers for the same objects.

use super::labels::Labels;
use super::page::Page;
use super::{Focus, Style, svg};
use crate::eval::{Value, World};

#[derive(Clone, Copy)]
pub enum Medium {
    Svg,
    Text,
}

pub struct Frames {
    /// One for each world.
    pub drawings: Vec<String>,
    pub value: Option<String>,
}

/// `value` is put into words with the numbers that the drawings use.
pub fn frames(
    worlds: &[World],
    focus: &Focus,
    value: Option<&Value>,
    medium: Medium,
    style: Style<'_>,
) -> Frames {
    let mut labels = Labels::new(style);
    let drawings = match medium {
        Medium::Svg => svg::svg_frames(worlds, focus, &mut labels),
        Medium::Text => {
            let draw = |world| {
                let mut page = Page::new(style);
                std::mem::swap(&mut page.labels, &mut labels);
                let picture = page.picture(world, focus, &[]);
                page.draw(&picture);
                std::mem::swap(&mut page.labels, &mut labels);
                page.finish()
            };
            worlds.iter().map(draw).collect()
        }
    };
    Frames { drawings, value: value.map(|value| labels.value(value)) }
}
