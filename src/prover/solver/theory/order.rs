//! Decides whether some literals about one link can all hold.
//!
//! The true ones are closed under the laws of `between`, with different classes taken for different
//! objects. Where two objects on one walk stay unordered, an order is guessed. A contradiction gives
//! the instances that led to it, and the SAT search takes over the guesses among them. Otherwise the
//! closure is the order of a real heap.

use rustc_hash::FxHashMap;

use crate::kernel::Law;
use crate::kernel::laws::theory::links;
use crate::prover::{Budget, Stop};

/// An object's number; `VOID` is 0.
pub type Point = usize;
pub type Triple = [Point; 3];

pub const VOID: Point = 0;

/// A round of the SAT search costs more than a few more lemmas.
const MOST_CONFLICTS: usize = 4;

/// An instance of a law on the link, and the facts that it needs.
#[derive(Clone, Copy)]
pub struct Inference {
    pub law: &'static Law,
    points: [Point; 4],
    arity: usize,
    premises: [Option<Triple>; 2],
}

impl Inference {
    fn new(law: &'static Law, given: &[Point], premises: &[Triple]) -> Inference {
        let points = std::array::from_fn(|at| given.get(at).copied().unwrap_or(VOID));
        let premises = std::array::from_fn(|at| premises.get(at).copied());
        Inference { law, points, arity: given.len(), premises }
    }

    pub fn points(&self) -> &[Point] {
        &self.points[..self.arity]
    }
}

#[derive(Default)]
pub struct Literals {
    /// By point: the next one, where a term names it.
    pub next: Vec<Option<Point>>,
    pub holding: Vec<Triple>,
    pub failing: Vec<Triple>,
    /// The search's values for atoms that do not matter. Guesses follow them, or a lemma about a
    /// guess would change nothing.
    pub preferred: FxHashMap<Triple, bool>,
}

pub enum Verdict {
    /// By point: the next one. A point that leads nowhere is its own.
    Heap(Vec<Point>),
    Conflict(Vec<Inference>),
}

const UNKNOWN: u32 = 0;
const FAILING: u32 = 1;
/// A cell of the table from here on is the number of a fact.
const FIRST_FACT: u32 = 2;

struct Closure<'a> {
    literals: &'a Literals,
    size: usize,
    table: Vec<u32>,
    /// Each with how it was found, unless it was given.
    facts: Vec<(Triple, Option<Inference>)>,
    drawn: usize,
    conflicts: Vec<Inference>,
}

pub fn decide(literals: &Literals, budget: &mut Budget) -> Result<Verdict, Stop> {
    let size = literals.next.len();
    budget.spend((size as u64).saturating_pow(3) / 4)?;
    let table = vec![UNKNOWN; size.pow(3)];
    let (facts, conflicts) = Default::default();
    let mut closure = Closure { literals, size, table, facts, drawn: 0, conflicts };
    closure.start();
    closure.close(budget)?;
    while closure.conflicts.is_empty() && closure.guess(budget)? {}
    Ok(if closure.conflicts.is_empty() { closure.heap() } else { closure.blame() })
}

