//! The classes and variables from which all else is drawn.
//!
//! ```text
//! class NODE feature a, b: NODE; item: INTEGER; marked: BOOLEAN; home: BOX end
//! class BOX feature first: NODE; size: INTEGER end
//! ```

use fastrand::Rng;

use super::Vocabulary;
use crate::eval::World;
use crate::syntax::Span;
use crate::term::{Attr, Class, Function, FunctionBody, Name, Routine, Term, Type, Var};

const POOL: usize = 256;

/// What may occur beyond loop-free code and the terms that users write.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub loops: bool,
    pub recursion: bool,
    /// Maps, parts of the state and the operators on them.
    pub model: bool,
}

impl Features {
    pub const ALL: Features = Features { loops: true, recursion: true, model: true };
}

/// What a term may mention where it stands.
#[derive(Clone, Debug)]
pub struct Scope {
    /// The class of each place, the current one last.
    pub places: Vec<Class>,
    pub readable: Vec<Var>,
    pub assignable: Vec<Var>,
    pub allows_old: bool,
    pub allows_instructions: bool,
}

impl Scope {
    pub fn class(&self) -> Class {
        self.places[self.places.len() - 1]
    }

    pub fn entering(&self, class: Class) -> Scope {
        Scope { places: [&self.places[..], &[class]].concat(), ..self.clone() }
    }

    pub fn with(&self, var: Var) -> Scope {
        Scope { readable: [&self.readable[..], &[var]].concat(), ..self.clone() }
    }

    pub fn with_old(&self) -> Scope {
        Scope { allows_old: true, ..self.clone() }
    }

    /// For an expression in an instruction.
    pub fn in_code(&self) -> Scope {
        Scope { allows_old: false, allows_instructions: false, ..self.clone() }
    }
}

pub struct Generator {
    pub rng: Rng,
    pub features: Features,
    pub node: Class,
    pub holder: Class,
    pub links: [Attr; 2],
    /// `twice (n)`.
    pub function: Function,
    pub routines: Vec<Routine>,
    /// `v, w: NODE`, `m, n: INTEGER`, `done: BOOLEAN` and `box: BOX`.
    pub locals: Vec<Var>,
    /// `o: NODE`, `k: INTEGER` and `s: SEQUENCE [NODE]`.
    pub bound: Vec<Var>,
    /// The link that is drawn most often, so that the parts of a term have to do with each other.
    pub favourite: Attr,
    vocabulary: Vocabulary,
    pool: Vec<World>,
}

impl Generator {
    pub fn new(seed: u64, features: Features) -> Generator {
        let [node, holder] = ["NODE", "BOX"].map(|name| Class::declare(Name::new(name)));
        let (a_node, a_box) = (Type::Ref(node), Type::Ref(holder));
        let (integer, boolean) = (Type::Integer, Type::Boolean);
        let close = |class: Class, attributes: &[(&str, Type)]| {
            class.close(declare(attributes, |name, ty| Attr::new(class, name, ty)));
        };
        let fields = [("item", integer), ("marked", boolean), ("home", a_box)];
        close(node, &[&[("a", a_node), ("b", a_node)], &fields[..]].concat());
        close(holder, &[("first", a_node), ("size", integer)]);
        let links = ["a", "b"].map(|name| Attr::new(node, Name::new(name), a_node));
        let references = [("v", a_node), ("w", a_node), ("box", a_box)];
        let values = [("m", integer), ("n", integer), ("done", boolean)];
        let locals = declare(&[references, values].concat(), Var::local);
        let bound = [("o", a_node), ("k", integer), ("s", Type::sequence_of(a_node))];
        let bound = declare(&bound, Var::bound);
        let named = locals.iter().chain(&bound).map(|var| Term::var(*var));
        let vocabulary = Vocabulary::of(&named.chain([Term::current(node)]).collect::<Vec<_>>());
        let mut generator = Generator {
            rng: Rng::with_seed(seed),
            features,
            node,
            holder,
            links,
            function: twice(),
            routines: Vec::new(),
            locals,
            bound,
            favourite: links[0],
            vocabulary,
            pool: Vec::new(),
        };
        generator.renew_routines();
        generator
    }

    /// The scope of a goal in `NODE`: locals, and nothing that needs a context.
    pub fn goal_scope(&self) -> Scope {
        Scope {
            places: vec![self.node],
            readable: self.locals.clone(),
            assignable: self.locals.clone(),
            allows_old: false,
            allows_instructions: true,
        }
    }

    /// The scope of any place in a term: also `old`, free bound variables and places behind.
    pub fn open_scope(&self) -> Scope {
        let readable = [&self.locals[..], &self.bound[..]].concat();
        Scope { places: vec![self.node; 3], readable, ..self.goal_scope().with_old() }
    }

    /// Worlds for these terms, much cheaper than those of a [`Vocabulary`] of their own.
    pub fn worlds(&mut self, terms: &[Term], count: usize) -> Vec<World> {
        let mut others: Vec<Var> = terms.iter().flat_map(|term| term.variables()).collect();
        others.retain(|var| !self.locals.contains(var) && !self.bound.contains(var));
        let draw = |_| {
            if self.pool.len() < POOL {
                self.pool.push(self.vocabulary.world(&mut self.rng));
            } else if self.rng.u8(..16) == 0 {
                self.pool[self.rng.usize(..POOL)] = self.vocabulary.world(&mut self.rng);
            }
            let drawn =
                if self.pool.len() < POOL { self.pool.len() - 1 } else { self.rng.usize(..POOL) };
            let mut world = self.pool[drawn].clone();
            self.vocabulary.give_values(&others, &mut world, &mut self.rng);
            world
        };
        (0..count).map(draw).collect()
    }

    pub fn one_in(&mut self, cases: usize) -> bool {
        self.rng.usize(..cases) == 0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    pub fn link(&mut self) -> Attr {
        if self.rng.bool() { self.favourite } else { self.pick(&self.links.clone()) }
    }

    /// The type of some variable or field.
    pub fn stored_type(&mut self) -> Type {
        let (node, holder) = (Type::Ref(self.node), Type::Ref(self.holder));
        self.pick(&[node, node, node, node, holder, Type::Integer, Type::Integer, Type::Boolean])
    }

    /// The type of some term that users write.
    pub fn any_type(&mut self) -> Type {
        match self.rng.u8(..12) {
            0 | 1 => Type::sequence_of(Type::Ref(self.node)),
            2 => Type::sequence_of(Type::Integer),
            3 | 4 => Type::Boolean,
            _ => self.stored_type(),
        }
    }
}

pub(super) fn declare<T>(named: &[(&str, Type)], make: impl Fn(Name, Type) -> T) -> Vec<T> {
    named.iter().map(|&(name, ty)| make(Name::new(name), ty)).collect()
}

fn twice() -> Function {
    let n = Var::bound(Name::new("n"), Type::Integer);
    let function = Function::declare(Name::new("twice"), vec![n], Type::Integer);
    let value = Term::var(n).plus(Term::var(n));
    function.define(FunctionBody { value, variant: None, span: Span::default() });
    function
}
