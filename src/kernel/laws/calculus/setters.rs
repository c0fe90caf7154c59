//! Fields, paths and integrals after the call of a setter.

use super::footprint::Change;
use super::shapes::{
    Ending, Matched, after, after_call, is_current, one_longer, require, require_path, rewrites,
    split_first, split_last, target_of,
};
use crate::kernel::effects::{Effects, is_simple_setter, set_by};
use crate::kernel::{Form, Instance, Law, Mismatch, Need};
use crate::term::{Attr, Call, Expr, Instr, Stmt, Target, Term, Walk};

/// `call ; inner`, for a call without a result.
struct Procedure {
    whole: Term,
    call: Call<'static>,
    inner: Term,
    change: Change,
}

/// How a term starts from the target `x` of the call before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    /// With `old x`, or with `Current`, which no call changes.
    Fixed,
    /// With `x`, which is read after the call.
    ReadAgain,
}

impl Procedure {
    fn of(whole: Term) -> Result<Procedure, Mismatch> {
        let (call, inner) = after_call(whole)?;
        require(call.result.is_none(), Mismatch::AssignsCall(call.routine))?;
        let (effects, routine) = (Effects::of_routine(call.routine), Some(call.routine));
        Ok(Procedure {
            whole,
            call,
            inner,
            change: Change { object: target_of(call), effects, routine },
        })
    }

    fn qualified(whole: Term) -> Result<Procedure, Mismatch> {
        let procedure = Procedure::of(whole)?;
        require(procedure.call.target.is_some(), Mismatch::Unqualified(procedure.call.routine))?;
        Ok(procedure)
    }

    /// The `e` of an inner term `(old x).e` or `x.e`.
    fn beyond_target(&self) -> Result<(Start, Term), Mismatch> {
        let target = self.change.object;
        match self.inner.expr() {
            Expr::Dot(first, rest) if first == target.old() => return Ok((Start::Fixed, rest)),
            Expr::Dot(first, rest) if is_current(first) && first == target => {
                return Ok((Start::Fixed, rest));
            }
            _ if is_current(target) => return Ok((Start::Fixed, self.inner)),
            Expr::Dot(..) => {}
            _ => return Err(Mismatch::Shape),
        }
        let rest =
            target.steps().into_iter().try_fold(self.inner, |rest, step| match rest.expr() {
                Expr::Dot(first, rest) if first == step => Some(rest),
                _ => None,
            });
        Ok((Start::ReadAgain, rest.ok_or(Mismatch::NotFromTarget(target))?))
    }

    /// The argument that becomes the value of `attr`.
    fn value_of(&self, attr: Attr) -> Result<Term, Mismatch> {
        let position = set_by(self.call.routine).get(&attr).copied();
        let argument = position.and_then(|position| self.call.arguments.get(position));
        argument.copied().ok_or(Mismatch::NoSetter(self.call.routine, attr))
    }

    fn require_only_at_target(&self, attr: Attr) -> Result<(), Mismatch> {
        let elsewhere = self.change.effects.indirect.contains(attr);
        require(!elsewhere, Mismatch::AffectsIndirectly(self.call.routine, attr))
    }

    fn succeeding(&self, instance: Instance) -> Instance {
        instance.needs(Need::Succeeds, Term::succeeds(Instr::new(Stmt::Call(self.call))))
    }

    /// The equation with `result`, if the setter does its work and the term starts at its target.
    fn gives(&self, start: Start, result: Term) -> Matched {
        let (equation, target) = (Instance::equation(self.whole, result), self.change.object);
        let set = if is_simple_setter(self.call.routine) {
            equation.needs_object(target)
        } else {
            self.succeeding(equation)
        };
        match start {
            Start::Fixed => Ok(set),
            Start::ReadAgain => self.change.spare(set, None, target, Need::Nonprodigal),
        }
    }

    /// For the field that is set.
    fn reads_back(&self, wanted: Start) -> Matched {
        let (start, rest) = self.beyond_target()?;
        let Expr::Attr(attr) = rest.expr() else { return Err(Mismatch::Shape) };
        require(start == wanted, Mismatch::Shape)?;
        self.gives(start, self.value_of(attr)?)
    }

    /// For a path from the target through the field that is set, or a walk along that field.
    fn follows_value(&self, ending: Ending) -> Matched {
        let (start, path) = self.beyond_target()?;
        require_path(path, ending)?;
        let (first, rest) = split_first(path);
        let (Expr::Attr(attr) | Expr::Walk(_, attr)) = first.expr() else {
            return Err(Mismatch::Shape);
        };
        let (target, value) = (self.change.object, self.value_of(attr)?);
        self.require_only_at_target(attr)?;
        match (first.expr(), rest) {
            (Expr::Walk(walk, _), _) => {
                let equation = self.gives(start, one_longer(walk, target, value, attr))?;
                Ok(equation.needs(Need::OffTheList, target.apart(value.walk(Walk::Integral, attr))))
            }
            (_, Some(rest)) => {
                let equation = self.gives(start, value.follow(rest))?;
                self.change.spare(equation, Some(value), rest, Need::Avoids)
            }
            (_, None) => self.gives(start, value),
        }
    }

