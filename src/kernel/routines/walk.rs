//! The conditions of a subject, found by following its code from the entry.

use rustc_hash::FxHashMap;

use super::entry::Entry;
use super::subject::{silent, terms};
use super::{Condition, Conditions, Duty, Extra, Given, Origin, Premise, Subject, at_call};
use crate::eval::Spot;
use crate::kernel::laws::calculus::safe;
use crate::kernel::{Assumption, KernelError, effects};
use crate::stack::deep;
use crate::term::{
    Call, IndexSet, Instr, Loop, Op, Part, Routine, Stmt, Target, Term, Type, VarKind,
};

/// A longer run of statements has one condition, or the conditions would grow quadratically.
const LONG_RUN: usize = 200;

/// Conditionals that hold loops multiply the paths. With `history` there is only one.
const MAX_PATHS: usize = 32;

/// One way to get to a point of the code, from the entry or from the head of a loop.
#[derive(Clone)]
struct Path {
    origin: Origin,
    /// What holds at the origin, if the run comes this way.
    given: Vec<Given>,
    /// What leads from the origin to the point.
    code: Instr,
    /// What holds at the point, without `old`.
    known: Vec<Given>,
}

#[derive(Clone, Copy, Default)]
struct Holds {
    a_loop: bool,
    recursion: bool,
}

pub(super) struct Walker<'a> {
    extras: &'a [Extra],
    history: bool,
    entry: Entry,
    /// What holds at every point.
    always: Vec<Given>,
    loops: usize,
    holds: FxHashMap<Instr, Holds>,
    found: Conditions,
}

type Walked<T = ()> = Result<T, KernelError>;

