//! Random derivations: whatever the kernel lets through must be true.

use crate::kernel::laws::calculus;
use crate::kernel::{Guards, Theorem};
use crate::term::{Expr, IndexMap, Op, Term, Type, Var};
use crate::testing::{Features, Generator, Scope, rounds};

struct Deriver {
    generator: Generator,
    scope: Scope,
}

type Step = fn(&mut Deriver, &Theorem) -> Option<Theorem>;

const STEPS: &[(&str, Step)] = &[
    ("surround", |d, theorem| d.generator.surround(theorem, &d.scope)),
    ("instantiate", Deriver::instantiate),
    ("rename", Deriver::rename),
    ("followed_by", Deriver::followed_by),
    ("forget", Deriver::forget),
    ("symmetric", |_, theorem| theorem.symmetric().ok()),
    ("discharge", |_, theorem| theorem.discharge(*theorem.hypotheses().first()?).ok()),
    ("congruent", |d, theorem| Theorem::congruent(Op::Eq, &[theorem, &d.axiom()?]).ok()),
    ("then", |d, theorem| theorem.then(&d.rewritten(theorem.sides().ok()?.1)?).ok()),
    ("applied_to", |d, theorem| d.rewritten(theorem.claim())?.applied_to(theorem).ok()),
    ("using", Deriver::using),
];

impl Deriver {
    fn new(seed: u64) -> Deriver {
        let generator = Generator::new(seed, Features::ALL);
        Deriver { scope: generator.open_scope(), generator }
    }

    /// An equation that is true by a law, or only where it is assumed.
    fn axiom(&mut self) -> Option<Theorem> {
        let (g, scope) = (&mut self.generator, &self.scope);
        let left = g.any_term(scope, 2);
        match g.rng.u8(..4) {
            0 => Theorem::assume(left.equals(g.term(left.ty(), scope, 0))).ok(),
            1 => Theorem::assume(Term::var(g.bound[0]).equals(g.reference(scope, 1))).ok(),
            _ => {
                let later = left.after(g.statement(scope));
                self.rewritten(later)
            }
        }
    }

    /// One step of some rule, at some place in `term`.
    fn rewritten(&mut self, term: Term) -> Option<Theorem> {
        let children = term.children();
        if !children.is_empty() && self.generator.rng.bool() {
            let index = self.generator.rng.usize(..children.len());
            return self.rewritten(children[index])?.inside(term, index, Guards::Use).ok();
        }
        let laws = calculus::GROUPS.iter().flat_map(|group| group.laws);
        let steps = laws.filter_map(|law| law.apply(&[term]).ok());
        let steps: Vec<_> = steps.filter(|step| step.sides().is_ok_and(|s| s.0 == term)).collect();
        self.generator.rng.choice(steps)
    }

    fn some_variables(&mut self, theorem: &Theorem) -> Vec<Var> {
        let mut variables = theorem.claim().variables();
        self.generator.rng.shuffle(&mut variables);
        variables.truncate(self.generator.rng.usize(1..4));
        variables
    }

    fn instantiate(&mut self, theorem: &Theorem) -> Option<Theorem> {
        let variables = self.some_variables(theorem);
        let value = |var: Var| {
            let depth = self.generator.rng.usize(..2);
            (var, self.generator.term(var.ty(), &self.scope, depth))
        };
        theorem.instantiate(&variables.into_iter().map(value).collect::<Vec<_>>()).ok()
    }

    fn rename(&mut self, theorem: &Theorem) -> Option<Theorem> {
        let variables = self.some_variables(theorem);
        let other = |var: Var| {
            Some((var, Term::var(self.generator.variable(&self.scope.readable, var.ty())?)))
        };
        theorem.instantiate(&variables.into_iter().filter_map(other).collect::<Vec<_>>()).ok()
    }

    fn followed_by(&mut self, theorem: &Theorem) -> Option<Theorem> {
        let there = self.scope.entering(theorem.sides().ok()?.0.ty().class()?);
        theorem.followed_by(self.generator.any_term(&there, 1)).ok()
    }

    /// Names a value, perhaps by a variable that is in use already, and forgets the name.
    fn forget(&mut self, theorem: &Theorem) -> Option<Theorem> {
        let named = theorem.hypotheses().iter().find_map(|h| match h.as_equation()? {
            (name, value) if matches!(name.expr(), Expr::Var(_)) => Some((name, value)),
            _ => None,
        });
        let o = Term::var(self.generator.bound[0]);
        let (name, value) = named.unwrap_or((o, self.generator.reference(&self.scope, 1)));
        let Expr::Var(var) = name.expr() else { return None };
        let naming = Theorem::assume(name.equals(value)).ok()?;
        let given = theorem.discharge(naming.claim()).ok()?.applied_to(&naming).ok()?;
        given.forget(var, value).ok()
    }

    /// Replaces a hypothesis by what a rule makes of it.
    fn using(&mut self, theorem: &Theorem) -> Option<Theorem> {
        let back = self.rewritten(*theorem.hypotheses().last()?)?.symmetric().ok()?;
        let rewritten = Theorem::assume(back.sides().ok()?.0).ok()?;
        theorem.using(&back.applied_to(&rewritten).ok()?).ok()
    }
}

#[test]
fn random_derivations_are_true() {
    let mut deriver = Deriver::new(3);
    let mut tested: IndexMap<&str, usize> = STEPS.iter().map(|(name, _)| (*name, 0)).collect();
    for round in 0..rounds(500) {
        if round % 50 == 0 {
            deriver.generator.renew_routines();
        }
        let Some(mut theorem) = deriver.axiom() else { continue };
        for _ in 0..6 {
            let (name, step) = deriver.generator.pick(STEPS);
            if let Some(next) =
                step(&mut deriver, &theorem).filter(|next| next.claim().size() < 200)
            {
                tested[name] += deriver.generator.assert_valid(&next, 6);
                theorem = next;
            }
        }
    }
    assert!(tested.values().all(|count| *count > 10), "{tested:?}");
}

/// The hypothesis of induction on `k` must mean the claim for each smaller natural number.
#[test]
fn the_induction_hypothesis_is_the_claim_below() {
    let mut generator = Generator::new(4, Features::ALL);
    let k = generator.bound[1];
    let scope = Scope { readable: vec![k], ..generator.open_scope() };
    let mut tested = 0;
    for _ in 0..rounds(300) {
        let claim = generator.term(Type::Boolean, &scope, 2);
        let hypothesis = Theorem::induction_hypothesis(k, claim).unwrap();
        let below = Term::op(Op::Range, &[Term::int(0), Term::var(k).minus(Term::int(1))]);
        let same = hypothesis.equals(Term::for_all(k, below, claim));
        for world in generator.worlds(&[], 4) {
            assert_ne!(crate::testing::truth(same, &world), Some(false), "{same}");
            tested += usize::from(claim.mentions(k));
        }
    }
    assert!(tested > 100);
}
