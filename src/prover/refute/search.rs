//! One depth-first search through the states within a size.
//!
//! A state is evaluated as it is, with default values for what has none. The cells that were read
//! become decisions, and the last decision that has a part in the failure moves on to its next value.
//! So a hypothesis about one list is not met again in every way because another list is too short.

use super::choices::{Choice, Menu, Pinched, Size};
use super::problem::Problem;
use crate::eval::{Cell, Fuel, Object, Value, Watch, World};
use crate::prover::{Budget, Stop};

/// About what the evaluator does in the time of one step of a budget.
const FUEL_PER_STEP: u64 = 3;
const STEPS_PER_STATE: u64 = 2;

/// A shuffled search lists all values of each cell at once, so it keeps to the lighter ones.
const MAX_SHUFFLED_WEIGHT: u32 = 4;

/// Reorders the values of a cell, and may drop some.
pub type Shuffle<'a> = &'a mut dyn FnMut(&mut Vec<Choice>);

/// A set of decisions, by their depth. The last bit stands for all deeper ones too.
type Blame = u128;

fn blame_on(depth: usize) -> Blame {
    1 << depth.min(Blame::BITS as usize - 1)
}

struct Decision {
    cell: Cell,
    /// The test that first read the cell. Earlier ones do not depend on it.
    test: usize,
    chosen: Choice,
    /// The values still to try, last first; listed only once they are needed.
    others: Option<Vec<Choice>>,
    /// The limits that kept further values off that list.
    pinched: Pinched,
    /// The decisions that had a part in the failures of its values so far.
    blame: Blame,
}

pub struct Search<'a> {
    problem: &'a Problem,
    menu: &'a mut Menu,
    shuffle: Option<Shuffle<'a>>,
    world: World,
    /// Those that a decision refers to.
    objects: Vec<Object>,
    decisions: Vec<Decision>,
    pub room: Size,
    /// For one test of one state. A run that never ends must not take the whole budget.
    fuel: u64,
    pub pinched: Pinched,
}

impl<'a> Search<'a> {
    pub fn new(
        problem: &'a Problem,
        menu: &'a mut Menu,
        room: Size,
        shuffle: Option<Shuffle<'a>>,
    ) -> Search<'a> {
        let world = problem.blank();
        let objects = Vec::new();
        let scale = 1 + room.objects as u64 + u64::from(room.weight);
        let fuel = (200 + 10 * problem.size) * scale;
        let (decisions, pinched) = (Vec::new(), Pinched::default());
        Search { problem, menu, shuffle, world, objects, decisions, room, fuel, pinched }
    }

    /// The first state that the problem wants.
    pub fn run(&mut self, budget: &mut Budget) -> Result<Option<World>, Stop> {
        let mut watch = Watch::default();
        let nothing = self.world.old.clone();
        let mut test = 0;
        while test < self.problem.tests() {
            self.world.old = self.world.state.clone();
            let lent = self.fuel.min(budget.left().saturating_mul(FUEL_PER_STEP));
            let mut fuel = Fuel::new(lent);
            watch.read.clear();
            let passed = self.problem.passes(test, &self.world, &mut watch, &mut fuel);
            budget.spend(STEPS_PER_STATE + (lent - fuel.left()) / FUEL_PER_STEP)?;
            // A search with more room has more fuel too.
            self.pinched.weight |= passed.is_err();
            // While the old state shares its parts, each write would copy them.
            self.world.old = nothing.clone();
            if !watch.unset.drain(..).all(|cell| self.decide(cell, test)) {
                continue;
            }
            if passed == Ok(true) {
                test += 1;
            } else if let Some(changed) = self.move_on(&watch, budget)? {
                test = changed;
            } else {
                return Ok(None);
            }
        }
        Ok(Some(World { old: self.world.state.clone(), ..self.world.clone() }))
    }

    /// Gives a cell its first value. Whether that is the one with which it was just read.
    fn decide(&mut self, cell: Cell, test: usize) -> bool {
        if matches!(cell, Cell::Field(object, _) if !self.world.state.is_in_use(object)) {
            // The run has created this object.
            return true;
        }
        let mut pinched = Pinched::default();
        let mut others = self.shuffle.is_some().then(|| self.choices(cell, &mut pinched));
        let first = others.as_mut().and_then(Vec::pop);
        let chosen = first.unwrap_or_else(|| Choice::of(Value::default_of(cell.ty()), 0));
        let unchanged = chosen.value.is_default();
        self.push(Decision { cell, test, chosen, others, pinched, blame: 0 });
        unchanged
    }

    /// Goes to the next state, and tells the first test that has to look at it.
    fn move_on(&mut self, failed: &Watch, budget: &mut Budget) -> Result<Option<usize>, Stop> {
        let read = self.decisions.iter().enumerate().filter(|(_, d)| failed.read.contains(&d.cell));
        let mut blame = read.fold(0, |blame, (depth, _)| blame | blame_on(depth));
        while let Some(mut decision) = self.pop() {
            let Decision { cell, test, .. } = decision;
            if blame & blame_on(self.decisions.len()) != 0 {
                blame |= decision.blame;
                if decision.others.is_none() {
                    let mut all = self.choices(cell, &mut decision.pinched);
                    budget.spend(1 + all.len() as u64 / 4)?;
                    all.pop();
                    decision.others = Some(all);
                }
                if let Some(chosen) = decision.others.as_mut().and_then(Vec::pop) {
                    self.push(Decision { chosen, blame, ..decision });
                    return Ok(Some(test));
                }
                self.pinched.objects |= decision.pinched.objects;
                self.pinched.weight |= decision.pinched.weight;
            }
            self.world.unset(cell);
        }
        Ok(None)
    }

    /// Last first.
    fn choices(&mut self, cell: Cell, pinched: &mut Pinched) -> Vec<Choice> {
        let mut room = self.room;
        if self.shuffle.is_some() {
            room.weight = room.weight.min(MAX_SHUFFLED_WEIGHT);
        }
        let mut all = self.menu.choices(cell.ty(), &self.objects, room, pinched);
        if let Some(shuffle) = &mut self.shuffle {
            shuffle(&mut all);
        }
        all.reverse();
        all
    }

    fn push(&mut self, decision: Decision) {
        let Choice { value, weight, new } = &decision.chosen;
        for &object in new {
            self.world.state.set_in_use(object, true);
            self.objects.push(object);
        }
        self.world.set(decision.cell, value.clone());
        self.room.objects -= new.len();
        self.room.weight -= weight;
        self.decisions.push(decision);
    }

    /// The cell keeps its value until it gets another or is unset.
    fn pop(&mut self) -> Option<Decision> {
        let decision = self.decisions.pop()?;
        let Choice { weight, new, .. } = &decision.chosen;
        for object in self.objects.drain(self.objects.len() - new.len()..) {
            self.world.state.set_in_use(object, Some(object) == self.world.current());
        }
        self.room.objects += new.len();
        self.room.weight += weight;
        Some(decision)
    }
}
