//! The value of each form of expression.

use std::slice;

use rustc_hash::FxHashMap;

use super::model::{self, Chain};
use super::scope::{Bindings, Place, Reading, Scope};
use super::{Cell, Fault, Fuel, Object, OutOfFuel, State, Value, Watch, World, operator};
use crate::stack::deep;
use crate::term::{
    Attr, Component, Expr, Function, Op, Quantifier, Term, Type, Var, VarKind, Walk,
};

/// Calls of routines and functions nest no deeper, whatever the fuel: each takes memory.
const MAX_NESTING: usize = 10_000;

/// A smaller term is cheaper to evaluate again than to look up, and cannot be deep.
const WORTH_REMEMBERING: u32 = 32;

/// Why an expression has no value.
pub enum Undefined {
    OutOfFuel,
    /// Only under [`Reading::Checked`].
    Fault(Box<Fault>),
}

impl From<OutOfFuel> for Undefined {
    fn from(_: OutOfFuel) -> Undefined {
        Undefined::OutOfFuel
    }
}

impl From<Fault> for Undefined {
    fn from(fault: Fault) -> Undefined {
        Undefined::Fault(Box::new(fault))
    }
}

type Evaluated = Result<Value, Undefined>;

/// The values found so far in one scope, so that a shared subterm is evaluated once there.
type Known = FxHashMap<Term, Value>;

pub struct Evaluator<'a> {
    pub fuel: &'a mut Fuel,
    watch: Option<&'a mut Watch>,
    nesting: usize,
    applications: FxHashMap<(Function, Vec<Value>), Value>,
}