impl Walker<'_> {
    pub fn conditions(subject: &Subject, extras: &[Extra], history: bool) -> Walked<Conditions> {
        let bystanders = subject.bystanders();
        let mut always = silent(subject.class()).map(given(Premise::Silent)).to_vec();
        always.extend(bystanders.iter().map(|bystander| bystander.exists()));
        let added = extras.iter().flat_map(|extra| extra.invariants.iter().chain(&extra.variant));
        let texts = added.map(|term| term.equals(*term)).chain(always.iter().map(|g| g.term));
        let whole = Term::all_of(texts.chain(subject.texts()));
        if whole.ty() != Type::Boolean {
            return Err(KernelError::IllTyped(whole));
        }
        let found = Conditions {
            subject: subject.clone(),
            list: Vec::new(),
            named: Vec::new(),
            callees: IndexSet::default(),
            recursive: IndexSet::default(),
            assumptions: IndexSet::default(),
        };
        let (entry, holds) = (Entry::new(whole), FxHashMap::default());
        let mut walker = Walker { extras, history, entry, always, loops: 0, holds, found };
        let mut paths = vec![walker.start(subject)?];
        walker.block(subject.instr(), 0, &mut paths)?;
        for (duty, spot, term) in subject.post() {
            walker.demand(&paths, duty, spot, term)?;
        }
        let named = walker.entry.named.iter().map(|(value, var)| (*var, value.old()));
        Ok(Conditions { named: named.collect(), ..walker.found })
    }

    fn start(&mut self, subject: &Subject) -> Walked<Path> {
        let mut known = subject.pre();
        let mut path = self.path(Origin::Entry, known.clone());
        let is_cut = !self.history && self.holds(subject.instr()).a_loop;
        for bystander in subject.bystanders() {
            for listed in subject.modify().into_iter().flatten() {
                let apart =
                    |listed| given(Premise::Bystander)(Term::var(bystander.0).apart(listed));
                path.given.push(apart(listed));
                if is_cut {
                    known.push(apart(self.without_old(listed.old())?));
                }
            }
        }
        if is_cut {
            // Names all entry values now, so that those which no code changes stay known.
            let added = self.extras.iter().flat_map(|e| e.invariants.iter().chain(&e.variant));
            let post = subject.post().into_iter().map(|(.., term)| term);
            let variant = subject.routine().and_then(|routine| routine.body().variant);
            let variant = variant.map(|clause| clause.assertion.term.old());
            for term in post.chain(assertions(subject.instr())).chain(variant).chain(added.copied())
            {
                self.without_old(term)?;
            }
            let named = self.entry.named.iter().map(|(value, var)| value.equals(Term::var(*var)));
            known.extend(named.map(given(Premise::Named)));
        }
        Ok(Path { known: if is_cut { known } else { Vec::new() }, ..path })
    }

    fn path(&self, origin: Origin, known: Vec<Given>) -> Path {
        let given = self.always.iter().chain(&known).copied().collect();
        Path { origin, given, code: Instr::skip(), known }
    }

    /// Walks `instr`, whose first statement has the number `at`, and gives the code that stands
    /// for it in the paths.
    fn block(&mut self, instr: Instr, mut at: usize, paths: &mut Vec<Path>) -> Walked<Instr> {
        let mut code = Vec::new();
        let statements = instr.statements();
        let mut is_simple = |instr: Instr| {
            let holds = self.holds(instr);
            !holds.a_loop && !holds.recursion && !instr.has_old()
        };
        let marked: Vec<_> = statements.iter().map(|&instr| (instr, is_simple(instr))).collect();
        for run in marked.chunk_by(|a, b| a.1 && b.1) {
            let whole = Instr::block(run.iter().map(|(instr, _)| *instr));
            if run[0].1 && whole.statement_count() > LONG_RUN {
                self.demand(paths, Duty::Succeeds, Spot::Statement(at), Term::succeeds(whole))?;
                self.assume(paths, Premise::Succeeded, Term::succeeds(whole))?;
                code.push(self.advance(paths, whole));
                at = at.saturating_add(whole.statement_count());
                continue;
            }
            for &(instr, _) in run {
                code.push(deep(|| self.statement(instr, at, paths))?);
                at = at.saturating_add(instr.statement_count());
            }
        }
        Ok(Instr::block(code))
    }

    fn statement(&mut self, instr: Instr, at: usize, paths: &mut Vec<Path>) -> Walked<Instr> {
        let spot = Spot::Statement(at);
        match instr.stmt() {
            Stmt::Skip | Stmt::Seq(..) | Stmt::Create(_) => {}
            Stmt::Assign(_, value) => self.demand_safe(paths, spot, value)?,
            Stmt::Call(call) => return self.call(call, spot, paths),
            Stmt::If(test, then, otherwise) => {
                return self.conditional(instr, test, [then, otherwise], at, paths);
            }
            Stmt::Loop(whole) => return self.repeat(instr, whole, at, paths),
            Stmt::Cut(left, right) => self.check(paths, spot, left.apart(right))?,
            Stmt::Check(assertions) => {
                for (clause, assertion) in assertions.iter().enumerate() {
                    self.check(paths, Spot::Check { statement: at, clause }, assertion.term)?;
                }
            }
        }
        let is_silent = matches!(instr.stmt(), Stmt::Check(_) | Stmt::Cut(..));
        Ok(if is_silent { Instr::skip() } else { self.advance(paths, instr) })
    }

    fn check(&mut self, paths: &mut [Path], spot: Spot, term: Term) -> Walked {
        self.demand(paths, Duty::Check, spot, term)?;
        self.assume(paths, Premise::Checked, term)
    }

    fn call(&mut self, mut call: Call<'_>, spot: Spot, paths: &mut [Path]) -> Walked<Instr> {
        for (duty, term) in before_call(call) {
            self.demand(paths, duty, spot, term)?;
        }
        let callee = call.routine;
        match self.found.subject.routine().filter(|_| self.is_recursive(callee)) {
            Some(caller) => self.recursion(caller, call, spot, paths)?,
            None => drop(self.found.callees.insert(callee)),
        }
        // `ensure` speaks of the state before an attribute takes the result.
        let mut stored = Instr::skip();
        if let Some(attr @ Target::Attr(_)) = call.result {
            let local = self.entry.fresh(VarKind::Local, "returned", attr.ty());
            (call.result, stored) =
                (Some(Target::Local(local)), Instr::assign(attr, Term::var(local)));
        }
        let instr = Instr::new(Stmt::Call(call));
        for path in paths.iter_mut().filter(|_| !effects::is_simple_setter(callee)) {
            path.given.push(given(Premise::Succeeded)(after(path.code, Term::succeeds(instr))));
        }
        Ok(self.advance(paths, joined(instr, stored)))
    }

    fn recursion(&mut self, caller: Routine, call: Call<'_>, spot: Spot, paths: &[Path]) -> Walked {
        self.found.recursive.insert(call.routine);
        let variant = |routine: Routine| routine.body().variant.map(|v| v.assertion.term);
        let lacking = [caller, call.routine].into_iter().filter(|r| variant(*r).is_none());
        self.found.assumptions.extend(lacking.map(Assumption::RecursionEnds));
        let Some(own) = variant(caller).map(Term::old) else { return Ok(()) };
        self.demand(paths, Duty::RecursionBounded, spot, own.at_least(Term::int(0)))?;
        let Some(next) = variant(call.routine) else { return Ok(()) };
        self.demand(paths, Duty::RecursionDecreases, spot, at_call(call, next, |v| v.less(own)))
    }

    fn conditional(
        &mut self,
        whole: Instr,
        test: Term,
        branches: [Instr; 2],
        at: usize,
        paths: &mut Vec<Path>,
    ) -> Walked<Instr> {
        self.demand_safe(paths, Spot::Condition(at), test)?;
        let mut at = at.saturating_add(1);
        let mut ends = Vec::new();
        for (guard, branch) in [test, test.negated()].into_iter().zip(branches) {
            let mut inner = paths.clone();
            self.assume(&mut inner, Premise::Branch, guard)?;
            ends.push((self.block(branch, at, &mut inner)?, inner));
            at = at.saturating_add(branch.statement_count());
        }
        let code = Instr::new(Stmt::If(test, ends[0].0, ends[1].0));
        if !self.history && self.holds(whole).a_loop {
            *paths = ends.into_iter().flat_map(|(_, inner)| inner).collect();
            let too_many = KernelError::NoSuchPlace(Term::succeeds(whole));
            return if paths.len() > MAX_PATHS { Err(too_many) } else { Ok(code) };
        }
        for (index, path) in paths.iter_mut().enumerate() {
            let common = path.given.len();
            for (_, inner) in &ends {
                let Some((guard, gained)) = inner[index].given[common..].split_first() else {
                    continue;
                };
                let guarded = |g: &Given| Given { term: guard.term.implies(g.term), ..*g };
                path.given.extend(gained.iter().map(guarded));
            }
        }
        Ok(self.advance(paths, code))
    }

    fn repeat(
        &mut self,
        instr: Instr,
        whole: Loop<'_>,
        at: usize,
        paths: &mut Vec<Path>,
    ) -> Walked<Instr> {
        let Loop { from, exit, body, .. } = whole;
        let of = self.loops;
        self.loops += 1;
        let extra = self.extras.get(of).cloned().unwrap_or_default();
        let written = whole.invariants.iter().map(|assertion| assertion.term);
        let invariants: Vec<_> = written.chain(extra.invariants).enumerate().collect();
        let (claims, values): (Vec<_>, Vec<_>) =
            invariants.into_iter().partition(|(_, term)| term.ty() == Type::Boolean);
        let variants: IndexSet<_> = whole.variant.into_iter().chain(extra.variant).collect();
        if variants.is_empty() {
            self.found.assumptions.insert(Assumption::LoopEnds(instr));
        }
        let spot = |clause| Spot::Invariant { statement: at, clause };
        let from_code = self.block(from, at.saturating_add(1), paths)?;
        for &(invariant, term) in &claims {
            self.demand(paths, Duty::Initially { of, invariant }, spot(invariant), term)?;
        }

        let passes = self.arrive(of, body, &values, paths)?;
        for &(invariant, term) in &claims {
            self.assume(paths, Premise::Invariant { of, invariant }, term)?;
        }
        self.demand_safe(paths, Spot::Condition(at), exit)?;

        let mut inner = paths.clone();
        self.assume(&mut inner, Premise::NoExit { of }, exit.negated())?;
        for &variant in &variants {
            let bounded = variant.at_least(Term::int(0));
            self.demand(&inner, Duty::VariantBounded { of }, Spot::LoopVariant(at), bounded)?;
        }
        let kept =
            values.iter().map(|&(n, e)| (Duty::Kept { of, invariant: n }, spot(n), Op::Eq, e));
        let smaller = |&v| (Duty::VariantDecreases { of }, Spot::LoopVariant(at), Op::Lt, v);
        let mut compared = Vec::new();
        for (duty, spot, op, term) in kept.chain(variants.iter().map(smaller)) {
            compared.push((duty, spot, op, term, self.remember(&mut inner[0], term, body)?));
        }
        self.block(body, at.saturating_add(1).saturating_add(from.statement_count()), &mut inner)?;
        for (duty, spot, op, term, before) in compared {
            for path in &inner {
                let claim = Term::op(op, &[self.read(path, term)?, before]);
                self.record(path, duty, spot, claim);
            }
        }
        for &(invariant, term) in &claims {
            // `E = c` needs no second proof where `E` keeps its value.
            let is_value = |side: Term| values.iter().any(|(_, value)| *value == side);
            let rest = term.as_equation().filter(|sides| is_value(sides.0)).map_or(term, |s| s.1);
            if self.entry.without_old(rest).is_none_or(|rest| may_change(body, rest)) {
                self.demand(&inner, Duty::Kept { of, invariant }, spot(invariant), term)?;
            }
        }
        self.assume(paths, Premise::Exit { of }, exit)?;
        Ok(joined(from_code, passes))
    }

    /// Leaves one path, to the head of a loop after any number of passes.
    fn arrive(
        &mut self,
        of: usize,
        body: Instr,
        values: &[(usize, Term)],
        paths: &mut Vec<Path>,
    ) -> Walked<Instr> {
        if !self.history {
            let mut known = paths[0].known.clone();
            known.retain(|fact| paths.iter().all(|path| path.known.contains(fact)));
            known.retain(|fact| !may_change(body, fact.term));
            *paths = vec![self.path(Origin::Loop(of), known)];
            return Ok(Instr::skip());
        }
        // A theorem holds for each value of `count`, so also for that of the run.
        let count = self.entry.fresh(VarKind::Bound, "passes", Type::Integer);
        let left = self.entry.fresh(VarKind::Local, "passes_left", Type::Integer);
        let set = |value| Instr::assign(Target::Local(left), value);
        let passes = Instr::new(Stmt::Loop(Loop {
            from: set(Term::var(count)),
            invariants: &[],
            exit: Term::var(left).at_most(Term::int(0)),
            body: body.then(set(Term::var(left).minus(Term::int(1)))),
            variant: None,
        }));
        let before = paths[0].code;
        self.advance(paths, passes);
        let path = &mut paths[0];
        for &(invariant, value) in values {
            let term = after(path.code, value).equals(after(before, value));
            path.given.push(Given { premise: Premise::Invariant { of, invariant }, term });
        }
        for fact in &self.always[1..] {
            path.given.push(Given { term: after(path.code, fact.term), ..*fact });
        }
        Ok(passes)
    }

    /// The value of `term` before a pass, in a form that means the same for each path after it.
    fn remember(&mut self, path: &mut Path, term: Term, body: Instr) -> Walked<Term> {
        if self.history || !self.holds(body).a_loop {
            return self.read(path, term);
        }
        let name = Term::var(self.entry.fresh(VarKind::Bound, "before_pass", term.ty()));
        self.assume(std::slice::from_mut(path), Premise::Named, term.equals(name))?;
        Ok(name)
    }

    /// What the origin of `path` sees of an assertion at its end.
    fn read(&mut self, path: &Path, term: Term) -> Walked<Term> {
        let term = if path.origin == Origin::Entry { term } else { self.without_old(term)? };
        Ok(after(path.code, term))
    }

    fn without_old(&mut self, term: Term) -> Walked<Term> {
        self.entry.without_old(term).ok_or(KernelError::NoSuchPlace(term))
    }

    fn demand(&mut self, paths: &[Path], duty: Duty, spot: Spot, term: Term) -> Walked {
        for path in paths {
            let claim = self.read(path, term)?;
            self.record(path, duty, spot, claim);
        }
        Ok(())
    }

    fn demand_safe(&mut self, paths: &[Path], spot: Spot, operand: Term) -> Walked {
        safety(&[operand], None).map_or(Ok(()), |term| self.demand(paths, Duty::Safe, spot, term))
    }

    fn record(&mut self, path: &Path, duty: Duty, spot: Spot, claim: Term) {
        let (origin, given) = (path.origin, path.given.clone());
        self.found.list.push(Condition { duty, spot, origin, given, claim });
    }

    fn assume(&mut self, paths: &mut [Path], premise: Premise, term: Term) -> Walked {
        for path in paths {
            path.given.push(Given { premise, term: self.read(path, term)? });
            if !self.history && self.holds(self.found.subject.instr()).a_loop {
                path.known.push(Given { premise, term: self.without_old(term)? });
            }
        }
        Ok(())
    }

    fn advance(&mut self, paths: &mut [Path], code: Instr) -> Instr {
        for path in paths {
            path.code = code.statements().into_iter().fold(path.code, joined);
            path.known.retain(|fact| !may_change(code, fact.term));
        }
        code
    }

    fn is_recursive(&self, callee: Routine) -> bool {
        self.found.subject.routine().is_some_and(|own| effects::callees(callee).contains(&own))
    }

    fn holds(&mut self, instr: Instr) -> Holds {
        if let Some(holds) = self.holds.get(&instr) {
            return *holds;
        }
        let mut both = |a, b| {
            let (a, b) = deep(|| (self.holds(a), self.holds(b)));
            Holds { a_loop: a.a_loop || b.a_loop, recursion: a.recursion || b.recursion }
        };
        let holds = match instr.stmt() {
            Stmt::Seq(a, b) | Stmt::If(_, a, b) => both(a, b),
            Stmt::Loop(whole) => Holds { a_loop: true, ..both(whole.from, whole.body) },
            Stmt::Call(call) => Holds { a_loop: false, recursion: self.is_recursive(call.routine) },
            _ => Holds::default(),
        };
        self.holds.insert(instr, holds);
        holds
    }
}

