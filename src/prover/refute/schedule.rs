//! Iterative deepening in two directions: more objects, and heavier values.
//!
//! Either may be what a counterexample needs, and either may make the search explode. So each
//! number of objects deepens on its own, and the one whose last search was cheapest goes next.

use super::choices::{Menu, Size};
use super::problem::Problem;
use super::search::Search;
use crate::eval::World;
use crate::prover::{Budget, Stop};

const MAX: Size = Size { objects: 64, weight: 20 };

/// After a find, the least number of steps for which states with fewer objects are still tried.
const SECOND_LOOK: u64 = 1_000;

struct Lane {
    next: Size,
    /// The steps that its last search took.
    cost: u64,
}

pub fn smallest(problem: &Problem, budget: &mut Budget) -> Result<Option<World>, Stop> {
    let mut schedule = Schedule {
        problem,
        menu: Menu::new(problem),
        lanes: vec![Lane { next: Size::default(), cost: 0 }],
        widest: 0,
    };
    let at_start = budget.left();
    budget.spend(problem.size)?;
    let Some(mut best) = schedule.next_find(budget)? else { return Ok(None) };
    let second_look = SECOND_LOOK.max(at_start - budget.left());
    budget.part(second_look, |budget| {
        loop {
            match schedule.next_find(budget) {
                Ok(Some(smaller)) => best = smaller,
                Ok(None) | Err(Stop::Spent) => return Ok(Some(best)),
                Err(stop) => return Err(stop),
            }
        }
    })
}

struct Schedule<'a> {
    problem: &'a Problem,
    menu: Menu,
    lanes: Vec<Lane>,
    /// The most objects that a lane has had.
    widest: usize,
}

impl Schedule<'_> {
    /// Each find has fewer objects than the one before.
    fn next_find(&mut self, budget: &mut Budget) -> Result<Option<World>, Stop> {
        while let Some(index) = (0..self.lanes.len()).min_by_key(|&index| self.lanes[index].cost) {
            let (size, before) = (self.lanes[index].next, budget.left());
            let mut search = Search::new(self.problem, &mut self.menu, size, None);
            if let Some(world) = search.run(budget)? {
                let objects = size.objects - search.room.objects;
                self.lanes.retain(|lane| lane.next.objects < objects);
                self.widest = MAX.objects;
                return Ok(Some(world));
            }
            let cost = before - budget.left();
            if search.pinched.objects && size.objects == self.widest && self.widest < MAX.objects {
                self.widest += 1;
                // Where the objects ran short only now, lighter states have no use for more.
                self.lanes.push(Lane { next: Size { objects: self.widest, ..size }, cost });
            }
            if search.pinched.weight && size.weight < MAX.weight {
                self.lanes[index] = Lane { next: Size { weight: size.weight + 1, ..size }, cost };
            } else {
                self.lanes.remove(index);
            }
        }
        Ok(None)
    }
}
