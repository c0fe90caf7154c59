//! The commands of the shell.

mod step;

pub use step::{At, Hoare, LoopClauses, Step};

use super::ast::{Block, Declared, Expr, Phrase};
use super::{Cursor, Expected, Ident, SyntaxError, starts_declaration};

pub enum Command {
    /// Only blanks and comments.
    Empty,
    Change(Change),
    Query(Query),
    Load(String),
    Save {
        path: Option<String>,
        overwrite: bool,
    },
    /// `step FILE [name]`.
    Walk(String),
    Next,
    Undo,
    Redo,
    Recover {
        discard: bool,
    },
    Quit,
}

/// A command that changes a session, and needs nothing outside it.
pub enum Change {
    Declare,
    In(Qualified),
    Var(Vec<Declared>),
    Let(Ident, Phrase),
    Goal { name: Option<Ident>, statement: Expr, given: Vec<Given> },
    Prove(Qualified),
    Resume(Option<Qualified>),
    Manual(bool),
    Step(Step),
    Qed,
    Abort,
}

pub enum Query {
    Goals,
    Proof(Option<Qualified>),
    Lemmas,
    Rules,
    Explain,
    Refute,
    Hint,
    Outline(Option<Qualified>),
    Help(Option<Ident>),
    Aliases(Option<Block>),
    Alias(Expr, Expr),
    Effects(Qualified),
}

/// `LIST`, or `LIST.reverse`.
pub struct Qualified {
    pub name: Ident,
    pub feature: Option<Ident>,
}

pub struct Given {
    pub tag: Option<Ident>,
    pub claim: Expr,
}

impl Command {
    /// Whether it is nothing but `word`, read as the name of a rule.
    pub fn names_rule(&self, word: &str) -> bool {
        matches!(self, Command::Change(Change::Step(Step::Rule { name, .. })) if name.text == word)
    }
}

impl Qualified {
    pub fn read(cursor: &mut Cursor) -> Result<Qualified, SyntaxError> {
        let name = cursor.word()?;
        Ok(Qualified { name, feature: cursor.eat_symbol(".").then(|| cursor.word()).transpose()? })
    }

    /// As one name.
    pub fn joined(&self) -> Ident {
        let Some(feature) = &self.feature else { return self.name.clone() };
        let span = super::Span { start: self.name.span.start, end: feature.span.end };
        Ident { text: format!("{}.{feature}", self.name), stamp: 0, span }
    }
}

impl Given {
    pub fn read(cursor: &mut Cursor) -> Result<Given, SyntaxError> {
        Ok(Given { tag: cursor.tag(), claim: cursor.expression()? })
    }
}

/// `name = phrase`.
pub fn abbreviation(cursor: &mut Cursor) -> Result<(Ident, Phrase), SyntaxError> {
    let name = cursor.name()?;
    cursor.expect("=")?;
    Ok((name, cursor.phrase()?))
}

pub fn parse(text: &str) -> Result<Command, SyntaxError> {
    if starts_declaration(text) {
        return Ok(Command::Change(Change::Declare));
    }
    Cursor::new(text).only(command)
}

fn command(cursor: &mut Cursor) -> Result<Command, SyntaxError> {
    if cursor.is_at_end() {
        return Ok(Command::Empty);
    }
    if cursor.eat_symbol("=") {
        return Ok(Command::Change(Change::Step(step::line(cursor)?)));
    }
    let word = cursor.word().map_err(|_| {
        cursor.unexpected(Expected::Described("a command or a rule (a goal starts with `goal`)"))
    })?;
    Ok(match word.text.to_lowercase().as_str() {
        "load" => Command::Load(file(cursor)?),
        "step" => Command::Walk(file(cursor)?),
        "save" => {
            let rest = cursor.rest();
            let (overwrite, path) =
                rest.strip_prefix('!').map_or((false, rest), |path| (true, path.trim()));
            Command::Save { path: (!path.is_empty()).then(|| path.to_owned()), overwrite }
        }
        "undo" | "back" | "redo" | "next" if !cursor.is_at_end() => {
            return Err(
                cursor.unexpected(Expected::Described("nothing more (type it once for each step)"))
            );
        }
        "next" => Command::Next,
        "undo" | "back" => Command::Undo,
        "redo" => Command::Redo,
        "recover" => Command::Recover { discard: cursor.eat_word("discard") },
        "quit" | "exit" => Command::Quit,
        lower => match query(lower, cursor)? {
            Some(query) => Command::Query(query),
            None => Command::Change(change(word, cursor)?),
        },
    })
}