    /// For a path that keeps clear of what is set.
    fn leaves_alone(&self, ending: Ending) -> Matched {
        require_path(self.inner, ending)?;
        let routine = self.call.routine;
        if set_by(routine).is_empty() {
            let changed = self.change.effects.attributes().next();
            return Err(changed.map_or(Mismatch::Shape, |attr| Mismatch::NoSetter(routine, attr)));
        }
        let kept = rewrites(self.whole, self.inner)?;
        let kept = if is_simple_setter(routine) { kept } else { self.succeeding(kept) };
        self.change.spare(kept, None, self.inner, Need::Avoids)
    }
}

pub static US: Law = Law {
    name: "US",
    statement: "r (…, c, …) ; a = c",
    conditions: "r is a setter for a; the call succeeds",
    explanation: "A setter leaves in its attribute the value that the argument had at the call.",
    form: Form::Rewrite(|term| {
        require(matches!(after(term)?.1.expr(), Expr::Attr(_)), Mismatch::Shape)?;
        let procedure = Procedure::of(term)?;
        let target = procedure.change.object;
        require(is_current(target), Mismatch::Qualified(target))?;
        procedure.reads_back(Start::Fixed)
    }),
};

pub static NP: Law = Law {
    name: "NP",
    statement: "x.r (l) ; x = x",
    conditions: "x is a local; or r does not affect x; or only on its target, and x ≢ Current",
    explanation: "A call can change its client's x only by running code on the client itself.",
    form: Form::Rewrite(|term| {
        let (call, inner) = after_call(term)?;
        require(call.target == Some(inner), Mismatch::Shape)?;
        Procedure::of(term)?.change.spare(rewrites(term, inner)?, None, inner, Need::Nonprodigal)
    }),
};

pub static QS: Law = Law {
    name: "QS",
    statement: "x.set_a (c) ; (old x).a = c",
    conditions: "set_a is a setter for a; the call succeeds, which for a simple setter is x /= Void",
    explanation: "The field is set on the object that x meant at the call, whatever x means later.",
    form: Form::Rewrite(|term| Procedure::qualified(term)?.reads_back(Start::Fixed)),
};

pub static QSN: Law = Law {
    name: "QSN",
    statement: "x.set_a (c) ; x.a = c",
    conditions: "those of QS and NP",
    explanation: "QS, for a call after which x still means the same object.",
    form: Form::Rewrite(|term| Procedure::qualified(term)?.reads_back(Start::ReadAgain)),
};

pub static PCX: Law = Law {
    name: "PCX",
    statement: "x.set_a (c) ; (old x).a.p = c.p",
    conditions: "those of QS; set_a changes a only on x; c.q ≢ x for each prefix q.b of p where \
                 set_a may change b; those of NP if x stands for old x",
    explanation: "The path now goes on from c, as before unless it reads a changed field of x.",
    form: Form::Rewrite(|term| Procedure::of(term)?.follows_value(Ending::Value)),
};

pub static ICX: Law = Law {
    name: "ICX",
    statement: "x.set_a (c) ; (old x).∫a = <x> + c.∫a, with c.⊗a for ⊗a and c.↓a + 1 for ↓a",
    conditions: "those of QS; set_a changes a only on x; x ≢ c.∫a; those of NP if x stands for \
                 old x",
    explanation: "The object x is put in front of the list at c, which must not hold it already.",
    form: Form::Rewrite(|term| Procedure::of(term)?.follows_value(Ending::Walk)),
};

pub static PCY: Law = Law {
    name: "PCY",
    statement: "x.set_a (c) ; p = p",
    conditions: "q ≢ x for each prefix q.b of p where set_a may change b, and it changes b only on \
                 x; set_a is a simple setter, or a setter whose call succeeds",
    explanation: "A path goes as before unless it passes x and reads a changed field there.",
    form: Form::Rewrite(|term| Procedure::of(term)?.leaves_alone(Ending::Value)),
};

pub static ICY: Law = Law {
    name: "ICY",
    statement: "x.set_a (c) ; p.∫a = p.∫a, and alike for ⊗a and ↓a",
    conditions: "those of PCY; x ≢ p.∫a, unless set_a leaves that link alone",
    explanation: "The list has the same start, and the object whose link changes is not on it.",
    form: Form::Rewrite(|term| Procedure::of(term)?.leaves_alone(Ending::Walk)),
};

pub static WRITE: Law = Law {
    name: "WRITE",
    statement: "x.set_a (c) ; p.a = if q = x and x /= Void then c else q.a end, and \
                x.set_a (c) ; p.b = q.b, where q is x.set_a (c) ; p",
    conditions: "set_a is a simple setter; or the instruction is a := c, and x is Current",
    explanation: "Find the object first. Its field is new if it is the one written, else as before.",
    form: Form::Rewrite(write),
};

fn write(term: Term) -> Matched {
    let (instr, inner) = after(term)?;
    let (path, field) = split_last(inner);
    let Expr::Attr(attr) = field.expr() else { return Err(Mismatch::Shape) };
    let current = Term::current(attr.class());
    let written = match instr.stmt() {
        Stmt::Assign(target, value) => (target == Target::Attr(attr)).then_some((current, value)),
        _ => {
            let procedure = Procedure::of(term)?;
            let routine = procedure.call.routine;
            require(is_simple_setter(routine), Mismatch::NoSimpleSetter(routine))?;
            procedure.value_of(attr).ok().map(|value| (procedure.change.object, value))
        }
    };
    let owner = path.map_or(current, |path| path.after(instr));
    let before = owner.follow(field);
    let read = |(at, value): (Term, Term)| {
        Term::if_else(owner.equals(at).and(at.attached()), value, before)
    };
    rewrites(term, written.map_or(before, read))
}
