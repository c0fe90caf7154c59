//! A move at a place, as an equation about the whole term.

use super::rule::{Direction, Move, NO_MATCH};
use super::{Citation, Miss, NearMiss, Place, Refusal, Rule, place};
use crate::kernel::laws::calculus::{ACYCLIC, DEPTH, DOT, NEG2, NIE, QC, QC_IN_CLASS, VOID};
use crate::kernel::{Condition, Context, Guards, Theorem};
use crate::term::{Class, Expr, Instr, Term};

/// A refusal explains only one.
const MOST_MISSES: usize = 200;

#[derive(Clone, Debug)]
pub struct Rewrite {
    pub by: Citation,
    pub result: Term,
    pub changed: Place,
    /// `term = result`, under the outward forms of the conditions.
    pub equation: Theorem,
    pub conditions: Vec<Condition>,
    /// The instruction that the rule gets past, if it does.
    pub before: Option<Instr>,
    /// Innermost first.
    pub contexts: Vec<Context>,
}

impl Rewrite {
    pub fn new(root: Term, place: &Place, step: &Move) -> Result<Rewrite, Miss> {
        let guards = if step.way_back.is_some() { Guards::Ignore } else { Guards::Use };
        Rewrite::with_guards(root, place, step, guards)
    }

    pub fn with_guards(
        root: Term,
        place: &Place,
        step: &Move,
        guards: Guards,
    ) -> Result<Rewrite, Miss> {
        let (above, node) = place.ancestors(root);
        let mut equation = match place.tail(node) {
            Some(tail) => step.equation.followed_by(tail)?,
            None => step.equation.clone(),
        };
        let mut way_back = step.way_back;
        for (parent, index) in above {
            equation = equation.inside(parent, index, guards)?;
            let (Some(inner), Some(context)) = (way_back, Context::of(parent, index, guards))
            else {
                continue;
            };
            way_back = context.outward(inner);
            if let Some(law) = way_back
                .and_then(|claim| NEG2.apply(&[claim]).ok().filter(|law| law.claim() == claim))
            {
                equation = equation.using(&law)?;
                way_back = None;
            }
        }
        if way_back.is_some() {
            return Err(Miss::NotWhereFollowed);
        }
        let result = equation.sides()?.1;
        let printed_left = if step.by.back { step.result } else { step.equation.sides()?.0 };
        Ok(Rewrite {
            before: match printed_left.expr() {
                Expr::After(instr, _) => Some(instr),
                _ => None,
            },
            by: step.by,
            result,
            changed: place.of_result(result, step.result),
            equation,
            conditions: step.conditions.clone(),
            contexts: place.contexts(root, guards),
        })
    }

    /// The same step, read from its result to its start.
    pub fn reversed(self, place: &Place) -> Result<Rewrite, Miss> {
        let equation = self.equation.symmetric()?;
        let by = Citation { back: !self.by.back, ..self.by };
        Ok(Rewrite { by, result: equation.sides()?.1, changed: place.clone(), equation, ..self })
    }

    /// What must hold at the top for `condition` to hold at the place.
    pub fn outward(&self, condition: Term) -> Option<Term> {
        self.contexts.iter().try_fold(condition, |inner, context| context.outward(inner))
    }
}

/// The ways in which a rule applies at one place. They differ in their conditions.
#[derive(Clone, Debug)]
pub struct Match {
    pub place: Place,
    pub subterm: Term,
    pub moves: Vec<Move>,
}

#[derive(Debug, Default)]
pub struct Matches {
    /// Leftmost innermost first.
    pub found: Vec<Match>,
    pub misses: Vec<(Place, NearMiss)>,
}

