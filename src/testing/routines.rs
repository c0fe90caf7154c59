//! Random routines. Their contracts need not be true, and their variables have the names of the
//! caller's.

use super::generator::declare;
use super::instrs::untagged;
use super::{Generator, Scope};
use crate::syntax::Span;
use crate::term::{
    Attr, Call, Class, Clause, Instr, Name, Routine, RoutineBody, RoutineKind, Signature,
    StatementSpans, Stmt, Target, Term, Type, Var,
};

impl Generator {
    /// Replaces the routines by others. Each calls only earlier ones, or on request itself.
    pub fn renew_routines(&mut self) {
        self.routines.clear();
        let [a, b] = self.links;
        self.add_simple_setter("set_a", &[a]);
        self.add_simple_setter("set_b", &[b]);
        self.add_simple_setter("set_both", &[b, a]);
        let field = self.any_attribute();
        self.add_simple_setter("set_field", &[field]);
        self.add_remote_write();
        if self.features.recursion {
            self.add_recursion();
        }
        for name in ["first_task", "second_task", "third_task", "fourth_task"] {
            self.add_any(name);
            if self.rng.bool() {
                self.add_setter(&format!("{name}_setter"));
            }
        }
    }

    fn add_simple_setter(&mut self, name: &str, attributes: &[Attr]) {
        let named: Vec<_> = ["v", "w"].into_iter().zip(attributes.iter().map(|a| a.ty())).collect();
        let (routine, scope) = self.declare(attributes[0].class(), name, &named, None);
        let formals = routine.signature().formals.iter().map(|formal| Term::var(*formal));
        let assignments = attributes.iter().zip(formals);
        let instr = Instr::block(assignments.map(|(a, f)| Instr::assign(Target::Attr(*a), f)));
        self.define(routine, &scope, instr, Vec::new(), None);
    }

    /// A setter by its postcondition, which does other things too.
    fn add_setter(&mut self, name: &str) {
        let node = Type::Ref(self.node);
        let (routine, scope) = self.declare(self.node, name, &[("f", node), ("v", node)], None);
        let (link, value) = (self.link(), Term::var(routine.signature().formals[0]));
        let (sets, other) = (Instr::assign(Target::Attr(link), value), self.statement(&scope));
        let instr = if self.rng.bool() { sets.then(other) } else { other.then(sets) };
        self.define(routine, &scope, instr, vec![Term::attr(link).equals(value)], None);
    }

    /// Changes a link of another object, which its `modify` clause may or may not list.
    fn add_remote_write(&mut self) {
        let (routine, scope) =
            self.declare(self.node, "poke", &[("v", Type::Ref(self.node))], None);
        let setter = self.routines[self.rng.usize(..2)];
        let instr = self.call(
            setter,
            &Scope { readable: routine.signature().formals.clone(), ..scope.clone() },
        );
        self.define(routine, &scope, instr.expect("a setter has no result"), Vec::new(), None);
    }

    fn add_any(&mut self, name: &str) {
        let class = if self.one_in(5) { self.holder } else { self.node };
        let formals = [("v", Type::Ref(self.node)), ("n", Type::Integer)];
        let formals = &formals[..self.pick(&[0, 1, 2, 2])];
        let result = self.one_in(3).then(|| self.stored_type());
        let (routine, scope) = self.declare(class, name, formals, result);
        let instr = self.instr(&scope, 2);
        let visible = [&routine.signature().formals[..], routine.signature().result.as_slice()];
        let outside = Scope { readable: visible.concat(), ..scope.in_code().with_old() };
        let ensure = self.one_in(3).then(|| self.boolean(&outside, 2));
        self.define(routine, &scope, instr, Vec::from_iter(ensure), None);
    }

    /// Counts down, or else may never end.
    fn add_recursion(&mut self) {
        let (routine, scope) = self.declare(self.node, "descend", &[("n", Type::Integer)], None);
        let n = Term::var(routine.signature().formals[0]);
        let ends = self.rng.bool();
        let arguments = [if ends { n.minus(Term::int(1)) } else { n }];
        let target = self.rng.bool().then(|| Term::attr(self.link()));
        let call = Call { result: None, target, routine, arguments: &arguments };
        let again = Stmt::If(n.greater(Term::int(0)), Instr::new(Stmt::Call(call)), Instr::skip());
        let (own, again) = (self.assignment(&scope), Instr::new(again));
        let instr = if self.rng.bool() { own.then(again) } else { again.then(own) };
        let variant = (ends || self.one_in(4)).then_some(n);
        self.define(routine, &scope, instr, Vec::new(), variant);
    }

    fn declare(
        &self,
        class: Class,
        name: &str,
        formals: &[(&str, Type)],
        result: Option<Type>,
    ) -> (Routine, Scope) {
        let formals = declare(formals, Var::local);
        let result = result.map(|ty| Var::local(Name::new("Result"), ty));
        let mut assignable =
            declare(&[("t", Type::Ref(self.node)), ("m", Type::Integer)], Var::local);
        assignable.extend(result);
        let readable = [&formals[..], &assignable[..]].concat();
        let scope = Scope { places: vec![class], readable, assignable, ..self.goal_scope() };
        let (kind, name) = (RoutineKind::Feature, Name::new(name));
        (Routine::declare(Signature { kind, class, name, formals, result }), scope)
    }

    /// Adds a precondition and a `modify` clause at random.
    fn define(
        &mut self,
        routine: Routine,
        scope: &Scope,
        instr: Instr,
        ensure: Vec<Term>,
        variant: Option<Term>,
    ) {
        let signature = routine.signature();
        let entry = Scope { readable: signature.formals.clone(), ..scope.in_code() };
        let clause = |term: Term| Clause { assertion: untagged(term), span: Span::default() };
        let require = self.one_in(5).then(|| clause(self.boolean(&entry, 1)));
        let modify = self.rng.bool().then(|| {
            let own = (!self.one_in(4)).then(|| Term::current(signature.class));
            let one = self.rng.bool().then(|| self.reference(&entry, 0));
            let many = self.one_in(3).then(|| self.sequence(&entry, 0));
            own.into_iter().chain(one).chain(many).map(clause).collect::<Vec<_>>()
        });
        let is_local =
            |var: &Var| signature.result != Some(*var) && Term::succeeds(instr).mentions(*var);
        routine.define(RoutineBody {
            require: Vec::from_iter(require),
            modify: modify.filter(|listed| !listed.is_empty()),
            variant: variant.map(clause),
            locals: scope.assignable.iter().copied().filter(is_local).collect(),
            instr,
            ensure: ensure.into_iter().map(clause).collect(),
            span: Span::default(),
            statements: vec![StatementSpans::default(); instr.statement_count()],
        });
        self.routines.push(routine);
    }
}