/// What a call needs besides a proved contract, where `Current` is an object.
pub(super) fn before_call(call: Call<'_>) -> Vec<(Duty, Term)> {
    let operands: Vec<_> = call.target.into_iter().chain(call.arguments.iter().copied()).collect();
    let safe = safety(&operands, call.target).map(|term| (Duty::Safe, term));
    let required =
        |(clause, term)| (Duty::Require(call.routine, clause), at_call(call, term, |t| t));
    let require = terms(&call.routine.body().require).into_iter().enumerate().map(required);
    safe.into_iter().chain(require).collect()
}

/// What lets `operands` be evaluated and `target` be called, where `Current` is an object.
fn safety(operands: &[Term], target: Option<Term>) -> Option<Term> {
    let evident = |term: &Term| {
        let attached = term.current_class().map(|class| Term::current(class).attached());
        *term == Term::bool(true) || Some(*term) == attached
    };
    let all = operands.iter().flat_map(|operand| safe(*operand).flatten(Op::And));
    let all: IndexSet<_> = all.chain(target.map(Term::attached)).filter(|t| !evident(t)).collect();
    all.into_iter().reduce(Term::and)
}

/// The invariants, variants and checks in some code.
fn assertions(instr: Instr) -> Vec<Term> {
    let mut found = Vec::new();
    Part::Instr(instr).visit(|part| match part {
        Part::Instr(instr) => instr.has_old(),
        Part::Term(term) => {
            found.push(term);
            false
        }
    });
    found
}

/// `code ; term`, without an empty `code` that no `old` needs.
pub(super) fn after(code: Instr, term: Term) -> Term {
    if code == Instr::skip() && !term.has_old() { term } else { term.after(code) }
}

fn may_change(instr: Instr, term: Term) -> bool {
    effects::may_change(instr, term).is_some()
}

fn joined(first: Instr, second: Instr) -> Instr {
    Instr::block([first, second].into_iter().filter(|instr| *instr != Instr::skip()))
}

fn given(premise: Premise) -> impl Fn(Term) -> Given {
    move |term| Given { premise, term }
}
