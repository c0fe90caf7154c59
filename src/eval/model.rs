//! Walks and reachability, and the operators of the heap's first-order model.

use std::rc::Rc;

use super::{Fuel, Heap, Integer, Object, OutOfFuel, Value};
use crate::term::{Attr, IndexSet, ModelOp};

/// The objects from a start along a link, up to `Void` or a repetition.
pub struct Chain {
    pub objects: IndexSet<Object>,
    pub ends_in_void: bool,
}

impl Chain {
    pub fn new(
        start: Option<Object>,
        mut next: impl FnMut(Object) -> Value,
        fuel: &mut Fuel,
    ) -> Result<Chain, OutOfFuel> {
        let (mut objects, mut at) = (IndexSet::default(), start);
        while let Some(object) = at
            && objects.insert(object)
        {
            fuel.spend(1)?;
            at = next(object).as_object();
        }
        Ok(Chain { objects, ends_in_void: at.is_none() })
    }

    pub fn sequence(&self) -> Value {
        Value::sequence(self.objects.iter().copied().map(Value::object))
    }

    /// After how many steps the walk meets `target`, which may be `Void`.
    fn position(&self, target: Option<Object>) -> Option<usize> {
        match target {
            Some(object) => self.objects.get_index_of(&object),
            None => self.ends_in_void.then_some(self.objects.len()),
        }
    }
}

/// Where `count` steps from `start` lead.
pub fn follow(
    start: Option<Object>,
    count: &Integer,
    mut next: impl FnMut(Object) -> Value,
    fuel: &mut Fuel,
) -> Result<Value, OutOfFuel> {
    let mut at = start;
    for _ in 0..count.as_count() {
        let Some(object) = at else { break };
        fuel.spend(1)?;
        at = next(object).as_object();
    }
    Ok(Value::Ref(at))
}

/// `start`, and all that its fields other than `except` lead to by any fields.
pub fn reach(
    heap: &Heap,
    start: Option<Object>,
    except: &[Attr],
    mut field: impl FnMut(Object, Attr) -> Value,
    fuel: &mut Fuel,
) -> Result<Value, OutOfFuel> {
    let mut successors = |object: Object, except: &[Attr]| -> Result<Vec<Object>, OutOfFuel> {
        let mut attributes = heap.attributes(object.class);
        fuel.spend(attributes.len() + 1)?;
        attributes.retain(|attr| attr.ty().holds_objects() && !except.contains(attr));
        Ok(attributes.into_iter().flat_map(|attr| field(object, attr).objects()).collect())
    };
    let mut beyond = IndexSet::default();
    if let Some(start) = start {
        beyond.extend(successors(start, except)?);
    }
    let mut done = 0;
    while let Some(&object) = beyond.get_index(done) {
        beyond.extend(successors(object, &[])?);
        done += 1;
    }
    Ok(Value::Objects(Rc::new(start.into_iter().chain(beyond).collect())))
}

pub fn apply(op: ModelOp, operands: &[Value], fuel: &mut Fuel) -> Result<Value, OutOfFuel> {
    use Value::{Int, Map, Ref, Sequence};
    Ok(match (op, operands) {
        (ModelOp::Select, [Map(map), Ref(key)]) => map.get(*key),
        (ModelOp::Store, [Map(map), Ref(key), value]) => {
            let mut map = map.clone();
            if let Some(key) = key {
                map.set(*key, value.clone());
            }
            Map(map)
        }
        (ModelOp::Walk, [Map(link), Ref(start)]) => {
            Chain::new(*start, |object| link.get(Some(object)), fuel)?.sequence()
        }
        (ModelOp::Between, [Map(link), Ref(x), Ref(y), Ref(z)]) => {
            let chain = Chain::new(*x, |object| link.get(Some(object)), fuel)?;
            Value::Bool(chain.position(*y).zip(chain.position(*z)).is_some_and(|(y, z)| y <= z))
        }
        (ModelOp::Follow, [Map(link), Ref(start), Int(count)]) => {
            follow(*start, count, |object| link.get(Some(object)), fuel)?
        }
        (ModelOp::FirstUnused, [Map(in_use)]) => Value::object(in_use.first_default()),
        (ModelOp::Keys, [Map(in_use)]) => {
            Value::sequence(in_use.entries().map(|(object, _)| Value::object(object)))
        }
        (ModelOp::Project(attr), [Value::Heap(heap)]) => Map(heap.map(attr)),
        (ModelOp::Replace(attr), [Value::Heap(heap), Map(map)]) => {
            let mut heap = heap.clone();
            heap.set_map(attr, map.clone());
            Value::Heap(heap)
        }
        (ModelOp::Reach, [Value::Heap(heap), Ref(start)]) => {
            reach(heap, *start, &[], |object, attr| heap.field(Some(object), attr), fuel)?
        }
        (ModelOp::ReachExcept(except), [Value::Heap(heap), Ref(start)]) => {
            reach(heap, *start, except, |object, attr| heap.field(Some(object), attr), fuel)?
        }
        (ModelOp::Before, [Sequence(items), p, q]) => {
            Value::Bool(items.iter().skip_while(|item| *item != p).any(|item| item == q))
        }
        (ModelOp::Distinct, [Sequence(items)]) => {
            Value::Bool(items.iter().collect::<IndexSet<_>>().len() == items.len())
        }
        (ModelOp::UpTo, [Sequence(items), p]) => {
            Value::sequence(items.iter().take_while(|item| *item != p).cloned())
        }
        (ModelOp::Common | ModelOp::Beyond, [Sequence(s), Sequence(t)]) => {
            let (common, beyond) =
                s.split_at(s.iter().zip(t.iter()).take_while(|(a, b)| a == b).count());
            Value::sequence(if op == ModelOp::Common { common } else { beyond }.iter().cloned())
        }
        (ModelOp::Shared(class), [Value::Objects(s), Value::Objects(t)]) => {
            let shared = s.iter().filter(|object| object.class == class && t.contains(*object));
            Ref(shared.min_by_key(|object| object.index).copied())
        }
        // Operands of the wrong types have no value.
        _ => return Err(OutOfFuel),
    })
}
