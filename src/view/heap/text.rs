//! A scene as lines of text.
//!
//! Each object is drawn once with its fields. Where its number stands again, in the same column if
//! that can be had, it is the same object.

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::labels::Labels;
use super::plan::{Chain, Stop, plan, rows};
use super::scene::Scene;
use crate::eval::Object;
use crate::term::{Attr, IndexMap};

/// Each attempt moves objects to the right, under which a later line needs to end.
const ATTEMPTS: usize = 4;

struct Strokes {
    line: &'static str,
    head: &'static str,
    down: &'static str,
    rail: &'static str,
    fork: &'static str,
    last_fork: &'static str,
    turn_up: &'static str,
    turn_left: &'static str,
}

const UNICODE: Strokes = Strokes {
    line: "─",
    head: "▶",
    down: "▼",
    rail: "│",
    fork: "├",
    last_fork: "└",
    turn_up: "┘",
    turn_left: "┐",
};

const ASCII: Strokes = Strokes {
    line: "-",
    head: ">",
    down: "v",
    rail: "|",
    fork: "+",
    last_fork: "`",
    turn_up: "'",
    turn_left: ".",
};

/// The names of references and the objects, within `width` columns where that is possible.
pub fn lines(scene: &Scene, labels: &mut Labels<'_>, width: usize) -> Vec<String> {
    let chains = plan(scene);
    for stop in rows(&chains).into_iter().flatten() {
        labels.number(stop.object);
    }
    let names = scene.pointers.iter().map(|(name, _)| name.width() + " -> ".len());
    let mut layout = Layout {
        scene,
        strokes: if labels.style.ascii { &ASCII } else { &UNICODE },
        labels,
        width,
        margin: names.max().unwrap_or(0),
        lines: Vec::new(),
        columns: IndexMap::default(),
        wanted: FxHashMap::default(),
        continued: Vec::new(),
        wrapped: false,
    };
    for _ in 0..ATTEMPTS {
        let wanted = layout.wanted.clone();
        layout.draw(&chains);
        if layout.wanted == wanted {
            break;
        }
    }
    if layout.wrapped && !layout.wanted.is_empty() {
        // Lining up is not worth a broken line.
        layout.wanted.clear();
        layout.draw(&chains);
    }
    layout.add_legend();
    layout.lines
}

struct Layout<'a, 'p> {
    scene: &'a Scene,
    labels: &'a mut Labels<'p>,
    strokes: &'static Strokes,
    width: usize,
    /// The column in which chains start.
    margin: usize,
    lines: Vec<String>,
    /// Where each object has been drawn.
    columns: IndexMap<Object, usize>,
    /// The least column in which an object should stand.
    wanted: FxHashMap<Object, usize>,
    /// The rests of chains that did not fit on their line.
    continued: Vec<&'a [Stop]>,
    wrapped: bool,
}