fn file(cursor: &mut Cursor) -> Result<String, SyntaxError> {
    match cursor.rest() {
        "" => Err(cursor.unexpected(Expected::Described("the name of a file"))),
        path => Ok(path.to_owned()),
    }
}

fn optional<T>(
    cursor: &mut Cursor,
    read: impl FnOnce(&mut Cursor) -> Result<T, SyntaxError>,
) -> Result<Option<T>, SyntaxError> {
    (!cursor.is_at_end()).then(|| read(cursor)).transpose()
}

/// One or more, with commas between.
fn several<T>(
    cursor: &mut Cursor,
    read: impl Fn(&mut Cursor) -> Result<T, SyntaxError>,
) -> Result<Vec<T>, SyntaxError> {
    let mut all = vec![read(cursor)?];
    while cursor.eat_symbol(",") {
        all.push(read(cursor)?);
    }
    Ok(all)
}

fn query(word: &str, cursor: &mut Cursor) -> Result<Option<Query>, SyntaxError> {
    Ok(Some(match word {
        "goals" => Query::Goals,
        "proof" => Query::Proof(optional(cursor, Qualified::read)?),
        "lemmas" => Query::Lemmas,
        "rules" => Query::Rules,
        "explain" => Query::Explain,
        "refute" => Query::Refute,
        "hint" => Query::Hint,
        "outline" => Query::Outline(optional(cursor, Qualified::read)?),
        "help" => Query::Help(optional(cursor, |cursor| {
            let (start, topic) = (cursor.offset(), cursor.rest());
            let span = super::Span { start, end: start + topic.len() };
            Ok(Ident { text: topic.into(), stamp: 0, span })
        })?),
        "aliases" => Query::Aliases(optional(cursor, |cursor| cursor.instruction())?),
        "effects" => Query::Effects(Qualified::read(cursor)?),
        "alias" => {
            let left = cursor.expression()?;
            cursor.expect(",")?;
            Query::Alias(left, cursor.expression()?)
        }
        _ => return Ok(None),
    }))
}

fn change(word: Ident, cursor: &mut Cursor) -> Result<Change, SyntaxError> {
    Ok(match word.text.to_lowercase().as_str() {
        "in" => Change::In(Qualified::read(cursor)?),
        "var" => Change::Var(cursor.declared_names()?),
        "let" => {
            let (name, phrase) = abbreviation(cursor)?;
            Change::Let(name, phrase)
        }
        "goal" => {
            let (name, statement) = (cursor.tag(), cursor.expression()?);
            let given =
                if cursor.eat_word("given") { several(cursor, Given::read)? } else { Vec::new() };
            Change::Goal { name, statement, given }
        }
        "prove" => {
            let wanted =
                Expected::Described("a routine or theorem (any other goal starts with `goal`)");
            let name =
                cursor.clone().only(Qualified::read).map_err(|_| cursor.unexpected(wanted))?;
            cursor.rest();
            Change::Prove(name)
        }
        "resume" => Change::Resume(optional(cursor, Qualified::read)?),
        "manual" if cursor.eat_word("on") => Change::Manual(true),
        "manual" if cursor.eat_word("off") => Change::Manual(false),
        "manual" => return Err(cursor.unexpected(Expected::Described("`on` or `off`"))),
        "qed" => Change::Qed,
        "abort" => Change::Abort,
        _ => Change::Step(step::step(word, cursor)?),
    })
}