impl Matches {
    pub fn of(rule: &Rule, direction: Direction, root: Term, home: Class) -> Matches {
        let mut misses = Vec::new();
        let mut found: Vec<Match> = Vec::new();
        let all = place::collect(root, |place, subterm| {
            match rule
                .moves(subterm, direction)
                .and_then(|moves| usable(rule, (root, home), place, moves))
            {
                Ok(moves) => return Some((subterm, moves)),
                Err(NO_MATCH) => {}
                Err(_) if misses.len() >= MOST_MISSES => {}
                Err(why) => misses.push((place.clone(), NearMiss { subterm, why })),
            }
            None
        });
        for (place, (subterm, moves)) in all {
            // A law that matches a whole path often does the same to its beginning.
            let result = |at: &Place, moves: &[Move]| at.replace(root, moves[0].result);
            let doubles = |whole: &Match| {
                whole.place.path == place.path
                    && result(&whole.place, &whole.moves) == result(&place, &moves)
            };
            if place.prefix.is_none() || !found.iter().any(doubles) {
                found.push(Match { place, subterm, moves });
            }
        }
        // VOID fits any walk whose start might be `Void`. Where one says so itself, that is meant.
        let is_literal = |found: &Match| found.moves.iter().any(|step| step.conditions.is_empty());
        if rule.is_any_of(&[&VOID]) && found.iter().any(is_literal) {
            found.retain(is_literal);
        }
        Matches { found, misses }
    }

    /// Why nothing was found in `within`.
    pub fn refusal(self, rule: &Rule, back: bool, within: Term) -> Box<Refusal> {
        let miss = self.misses.into_iter().next().map(|(_, miss)| Box::new(miss));
        Box::new(Refusal::NoMatch { rule: rule.clone(), back, within, miss, others: Vec::new() })
    }

    pub fn within(mut self, region: &Place) -> Matches {
        self.found.retain(|found| found.place.lies_in(region));
        self.misses.retain(|(place, _)| place.lies_in(region));
        self
    }
}

/// Those of `moves` that the surroundings of the place allow, in a term that stands in the
/// class `home`.
pub fn usable(
    rule: &Rule,
    (root, home): (Term, Class),
    place: &Place,
    mut moves: Vec<Move>,
) -> Result<Vec<Move>, Miss> {
    if rule.is_any_of(&[&NIE, &DEPTH, &DOT, &ACYCLIC, &VOID]) && is_tail(root, place) {
        return Err(NO_MATCH);
    }
    for step in moves.iter_mut().filter(|step| rule.is_any_of(&[&QC]) && !step.by.back) {
        // A term of locals alone does not tell the class to which `x'` leads back.
        let stepped =
            place.contexts(root, Guards::Ignore).into_iter().find_map(|context| match context {
                Context::From(step) => step.ty().class(),
                _ => None,
            });
        let here = Term::current(stepped.unwrap_or(home));
        step.equation = QC_IN_CLASS.apply(&[place.subterm(root), here])?;
        step.result = step.equation.sides()?.1;
    }
    if let Rule::Hypothesis(hypothesis, _) = rule {
        let term = hypothesis.term;
        let changes_meaning = |context: &&Context| match **context {
            Context::After(_) | Context::Old => !term.is_stateless() || term.has_old(),
            Context::From(_) => !term.is_placeless(),
            Context::Every(var, _) => term.mentions(var),
            Context::Given(_) => false,
        };
        if let Some(context) = place.contexts(root, Guards::Ignore).iter().find(changes_meaning) {
            return Err(Miss::Elsewhere(*hypothesis, *context));
        }
    }
    let may_be_target = place.prefix.is_some() || place.path.last() == Some(&0);
    let delicate = |step: &&Move| {
        step.way_back.is_some() || (may_be_target && step.result.ty().class().is_some())
    };
    if let Some(step) = moves.iter().find(delicate) {
        Rewrite::new(root, place, step)?;
    }
    Ok(moves)
}

/// Whether the place is the end of a longer path. A rule about whole paths matches that instead.
fn is_tail(root: Term, place: &Place) -> bool {
    matches!(place.ancestors(root).0.first(), Some((parent, 1)) if matches!(parent.expr(), Expr::Dot(..)))
}
