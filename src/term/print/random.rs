//! Random terms and instructions of every form that a user can write.

use crate::term::check::{Program, Scope, step_name};
use crate::term::{
    Assertion, Attr, Call, Class, Expr, Instr, Loop, Name, Op, Quantifier, Stmt, Target, Term,
    Type, Var, Walk,
};

const PROGRAM: &str = "
    class NODE feature
        a, b: NODE ; count: INTEGER ; flag: BOOLEAN
        set (f: NODE; g: INTEGER) do end
        reset do end
        next: NODE do end
    end
    theorem home (x: NODE; n: INTEGER; p: BOOLEAN) in NODE end
    function pick (k: INTEGER; s: SEQUENCE [NODE]): INTEGER = k end
";

#[derive(Clone, Default)]
struct Context {
    /// The steps that led here.
    way: Vec<Name>,
    bound: Vec<Var>,
    in_code: bool,
    in_old: bool,
}

pub struct Generator {
    pub scope: Scope,
    rng: fastrand::Rng,
    class: Class,
    context: Context,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let program = Program::parse(PROGRAM).unwrap();
        let scope = Scope::of_routine(&program, program.routine("home").unwrap());
        let (class, rng) = (scope.class(), fastrand::Rng::with_seed(seed));
        Generator { scope, rng, class, context: Context::default() }
    }

    fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn within<T>(
        &mut self,
        change: impl FnOnce(&mut Context),
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.context.clone();
        change(&mut self.context);
        let made = make(self);
        self.context = outer;
        made
    }

    fn node(&self) -> Type {
        Type::Ref(self.class)
    }

    fn nodes(&self) -> Type {
        Type::sequence_of(self.node())
    }

    fn link(&mut self) -> Attr {
        self.one_of(&self.class.attributes().unwrap()[..2])
    }

    pub fn any_term(&mut self, depth: u32) -> Term {
        let ty = self.one_of(&[Type::Boolean, Type::Integer, self.node(), self.nodes()]);
        self.term(ty, depth)
    }

    fn target(&mut self, ty: Type) -> Target {
        let attributes = self.scope.attributes(self.class).into_iter().map(Target::Attr);
        let locals = self.scope.variables().filter(|_| self.context.way.is_empty());
        let all = attributes.chain(locals.map(Target::Local));
        self.one_of(&all.filter(|target| target.ty() == ty).collect::<Vec<_>>())
    }

    fn leaf(&mut self, ty: Type) -> Term {
        let mut walk = |walk| Term::new(Expr::Walk(walk, self.link()));
        let mut leaves = match ty {
            Type::Integer => vec![walk(Walk::Depth), Term::int(self.rng.i32(-2..3))],
            Type::Boolean => vec![walk(Walk::Acyclic), Term::bool(self.rng.bool())],
            Type::Ref(class) => vec![Term::void(class), Term::current(class)],
            _ => vec![walk(Walk::Integral), Term::new(Expr::Empty(self.node()))],
        };
        if ty != self.nodes() {
            leaves.extend([self.target(ty).term(), self.target(ty).term()]);
        }
        let back = self.context.way.last().map(|step| Term::new(Expr::Back(*step, self.class)));
        let bound = self.context.bound.iter().map(|var| Term::var(*var));
        leaves.extend(bound.chain(back).chain(back).filter(|term| term.ty() == ty));
        self.one_of(&leaves)
    }

    fn term(&mut self, ty: Type, depth: u32) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        match self.rng.u8(..12) {
            0 => self.leaf(ty),
            1..=3 => {
                let path = self.term(self.node(), depth);
                let follow = |context: &mut Context| {
                    for step in path.steps() {
                        match step.expr() {
                            Expr::Current(_) => {}
                            Expr::Back(..) => _ = context.way.pop(),
                            _ => context.way.push(step_name(step)),
                        }
                    }
                };
                path.dot(self.within(follow, |this| this.term(ty, depth)))
            }
            4 if !self.context.in_code && !self.context.in_old => {
                self.within(|context| context.in_old = true, |this| this.term(ty, depth)).old()
            }
            5 if !self.context.in_code => self.asserted(ty, depth).after(self.instr(depth)),
            6 => self.op(Op::If, &[Type::Boolean, ty, ty], depth),
            _ if ty == Type::Boolean => self.claim(depth),
            _ => self.operation(ty, depth),
        }
    }

    fn op(&mut self, op: Op, types: &[Type], depth: u32) -> Term {
        Term::op(op, &types.iter().map(|ty| self.term(*ty, depth)).collect::<Vec<_>>())
    }

    fn operation(&mut self, ty: Type, depth: u32) -> Term {
        let (node, nodes) = (self.node(), self.nodes());
        if ty == node {
            let (start, count) = (self.term(node, depth), self.term(Type::Integer, depth));
            return Term::new(Expr::Power(start, self.link(), count));
        }
        let pick = Op::Apply(self.scope.program().function("pick").unwrap());
        let binary = self.one_of(&[Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Mod]);
        match (ty == nodes, self.rng.u8(..6)) {
            (true, 0) => self.op(Op::List, &[node], depth),
            (true, 1) => self.op(Op::List, &[node, node], depth),
            (true, 2 | 3) => self.op(Op::Reverse, &[ty], depth),
            (true, _) => self.op(Op::Concat, &[ty, ty], depth),
            (_, 0) => self.op(Op::Count, &[nodes], depth),
            (_, 1) => self.op(pick, &[ty, nodes], depth),
            (_, 2) => self.op(Op::Neg, &[ty], depth),
            _ => self.op(binary, &[ty, ty], depth),
        }
    }

    fn claim(&mut self, depth: u32) -> Term {
        let (boolean, integer, node, nodes) =
            (Type::Boolean, Type::Integer, self.node(), self.nodes());
        let any = self.one_of(&[boolean, integer, node, nodes]);
        let (op, types) = match self.rng.u8(..12) {
            0 => (Op::Not, vec![boolean]),
            1 | 2 => (self.one_of(&[Op::Eq, Op::Ne]), vec![any, any]),
            3 => (self.one_of(&[Op::Lt, Op::Le, Op::Gt, Op::Ge]), vec![integer, integer]),
            4 => (Op::Apart, vec![node, nodes]),
            5 => return self.term(any, depth).member_of(self.op(Op::List, &[any], depth)),
            6 => {
                let except = [self.link()];
                let reach = Expr::Reach(self.term(node, depth), &except[..self.rng.usize(..2)]);
                return self.term(node, depth).member_of(Term::new(reach));
            }
            7 => return self.quantified(depth),
            8 if !self.context.in_code => return Term::succeeds(self.instr(depth)),
            9 if !self.context.in_code => {
                let (pre, post) = (self.term(boolean, depth), self.asserted(boolean, depth));
                return Term::triple(pre, self.instr(depth), post);
            }
            _ => (self.one_of(&[Op::And, Op::Or, Op::Implies]), vec![boolean, boolean]),
        };
        self.op(op, &types, depth)
    }

    fn quantified(&mut self, depth: u32) -> Term {
        let domain = match self.rng.bool() {
            true => self.term(self.nodes(), depth),
            false => self.op(Op::Range, &[Type::Integer; 2], depth),
        };
        let name = Name::new(&format!("o{}", self.context.bound.len()));
        let var = Var::bound(name, domain.ty().element().unwrap()).stamped(self.rng.u32(..2));
        let body = self.within(|c| c.bound.push(var), |this| this.term(Type::Boolean, depth));
        Term::new(Expr::Quantified(
            self.one_of(&[Quantifier::All, Quantifier::Some]),
            var,
            domain,
            body,
        ))
    }

    fn code(&mut self, ty: Type, depth: u32) -> Term {
        self.within(|context| context.in_code = true, |this| this.term(ty, depth))
    }

    fn asserted(&mut self, ty: Type, depth: u32) -> Term {
        self.within(|context| context.in_old = false, |this| this.term(ty, depth))
    }

    fn assertions(&mut self, types: &[Type], depth: u32) -> Vec<Assertion> {
        let count = self.rng.usize(..=types.len());
        let each = types[..count].iter().map(|ty| Assertion {
            tag: self.rng.bool().then(|| Name::new("tag")),
            term: self.asserted(*ty, depth),
        });
        each.collect()
    }

    fn call(&mut self, depth: u32) -> Instr {
        let name = self.one_of(&["NODE.set", "NODE.reset", "NODE.next"]);
        let routine = self.scope.program().routine(name).unwrap();
        let signature = routine.signature();
        let arguments: Vec<Term> =
            signature.formals.iter().map(|f| self.code(f.ty(), depth)).collect();
        let result = signature.result.map(|result| self.target(result.ty()));
        let target = self.rng.bool().then(|| self.code(self.node(), depth));
        Instr::new(Stmt::Call(Call { result, target, routine, arguments: &arguments }))
    }

    pub fn instr(&mut self, depth: u32) -> Instr {
        let (boolean, integer, node, nodes) =
            (Type::Boolean, Type::Integer, self.node(), self.nodes());
        let choice = self.rng.u8(..if depth == 0 { 5 } else { 12 });
        let depth = depth.saturating_sub(1);
        match choice {
            0 => Instr::skip(),
            1 => Instr::new(Stmt::Create(self.target(node))),
            2 | 5 => self.call(depth),
            3 | 4 => {
                let ty = self.one_of(&[boolean, integer, node]);
                Instr::assign(self.target(ty), self.code(ty, depth))
            }
            6 => Instr::new(Stmt::Check(&self.assertions(&[boolean; 2], depth))),
            7 => Instr::new(Stmt::Cut(self.asserted(node, depth), self.asserted(nodes, depth))),
            8 => Instr::new(Stmt::If(
                self.code(boolean, depth),
                self.instr(depth),
                self.instr(depth),
            )),
            9 => Instr::new(Stmt::Loop(Loop {
                from: self.instr(depth),
                invariants: &self.assertions(&[node, nodes, boolean], depth),
                exit: self.code(boolean, depth),
                body: self.instr(depth),
                variant: self.rng.bool().then(|| self.asserted(integer, depth)),
            })),
            _ => self.instr(depth).then(self.instr(depth)),
        }
    }
}
