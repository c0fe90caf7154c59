//! Guesses about the shape of the heap at a loop, the stronger and plainer ones first.

use super::loops::subterms;
use super::{Duty, LoopAt, Subject};
use crate::kernel::effects::{Effects, may_change};
use crate::term::{Attr, Expr, IndexSet, Name, Op, Part, Stmt, Term, Type, Var, VarKind, Walk};

/// More references than these would give too many pairs and triples.
const REFERENCES: usize = 12;
/// The variable of a guess about all cells of a list.
const CELL: &str = "each_cell";

/// What the text of a subject speaks of.
pub struct Vocabulary {
    references: Vec<Term>,
    bystanders: Vec<Term>,
    /// The attributes that lead to objects.
    attributes: Vec<Attr>,
    /// The lists that `old` or `modify` names.
    old_lists: Vec<Term>,
    /// What the contract says about shapes, and what `modify` asks.
    stated: Vec<Term>,
    required: Vec<Term>,
}

impl Vocabulary {
    pub fn of(subject: &Subject) -> Vocabulary {
        let all = subterms(Term::all_of(subject.texts()));
        let mut attributes: IndexSet<Attr> = Effects::of(subject.instr()).attributes().collect();
        attributes.extend(all.iter().filter_map(|term| match term.expr() {
            Expr::Attr(attr) | Expr::Walk(_, attr) => Some(attr),
            _ => None,
        }));
        attributes.retain(|attr| attr.ty().class().is_some());
        let is_here = |term: &Term| {
            let is_local = term.variables().iter().all(|var| var.kind() == VarKind::Local);
            let class = term.current_class().is_none_or(|class| class == subject.class());
            is_local && class && !term.escapes() && !term.runs() && !term.has_old()
        };
        let mut references: IndexSet<Term> = all.iter().filter_map(|t| reference(*t)).collect();
        if attributes.iter().any(|attr| attr.ty() == Type::Ref(subject.class())) {
            references.insert(Term::current(subject.class()));
        }
        references.retain(is_here);
        let listed = subject.modify().into_iter().flatten().map(Term::old);
        let old_lists = all.iter().copied().chain(listed).filter(|term| match term.expr() {
            Expr::Old(list) => matches!(list.ty(), Type::Sequence(Type::Ref(_))) && is_here(&list),
            _ => false,
        });
        let (frame, ensure): (Vec<_>, Vec<_>) =
            subject.post().into_iter().partition(|(duty, ..)| matches!(duty, Duty::Modify(_)));
        let require = subject.pre().into_iter().map(|given| given.term);
        let required: Vec<_> = require.flat_map(|clause| clause.flatten(Op::And)).collect();
        let contract = required.iter().copied().chain(ensure.into_iter().map(|(.., term)| term));
        let shapes = contract.flat_map(|clause| clause.flatten(Op::And)).filter(is_about_shapes);
        Vocabulary {
            references: references.into_iter().collect(),
            bystanders: subject.bystanders().into_iter().map(|b| Term::var(b.0)).collect(),
            attributes: attributes.into_iter().collect(),
            old_lists: old_lists.collect(),
            stated: frame.into_iter().map(|(.., term)| term).chain(shapes).collect(),
            required,
        }
    }

