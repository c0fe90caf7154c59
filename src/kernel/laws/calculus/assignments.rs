//! Variables, paths and integrals after an assignment.

use super::footprint::Change;
use super::shapes::{
    Ending, Matched, after, as_walk, one_longer, require, require_path, rewrites, split_first,
};
use crate::kernel::effects::Effects;
use crate::kernel::{Form, Instance, Law, Mismatch, Need};
use crate::term::{Attr, Call, Class, Expr, Instr, Stmt, Target, Term, Walk};

/// `(target := value) ; inner`.
struct Assignment {
    whole: Term,
    target: Target,
    value: Term,
    inner: Term,
}

impl Assignment {
    fn of(whole: Term, ending: Ending) -> Result<Assignment, Mismatch> {
        let (instr, inner) = after(whole)?;
        require_path(inner, ending)?;
        match instr.stmt() {
            Stmt::Assign(target, value) => Ok(Assignment { whole, target, value, inner }),
            Stmt::Call(Call { result: Some(_), routine, .. }) => {
                Err(Mismatch::AssignsCall(routine))
            }
            _ => Err(Mismatch::Shape),
        }
    }

    fn of_variable(whole: Term) -> Result<Assignment, Mismatch> {
        let is_variable = matches!(after(whole)?.1.expr(), Expr::Var(_) | Expr::Attr(_));
        require(is_variable, Mismatch::Shape)?;
        Assignment::of(whole, Ending::Value)
    }

    /// For a walk along another link than the one that is assigned.
    fn beside_link(whole: Term) -> Result<Assignment, Mismatch> {
        let assignment = Assignment::of(whole, Ending::Walk)?;
        let (_, _, link) = as_walk(assignment.inner)?;
        require(assignment.target != Target::Attr(link), Mismatch::ChangesLink(link))?;
        Ok(assignment)
    }

    /// For a walk along the link that is assigned: its start, its question and that link.
    fn along_link(&self) -> Result<(Term, Walk, Attr), Mismatch> {
        let (start, walk, link) = as_walk(self.inner)?;
        self.require_assigned(Term::attr(link))?;
        Ok((start, walk, link))
    }

    fn require_assigned(&self, found: Term) -> Result<(), Mismatch> {
        let assigned = self.target.term();
        require(found == assigned, Mismatch::NotAssigned { assigned, found })
    }

    /// The equation with `result`, if the assignment does take place.
    fn gives(&self, result: Term) -> Instance {
        let equation = Instance::equation(self.whole, result);
        match self.target {
            Target::Attr(attr) => equation.needs_current(attr.class()),
            Target::Local(_) => equation,
        }
    }

    fn change(&self) -> Change {
        let object = Term::current(self.target.term().current_class().unwrap_or_else(Class::any));
        let effects = Effects::of(Instr::assign(self.target, self.value));
        Change { object, effects, routine: None }
    }

    /// For a path that starts with the assigned variable.
    fn follows_value(self) -> Matched {
        let (first, rest) = split_first(self.inner);
        self.require_assigned(first)?;
        let Some(rest) = rest else { return Ok(self.gives(self.value)) };
        let equation = self.gives(self.value.follow(rest));
        self.change().spare(equation, Some(self.value), rest, Need::Avoids)
    }

    /// For a path that starts otherwise.
    fn leaves_alone(self) -> Matched {
        let (first, _) = split_first(self.inner);
        require(first != self.target.term(), Mismatch::Assigned(first))?;
        let equation = rewrites(self.whole, self.inner)?;
        self.change().spare(equation, None, self.inner, Need::Avoids)
    }
}

pub static AX: Law = Law {
    name: "AX",
    statement: "(x := e) ; x = e",
    conditions: "e is no call; if x is an attribute, Current /= Void",
    explanation: "Afterwards, x holds the value that e had before.",
    form: Form::Rewrite(|term| Assignment::of_variable(term)?.follows_value()),
};

