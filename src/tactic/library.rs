//! What a proof can draw on: lemmas, derived tactics, definitions and contracts.

use std::cell::LazyCell;
use std::rc::Rc;

use rpds::{HashTrieMap, List};

use super::{Derived, Hypothesis, Policy};
use crate::kernel::Theorem;
use crate::prover::auto::Knowledge;
use crate::prover::routines::Proofs;
use crate::term::{Name, Term, Var};

#[derive(Debug)]
pub struct Lemma {
    pub name: Name,
    pub hypotheses: Rc<[Hypothesis]>,
    pub theorem: Theorem,
    /// What every goal of its class is granted, and a use of it elsewhere must show.
    pub granted: Vec<Term>,
    /// It holds for all values of these.
    pub variables: Vec<Var>,
    /// Every rule in its proof, and in the proofs of the lemmas that it cites.
    pub rules: Vec<Name>,
    /// Those lemmas, and the derived tactics in it and in them.
    pub cited: Vec<Name>,
}

impl Lemma {
    /// The conditions of a use. All the stated hypotheses count, needed or not.
    pub fn premises(&self) -> Vec<Term> {
        self.granted.iter().copied().chain(self.hypotheses.iter().map(|h| h.term)).collect()
    }
}

/// A lemma that is proved when it is first cited, so that start-up does not wait for it.
pub type LazyLemma = LazyCell<Option<Rc<Lemma>>, Box<dyn FnOnce() -> Option<Rc<Lemma>>>>;

#[derive(Clone)]
pub struct Library {
    lemmas: HashTrieMap<Name, Rc<Lemma>>,
    /// Latest first.
    lemma_names: List<Name>,
    /// A user's lemma of the same name hides one of these.
    stock: List<(Name, LazyLemma)>,
    derived: List<Rc<Derived>>,
    proofs: Proofs,
    /// `proofs`, as `auto` reads them.
    pub knowledge: Knowledge,
    pub policy: Policy,
}

impl Default for Library {
    fn default() -> Library {
        let (lemmas, lemma_names, stock, derived, policy) = Default::default();
        let (knowledge, proofs) = (Proofs::default().knowledge(), Proofs::default());
        Library { lemmas, lemma_names, stock, derived, proofs, knowledge, policy }
    }
}

impl Library {
    /// The functions and contracts that are proved.
    pub fn proofs(&self) -> &Proofs {
        &self.proofs
    }

    pub fn update_proofs<R>(&mut self, change: impl FnOnce(&mut Proofs) -> R) -> R {
        let result = change(&mut self.proofs);
        self.knowledge = self.proofs.knowledge();
        result
    }

    pub fn add_lemma(&mut self, lemma: Rc<Lemma>) {
        self.lemma_names.push_front_mut(lemma.name);
        self.lemmas.insert_mut(lemma.name, lemma);
    }

    pub fn add_stock(&mut self, name: Name, lemma: LazyLemma) {
        self.stock.push_front_mut((name, lemma));
    }

    pub fn add_derived(&mut self, tactic: Rc<Derived>) {
        self.derived.push_front_mut(tactic);
    }

    pub fn lemma(&self, name: &str) -> Option<Rc<Lemma>> {
        let stocked = || (*self.stock.iter().find(|(n, _)| n.as_str() == name)?.1).clone();
        self.lemmas.get(&Name::new(name)).cloned().or_else(stocked)
    }

    pub fn has_own_lemma(&self, name: Name) -> bool {
        self.lemmas.contains_key(&name)
    }

    /// The user's own, latest first.
    pub fn own_lemmas(&self) -> impl Iterator<Item = &Rc<Lemma>> {
        self.lemma_names.iter().filter_map(|name| self.lemmas.get(name))
    }

    pub fn lemma_names(&self) -> impl Iterator<Item = Name> {
        self.lemma_names.iter().copied().chain(self.stock.iter().map(|(name, _)| *name))
    }

    pub fn derived(&self, name: &str) -> Option<Rc<Derived>> {
        self.derived.iter().find(|tactic| tactic.name.as_str().eq_ignore_ascii_case(name)).cloned()
    }

    /// The laws, the other rules and the derived tactics.
    pub fn rule_names(&self) -> impl Iterator<Item = Name> {
        let built_in = super::law_names().into_iter().chain([super::INTEGRAL]);
        let built_in = built_in.chain(super::HOARE_RULES).map(Name::new);
        built_in.chain(self.all_derived().into_iter().map(|tactic| tactic.name))
    }

    pub fn all_derived(&self) -> Vec<Rc<Derived>> {
        self.derived.reverse().iter().cloned().collect()
    }
}
