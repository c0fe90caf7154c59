//! Hints that end a goal: a fact, a last line written as on paper, or the prover.

use super::{Guide, Look, Suggestion, unless_refused};
use crate::tactic::search::{Search, UNNAMED_RULES};
use crate::tactic::{AUTO, Attempt, Effect, GoalKind, Place, Rule, place};
use crate::term::{Expr, IndexSet, Name, Op, Term, Type};

/// What may lead from one side of an equation to the other once no instruction is left.
const JOINING: &[&str] = &[
    "NIE",
    "SIE",
    "VOID",
    "DEPTH",
    "COUNT",
    "SUM_EMPTY",
    "SUM_LIST",
    "REV_ONE",
    "REV_SUM",
    "POWER",
    "DOT",
    "ARITH",
];
/// For all attempts at one written line.
const LINE_BUDGET: u64 = 200_000;
/// A claim that takes more lines than this is left to `auto`, where that is allowed.
const LONGEST_CALCULATION: usize = 40;
const LEMMAS_TRIED: usize = 6;

impl Guide<'_> {
    /// A lemma of which the goal is an instance.
    pub(super) fn by_fact(&self) -> Attempt<Option<Suggestion>> {
        for lemma in self.library.own_lemmas().take(LEMMAS_TRIED) {
            let mut bench = self.proof.bench(self.library, self.goal);
            if unless_refused(bench.conclude(&Rule::lemma(lemma.clone())))?.flatten().is_some() {
                let (look, command) = (Look::Known(self.goal.term), format!("use {}", lemma.name));
                if let Some(step) = self.offer(look, lemma.name.as_str(), command)? {
                    return Ok(Some(step));
                }
            }
        }
        Ok(None)
    }

    /// The last line of a calculation, with the fewest rules that lead to it.
    pub(super) fn by_written_line(&self) -> Attempt<Option<Suggestion>> {
        let whole = self.goal.term;
        let (line, to) = match (self.goal.kind, self.aim.result, whole.as_equation()) {
            (GoalKind::Calculation, Some(aim), _) => (Place::default(), aim),
            (GoalKind::Claim, _, Some((_, right))) => (Place::child(0), right),
            _ => return Ok(None),
        };
        let from = line.subterm(whole);
        let mut attempts = Vec::new();
        if !from.runs() && !to.runs() {
            attempts.extend(self.rules_between(&line, to)?);
        }
        if self.goal.kind == GoalKind::Calculation {
            attempts.push(vec![Name::new(AUTO)]);
        }
        for names in attempts {
            let by: Vec<&str> = names.iter().map(|name| name.as_str()).collect();
            let command = format!("= {} by {}", self.text(to), by.join(", "));
            let arrives = |term: Term| line.subterm(term) == to;
            let proof = self.safely_after(&command)?;
            let effect = proof.as_ref().and_then(|proof| Some(&proof.last_step()?.effect));
            if matches!(effect, Some(Effect::Rewrote { line, .. }) if arrives(line.term)) {
                return Ok(Some(Suggestion { look: Look::Sides(from, to), names, command }));
            }
        }
        Ok(None)
    }

    fn rules_between(&self, line: &Place, to: Term) -> Attempt<Option<Vec<Name>>> {
        let whole = self.goal.term;
        let mut rules = self.permitted(JOINING);
        let equations =
            self.goal.hypotheses.iter().filter(|h| {
                h.term.flatten(Op::And).iter().any(|part| part.as_equation().is_some())
            });
        rules.extend(equations.filter_map(|hypothesis| Rule::hypothesis(*hypothesis).ok()));
        let lemmas = self.library.own_lemmas().take(LEMMAS_TRIED);
        let lemmas = lemmas.filter(|lemma| !lemma.theorem.claim().runs());
        rules.extend(lemmas.cloned().map(Rule::lemma));
        let alone = rules.iter().map(|rule| (std::slice::from_ref(rule), LINE_BUDGET / 20));
        for (rules, steps) in alone.chain([(&rules[..], LINE_BUDGET)]) {
            let mut bench = self.proof.bench(self.unrestricted, self.goal);
            (bench.manual, bench.budget) = (false, crate::prover::Budget::new(steps));
            let mut search = Search::new(&bench, rules, whole, line);
            let Some(chain) = unless_refused(search.connect(&mut bench, to))?.flatten() else {
                continue;
            };
            let mut names: Vec<Name> = chain.citations().iter().map(|by| by.name).collect();
            if names.is_empty() {
                // The lines differ only in brackets, or by a rule that needs no naming.
                let used = |name: &&&str| search.unnamed_used.contains(&Name::new(name));
                names.extend(UNNAMED_RULES.iter().filter(used).map(|name| Name::new(name)));
            }
            return Ok(Some(names));
        }
        Ok(None)
    }

    pub(super) fn by_acyclic(&self) -> Attempt<Option<Suggestion>> {
        if self.goal.kind == GoalKind::Calculation {
            return Ok(None);
        }
        let bench = self.proof.bench(self.library, self.goal);
        let rules = self.permitted(&["ACYCLIC"]);
        let forward = crate::tactic::rule::Direction::Forward;
        let mut found = rules.iter().flat_map(|rule| bench.matches(rule, forward).found);
        match found.next() {
            Some(found) => self.offer(Look::Part(found.place), "ACYCLIC", "ACYCLIC".into()),
            None => Ok(None),
        }
    }

    /// `auto` at once, where the rules would take too long or not get through.
    pub(super) fn by_auto_if_long(&self) -> Attempt<Option<Suggestion>> {
        let is_claim = self.goal.kind == GoalKind::Claim;
        if !is_claim || !self.library.policy.permits(AUTO) {
            return Ok(None);
        }
        // A contract has many goals, so each gets fewer lines.
        if self.goal.term.runs()
            && self.rules_suffice(LONGEST_CALCULATION / self.proof.stated.len())?
        {
            return Ok(None);
        }
        let of_sequences = |(left, _): (Term, Term)| matches!(left.ty(), Type::Sequence(_));
        if !self.goal.term.runs() && self.goal.term.as_equation().is_some_and(of_sequences) {
            return Ok(None);
        }
        if !self.holds(self.goal)? {
            return Ok(None);
        }
        self.offer(Look::Routine, AUTO, AUTO.into())
    }

    pub(super) fn by_auto(&self) -> Attempt<Option<Suggestion>> {
        if self.goal.kind == GoalKind::Calculation {
            return Ok(None);
        }
        if self.holds(self.goal)? {
            return self.offer(Look::Routine, AUTO, AUTO.into());
        }
        for lemma in self.library.own_lemmas().take(LEMMAS_TRIED) {
            let mut bench = self.proof.bench(self.library, self.goal);
            bench.budget = crate::prover::Budget::new(super::QUESTION_BUDGET / 4);
            if unless_refused(bench.auto(&[Rule::lemma(lemma.clone())]))?.is_some() {
                let look = Look::Known(lemma.theorem.claim());
                return self.offer(look, lemma.name.as_str(), format!("auto using {}", lemma.name));
            }
        }
        Ok(None)
    }

    /// Induction on an argument of a function, if `auto` then proves both cases.
    pub(super) fn by_induction(&self) -> Attempt<Option<Suggestion>> {
        if !self.library.policy.permits(AUTO) || self.goal.term.runs() {
            return Ok(None);
        }
        let calls = place::collect(self.goal.term, |_, subterm| match subterm.expr() {
            Expr::Op(Op::Apply(_), arguments) => Some(arguments.to_vec()),
            Expr::Power(_, _, count) => Some(vec![count]),
            _ => None,
        });
        let arguments = calls.into_iter().flat_map(|(_, arguments)| arguments);
        let names = arguments.flat_map(|argument| {
            place::collect(argument, |_, part| {
                matches!(part.expr(), Expr::Var(_) | Expr::Attr(_)).then_some(part)
            })
        });
        for name in IndexSet::from_iter(names.map(|(_, name)| name)) {
            let command = format!("induct {}", self.text(name));
            if let Some(step) = self.offer(Look::Recursion(name), "induct", command)? {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }
}
