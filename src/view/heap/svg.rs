//! States as SVG drawings.
//!
//! A drawing is self-contained, has no ids, and takes its colour from the text around it. In the
//! drawings of one run each object stays in its place, so that only the arrows move. What
//! differs from the drawing before it has the class `changed`.

use unicode_width::UnicodeWidthStr;

use super::Focus;
use super::labels::Labels;
use super::plan::{Stop, plan, rows};
use super::scene::Scene;
use crate::eval::{Object, Value, World};
use crate::term::IndexMap;

const CHARACTER: f64 = 7.8;
const LINE: f64 = 16.0;
const MARGIN: f64 = 6.0;
const NAME_ARROW: f64 = 14.0;
/// Below a row, for the arrows that lead back.
const ARCS: f64 = 52.0;
const PER_ROW: usize = 7;

type Point = (f64, f64);

/// One drawing for each world, all of one size.
pub fn svg_frames(worlds: &[World], focus: &Focus, labels: &mut Labels<'_>) -> Vec<String> {
    let mut places: IndexMap<Object, (usize, usize)> = IndexMap::default();
    let mut frames = Vec::new();
    for world in worlds {
        let scene = Scene::new(world, focus, &places.keys().copied().collect::<Vec<_>>());
        for chain in rows(&plan(&scene)) {
            let new: Vec<_> = chain.iter().filter(|s| !places.contains_key(&s.object)).collect();
            let first_row = places.last().map_or(0, |(_, (_, row))| row + 1);
            let indent = indent_of(&new, &scene, &places);
            for (index, stop) in (indent..).zip(new) {
                labels.number(stop.object);
                places.insert(stop.object, (index % PER_ROW, first_row + index / PER_ROW));
            }
        }
        frames.push(Frame::new(&scene, labels));
    }
    let grid = Grid::new(places, &frames);
    let earlier = frames.first().into_iter().chain(&frames);
    frames.iter().zip(earlier).map(|(frame, before)| grid.draw(frame, before)).collect()
}

/// New objects start one column to the right of the object that leads to them, if they fit there.
fn indent_of(new: &[&Stop], scene: &Scene, places: &IndexMap<Object, (usize, usize)>) -> usize {
    let head = new.first().map(|stop| stop.object);
    let parent = places.iter().find(|(object, _)| scene.links(**object).any(|(_, to)| to == head));
    let indent = parent.map_or(0, |(_, (column, _))| column + 1);
    if indent + new.len() <= PER_ROW { indent } else { 0 }
}

/// The texts and arrows of one state.
struct Frame {
    boxes: IndexMap<Object, Contents>,
    /// The names that point at no box.
    footer: Vec<String>,
}

struct Contents {
    names: Vec<String>,
    lines: Vec<String>,
    links: Vec<(&'static str, Option<Object>)>,
}

impl Frame {
    fn new(scene: &Scene, labels: &mut Labels<'_>) -> Frame {
        let is_drawn =
            |target: Option<Object>| target.is_some_and(|o| scene.nodes.contains_key(&o));
        let mut boxes = IndexMap::default();
        for (&object, fields) in &scene.nodes {
            let names = scene.pointers.iter().filter(|(_, target)| *target == Some(object));
            let mut lines = vec![labels.target(Some(object))];
            let mut links = Vec::new();
            let has_one_link = scene.links(object).count() == 1;
            for (attr, value) in fields {
                match value {
                    Value::Ref(target) if is_drawn(*target) || has_one_link && target.is_none() => {
                        links.push((attr.name().as_str(), *target));
                    }
                    _ => lines.push(format!("{} = {}", attr.name(), labels.value(value))),
                }
            }
            let names = names.map(|(name, _)| name.clone()).collect();
            boxes.insert(object, Contents { names, lines, links });
        }
        let loose = scene.pointers.iter().filter(|(_, target)| !is_drawn(*target));
        let loose = loose.map(|(name, target)| (name.clone(), Value::Ref(*target)));
        let entry = |(name, value)| format!("{name} = {}", labels.value(&value));
        let entries: Vec<String> = loose.chain(scene.values.iter().cloned()).map(entry).collect();
        Frame { boxes, footer: super::text::flowed(entries, 72) }
    }