pub static AY: Law = Law {
    name: "AY",
    statement: "(x := e) ; y = y",
    conditions: "y is another variable than x; e is no call",
    explanation: "An assignment changes one variable and no other.",
    form: Form::Rewrite(|term| Assignment::of_variable(term)?.leaves_alone()),
};

pub static PAX: Law = Law {
    name: "PAX",
    statement: "(x := e) ; x.p = e.p",
    conditions: "if x is an attribute: Current /= Void, and e.q ≢ Current for each prefix q.x of p",
    explanation: "The path now starts at e, and goes as before unless it reads the new x again.",
    form: Form::Rewrite(|term| Assignment::of(term, Ending::Value)?.follows_value()),
};

pub static PAY: Law = Law {
    name: "PAY",
    statement: "(x := e) ; y.p = y.p",
    conditions: "if x is an attribute, y.q ≢ Current for each prefix q.x of p",
    explanation: "A path goes as before unless it comes back here and reads the new x.",
    form: Form::Rewrite(|term| Assignment::of(term, Ending::Value)?.leaves_alone()),
};

pub static IAX: Law = Law {
    name: "IAX",
    statement: "(x := e) ; x.p.∫a = e.p.∫a, and alike for ⊗a and ↓a",
    conditions: "those of PAX; x is not a",
    explanation: "The list has a new start, and none of its links has changed.",
    form: Form::Rewrite(|term| Assignment::beside_link(term)?.follows_value()),
};

pub static IAY: Law = Law {
    name: "IAY",
    statement: "(x := e) ; y.p.∫a = y.p.∫a, and alike for ⊗a and ↓a",
    conditions: "those of PAY; x is not a",
    explanation: "The list has the same start and the same links.",
    form: Form::Rewrite(|term| Assignment::beside_link(term)?.leaves_alone()),
};

pub static IA: Law = Law {
    name: "IA",
    statement: "(x := e) ; ∫x = <Current> + e.∫x; for ⊗x it gives e.⊗x, for ↓x e.↓x + 1",
    conditions: "Current /= Void; e.∫x ≢ Current",
    explanation: "The current object is put in front of the list at e, which must not hold it.",
    form: Form::Rewrite(|term| {
        require(matches!(after(term)?.1.expr(), Expr::Walk(..)), Mismatch::Shape)?;
        let assignment = Assignment::of(term, Ending::Walk)?;
        let (current, walk, link) = assignment.along_link()?;
        let list = assignment.value.walk(Walk::Integral, link);
        let equation = assignment.gives(one_longer(walk, current, assignment.value, link));
        Ok(equation.needs(Need::OffTheList, list.apart(current)))
    }),
};

pub static IAP: Law = Law {
    name: "IAP",
    statement: "(x := e) ; x.∫x = e.∫x, and alike for ⊗x and ↓x",
    conditions: "Current /= Void; e.∫x ≢ Current",
    explanation: "The only link that changes is that of Current, which is not on the list at e.",
    form: Form::Rewrite(|term| after_new_link(term, |_, link| Some(Term::current(link.class())))),
};

pub static IAP_BY_OLD_LINK: Law = Law {
    name: "IAP",
    statement: "(x := e) ; x.∫x = e.∫x, and alike for ↓x",
    conditions: "Current /= Void; e.∫x ≢ x",
    explanation: "If Current is on the list at all it is last, and closing the ring adds no object.",
    form: Form::Rewrite(|term| {
        after_new_link(term, |walk, link| (walk != Walk::Acyclic).then(|| Term::attr(link)))
    }),
};

/// `off_the_list` names the object that the list must not hold.
fn after_new_link(term: Term, off_the_list: fn(Walk, Attr) -> Option<Term>) -> Matched {
    let assignment = Assignment::of(term, Ending::Walk)?;
    let (start, walk, link) = assignment.along_link()?;
    assignment.require_assigned(start)?;
    let absent = off_the_list(walk, link).ok_or(Mismatch::Shape)?;
    let list = assignment.value.walk(Walk::Integral, link);
    let equation = assignment.gives(assignment.value.walk(walk, link));
    Ok(equation.needs(Need::OffTheList, list.apart(absent)))
}
