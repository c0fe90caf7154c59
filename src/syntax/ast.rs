//! Programs as they are written: names are not resolved yet.

use std::fmt;

use num_bigint::BigInt;

use super::{BinaryOp, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ident {
    pub text: String,
    /// The 1 of `f#1`, or 0.
    pub stamp: u32,
    pub span: Span,
}

impl fmt::Display for Ident {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stamp {
            0 => write!(f, "{}", self.text),
            stamp => write!(f, "{}#{stamp}", self.text),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Int(BigInt),
    Bool(bool),
    Void,
    /// The parts between the dots. A name alone is a path of one step.
    Path(Vec<Step>),
    List(Vec<Expr>),
    Not(Box<Expr>),
    Minus(Box<Expr>),
    Old(Box<Expr>),
    /// Operands, and the operators of one level between them.
    Chain(Vec<Expr>, Vec<BinaryOp>),
    /// `i ; j ; e`.
    After(Vec<Statement>, Box<Expr>),
    /// Each condition with its value, and the value after `else`.
    If(Vec<(Expr, Expr)>, Box<Expr>),
    Quantified(Box<Quantified>),
    Reach(Box<Expr>, Vec<Ident>),
    Succeeds(Block),
    Triple(Box<Expr>, Block, Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Quantified {
    pub universal: bool,
    pub variable: Ident,
    pub domain: Expr,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkSign {
    Integral,
    Acyclic,
    Depth,
}

impl WalkSign {
    /// The sign that `integral`, `acyclic` or `depth` spells. These words are not reserved.
    pub fn spelt(word: &str) -> Option<WalkSign> {
        [("integral", Self::Integral), ("acyclic", Self::Acyclic), ("depth", Self::Depth)]
            .into_iter()
            .find_map(|(name, sign)| word.eq_ignore_ascii_case(name).then_some(sign))
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub kind: StepKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StepKind {
    Name(Ident),
    /// A function, a routine, or a walk spelt as a word.
    Apply(Ident, Vec<Expr>),
    Power(Ident, Box<Expr>),
    Back(Ident),
    Current,
    Walk(WalkSign, Ident),
    /// `old` after a dot, which covers one step.
    Old(Box<Step>),
    Group(Box<Expr>),
}

impl Step {
    /// The name and the arguments, if this step could call a routine.
    pub fn as_call(&self) -> Option<(&Ident, &[Expr])> {
        match &self.kind {
            StepKind::Name(name) => Some((name, &[])),
            StepKind::Apply(name, arguments) => Some((name, arguments)),
            _ => None,
        }
    }
}

impl Expr {
    pub fn as_name(&self) -> Option<&Ident> {
        match &self.kind {
            ExprKind::Path(steps) => match steps.as_slice() {
                [Step { kind: StepKind::Name(name), .. }] => Some(name),
                _ => None,
            },
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Assertion {
    pub tag: Option<Ident>,
    pub expr: Expr,
    pub span: Span,
}

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Assign(Ident, Expr),
    /// A call, or a name given by `let`.
    Call(Call),
    Create(Ident),
    If(Vec<Branch>, Block),
    Loop(Box<Loop>),
    Check(Vec<Assertion>),
    Cut(Expr, Expr),
    Bracketed(Block),
}

#[derive(Clone, Debug)]
pub struct Call {
    /// Empty in an unqualified call.
    pub target: Vec<Step>,
    pub name: Ident,
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// The `if` or `elseif`.
    pub keyword: Span,
    pub condition: Expr,
    pub block: Block,
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub from: Block,
    pub invariants: Vec<Assertion>,
    pub exit: Expr,
    pub body: Block,
    pub variant: Option<Assertion>,
}

/// The right side of a `let`. Text such as `(x.r)` reads both ways until its names are known.
#[derive(Clone, Debug)]
pub struct Phrase {
    pub instruction: Option<Block>,
    pub expression: Option<Expr>,
    /// Each use of a name, other than after a dot.
    pub names: Vec<Ident>,
    pub token_count: usize,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct TypeName {
    /// How many `SEQUENCE [ ]` stand around the name.
    pub sequences: usize,
    pub name: Ident,
    pub span: Span,
}

/// `x, y: T`.
#[derive(Clone, Debug)]
pub struct Declared {
    pub names: Vec<Ident>,
    pub ty: TypeName,
}

#[derive(Clone, Debug)]
pub struct Routine {
    pub name: Ident,
    pub formals: Vec<Declared>,
    pub result: Option<TypeName>,
    pub require: Vec<Assertion>,
    pub modify: Option<Vec<Assertion>>,
    pub variant: Option<Assertion>,
    pub locals: Vec<Declared>,
    pub body: Block,
    pub ensure: Vec<Assertion>,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Ident,
    pub attributes: Vec<Declared>,
    pub routines: Vec<Routine>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Ident,
    pub parameters: Vec<Declared>,
    pub result: TypeName,
    pub value: Expr,
    pub variant: Option<Assertion>,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Class(Class),
    /// With the class after `in`.
    Theorem(Box<Routine>, Option<Ident>),
    Function(Box<Function>),
}
