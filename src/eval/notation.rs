//! A short notation for a start state: assignments, carried out from left to right.
//!
//! ```text
//! first = [1, 2, 3]; n = 5; other = first.right; first.right.right.right = first
//! ```
//!
//! A value is an integer, `True`, `False`, `Void`, `new`, a path, a sequence `<1, 2>`, or a list.
//! A list makes one object for each item, which goes into its first integer field unless it is `_`.
//! Where a class has several links, `[1, 2] along next` names the one to use.

use std::collections::VecDeque;

use num_bigint::BigInt;

use super::{Cell, Object, State, Value, World};
use crate::syntax::Span;
use crate::term::{Attr, Class, IndexMap, IndexSet, Name, Routine, Type};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StartError {
    pub span: Span,
    pub problem: StartProblem,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StartProblem {
    Expected(&'static str),
    ExpectedValue(Type),
    UnknownName {
        known: Vec<Name>,
    },
    WrongType {
        expected: Type,
        found: Type,
    },
    /// The path before a dot is `Void`.
    VoidTarget,
    /// The path before a dot is no reference.
    NoFields(Type),
    /// The class of a list has no link or several, or not the one named.
    WhichLink {
        class: Class,
        links: Vec<Name>,
    },
    NoIntegerField(Class),
}

type Read<T> = Result<T, StartError>;

/// The state that `text` describes for the formals of `routine` and the attributes of its class.
pub fn read_start(text: &str, routine: Routine) -> Result<World, StartError> {
    let mut state = State::default();
    let current = state.create(routine.signature().class);
    let world = World::start(state, Some(current));
    let mut reader = Reader { text, at: 0, routine, current, world };
    loop {
        while reader.eat(";") || reader.eat(",") {}
        if reader.peek().is_empty() {
            return Ok(World::start(reader.world.state, Some(current)));
        }
        reader.assignment()?;
    }
}

/// A text from which [`read_start`] makes the same state, up to the objects' numbers. An object
/// that only a sequence holds has no path, and so loses its fields.
pub fn write_start(world: &World) -> String {
    let locals = world.state.locals().map(|(var, value)| (var.to_string(), value.clone()));
    let mut pending: VecDeque<_> = locals.collect();
    let fields = |object: Object, path: String, said: [Option<Attr>; 2]| {
        let attributes = world.state.heap.attributes(object.class).into_iter();
        let attributes = attributes.filter(move |attr| !said.contains(&Some(*attr)));
        attributes.map(move |a| (format!("{path}{}", a.name()), world.state.field(Some(object), a)))
    };
    let mut paths: IndexMap<Object, String> = IndexMap::default();
    if let Some(current) = world.current() {
        paths.insert(current, "Current".to_owned());
        pending.extend(fields(current, String::new(), [None; 2]));
    }
    let (mut assignments, mut sequences) = (Vec::new(), Vec::new());
    while let Some((path, value)) = pending.pop_front() {
        if value.is_default() {
            continue;
        }
        if !value.items().is_empty() {
            sequences.push((path, value));
            continue;
        }
        let Some(head) = value.as_object().filter(|object| !paths.contains_key(object)) else {
            assignments.push(format!("{path} = {}", written(&value, &paths)));
            continue;
        };
        let list = List::from(head, &world.state, &paths);
        assignments.push(format!("{path} = {}", list.written(&world.state)));
        let mut path = path;
        for (index, &cell) in list.cells.iter().enumerate() {
            let link = list.link.filter(|_| index + 1 < list.cells.len());
            pending.extend(fields(cell, format!("{path}."), [link, list.item]));
            let next = link.map(|link| format!("{path}.{}", link.name())).unwrap_or_default();
            paths.insert(cell, std::mem::replace(&mut path, next));
        }
    }
    assignments
        .extend(sequences.iter().map(|(path, s)| format!("{path} = {}", written(s, &paths))));
    assignments.join("; ")
}

/// The objects that one value of the notation makes.
struct List {
    cells: Vec<Object>,
    /// `None` for a single object, which is written `new`.
    link: Option<Attr>,
    /// The field whose values stand in the list.
    item: Option<Attr>,
}

impl List {
    /// The longest list from `head` of objects that have no path yet.
    fn from(head: Object, state: &State, paths: &IndexMap<Object, String>) -> List {
        let along = |link: Attr| {
            let (mut cells, mut next) = (IndexSet::default(), Some(head));
            while let Some(cell) = next.filter(|o| !paths.contains_key(o) && cells.insert(*o)) {
                next = state.field(Some(cell), link).as_object();
            }
            (Vec::from_iter(cells), link)
        };
        let longest = links(head.class).into_iter().rev().map(along).max_by_key(|(c, _)| c.len());
        let Some((cells, link)) = longest.filter(|(cells, _)| cells.len() > 1) else {
            return List { cells: vec![head], link: None, item: None };
        };
        let is_set = |item: &Attr| cells.iter().any(|o| !state.field(Some(*o), *item).is_default());
        List { item: item_field(head.class).filter(is_set), link: Some(link), cells }
    }

    fn written(&self, state: &State) -> String {
        let Some(link) = self.link else { return "new".to_owned() };
        let item = |cell: &Object| match self.item {
            Some(item) => state.field(Some(*cell), item).as_integer().to_string(),
            None => "_".to_owned(),
        };
        let items = self.cells.iter().map(item).collect::<Vec<_>>().join(", ");
        match links(link.class()).len() {
            1 => format!("[{items}]"),
            _ => format!("[{items}] along {}", link.name()),
        }
    }
}

fn links(class: Class) -> Vec<Attr> {
    class.attributes().into_iter().flatten().copied().filter(|attr| attr.is_link()).collect()
}

fn item_field(class: Class) -> Option<Attr> {
    class.attributes()?.iter().copied().find(|attr| attr.ty() == Type::Integer)
}

fn written(value: &Value, paths: &IndexMap<Object, String>) -> String {
    match value {
        Value::Int(value) => value.to_string(),
        Value::Bool(value) => if *value { "True" } else { "False" }.to_owned(),
        Value::Ref(Some(object)) => paths.get(object).map_or("new", String::as_str).to_owned(),
        Value::Sequence(items) => {
            let items: Vec<_> = items.iter().map(|item| written(item, paths)).collect();
            format!("<{}>", items.join(", "))
        }
        _ => "Void".to_owned(),
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    routine: Routine,
    current: Object,
    world: World,
}

impl<'a> Reader<'a> {
    fn assignment(&mut self) -> Read<()> {
        let start = self.next_span();
        let Some(cell) = self.path()? else {
            return Err(StartError { span: start, problem: StartProblem::Expected("a variable") });
        };
        if !(self.eat("=") || self.eat(":") && self.eat("=")) {
            return Err(self.error(StartProblem::Expected("=")));
        }
        let value = self.value(cell.ty())?;
        self.world.set(cell, value);
        Ok(())
    }

    /// `None` for `Current` alone.
    fn path(&mut self) -> Read<Option<Cell>> {
        let start = self.next_span().start;
        let mut cell = None;
        if !self.eat("Current") {
            let formals = self.routine.signature().formals.iter();
            let formals = formals.map(|formal| (formal.name(), Cell::Variable(*formal)));
            cell = Some(self.named(formals.chain(fields(self.current)).collect())?);
        }
        loop {
            let span = Span { start, end: self.at };
            if !self.eat(".") {
                return Ok(cell);
            }
            let (ty, value) = self.contents(cell);
            let problem = if ty.class().is_some() {
                StartProblem::VoidTarget
            } else {
                StartProblem::NoFields(ty)
            };
            let object = value.as_object().ok_or(StartError { span, problem })?;
            cell = Some(self.named(fields(object).collect())?);
        }
    }

    fn contents(&self, path: Option<Cell>) -> (Type, Value) {
        let current = (Type::Ref(self.current.class), Value::object(self.current));
        path.map_or(current, |cell| (cell.ty(), self.world.get(cell)))
    }

    fn named(&mut self, known: Vec<(Name, Cell)>) -> Read<Cell> {
        if !self.peek().starts_with(char::is_alphabetic) {
            return Err(self.error(StartProblem::Expected("a name")));
        }
        let found = known.iter().find(|(name, _)| self.eat(name.as_str()));
        let names = || known.iter().map(|(name, _)| *name).collect();
        let unknown = || self.error(StartProblem::UnknownName { known: names() });
        found.map(|(_, cell)| *cell).ok_or_else(unknown)
    }

    fn value(&mut self, ty: Type) -> Read<Value> {
        const WORDS: [&str; 4] = ["void", "new", "true", "false"];
        let (word, start) = (self.peek().to_lowercase(), self.next_span().start);
        match ty {
            Type::Boolean if self.eat_word("True") => Ok(Value::Bool(true)),
            Type::Boolean if self.eat_word("False") => Ok(Value::Bool(false)),
            Type::Ref(_) if self.eat_word("Void") => Ok(Value::VOID),
            Type::Ref(class) if self.eat_word("new") => {
                Ok(Value::object(self.world.state.create(class)))
            }
            Type::Ref(class) if self.eat("[") => self.list(class, start),
            Type::Sequence(element) if self.eat("<") => {
                Ok(Value::sequence(self.items(">", |reader| reader.value(*element))?))
            }
            _ if word.starts_with(char::is_alphabetic) && !WORDS.contains(&word.as_str()) => {
                let path = self.path()?;
                let (found, value) = self.contents(path);
                let problem = StartProblem::WrongType { expected: ty, found };
                let span = Span { start, end: self.at };
                if found == ty { Ok(value) } else { Err(StartError { span, problem }) }
            }
            Type::Integer => self.integer(),
            _ => Err(self.error(StartProblem::ExpectedValue(ty))),
        }
    }

    fn integer(&mut self) -> Read<Value> {
        let negative = ["-", "−", "–"].iter().any(|minus| self.eat(minus));
        let digits = self.peek();
        let parsed = digits.parse::<BigInt>();
        let value = parsed.map_err(|_| self.error(StartProblem::ExpectedValue(Type::Integer)))?;
        self.eat(digits);
        Ok(Value::Int((&if negative { -value } else { value }).into()))
    }

    fn list(&mut self, class: Class, start: usize) -> Read<Value> {
        let item = |reader: &mut Self| {
            if reader.eat("_") { Ok(None) } else { reader.value(Type::Integer).map(Some) }
        };
        let items = self.items("]", item)?;
        let (links, field) = (links(class), item_field(class));
        let mut span = Span { start, end: self.at };
        if field.is_none() && items.iter().any(Option::is_some) {
            return Err(StartError { span, problem: StartProblem::NoIntegerField(class) });
        }
        let is_named = self.eat_word("along");
        let link = if is_named {
            span = self.next_span();
            links.iter().find(|link| self.eat(link.name().as_str()))
        } else {
            links.first().filter(|_| links.len() == 1)
        };
        if link.is_none() && (is_named || items.len() > 1) {
            let links = links.iter().map(|link| link.name()).collect();
            return Err(StartError { span, problem: StartProblem::WhichLink { class, links } });
        }
        let state = &mut self.world.state;
        let objects: Vec<Object> = items.iter().map(|_| state.create(class)).collect();
        for (index, (object, item)) in objects.iter().zip(items).enumerate() {
            if let Some((field, item)) = field.zip(item) {
                state.set_field(*object, field, item);
            }
            if let Some(link) = link {
                state.set_field(*object, *link, Value::Ref(objects.get(index + 1).copied()));
            }
        }
        Ok(Value::Ref(objects.first().copied()))
    }

    fn items<T>(
        &mut self,
        close: &'static str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.error(StartProblem::Expected(close)));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The next word, number or other character. It is empty at the end of the text.
    fn next_span(&self) -> Span {
        let rest = self.text[self.at..].trim_start();
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let start = self.text.len() - rest.len();
        Span { start, end: start + word.max(rest.chars().next().map_or(0, char::len_utf8)) }
    }

    fn peek(&self) -> &'a str {
        let Span { start, end } = self.next_span();
        &self.text[start..end]
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.peek() == token;
        if found {
            self.at = self.next_span().end;
        }
        found
    }

    fn eat_word(&mut self, keyword: &str) -> bool {
        let word = self.peek();
        word.eq_ignore_ascii_case(keyword) && self.eat(word)
    }

    fn error(&self, problem: StartProblem) -> StartError {
        StartError { span: self.next_span(), problem }
    }
}

fn fields(object: Object) -> impl Iterator<Item = (Name, Cell)> {
    let attributes = object.class.attributes().unwrap_or_default().iter();
    attributes.map(move |attr| (attr.name(), Cell::Field(object, *attr)))
}
