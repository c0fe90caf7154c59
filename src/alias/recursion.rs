//! The fixpoint for routines that call each other.
//!
//! Each has one relation for its start and one for its end, whoever calls it. The runs that wait
//! for a call to return cannot all have variables, so one set of [`Root::Waiting`] stands for any
//! one of them. A run that goes on takes its values from there.

use super::call::{Frame, held, result_slot};
use super::graph::{Graph, Node, Root, Slot};
use super::names::references;
use super::run::{Flow, Run};
use super::union::Growth;
use crate::kernel::effects::callees;
use crate::prover::Stop;
use crate::term::{Call, IndexMap, Routine};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Moment {
    Start,
    End,
}

pub struct Cycle {
    members: Vec<Routine>,
    running: Routine,
    /// With how often each has grown.
    relations: IndexMap<(Routine, Moment), (Graph, usize)>,
    has_grown: bool,
}

impl Cycle {
    pub fn holds(&self, routine: Routine) -> bool {
        self.members.contains(&routine)
    }
}

fn slots(routine: Routine) -> impl Iterator<Item = Slot> {
    references(routine).map(Slot::Local).chain([Slot::Current])
}

impl Run<'_> {
    /// Runs a recursive routine, whose frame `start` has, from outside its cycle.
    pub fn recurse(&mut self, routine: Routine, mut start: Graph) -> Flow {
        let mut members = Vec::from_iter(callees(routine).iter().copied());
        members.retain(|member| callees(*member).contains(&routine));
        let waiting =
            members.iter().flat_map(|&m| slots(m).map(move |slot| Root::Waiting(m, slot)));
        let waiting: Vec<Root> = waiting.collect();
        start.roots.extend(waiting.iter().map(|root| (*root, Node::VOID)));
        let relations = IndexMap::from_iter([((routine, Moment::Start), (start, 0))]);
        let cycle =
            Cycle { members: members.clone(), running: routine, relations, has_grown: true };
        let outer = self.cycle.replace(cycle);
        while self.cycle.as_mut().is_some_and(|cycle| std::mem::take(&mut cycle.has_grown)) {
            members.iter().try_for_each(|member| self.run_member(*member))?;
        }
        let mut end = self.relation(routine, Moment::End);
        self.cycle = outer;
        end.iter_mut().for_each(|end| end.roots.retain(|root, _| !waiting.contains(root)));
        Ok(end)
    }

    fn run_member(&mut self, member: Routine) -> Result<(), Stop> {
        let Some(start) = self.relation(member, Moment::Start) else { return Ok(()) };
        self.cycle.iter_mut().for_each(|cycle| cycle.running = member);
        let Some(mut end) = self.block(member.body().instr, 0, start)? else { return Ok(()) };
        let mut frame = end.leave(self.frame);
        frame.retain(|(slot, _)| *slot == Slot::Current || Some(*slot) == result_slot(member));
        end.enter(self.frame, &frame);
        self.widen(member, Moment::End, end)
    }

    /// A call from one member to another: the result and the relation after it, as far as known.
    pub fn call_again(
        &mut self,
        call: Call<'_>,
        frame: &Frame,
        mut start: Graph,
    ) -> Result<Option<(Node, Graph)>, Stop> {
        let Some(caller) = self.cycle.as_ref().map(|cycle| cycle.running) else { return Ok(None) };
        let mut own = start.leave(self.frame);
        // An unqualified call hands `Current` back as it was.
        own.retain(|(slot, _)| *slot != Slot::Current || call.target.is_some());
        start.enter(self.frame, frame);
        let mut noted = start.clone();
        for slot in slots(caller) {
            noted.roots.insert(Root::Waiting(caller, slot), held(&own, Some(slot)));
        }
        let either = self.union(start, noted, Growth::Allowed)?;
        self.widen(call.routine, Moment::Start, either)?;

        let Some(mut end) = self.relation(call.routine, Moment::End) else { return Ok(None) };
        let returned = end.leave(self.frame);
        let mut resumed = vec![(Slot::Current, held(&returned, Some(Slot::Current)))];
        let waiting = |end: &Graph, slot| end.roots[&Root::Waiting(caller, slot)];
        let mut copies = Vec::new();
        for (slot, _) in own {
            let node = match waiting(&end, slot) {
                Node::VOID => Node::VOID,
                node => end.one_of(end.class(node), &[node]),
            };
            copies.extend(end.places(node));
            resumed.push((slot, node));
        }
        // The same variables now stand for an earlier run, and how two runs relate is not known.
        let earlier = slots(caller).flat_map(|slot| end.reach(waiting(&end, slot), &[]));
        end.pair_all(&copies, &earlier.collect::<Vec<_>>());
        end.enter(self.frame, &resumed);
        Ok(Some((held(&returned, result_slot(call.routine)), end)))
    }

    fn relation(&self, routine: Routine, moment: Moment) -> Option<Graph> {
        Some(self.cycle.as_ref()?.relations.get(&(routine, moment))?.0.clone())
    }

    fn widen(&mut self, routine: Routine, moment: Moment, more: Graph) -> Result<(), Stop> {
        let key = (routine, moment);
        let known = self.cycle.as_ref().and_then(|cycle| cycle.relations.get(&key)).cloned();
        let wider = match known {
            None => (more, 0),
            Some((known, times)) => match self.union(known.clone(), more, Growth::after(times))? {
                same if same == known => return Ok(()),
                wider => (wider, times + 1),
            },
        };
        if let Some(cycle) = &mut self.cycle {
            cycle.relations.insert(key, wider);
            cycle.has_grown = true;
        }
        Ok(())
    }
}