impl<'a> Evaluator<'a> {
    pub fn new(fuel: &'a mut Fuel, watch: Option<&'a mut Watch>) -> Evaluator<'a> {
        Evaluator { fuel, watch, nesting: 0, applications: FxHashMap::default() }
    }

    pub fn evaluate(&mut self, term: Term, world: &World) -> Result<Value, OutOfFuel> {
        if term.ty() == Type::Invalid {
            return Err(OutOfFuel);
        }
        self.total(term, Scope::of(world))
    }

    /// As in an assertion, where nothing fails.
    pub fn total(&mut self, term: Term, scope: Scope<'_>) -> Result<Value, OutOfFuel> {
        self.value(term, Scope { reading: Reading::Total, ..scope }).map_err(|_| OutOfFuel)
    }

    pub fn value(&mut self, term: Term, scope: Scope<'_>) -> Evaluated {
        self.part(term, &scope, &mut Known::default())
    }

    /// Runs the body of a routine or a function.
    pub fn nested<R, E: From<OutOfFuel>>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<R, E>,
    ) -> Result<R, E> {
        if self.nesting == MAX_NESTING {
            return Err(OutOfFuel.into());
        }
        self.nesting += 1;
        let result = deep(|| body(self));
        self.nesting -= 1;
        result
    }

    pub fn field(&mut self, state: &State, object: Option<Object>, attr: Attr) -> Value {
        read(&mut self.watch, state, object, attr)
    }

    pub fn variable(&mut self, var: Var, scope: &Scope<'_>) -> Value {
        let stored = match var.kind() {
            VarKind::Local => scope.state.stored_local(var),
            VarKind::Bound => scope.bound.get(var),
        };
        contents(&mut self.watch, Cell::Variable(var), stored)
    }

    fn part(&mut self, term: Term, scope: &Scope<'_>, known: &mut Known) -> Evaluated {
        self.fuel.spend(1)?;
        if term.size() < WORTH_REMEMBERING {
            return self.by_form(term, scope, known);
        }
        if let Some(value) = known.get(&term) {
            return Ok(value.clone());
        }
        let value = deep(|| self.by_form(term, scope, known))?;
        known.insert(term, value.clone());
        Ok(value)
    }

    fn by_form(&mut self, term: Term, scope: &Scope<'_>, known: &mut Known) -> Evaluated {
        let Scope { state, place, .. } = *scope;
        Ok(match term.expr() {
            Expr::Int(value) => Value::Int(value.into()),
            Expr::Bool(value) => Value::Bool(value),
            Expr::Void(_) | Expr::Empty(_) => Value::default_of(term.ty()),
            Expr::Var(var) => self.variable(var, scope),
            Expr::Current(class) => Value::Ref(place.current(class)),
            Expr::Back(_, class) => Value::Ref(place.back().current(class)),
            Expr::Attr(attr) => {
                let current = place.current(attr.class());
                if current.is_none() && scope.reading == Reading::Checked {
                    return Err(
                        Fault::VoidRead { target: Term::current(attr.class()), attr }.into()
                    );
                }
                self.field(state, current, attr)
            }
            Expr::Walk(walk, link) => {
                let next = |object| read(&mut self.watch, state, Some(object), link);
                let chain = Chain::new(place.current(link.class()), next, self.fuel)?;
                match walk {
                    Walk::Integral => chain.sequence(),
                    Walk::Acyclic => Value::Bool(chain.ends_in_void),
                    Walk::Depth => Value::int(chain.objects.len() as i64 - 1),
                }
            }
            Expr::Power(start, link, count) => {
                let start = self.part(start, scope, known)?.as_object();
                let count = self.part(count, scope, known)?.as_integer();
                let next = |object| read(&mut self.watch, state, Some(object), link);
                model::follow(start, &count, next, self.fuel)?
            }
            Expr::Reach(start, except) => {
                let start = self.part(start, scope, known)?.as_object();
                let field = |object, attr| read(&mut self.watch, state, Some(object), attr);
                model::reach(&state.heap, start, except, field, self.fuel)?
            }
            Expr::Dot(step, tail) => self.dot(step, tail, scope, known)?,
            Expr::Old(inner) => self.value(inner, Scope { state: scope.old, ..*scope })?,
            Expr::After(instr, inner) => {
                let after = self.state_after(instr, *scope)?;
                self.value(inner, Scope { state: &after, old: state, ..*scope })?
            }
            Expr::Succeeds(instr) => Value::Bool(self.outcome(instr, *scope, None)?.is_ok()),
            Expr::Op(op, operands) => self.operation(op, operands, scope, known)?,
            Expr::Quantified(kind, var, domain, body) => {
                let domain = self.part(domain, scope, known)?;
                self.quantified(kind, var, domain.items(), body, scope)?
            }
            Expr::State(component) => self.component(component, state)?,
        })
    }

    fn dot(&mut self, step: Term, tail: Term, scope: &Scope<'_>, known: &mut Known) -> Evaluated {
        let place = match step.expr() {
            Expr::Current(_) => scope.place,
            Expr::Back(..) => scope.place.back(),
            _ => Place::Entered(self.part(step, scope, known)?.as_object(), &scope.place),
        };
        let mut result = self.value(tail, Scope { place, ..*scope });
        // A fault names its term as seen from where the whole expression stands.
        if let Err(Undefined::Fault(fault)) = &mut result
            && let Fault::VoidRead { target: inner, .. } | Fault::ZeroDivisor(inner) = &mut **fault
        {
            *inner = if matches!(inner.expr(), Expr::Current(_)) { step } else { step.dot(*inner) };
        }
        result
    }

    fn operation(
        &mut self,
        op: Op,
        operands: &[Term],
        scope: &Scope<'_>,
        known: &mut Known,
    ) -> Evaluated {
        let mut value = |operand: Term| self.part(operand, scope, known);
        Ok(match (op, operands) {
            (Op::And, &[a, b]) => Value::Bool(value(a)?.is_true() && value(b)?.is_true()),
            (Op::Or, &[a, b]) => Value::Bool(value(a)?.is_true() || value(b)?.is_true()),
            (Op::Implies, &[a, b]) => Value::Bool(!value(a)?.is_true() || value(b)?.is_true()),
            (Op::If, &[condition, then, otherwise]) => {
                let chosen = if value(condition)?.is_true() { then } else { otherwise };
                value(chosen)?
            }
            (Op::Apply(function), _) => {
                let arguments = operands.iter().copied().map(value).collect::<Result<_, _>>()?;
                self.application(function, arguments, scope)?
            }
            (_, &[a, b]) => {
                let values = [value(a)?, value(b)?];
                let divides = matches!(op, Op::Div | Op::Mod);
                if divides && values[1].is_default() && scope.reading == Reading::Checked {
                    return Err(Fault::ZeroDivisor(b).into());
                }
                operator::apply(op, &values, self.fuel)?
            }
            _ => {
                let values: Result<Vec<_>, _> = operands.iter().copied().map(value).collect();
                operator::apply(op, &values?, self.fuel)?
            }
        })
    }

    fn application(
        &mut self,
        function: Function,
        arguments: Vec<Value>,
        scope: &Scope<'_>,
    ) -> Result<Value, OutOfFuel> {
        self.fuel.spend(arguments.iter().map(Value::weight).sum())?;
        let key = (function, arguments);
        if let Some(value) = self.applications.get(&key) {
            return Ok(value.clone());
        }
        let bound = Bindings::Added(function.parameters(), &key.1, &Bindings::None);
        let value =
            self.nested(|this| this.total(function.body().value, Scope { bound, ..*scope }))?;
        self.applications.insert(key, value.clone());
        Ok(value)
    }

    fn quantified(
        &mut self,
        kind: Quantifier,
        var: Var,
        domain: &[Value],
        body: Term,
        scope: &Scope<'_>,
    ) -> Evaluated {
        let wanted = kind != Quantifier::All;
        let mut found = None;
        for item in domain {
            let bound = Bindings::Added(slice::from_ref(&var), slice::from_ref(item), &scope.bound);
            if self.value(body, Scope { bound, ..*scope })?.is_true() == wanted {
                found = Some(item);
                break;
            }
        }
        Ok(match kind {
            Quantifier::All => Value::Bool(found.is_none()),
            Quantifier::Some => Value::Bool(found.is_some()),
            Quantifier::First => found.cloned().unwrap_or_else(|| Value::default_of(var.ty())),
        })
    }

    fn component(&mut self, component: Component, state: &State) -> Result<Value, OutOfFuel> {
        self.fuel.spend(state.weight())?;
        Ok(match component {
            Component::Field(attr) => {
                self.watch_fields(state, |other| other == attr);
                Value::Map(state.heap.map(attr))
            }
            Component::Heap => {
                self.watch_fields(state, |_| true);
                Value::Heap(state.heap.clone())
            }
            Component::InUse(class) => Value::Map(state.in_use_map(class)),
            Component::WellFormed => Value::Bool(state.is_well_formed()),
        })
    }

    /// Who takes a whole map may read it at any object in use.
    fn watch_fields(&mut self, state: &State, taken: impl Fn(Attr) -> bool) {
        if self.watch.is_none() {
            return;
        }
        for object in state.objects() {
            for attr in state.heap.attributes(object.class).into_iter().filter(|a| taken(*a)) {
                self.field(state, Some(object), attr);
            }
        }
    }
}

fn read(
    watch: &mut Option<&mut Watch>,
    state: &State,
    object: Option<Object>,
    attr: Attr,
) -> Value {
    let Some(object) = object else { return Value::default_of(attr.ty()) };
    contents(watch, Cell::Field(object, attr), state.heap.stored(object, attr))
}

fn contents(watch: &mut Option<&mut Watch>, cell: Cell, stored: Option<&Value>) -> Value {
    if let Some(watch) = watch {
        watch.read.insert(cell);
        if stored.is_none() {
            watch.unset.insert(cell);
        }
    }
    stored.cloned().unwrap_or_else(|| Value::default_of(cell.ty()))
}
