//! What a relation says about the shape of the heap, as assertions.

use super::Relation;
use super::expression::Reader;
use super::graph::{Graph, Node};
use super::names::Names;
use super::region::single;
use super::words::Field;
use crate::term::{Attr, Class, Expr, IndexSet, Op, Part, Term, VarKind, Walk};

/// The facts grow with the square of this.
const MOST_PATHS: usize = 12;

/// What is worth asking about in some code.
pub struct Topics {
    pub paths: Vec<Term>,
    pub links: Vec<Attr>,
}

impl Topics {
    pub fn of(parts: impl IntoIterator<Item = Part>, names: &Names) -> Topics {
        let links: Vec<Attr> = names.followed.iter().copied().filter(|a| a.is_link()).collect();
        let mut paths = paths(parts);
        // With no program every name is a link by its type, so only its use tells a variable.
        paths.retain(|path| match path.expr() {
            Expr::Attr(attr) => attr.class() != Class::any() || !links.contains(&attr),
            _ => true,
        });
        Topics { paths, links }
    }
}

/// Variables and attributes of `Current`, then the longer paths that do not just go along a list.
fn paths(parts: impl IntoIterator<Item = Part>) -> Vec<Term> {
    let mut paths = IndexSet::default();
    for whole in parts {
        whole.visit(|part| {
            let Part::Term(term) = part else { return true };
            let steps = term.steps();
            let mut path = None;
            for step in &steps {
                let is_plain = match step.expr() {
                    Expr::Var(var) => path.is_none() && var.kind() == VarKind::Local,
                    Expr::Attr(attr) => path.is_none() || !attr.is_link(),
                    _ => false,
                };
                if !is_plain || step.ty().class().is_none() || paths.len() > 4 * MOST_PATHS {
                    break;
                }
                paths.insert(*path.insert(path.map_or(*step, |path: Term| path.dot(*step))));
            }
            steps.len() == 1 && !matches!(term.expr(), Expr::After(..) | Expr::Op(Op::Model(_), _))
        });
    }
    paths.sort_by_cached_key(|path| path.steps().len());
    paths.into_iter().take(MOST_PATHS).collect()
}

struct Subject {
    path: Term,
    node: Node,
    links: Vec<Field>,
}

impl Relation {
    /// The strongest facts about `paths` among `x = Void`, `x = y`, `x.a = y`, `x.⊗a`,
    /// `x.∫a ≢ y.∫a`, `x ≢ y.∫a` and `x ≢ y`.
    pub(super) fn facts(&self, Topics { paths, links: followed }: &Topics) -> Vec<Term> {
        let Some(mut graph) = self.knowing(paths) else { return Vec::new() };
        let nodes: Vec<Node> = paths.iter().map(|p| Reader::new(&mut graph, 0).node(*p)).collect();
        let (mut facts, mut subjects) = (Vec::new(), Vec::<Subject>::new());
        for (&path, node) in paths.iter().zip(nodes) {
            if node == Node::VOID {
                facts.push(path.is_void());
            } else if let Some(same) = subjects.iter().find(|other| other.node == node) {
                facts.push(path.equals(same.path));
            } else {
                let mut links = graph.fields.of(graph.class(node)).to_vec();
                links.retain(|link| followed.contains(&graph.fields.attr(*link)));
                subjects.push(Subject { path, node, links });
            }
        }
        for x in &subjects {
            facts.extend(about_one(&graph, x, &subjects));
        }
        for (index, x) in subjects.iter().enumerate() {
            for y in subjects[index + 1..].iter().filter(|y| y.path.ty() == x.path.ty()) {
                facts.extend(about_two(&graph, x, y));
            }
        }
        facts
    }
}

fn about_one(graph: &Graph, x: &Subject, all: &[Subject]) -> Vec<Term> {
    let mut facts = Vec::new();
    for &link in &x.links {
        let (attr, next) = (graph.fields.attr(link), graph.edge(x.node, link));
        let field = x.path.dot(Term::attr(attr));
        facts.extend((next == Some(Node::VOID)).then(|| field.is_void()));
        facts.extend(all.iter().find(|y| Some(y.node) == next).map(|y| field.equals(y.path)));
        if next != Some(Node::VOID) && !graph.may_be_cyclic(x.node, link) {
            facts.push(x.path.walk(Walk::Acyclic, attr));
        }
    }
    facts
}

fn about_two(graph: &Graph, x: &Subject, y: &Subject) -> Vec<Term> {
    let mut facts = Vec::new();
    for &link in &x.links {
        let list = |of: &Subject| of.path.walk(Walk::Integral, graph.fields.attr(link));
        if !graph.may_overlap(&graph.list(x.node, link), &graph.list(y.node, link)) {
            facts.push(list(x).apart(list(y)));
            continue;
        }
        for (one, other) in [(x, y), (y, x)] {
            if !graph.may_overlap(&single(one.node), &graph.list(other.node, link)) {
                facts.push(one.path.apart(list(other)));
            }
        }
    }
    if facts.is_empty() && !graph.may_overlap(&single(x.node), &single(y.node)) {
        facts.push(x.path.apart(y.path));
    }
    facts
}
