//! The one rule behind assignment, renaming and union: where a new path leads to an old node, each
//! continuation of the path takes over the aliases of that continuation from the node.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{Graph, Node, Place};
use super::region::{Region, single};
use super::words::{Field, Word};
use crate::term::Class;

/// The last step of a path. Paths with the same last step need no pair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Via {
    Name(Node),
    Field(Node, Field),
}

/// New paths, on their way through the old graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Route {
    paths: Place,
    via: Via,
    /// Which of its possible values the new node has on this route. It has only one at a time.
    choice: usize,
}

impl Route {
    fn of_node(node: Node, choice: usize) -> Route {
        Route { paths: node.itself(), via: Via::Name(node), choice }
    }

    fn goes_with(self, other: Route) -> bool {
        self.paths.node != other.paths.node || self.choice == other.choice
    }
}

/// `owner.field := value`, where `aliases` may be the owner.
struct Write {
    owner: Node,
    field: Field,
    value: Node,
    aliases: Vec<Place>,
}

impl Write {
    fn through(&self, paths: Place, choice: usize) -> (Node, Route) {
        let paths = paths.then(Word::One(self.field));
        (self.value, Route { paths, via: Via::Field(self.owner, self.field), choice })
    }
}

/// For each old node, the routes that lead to it.
type Arrivals = BTreeMap<Node, BTreeSet<Route>>;

impl Graph {
    /// Follows the routes along all edges, but for those that a new node `keeps`.
    fn arrivals(
        &self,
        mut pending: Vec<(Node, Route)>,
        keeps: impl Fn(Node, Field) -> bool,
        write: Option<&Write>,
    ) -> Arrivals {
        let mut arrivals = Arrivals::new();
        while let Some((node, route)) = pending.pop() {
            if node == Node::VOID || !arrivals.entry(node).or_default().insert(route) {
                continue;
            }
            for (field, next) in self.edges(node) {
                if route.paths.word != Word::Empty || !keeps(route.paths.node, field) {
                    let paths = route.paths.then(Word::One(field));
                    pending.push((next, Route { paths, via: Via::Field(node, field), ..route }));
                }
            }
            // A path may come round to the written field again.
            if let Some(write) = write {
                let aliases = write.aliases.iter().filter(|alias| alias.node == node);
                pending
                    .extend(aliases.map(|a| write.through(route.paths.then(a.word), route.choice)));
            }
        }
        arrivals
    }

    /// The pairs of the new paths with each other and, if those `stay`, with the old paths.
    fn new_pairs(&self, arrivals: &Arrivals, stay: bool) -> Vec<(Place, Place)> {
        let mut pairs = Vec::new();
        for (&node, routes) in arrivals {
            for route in routes {
                let others =
                    routes.range(route..).filter(|o| o.via != route.via && route.goes_with(**o));
                pairs.extend(others.map(|other| (route.paths, other.paths)));
                pairs.extend(stay.then_some((route.paths, node.itself())));
            }
            for (p, q) in self.pairs_of(node) {
                let others = arrivals.get(&q.node).filter(|_| p <= q);
                for route in routes {
                    let paths = route.paths.then(p.word);
                    let others = others.into_iter().flatten().filter(|o| route.goes_with(**o));
                    pairs.extend(others.map(|other| (paths, other.paths.then(q.word))));
                    pairs.extend(stay.then_some((paths, q)));
                }
            }
        }
        pairs
    }

    fn add_routes(&mut self, routes: Vec<(Node, Route)>, write: Option<&Write>) {
        for (p, q) in self.new_pairs(&self.arrivals(routes, |_, _| false, write), true) {
            self.pair(p, q);
        }
    }

    /// A new reference that is one of `values`.
    pub fn one_of(&mut self, class: Class, values: &[Node]) -> Node {
        let node = self.fresh(class);
        let routes = values.iter().enumerate().map(|(n, value)| (*value, Route::of_node(node, n)));
        self.add_routes(routes.collect(), None);
        node
    }

    /// A new reference that lies any number of steps along `link` from `start`. It may be whatever
    /// a path from `start` may be, and so may the paths from it.
    pub fn somewhere_on(&mut self, start: Node, link: Field) -> Node {
        let (list, beyond) = (self.list(start, link), self.reach(start, &[]));
        let with_partners = |region: &Region| -> Vec<Place> {
            region.iter().flat_map(|place| self.partners(*place).chain([*place])).collect()
        };
        let (near, far) = (with_partners(&list), with_partners(&beyond));
        let is_acyclic = !self.may_be_cyclic(start, link);
        let node = self.fresh(self.fields.target(link));
        // A path that joins the list earlier reaches this node by the same last field.
        let onward =
            near.iter().filter(|p| p.word != Word::Empty || self.edge(p.node, link).is_none());
        let onward = onward.flat_map(|p| [p.then(Word::One(link)), p.then(Word::Run(link))]);
        let aliases: Vec<Place> = onward.chain(near.iter().copied()).collect();
        self.pair_all(&[node.itself()], &aliases);
        let own = self.places(node);
        self.pair_all(&own[1..], &[&own[..], &far[..]].concat());
        if is_acyclic {
            self.straighten(node, link);
        }
        node
    }

    /// Takes over the pairs of `old`. Each node here stands for the node of `old` beside it in
    /// `origins`, and has no edge that the old one lacks.
    pub fn inherit(&mut self, old: &Graph, origins: impl Iterator<Item = (Node, Node)>) {
        let routes = origins.map(|(node, origin)| (origin, Route::of_node(node, 0))).collect();
        let arrivals = old.arrivals(routes, |node, field| self.edge(node, field).is_some(), None);
        for (p, q) in old.new_pairs(&arrivals, false) {
            self.pair(p, q);
        }
    }

    /// `owner.field := value`. Each path that may lead to the owner may now go on to the value.
    pub fn write(&mut self, owner: Node, field: Field, value: Node) {
        if owner == Node::VOID || self.edge(owner, field) == Some(value) {
            return;
        }
        let is_aliased = self.partners(owner.itself()).next().is_some();
        let acyclic =
            if is_aliased { self.staying_acyclic(owner, field, value) } else { Vec::new() };
        self.set_edge(owner, field, value);
        let write = Write { owner, field, value, aliases: self.partners(owner.itself()).collect() };
        let (mut routes, mut unsure) = (Vec::new(), Vec::new());
        for &alias in &write.aliases {
            match self.edge(alias.node, field).filter(|_| alias.word == Word::Empty) {
                None => routes.push(write.through(alias, 0)),
                Some(before) if before == value => {}
                Some(before) => {
                    let either = self.fresh(self.fields.target(field));
                    routes.push((value, Route::of_node(either, 0)));
                    routes.push((before, Route::of_node(either, 1)));
                    unsure.push((alias.node, either));
                }
            }
        }
        self.add_routes(routes, Some(&write));
        for (node, either) in unsure {
            self.set_edge(node, field, either);
        }
        for node in acyclic {
            self.straighten(node, field);
        }
    }

    /// The nodes whose lists end before and after a write. The pairs alone would forget that a
    /// list which now runs into another has lost its own tail.
    fn staying_acyclic(&self, owner: Node, link: Field, value: Node) -> Vec<Node> {
        let may_close_a_cycle = !self.fields.attr(link).is_link()
            || self.may_be_cyclic(value, link)
            || self.may_overlap(&single(owner), &self.list(value, link));
        let is_acyclic = |node: &Node| {
            self.class(*node) == self.class(owner) && !self.may_be_cyclic(*node, link)
        };
        if may_close_a_cycle { Vec::new() } else { self.nodes().filter(is_acyclic).collect() }
    }
}