    pub fn guesses(&self, subject: &Subject, at: &LoopAt) -> IndexSet<Term> {
        let moves = |x: &Term| may_change(at.parts.body, *x).is_some();
        let in_loop: IndexSet<_> = subterms(Term::succeeds(at.instr)).into_iter().collect();
        let mut all = self.references.clone();
        all.retain(|x| !is_scratch(subject, at, *x));
        all.sort_by_key(|x| (!moves(x), !in_loop.contains(x)));
        all.truncate(REFERENCES);
        let moving: Vec<_> = all.iter().copied().filter(moves).collect();
        let pairs = || all.iter().flat_map(|&x| all.iter().map(move |&y| (x, y)));
        let distinct = || pairs().filter(|(x, y)| x != y && x.ty() == y.ty());
        let index = |x: Term| all.iter().position(|y| *y == x);
        let unordered = || distinct().filter(|&(x, y)| index(x) < index(y));
        let of = |x: Term| {
            self.attributes.iter().copied().filter(move |a| x.ty() == Type::Ref(a.class()))
        };
        let links = |x: Term| of(x).filter(|attr| attr.is_link());
        let list = |x: Term, link| x.walk(Walk::Integral, link);
        let field = |x: Term, attr| x.follow(Term::attr(attr));

        let mut found = IndexSet::default();
        for (x, y) in distinct().filter(|(_, y)| !moving.contains(y)) {
            found.extend(links(x).map(|a| x.member_of(list(y, a))));
        }
        found.extend(all.iter().map(|x| x.attached()));
        found.extend(all.iter().flat_map(|&x| links(x).map(move |a| x.walk(Walk::Acyclic, a))));
        for (x, y) in unordered() {
            found.extend(links(x).map(|a| list(x, a).apart(list(y, a))));
        }
        for (x, y) in distinct() {
            found.extend(links(x).map(|a| x.is_void().or(x.member_of(list(y, a)))));
        }
        found.extend(unordered().map(|(x, y)| x.equals(y)));
        found.extend(all.iter().flat_map(|&x| of(x).map(move |a| field(x, a).is_void())));
        for (x, y) in pairs() {
            found.extend(of(x).map(|a| field(x, a).equals(y)));
        }
        for (x, y) in distinct() {
            found.extend(links(x).map(|a| x.apart(list(y, a))));
        }
        found.extend(unordered().map(|(x, y)| x.apart(y)));
        found.extend(moving.iter().flat_map(|&x| of(x).map(move |a| field(x, a).attached())));
        found.extend(&self.stated);
        found.extend(self.required.iter().filter(|fact| !moves(fact)));
        for (&other, &x) in self.bystanders.iter().flat_map(|b| all.iter().map(move |x| (b, x))) {
            if other.ty() == x.ty() {
                found.extend(links(x).map(|a| other.apart(list(x, a))).chain([other.apart(x)]));
            }
        }
        for (&old, &x) in self.old_lists.iter().flat_map(|l| all.iter().map(move |x| (l, x))) {
            found.extend(links(x).flat_map(|a| [list(x, a).equals(old), list(x, a).apart(old)]));
            found.insert(x.is_void().or(x.member_of(old)));
        }
        // A reference that trails another is `Void` in the first pass.
        for (x, y) in distinct().filter(|(x, _)| moving.contains(x)) {
            found.extend(of(x).map(|a| x.is_void().or(field(x, a).equals(y))));
            found.insert(x.attached().or(y.is_void()));
        }
        for (&x, (y, z)) in moving.iter().flat_map(|x| unordered().map(move |pair| (x, pair))) {
            if x != y && x != z && moving.contains(&y) {
                found.insert(x.attached().or(y.equals(z)));
            }
        }
        // Where the other fields of a list's cells lead.
        for (x, y) in pairs() {
            let cell = Var::bound(Name::new(CELL), x.ty());
            for (a, b) in links(x).flat_map(|a| of(x).map(move |b| (a, b))).filter(|(a, b)| a != b)
            {
                let (other, each) =
                    (field(Term::var(cell), b), |p| Term::for_all(cell, list(x, a), p));
                let inside = links(y).map(|link| other.member_of(list(y, link)));
                found.extend(inside.chain([other.equals(y)]).map(each));
            }
        }
        found.retain(|guess| guess.ty() == Type::Boolean);
        found
    }
}

/// Whether this is a local that each pass assigns before it reads it, and that nothing else names.
fn is_scratch(subject: &Subject, at: &LoopAt, reference: Term) -> bool {
    let Expr::Var(var) = reference.expr() else { return false };
    let mut statements = at.parts.body.statements().into_iter();
    let first = statements.find(|statement| Term::succeeds(*statement).mentions(var));
    let is_assigned = first.is_some_and(|first| match first.stmt() {
        Stmt::Assign(target, value) => target.term() == reference && !value.mentions(var),
        Stmt::Create(_) => true,
        _ => false,
    });
    let mut is_named = false;
    if is_assigned {
        let rest = subject.ensure().into_iter().chain([Term::succeeds(subject.instr())]);
        Part::Term(Term::all_of(rest)).visit(|part| {
            is_named |= part == Part::Term(reference);
            part != Part::Instr(at.parts.body)
        });
    }
    is_assigned && !is_named
}

/// A variable that holds a reference, or the start of a walk.
fn reference(term: Term) -> Option<Term> {
    match term.expr() {
        Expr::Var(_) | Expr::Attr(_) => term.ty().class().map(|_| term),
        Expr::Dot(..) => {
            let steps = term.steps();
            let [path @ .., start, walk] = steps.as_slice() else { return None };
            matches!(walk.expr(), Expr::Walk(..)).then(|| Term::along(path, *start))
        }
        _ => None,
    }
}

/// What a loop does with numbers is for its written invariant to say.
fn is_about_shapes(claim: &Term) -> bool {
    let parts = subterms(*claim);
    !claim.runs()
        && parts.iter().all(|part| part.ty() != Type::Integer)
        && parts.iter().any(|part| part.ty().holds_objects())
}