    /// For those who cannot see the drawing.
    fn description(&self) -> String {
        let label = |target: Option<Object>| {
            target.and_then(|o| self.boxes.get(&o)).map_or("Void", |contents| &contents.lines[0])
        };
        let mut facts = Vec::new();
        for Contents { names, lines, links } in self.boxes.values() {
            let own = &lines[0];
            facts.extend(names.iter().map(|name| format!("{name} = {own}")));
            facts.extend(lines[1..].iter().map(|field| format!("{own}.{field}")));
            facts.extend(links.iter().map(|(name, to)| format!("{own}.{name} = {}", label(*to))));
        }
        [facts, self.footer.clone()].concat().join(", ")
    }
}

struct Grid {
    places: IndexMap<Object, (usize, usize)>,
    /// Half the width and half the height of a box.
    half: Point,
    /// From one column to the next.
    pitch: f64,
    /// The middle of the first column, and of each row.
    left: f64,
    rows: Vec<f64>,
    footer_top: f64,
    size: Point,
}

impl Grid {
    fn new(places: IndexMap<Object, (usize, usize)>, frames: &[Frame]) -> Grid {
        let boxes = || frames.iter().flat_map(|frame| frame.boxes.values());
        let most = |counts: &mut dyn Iterator<Item = usize>| counts.max().unwrap_or(0) as f64;
        let text = most(&mut boxes().flat_map(|b| &b.lines).map(|line| line.width())) * CHARACTER;
        let name = most(&mut boxes().flat_map(|b| &b.names).map(|name| name.width())) * CHARACTER;
        let link = most(&mut boxes().flat_map(|b| &b.links).map(|(n, _)| n.width())) * CHARACTER;
        let half = (
            text.max(20.0) / 2.0 + 8.0,
            most(&mut boxes().map(|b| b.lines.len())) * LINE / 2.0 + 8.0,
        );
        let pitch = (2.0 * half.0 + link + 64.0).max(name + 2.0 * MARGIN);
        let left = MARGIN + half.0.max(name / 2.0);
        let columns = most(&mut places.values().map(|(column, _)| column + 1));
        let (mut rows, mut footer_top) = (Vec::new(), 0.0);
        for row in 0..places.values().map(|(_, row)| row + 1).max().unwrap_or(0) {
            let all = frames.iter().flat_map(|frame| &frame.boxes);
            let here = all.filter(|(object, _)| places.get(*object).is_some_and(|p| p.1 == row));
            let names = most(&mut here.clone().map(|(_, contents)| contents.names.len()));
            let above = if names == 0.0 && row == 0 {
                MARGIN
            } else {
                names.max(1.0) * LINE + NAME_ARROW + 2.0
            };
            let has_arcs =
                here.into_iter().any(|(object, contents)| has_arc(object, contents, &places));
            rows.push(footer_top + above + half.1);
            footer_top += above + 2.0 * half.1 + if has_arcs { ARCS } else { MARGIN + 4.0 };
        }
        let footers = || frames.iter().map(|frame| &frame.footer);
        let footer = most(&mut footers().flatten().map(|line| line.width())) * CHARACTER;
        let width = (left - half.0 + columns * pitch).max(footer + MARGIN) + MARGIN;
        let height = footer_top + most(&mut footers().map(Vec::len)) * LINE;
        Grid { places, half, pitch, left, rows, footer_top, size: (width, height) }
    }

    fn draw(&self, frame: &Frame, before: &Frame) -> String {
        let (width, height) = (self.size.0.ceil(), self.size.1.ceil());
        let mut parts = vec![format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" \
             style=\"--width:{width};--height:{height}\" viewBox=\"0 0 {width} {height}\" fill=\"currentColor\" \
             font-family=\"monospace\" font-size=\"13\" text-anchor=\"middle\"><title>{}</title>",
            escaped(&frame.description())
        )];
        for (&object, contents) in &frame.boxes {
            let earlier = before.boxes.get(&object);
            parts.extend(self.boxed(object, contents, earlier));
            for (index, &(name, target)) in contents.links.iter().enumerate() {
                let twins = contents.links[..index].iter().filter(|(_, t)| *t == target).count();
                let is_old = earlier.is_some_and(|earlier| earlier.links.contains(&(name, target)));
                parts.push(unless_old(is_old, self.link(object, name, target, twins)));
            }
        }
        for (index, line) in frame.footer.iter().enumerate() {
            let y = self.footer_top + LINE * index as f64 + 12.0;
            let attributes = "text-anchor=\"start\" xml:space=\"preserve\"";
            parts.push(format!(
                "<text x=\"{MARGIN}\" y=\"{y}\" {attributes}>{}</text>",
                escaped(line)
            ));
        }
        parts.push("</svg>".to_owned());
        parts.join("\n")
    }

    fn place(&self, object: Object) -> (usize, usize) {
        self.places.get(&object).copied().unwrap_or_default()
    }

    fn centre(&self, object: Object) -> Point {
        let (column, row) = self.place(object);
        (self.left + column as f64 * self.pitch, self.rows.get(row).copied().unwrap_or_default())
    }

    fn boxed(
        &self,
        object: Object,
        contents: &Contents,
        earlier: Option<&Contents>,
    ) -> Vec<String> {
        let Contents { names, lines, .. } = contents;
        let ((x, y), (half_width, half_height)) = (self.centre(object), self.half);
        let top = y - half_height;
        let mut parts = vec![format!(
            "<rect x=\"{:.1}\" y=\"{top:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"6\" {STROKE}/>",
            x - half_width,
            2.0 * half_width,
            2.0 * half_height
        )];
        let first = y - (lines.len() - 1) as f64 * LINE / 2.0 + 4.5;
        for (index, line) in lines.iter().enumerate() {
            let is_old = earlier.is_some_and(|earlier| earlier.lines.contains(line));
            parts.push(unless_old(is_old, text((x, first + index as f64 * LINE), line)));
        }
        let lowest = top - NAME_ARROW - 4.0;
        for (index, name) in names.iter().rev().enumerate() {
            let is_old = earlier.is_some_and(|earlier| earlier.names.contains(name));
            parts.push(unless_old(is_old, text((x, lowest - index as f64 * LINE), name)));
        }
        if !names.is_empty() {
            let from = (x, top - NAME_ARROW);
            parts.push(arrow([from, from, from, (x, top)]));
        }
        parts
    }

