//! Numbers for objects, and values in words. An object keeps its number from drawing to drawing.

use super::Style;
use crate::eval::{Object, Value};
use crate::term::{Attr, IndexSet};

const MAX_ITEMS: usize = 24;
const MAX_DIGITS: usize = 120;

/// Beyond these, circled numbers are wider than a column and few fonts have them.
const CIRCLED: &str = "①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳";

pub struct Labels<'a> {
    pub style: Style<'a>,
    /// In the order of their first appearance.
    pub objects: IndexSet<Object>,
}

impl<'a> Labels<'a> {
    pub fn new(style: Style<'a>) -> Labels<'a> {
        Labels { style, objects: IndexSet::default() }
    }

    pub fn number(&mut self, object: Object) -> usize {
        self.objects.insert_full(object).0 + 1
    }

    pub fn target(&mut self, target: Option<Object>) -> String {
        let Some(object) = target else { return "Void".to_owned() };
        let number = self.number(object);
        let circled = CIRCLED.chars().nth(number - 1).filter(|_| !self.style.ascii);
        circled.map_or_else(|| format!("({number})"), String::from)
    }

    pub fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Int(value) => {
                let digits = value.to_string();
                match digits.get(..MAX_DIGITS).filter(|_| digits.len() > MAX_DIGITS) {
                    Some(first) => {
                        let count = digits.trim_start_matches('-').len();
                        format!("{first}{} ({count} digits)", self.style.ellipsis())
                    }
                    None => digits,
                }
            }
            Value::Bool(value) => if *value { "True" } else { "False" }.to_owned(),
            Value::Ref(target) => self.target(*target),
            Value::Sequence(items) => format!("<{}>", self.list(items.iter(), Labels::value)),
            Value::Objects(objects) => {
                let mut sorted: Vec<Object> = objects.iter().copied().collect();
                sorted.sort_by_key(|o| self.objects.get_index_of(o).unwrap_or(usize::MAX));
                format!("{{{}}}", self.list(sorted.into_iter(), |own, o| own.target(Some(o))))
            }
            Value::Map(map) => {
                let entry = |own: &mut Self, (key, value)| {
                    format!("{}: {}", own.target(Some(key)), own.value(value))
                };
                format!("[{}]", self.list(map.entries(), entry))
            }
            Value::Heap(heap) => {
                let field = |own: &mut Self, (object, attr, value): (_, Attr, _)| {
                    format!("{}.{}: {}", own.target(Some(object)), attr.name(), own.value(value))
                };
                format!("[{}]", self.list(heap.fields(), field))
            }
        }
    }

    fn list<T>(
        &mut self,
        mut items: impl Iterator<Item = T>,
        show: impl Fn(&mut Self, T) -> String,
    ) -> String {
        let mut shown: Vec<_> = items.by_ref().take(MAX_ITEMS).map(|i| show(self, i)).collect();
        match items.count() {
            0 => {}
            more => shown.push(format!("{} {more} more", self.style.ellipsis())),
        }
        shown.join(", ")
    }
}
