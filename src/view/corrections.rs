//! The rules that are false as the paper prints them.

use crate::kernel::Law;
use crate::kernel::laws::calculus::{ICX, ICY, NIE, PCX, PCY, SIE};

pub struct Correction {
    pub law: &'static Law,
    /// What the printed rule asks for, and what it overlooks.
    pub printed: &'static str,
    /// A false instance of the printed rule, as a goal that needs no program.
    pub claim: &'static str,
    pub given: &'static [&'static str],
}

pub static CORRECTIONS: &[Correction] = &[
    Correction {
        law: &SIE,
        printed: "The paper gives it no condition. On a ring, the right side lists Current twice.",
        claim: "∫a = <Current> + a.∫a",
        given: &[],
    },
    Correction {
        law: &NIE,
        printed: "The paper gives it no condition. On a ring, the right side lists p twice.",
        claim: "p.∫a = <p> + p.a.∫a",
        given: &["p /= Void"],
    },
    Correction {
        law: &PCX,
        printed: "The paper equates a reference with a sequence, and lets p return to x.",
        claim: "x.set_a (c) ; (old x).a.b.a = c.b.a",
        given: &["x /= Void"],
    },
    Correction {
        law: &ICX,
        printed: "The paper asks only for a setter. If c leads to x, the call closes a ring.",
        claim: "x.set_a (c) ; (old x).∫a = <x> + c.∫a",
        given: &["x /= Void", "x /= c", "x.⊗a", "c.⊗a"],
    },
    Correction {
        law: &PCY,
        printed: "The paper asks only for a setter. A path that passes x reads the new link.",
        claim: "x.set_a (c) ; y.a.a = y.a.a",
        given: &["x /= Void", "x /= y", "y.⊗a"],
    },
    Correction {
        law: &ICY,
        printed: "The paper asks only for a setter. But x may be anywhere on the list at y.",
        claim: "x.set_a (c) ; y.∫a = y.∫a",
        given: &["x /= Void", "x /= y", "y.⊗a"],
    },
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::check::Scope;
    use crate::term::{Op, Term};
    use crate::testing::{Rng, find_world};

    #[test]
    fn each_printed_rule_has_a_false_instance_that_ours_excludes() {
        for Correction { law, claim, given, .. } in CORRECTIONS {
            let text = given.iter().fold(format!("({claim})"), |all, p| format!("{all} and {p}"));
            let mut parts = Scope::default().parse_term(&text).unwrap().flatten(Op::And);
            let instance = law.instance(&[parts[0].children()[0]]).unwrap();
            assert_eq!(instance.claim, parts[0]);
            parts[0] = parts[0].negated();
            parts.extend(parts[0].current_class().map(|class| Term::current(class).attached()));
            let conditions = instance.conditions.iter().map(|condition| condition.term);
            let excluded = [parts.clone(), conditions.collect()].concat();
            assert!(find_world(&excluded, &mut Rng::with_seed(1)).is_none(), "{claim}");
            assert!(find_world(&parts, &mut Rng::with_seed(1)).is_some(), "{claim}");
        }
    }
}