impl<'a> Layout<'a, '_> {
    fn draw(&mut self, chains: &'a [Chain]) {
        self.lines.clear();
        self.columns.clear();
        let scene = self.scene;
        let is_named = |chain: &Chain| {
            scene
                .pointers
                .iter()
                .any(|(_, target)| *target == chain.first().map(|stop| stop.object))
        };
        let (named, nameless) = chains.split_at(chains.partition_point(is_named));
        self.blocks(named);
        for (name, target) in &scene.pointers {
            if !target.is_some_and(|object| scene.nodes.contains_key(&object)) {
                let line =
                    self.arrow(format!("{name} "), self.margin) + &self.labels.target(*target);
                self.lines.push(line);
            }
        }
        self.blocks(nameless);
    }

    fn blocks(&mut self, chains: &'a [Chain]) {
        for chain in chains {
            self.block(chain, false);
            while !self.continued.is_empty() {
                self.wrapped = true;
                let rest = self.continued.remove(0);
                self.block(rest, true);
            }
        }
    }

    /// A chain with its branches, and below them the names that point into these.
    fn block(&mut self, chain: &'a [Stop], continued: bool) {
        let (scene, Some(head)) = (self.scene, chain.first()) else { return };
        let owner = scene.pointers.iter().position(|(_, target)| *target == Some(head.object));
        let owner = owner.filter(|_| !continued);
        let column = self.column_for(head.object, self.margin);
        let start = match owner {
            Some(index) => self.arrow(format!("{} ", scene.pointers[index].0), column),
            None if continued => {
                let dots = format!("{} ", self.labels.style.ellipsis());
                padded(String::new(), column.saturating_sub(dots.width()), " ") + &dots
            }
            None => " ".repeat(column),
        };
        let drawn_before = self.columns.len();
        let main = self.row(chain, start, &[], drawn_before);
        let held = scene.values.iter().any(|(_, value)| value.objects().contains(&head.object));
        if owner.is_none() && !continued && !held {
            self.remark(main, "(no name leads here)");
        }
        for index in drawn_before..self.columns.len() {
            let Some((&object, &column)) = self.columns.get_index(index) else { break };
            for (index, (name, target)) in scene.pointers.iter().enumerate() {
                if *target == Some(object) && Some(index) != owner {
                    let line =
                        self.arrow(format!("{name} "), column) + &self.labels.target(*target);
                    self.lines.push(line);
                }
            }
        }
    }

    /// Draws a chain after `line`, then its notes and branches, and tells which line it is on.
    /// `rails` are the columns where a line passes down to a later branch.
    fn row(
        &mut self,
        chain: &'a [Stop],
        mut line: String,
        rails: &[usize],
        earlier: usize,
    ) -> usize {
        let above =
            self.railed(rails, line.find(self.strokes.last_fork).map(|at| line[..at].width()));
        let mut placed: Vec<(usize, &Stop, Vec<String>)> = Vec::new();
        for (index, stop) in chain.iter().enumerate() {
            let (column, notes) = (line.width(), self.notes(stop));
            let clear = column + notes.iter().map(|note| note.width() + 2).max().unwrap_or(0);
            self.columns.insert(stop.object, column);
            placed.push((column, stop, notes));
            line += &self.labels.target(Some(stop.object));
            let Some((link, target)) = stop.onward else { break };
            line += &self.link(" ", link);
            let next = clear.max(line.width() + 3);
            let Some(following) = chain.get(index + 1) else {
                let in_row = placed.iter().find(|(_, stop, _)| Some(stop.object) == target);
                line = match in_row {
                    Some(&(back, ..)) => self.cycle(line, back, above),
                    None => self.end(line, target, earlier),
                };
                break;
            };
            let next = self.column_for(following.object, next);
            if next + self.room_for(following) > self.width {
                let dots = self.labels.style.ellipsis();
                line = self.arrow(line, 0) + &self.labels.target(target) + " " + dots;
                self.continued.push(&chain[index + 1..]);
                break;
            }
            line = self.arrow(line, next);
        }
        let main = self.lines.len();
        self.lines.push(line);
        self.below(&placed, rails, earlier);
        main
    }

    fn below(
        &mut self,
        placed: &[(usize, &'a Stop, Vec<String>)],
        rails: &[usize],
        earlier: usize,
    ) {
        for index in 0..placed.iter().map(|(.., notes)| notes.len()).max().unwrap_or(0) {
            let mut line = self.railed(rails, None);
            for (column, stop, notes) in placed {
                let rail = Some(self.strokes.rail).filter(|_| !stop.branches.is_empty());
                if let Some(text) = notes.get(index).map(String::as_str).or(rail) {
                    line = padded(line, *column, " ") + text;
                }
            }
            self.lines.push(line);
        }
        let forks = placed.iter().filter(|(_, stop, _)| !stop.branches.is_empty());
        let mut rails: Vec<usize> =
            rails.iter().copied().chain(forks.clone().map(|f| f.0)).collect();
        for (column, stop, _) in forks.rev() {
            for (index, (link, branch)) in stop.branches.iter().enumerate() {
                let outer: Vec<usize> =
                    rails.iter().copied().filter(|rail| rail < column).collect();
                let is_last = index + 1 == stop.branches.len();
                let fork = if is_last { self.strokes.last_fork } else { self.strokes.fork };
                let line =
                    padded(self.railed(&outer, None), *column, " ") + &self.link(fork, *link);
                if is_last {
                    rails = outer;
                }
                let Some(head) = branch.first() else { continue };
                let next = self.column_for(head.object, line.width() + 3);
                if next + self.room_for(head) > self.width {
                    let label = self.labels.target(Some(head.object));
                    let dots = self.labels.style.ellipsis();
                    self.lines.push(self.arrow(line, 0) + &label + " " + dots);
                    self.continued.push(branch);
                } else {
                    self.row(branch, self.arrow(line, next), &rails, earlier);
                }
            }
        }
    }

    /// Ends a row with an arc over it, back to the object in column `back`.
    fn cycle(&mut self, line: String, back: usize, above: String) -> String {
        let Strokes { line: stroke, down, turn_up, turn_left, .. } = self.strokes;
        let line = line + stroke;
        let arc = padded(padded(above, back, " ") + down, line.width(), stroke);
        self.lines.push(arc + turn_left);
        line + turn_up
    }

    /// Ends a row in `Void` or in an object that is drawn elsewhere. The first `earlier` objects
    /// belong to blocks above, and can move without moving this row.
    fn end(&mut self, line: String, target: Option<Object>, earlier: usize) -> String {
        let (label, least) = (self.labels.target(target), line.width() + 3);
        let drawn = target.and_then(|object| self.columns.get_full(&object));
        if let Some((index, &object, &column)) = drawn
            && index < earlier
            && column < least
            && !self.wrapped
        {
            self.wanted.insert(object, least);
        }
        let beyond = target.is_some_and(|object| !self.scene.nodes.contains_key(&object));
        let dots =
            if beyond { format!(" {}", self.labels.style.ellipsis()) } else { String::new() };
        self.arrow(line, drawn.map_or(0, |(.., column)| *column)) + &label + &dots
    }

    fn column_for(&self, object: Object, least: usize) -> usize {
        self.wanted.get(&object).map_or(least, |wanted| least.max(*wanted))
    }

    /// The columns that a stop takes if its line ends there.
    fn room_for(&mut self, stop: &Stop) -> usize {
        let onward = stop.onward.map_or(0, |(link, target)| {
            let end = self.labels.target(target) + target.map_or("", |_| " ");
            let dots = target.map_or(0, |_| self.labels.style.ellipsis().width());
            self.link(" ", link).width() + 3 + end.width() + dots
        });
        let own = self.labels.target(Some(stop.object)).width() + onward;
        self.notes(stop).iter().map(|note| note.width()).fold(own, usize::max)
    }

    fn notes(&mut self, stop: &Stop) -> Vec<String> {
        let rail = if stop.branches.is_empty() { "" } else { self.strokes.rail };
        let note = |(attr, value): &(Attr, _)| {
            format!("{rail} {} = {}", attr.name(), self.labels.value(value)).trim_start().to_owned()
        };
        stop.notes.iter().map(note).collect()
    }

    fn link(&self, start: &str, link: Attr) -> String {
        format!("{start}{}{}", self.strokes.line, link.name())
    }

    /// Extends `line` by an arrow whose target then stands in `column`, or as soon after as can be.
    fn arrow(&self, line: String, column: usize) -> String {
        let Strokes { line: stroke, head, .. } = self.strokes;
        padded(line + stroke, column.saturating_sub(2), stroke) + head + " "
    }

    fn railed(&self, rails: &[usize], last: Option<usize>) -> String {
        let all = rails.iter().copied().chain(last);
        all.fold(String::new(), |line, column| padded(line, column, " ") + self.strokes.rail)
    }

    fn remark(&mut self, index: usize, text: &str) {
        if self.lines[index].width() + 3 + text.width() <= self.width {
            self.lines[index] += &format!("   {text}");
        }
    }

    fn add_legend(&mut self) {
        let mut classes: IndexMap<_, Vec<String>> = IndexMap::default();
        let mut drawn: Vec<Object> = self.columns.keys().copied().collect();
        drawn.sort_by_key(|object| self.labels.number(*object));
        for object in &drawn {
            classes.entry(object.class).or_default().push(self.labels.target(Some(*object)));
        }
        if classes.len() > 1 {
            let entries = classes.iter().flat_map(|(class, labels)| {
                labels.chunks(8).map(|labels| format!("{}: {}", labels.join(", "), class.name()))
            });
            self.lines.extend(flowed(entries, self.width));
        }
        if self.scene.omitted > 0 {
            let (dots, more) = (self.labels.style.ellipsis(), self.scene.omitted);
            self.lines.push(format!("{dots} and {more} more, not drawn"));
        }
    }
}

pub fn padded(line: String, column: usize, fill: &str) -> String {
    let missing = column.saturating_sub(line.width());
    line + &fill.repeat(missing)
}

/// Short entries side by side, on as many lines as they need.
pub fn flowed(entries: impl IntoIterator<Item = String>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for entry in entries {
        match lines.last_mut() {
            Some(line) if line.width() + 4 + entry.width() <= width => {
                *line += &format!("    {entry}")
            }
            _ => lines.push(entry),
        }
    }
    lines
}
