//! `simplify`: removes `;` by the named rules, as a student would, innermost first.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::bench::Bench;
use super::chain::Chain;
use super::conditions::{Checked, Effort};
use super::rewrite::{Match, usable};
use super::rule::Direction;
use super::{Attempt, Place, Rule, SideCondition};
use crate::stack::deep;
use crate::term::{Expr, Op, Term};

/// In the order in which they are tried: the paper's rules before those that make a case split.
pub const RULES: &[&str] = &[
    "CONST", "CUR", "BL", "OLD", "AX", "AY", "SKIP", "DIST", "ASSOC", "NEG1", "NEG2", "CUR1",
    "CUR2", "PAX", "PAY", "IAX", "IAY", "IA", "IAP", "US", "NP", "QSN", "QS", "PCX", "ICX", "PCY",
    "ICY", "FRAME", "IF", "WRITE", "UC", "QC", "DOT", "SAFE", "CREATE",
];

/// With those above, the rules that a refusal offers for a line that is true.
pub const SEQUENCE_RULES: &[&str] = &["REV_SUM", "REV_ONE", "REV_REV", "SUM_EMPTY", "NIE", "ARITH"];

/// A term that grows past this is no longer one to read; `auto` needs no such term.
const LARGEST_TERM: u32 = 5_000;
const MOST_STEPS: usize = 5_000;
/// Carrying a condition back is a courtesy to the reader, so it gives up much sooner.
const MOST_STEPS_FOR_A_CONDITION: usize = 200;
/// The conditions of the steps that carry a condition back are carried back too, this deep.
const DEEPEST_CONDITION: usize = 3;

pub struct Simplified {
    pub chain: Chain,
    /// A condition that kept a rule from removing a `;` that is left.
    pub blocked: Option<SideCondition>,
}

struct Simplifier<'r> {
    rules: &'r [Rule],
    /// Subterms in which no rule matches, whatever surrounds them.
    inert: FxHashSet<Term>,
    blocked: Option<SideCondition>,
    /// Whether it takes a step whose conditions stay open.
    takes_open: bool,
}

impl Bench<'_> {
    pub fn simplify(&mut self, term: Term) -> Attempt<Simplified> {
        self.simplify_by(&self.simplifying_rules(), term, MOST_STEPS)
    }

    pub fn simplifying_rules(&self) -> Vec<Rule> {
        let mut rules = Rule::laws(RULES);
        rules.retain(|rule| self.library.policy.permits(rule.name().as_str()));
        rules
    }

    /// Also takes the steps whose conditions stay open.
    pub fn simplify_on_conditions(&mut self, term: Term) -> Attempt<Chain> {
        let (rules, mut chain) = (Rule::laws(RULES), Chain::new(term)?);
        let mut simplifier = Simplifier::new(&rules);
        simplifier.takes_open = true;
        simplifier.run(self, &mut chain, MOST_STEPS_FOR_A_CONDITION)?;
        Ok(chain)
    }

    /// What `condition` says of the start state.
    pub fn carry_back(&mut self, condition: Term) -> Attempt<Chain> {
        if self.depth >= DEEPEST_CONDITION {
            return Ok(Chain::new(condition)?);
        }
        let mut rules = Rule::laws(RULES);
        rules.retain(|rule| !self.library.policy.bans(rule.name().as_str()));
        self.depth += 1;
        let simplified = self.simplify_by(&rules, condition, MOST_STEPS_FOR_A_CONDITION);
        self.depth -= 1;
        let chain = simplified?.chain;
        let readable = chain.lines.len() < MOST_STEPS_FOR_A_CONDITION && self.can_read(chain.term);
        Ok(if readable { chain } else { Chain::new(condition)? })
    }

    fn simplify_by(&mut self, rules: &[Rule], term: Term, most: usize) -> Attempt<Simplified> {
        let (mut simplifier, mut chain) = (Simplifier::new(rules), Chain::new(term)?);
        simplifier.run(self, &mut chain, most)?;
        Ok(Simplified { chain, blocked: simplifier.blocked })
    }
}

impl<'r> Simplifier<'r> {
    fn new(rules: &'r [Rule]) -> Simplifier<'r> {
        Simplifier { rules, inert: FxHashSet::default(), blocked: None, takes_open: false }
    }

    fn run(&mut self, bench: &mut Bench, chain: &mut Chain, most: usize) -> Attempt<()> {
        let largest = LARGEST_TERM.max(chain.term.size());
        while chain.lines.len() < most && chain.term.size() <= largest {
            self.blocked = None;
            let root = chain.term;
            match self.first(bench, root, root, &mut Place::default()) {
                ControlFlow::Break(step) => chain.push(step?)?,
                ControlFlow::Continue(_) => break,
            }
        }
        Ok(())
    }

    /// Breaks with the first step in `node`; else says whether any rule matched at all.
    fn first(
        &mut self,
        bench: &mut Bench,
        root: Term,
        node: Term,
        place: &mut Place,
    ) -> ControlFlow<Attempt<Checked>, bool> {
        if self.inert.contains(&node) {
            return ControlFlow::Continue(false);
        }
        let mut matched = false;
        for (index, child) in node.children().into_iter().enumerate() {
            place.path.push(index);
            matched |= deep(|| self.first(bench, root, child, place))?;
            place.path.pop();
        }
        if matches!(node.expr(), Expr::After(..) | Expr::Dot(..) | Expr::Succeeds(_)) {
            for rule in self.rules.iter().filter(|rule| helps(rule, node)) {
                let Ok(moves) = rule.moves(node, Direction::Forward) else { continue };
                matched = true;
                let Ok(moves) = usable(rule, (root, bench.scope.class()), place, moves) else {
                    continue;
                };
                let found = Match { place: place.clone(), subterm: node, moves };
                let attempt = bench
                    .spend(u64::from(root.size()))
                    .and_then(|()| bench.best_at(root, &found, Effort::Prove));
                match attempt {
                    Err(refusal) => return ControlFlow::Break(Err(refusal)),
                    Ok(Ok(step)) if self.takes_open || step.open().next().is_none() => {
                        return ControlFlow::Break(Ok(step));
                    }
                    Ok(Ok(step)) => {
                        self.blocked = self.blocked.take().or(step.open().next().cloned())
                    }
                    Ok(Err(_)) => {}
                }
            }
        }
        if !matched {
            self.inert.insert(node);
        }
        ControlFlow::Continue(matched)
    }
}

/// Whether the rule brings this term nearer to one without `;`.
pub fn helps(rule: &Rule, term: Term) -> bool {
    let Expr::After(_, inner) = term.expr() else { return true };
    let walks =
        |term: &Term| matches!(term.expr(), Expr::Walk(..) | Expr::Reach(..) | Expr::Power(..));
    match rule.name().as_str() {
        // Opening a call only hides a walk that its own rules could not get past.
        "UC" | "QC" => !inner.steps().iter().any(walks) && !inner.runs(),
        "IF" => !matches!(inner.expr(), Expr::Op(Op::If, _)) || !inner.runs(),
        _ => true,
    }
}