    /// `twins` is the number of earlier links between the same two objects.
    fn link(&self, source: Object, name: &str, target: Option<Object>, twins: usize) -> String {
        let ((x, y), (half_width, half_height)) = (self.centre(source), self.half);
        let straight = |end: f64| {
            let from = (x + half_width, y);
            arrow([from, from, from, (end, y)]) + &text(((from.0 + end) / 2.0 - 2.0, y - 6.0), name)
        };
        let next_box = x + self.pitch - half_width;
        let Some(target) = target else {
            return straight(next_box - 46.0) + &text((next_box - 27.0, y + 4.5), "Void");
        };
        let ((column, row), (to_column, to_row)) = (self.place(source), self.place(target));
        let (to_x, to_y) = self.centre(target);
        let (side, extra) = (half_width * 0.6, twins as f64 * 18.0);
        let (from, to, from_pull, to_pull) =
            if to_row > row && to_column == column + 1 && twins == 0 {
                let (from, to) = ((x, y + half_height), (to_x - half_width, to_y));
                let corner = (x, to_y);
                let label = text(((x + to.0) / 2.0 + 12.0, to_y + 13.0), name);
                return arrow([from, corner, corner, to]) + &label;
            } else if row != to_row {
                // Beside the names, which stand over the middle of a box.
                let down = if to_row > row { 1.0 } else { -1.0 };
                let from = (x + half_width - 3.0, y + down * half_height);
                let to = (to_x + half_width - 3.0, to_y - down * half_height);
                (from, to, (36.0 + extra, down * 36.0), (36.0 + extra, -down * 36.0))
            } else if to_column == column + 1 && twins == 0 {
                return straight(next_box);
            } else {
                let ahead = if to_column > column { 1.0 } else { -1.0 };
                let depth = (24.0 + 7.0 * column.abs_diff(to_column) as f64).min(46.0) + extra;
                let (from, to) = (x + ahead * side, to_x - ahead * side);
                let lean = if source == target { -10.0 } else { ahead * 14.0 };
                ((from, y + half_height), (to, y + half_height), (lean, depth), (-lean, depth))
            };
        let pulled = |point: Point, pull: Point| (point.0 + pull.0, point.1 + pull.1);
        let (a, b) = (pulled(from, from_pull), pulled(to, to_pull));
        let middle = |p: f64, a: f64, b: f64, q: f64| (p + 3.0 * (a + b) + q) / 8.0;
        let (label_x, label_y) = (middle(from.0, a.0, b.0, to.0), middle(from.1, a.1, b.1, to.1));
        let beside = if row == to_row { 0.0 } else { name.width() as f64 * CHARACTER / 2.0 + 6.0 };
        arrow([from, a, b, to]) + &text((label_x + beside, label_y + 13.0), name)
    }
}

/// Whether a link from this box runs below its row.
fn has_arc(
    source: &Object,
    contents: &Contents,
    places: &IndexMap<Object, (usize, usize)>,
) -> bool {
    let Some(&(column, row)) = places.get(source) else { return false };
    let targets = contents.links.iter().filter_map(|(_, target)| places.get(&(*target)?));
    let in_row: Vec<_> = targets.filter(|(_, other)| *other == row).collect();
    in_row.len() > 1 || in_row.iter().any(|(other, _)| *other != column + 1)
}

fn unless_old(is_old: bool, part: String) -> String {
    if is_old { part } else { format!("<g class=\"changed\">{part}</g>") }
}

const STROKE: &str = "fill=\"none\" stroke=\"currentColor\"";

/// A cubic curve with a head at its end.
fn arrow([from, first, second, to]: [Point; 4]) -> String {
    let length = (to.0 - second.0).hypot(to.1 - second.1).max(1.0);
    let (dx, dy) = ((to.0 - second.0) / length, (to.1 - second.1) / length);
    let barb = |side: f64| (to.0 - 8.0 * dx - side * dy, to.1 - 8.0 * dy + side * dx);
    let [from, first, second, to, left, right] =
        [from, first, second, to, barb(3.5), barb(-3.5)].map(|(x, y)| format!("{x:.1},{y:.1}"));
    format!(
        "<path d=\"M{from} C{first} {second} {to}\" {STROKE}/><path d=\"M{to} L{left} L{right} Z\"/>"
    )
}

fn text((x, y): Point, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{}</text>", escaped(content))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
