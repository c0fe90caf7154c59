//! The operators that evaluate all their operands.

use super::{Fuel, Integer, OutOfFuel, Value, model};
use crate::term::{IndexSet, Op};

pub fn apply(op: Op, operands: &[Value], fuel: &mut Fuel) -> Result<Value, OutOfFuel> {
    use Value::{Bool, Int, Objects, Ref, Sequence};
    fuel.spend(cost(op, operands))?;
    Ok(match (op, operands) {
        (Op::Not, [Bool(a)]) => Bool(!a),
        (Op::Eq, [a, b]) => Bool(a == b),
        (Op::Ne, [a, b]) => Bool(a != b),
        (Op::Lt, [Int(a), Int(b)]) => Bool(a < b),
        (Op::Le, [Int(a), Int(b)]) => Bool(a <= b),
        (Op::Gt, [Int(a), Int(b)]) => Bool(a > b),
        (Op::Ge, [Int(a), Int(b)]) => Bool(a >= b),
        (Op::Neg, [Int(a)]) => Int(a.negated()),
        (Op::Add, [Int(a), Int(b)]) => Int(a.plus(b)),
        (Op::Sub, [Int(a), Int(b)]) => Int(a.minus(b)),
        (Op::Mul, [Int(a), Int(b)]) => Int(a.times(b)),
        (Op::Div, [Int(a), Int(b)]) => Int(a.quotient(b)),
        (Op::Mod, [Int(a), Int(b)]) => Int(a.remainder(b)),
        (Op::List, items) => Value::sequence(items.iter().cloned()),
        (Op::Concat, [Sequence(a), Sequence(b)]) => Value::sequence(a.iter().chain(&**b).cloned()),
        (Op::Reverse, [Sequence(items)]) => Value::sequence(items.iter().rev().cloned()),
        (Op::Count, [Sequence(items)]) => Value::int(items.len() as i64),
        (Op::Range, [Int(low), Int(high)]) => range(low, high, fuel)?,
        (Op::Member, [item, Sequence(items)]) => Bool(items.contains(item)),
        (Op::Member, [Ref(target), Objects(objects)]) => {
            Bool(target.is_some_and(|object| objects.contains(&object)))
        }
        (Op::Apart, [a, b]) => {
            let left: IndexSet<_> = a.objects().into_iter().collect();
            Bool(!b.objects().iter().any(|object| left.contains(object)))
        }
        (Op::Model(op), _) => model::apply(op, operands, fuel)?,
        // Operands of the wrong types have no value.
        _ => return Err(OutOfFuel),
    })
}

/// Paid in advance, so that no number or sequence outgrows the fuel.
fn cost(op: Op, operands: &[Value]) -> usize {
    let weights = operands.iter().map(Value::weight);
    match op {
        Op::Mul | Op::Div | Op::Mod => weights.fold(1, usize::saturating_mul) - 1,
        _ => weights.map(|weight| weight.saturating_sub(1)).sum(),
    }
}

fn range(low: &Integer, high: &Integer, fuel: &mut Fuel) -> Result<Value, OutOfFuel> {
    let count = high.minus(low).plus(&1.into()).as_count();
    fuel.spend(count.saturating_mul(low.words()))?;
    Ok(Value::sequence((0..count).map(|offset| Value::Int(low.plus(&(offset as i64).into())))))
}
