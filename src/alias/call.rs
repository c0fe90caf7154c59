//! Calls. The callee runs with variables of its own beside the caller's, so a path of the caller
//! needs no negative variable to be followed through the call.

use super::expression::Reader;
use super::graph::{Graph, Node, Root, Slot};
use super::names::references;
use super::run::{Flow, Run};
use crate::kernel::effects::{Effects, is_recursive};
use crate::term::{Call, Routine};

/// What each slot of a running routine holds.
pub type Frame = Vec<(Slot, Node)>;

impl Graph {
    pub fn enter(&mut self, depth: usize, frame: &Frame) {
        self.roots.extend(frame.iter().map(|&(slot, node)| (Root::Running(depth, slot), node)));
    }

    pub fn leave(&mut self, depth: usize) -> Frame {
        let mut frame = Frame::new();
        self.roots.retain(|root, node| match *root {
            Root::Running(own, slot) if own == depth => {
                frame.push((slot, *node));
                false
            }
            _ => true,
        });
        frame
    }
}

pub fn held(frame: &Frame, slot: Option<Slot>) -> Node {
    frame.iter().find(|(own, _)| Some(*own) == slot).map_or(Node::VOID, |(_, node)| *node)
}

pub fn result_slot(routine: Routine) -> Option<Slot> {
    routine.signature().result.map(Slot::Local)
}

impl Run<'_> {
    pub fn call(&mut self, call: Call<'_>, mut graph: Graph) -> Flow {
        let result = call.result.filter(|target| target.ty().class().is_some());
        let mut written = Effects::of_routine(call.routine).attributes().collect::<Vec<_>>();
        written.retain(|attr| attr.ty().class().is_some());
        if result.is_none() && written.is_empty() {
            return Ok(Some(graph));
        }
        let frame = self.frame_for(call, &mut graph);
        let returned = if self.cycle.as_ref().is_some_and(|cycle| cycle.holds(call.routine)) {
            self.call_again(call, &frame, graph)?
        } else {
            self.frame += 1;
            graph.enter(self.frame, &frame);
            let end = if is_recursive(call.routine) {
                self.recurse(call.routine, graph)?
            } else {
                self.block(call.routine.body().instr, 0, graph)?
            };
            self.frame -= 1;
            end.map(|mut end| (held(&end.leave(self.frame + 1), result_slot(call.routine)), end))
        };
        let Some((value, mut graph)) = returned else { return Ok(None) };
        if let Some(target) = result {
            self.assign(&mut graph, target, value)?;
        }
        Ok(Some(graph))
    }

    fn frame_for(&self, call: Call<'_>, graph: &mut Graph) -> Frame {
        let mut reader = Reader::new(graph, self.frame);
        let current = reader.current();
        let mut frame = vec![(Slot::Current, call.target.map_or(current, |t| reader.node(t)))];
        // The formals come first among the references.
        let mut actuals = call.arguments.iter().filter(|actual| actual.ty().class().is_some());
        for var in references(call.routine) {
            frame.push((Slot::Local(var), actuals.next().map_or(Node::VOID, |a| reader.node(*a))));
        }
        frame
    }
}