impl Closure<'_> {
    fn cell(&self, [x, y, z]: Triple) -> usize {
        (x * self.size + y) * self.size + z
    }

    fn has(&self, triple: Triple) -> bool {
        self.table[self.cell(triple)] >= FIRST_FACT
    }

    fn meets(&self, x: Point, y: Point) -> bool {
        self.has([x, y, y])
    }

    fn record(&mut self, triple: Triple, inference: Option<Inference>) {
        let cell = self.cell(triple);
        self.table[cell] = FIRST_FACT + self.facts.len() as u32;
        self.facts.push((triple, inference));
    }

    #[inline]
    fn infer(&mut self, triple: Triple, law: &'static Law, points: &[Point], from: &[Triple]) {
        match self.table[self.cell(triple)] {
            UNKNOWN => self.record(triple, Some(Inference::new(law, points, from))),
            FAILING => {
                // One conflict for each literal is enough.
                self.record(triple, None);
                self.conflicts.push(Inference::new(law, points, from));
            }
            _ => {}
        }
    }

    fn start(&mut self) {
        for &triple in &self.literals.failing {
            let cell = self.cell(triple);
            self.table[cell] = FAILING;
        }
        for &triple in &self.literals.holding {
            if !self.has(triple) {
                self.record(triple, None);
            }
        }
        for (x, &next) in self.literals.next.iter().enumerate() {
            self.infer([x, x, x], &links::MEETS_START, &[x], &[]);
            if let Some(s) = next {
                self.infer([x, s, s], &links::MEETS_NEXT, &[x, s], &[]);
            }
        }
    }

    fn close(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        // After a conflict, others are worth having only if they are about as near.
        let mut end = usize::MAX;
        while let Some(&(fact, _)) = self.facts.get(self.drawn)
            && self.drawn < end
            && self.conflicts.len() < MOST_CONFLICTS
        {
            budget.spend(1 + self.size as u64 / 8)?;
            self.drawn += 1;
            match fact {
                [x, y, z] if x == z && x != y => {
                    self.conflicts.push(Inference::new(&links::START_ALONE, &[x, y], &[fact]));
                }
                [x, y, z] if y == z => self.draw_from_meeting(x, y),
                _ => self.draw_from_order(fact),
            }
            if !self.conflicts.is_empty() {
                end = end.min(self.facts.len());
            }
        }
        Ok(())
    }

    fn draw_from_meeting(&mut self, x: Point, y: Point) {
        let fact = [x, y, y];
        if x == y {
            return;
        }
        match self.literals.next[x] {
            _ if x == VOID => {
                return self.conflicts.push(Inference::new(&links::STAYS_AT_VOID, &[y], &[fact]));
            }
            Some(s) if s == x => {
                return self.conflicts.push(Inference::new(
                    &links::STAYS_AT_LOOP,
                    &[x, y],
                    &[fact],
                ));
            }
            Some(s) => self.infer([x, s, y], &links::NEXT_SECOND, &[x, s, y], &[fact]),
            None => {}
        }
        self.infer([x, x, y], &links::START_FIRST, &[x, y], &[fact]);
        if self.meets(x, VOID) {
            self.infer([x, y, VOID], &links::VOID_LAST, &[x, y], &[fact, [x, VOID, VOID]]);
        }
        for w in 0..self.size {
            if self.meets(y, w) {
                self.infer([x, w, w], &links::MEETS_ONWARD, &[x, y, w], &[fact, [y, w, w]]);
            }
            if self.meets(w, x) {
                self.infer([w, y, y], &links::MEETS_ONWARD, &[w, x, y], &[[w, x, x], fact]);
            }
            if y == VOID && self.meets(x, w) {
                self.infer([x, w, VOID], &links::VOID_LAST, &[x, w], &[[x, w, w], fact]);
            }
        }
    }

    fn draw_from_order(&mut self, fact @ [a, b, c]: Triple) {
        self.infer([a, b, b], &links::MEETS_MIDDLE, &fact, &[fact]);
        self.infer([b, c, c], &links::MEETS_END, &fact, &[fact]);
        if a == b {
            return;
        }
        for w in 0..self.size {
            if self.has([b, w, c]) {
                self.later([a, b, w, c]);
            }
            if self.has([w, a, c]) {
                self.later([w, a, b, c]);
            }
            if self.has([a, w, b]) {
                self.earlier([a, w, b, c]);
            }
            if self.has([a, c, w]) {
                self.earlier([a, b, c, w]);
            }
        }
    }

    fn later(&mut self, points @ [x, y, u, z]: [Point; 4]) {
        let from = [[x, y, z], [y, u, z]];
        self.infer([x, y, u], &links::LATER_FOLLOWS, &points, &from);
        self.infer([x, u, z], &links::LATER_INSIDE, &points, &from);
    }

    fn earlier(&mut self, points @ [x, u, y, z]: [Point; 4]) {
        let from = [[x, y, z], [x, u, y]];
        self.infer([u, y, z], &links::EARLIER_PRECEDES, &points, &from);
        self.infer([x, u, z], &links::EARLIER_INSIDE, &points, &from);
    }

    /// How much speaks for taking `y` before `z` on the walk from `x`.
    fn merit(&self, triple @ [_, y, z]: Triple) -> (bool, u8, bool, bool) {
        let preferred =
            self.literals.preferred.get(&triple).map_or(1, |holds| 2 * u8::from(*holds));
        let possible = |triple| self.table[self.cell(triple)] != FAILING;
        (possible(triple), preferred, possible([y, z, z]), self.meets(y, z))
    }

    /// Orders the pairs that one pass finds open. Tells whether there were any.
    fn guess(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let known = self.facts.len();
        for x in 0..self.size {
            let met: Vec<Point> = (0..self.size).filter(|&y| self.meets(x, y)).collect();
            budget.spend(1 + met.len().pow(2) as u64 / 32)?;
            for (at, &y) in met.iter().enumerate() {
                for &z in &met[at + 1..] {
                    if self.conflicts.is_empty() && !self.has([x, y, z]) && !self.has([x, z, y]) {
                        let forward = self.merit([x, y, z]) >= self.merit([x, z, y]);
                        let guess = if forward { [x, y, z] } else { [x, z, y] };
                        self.infer(guess, &links::ORDER_TOTAL, &[x, y, z], &[[x, y, y], [x, z, z]]);
                        self.close(budget)?;
                    }
                }
            }
        }
        Ok(self.facts.len() > known)
    }

    fn heap(&self) -> Verdict {
        let next = |x: Point| {
            let met = (0..self.size).filter(|&y| y != x && self.meets(x, y));
            met.reduce(|y, z| if self.has([x, y, z]) { y } else { z }).unwrap_or(x)
        };
        Verdict::Heap((0..self.size).map(next).collect())
    }

    fn blame(mut self) -> Verdict {
        let mut needed = std::mem::take(&mut self.conflicts);
        let mut done = 0;
        while let Some(&Inference { premises, .. }) = needed.get(done) {
            done += 1;
            for premise in premises.into_iter().flatten() {
                let fact = (self.table[self.cell(premise)] - FIRST_FACT) as usize;
                needed.extend(self.facts[fact].1.take());
            }
        }
        Verdict::Conflict(needed)
    }
}
