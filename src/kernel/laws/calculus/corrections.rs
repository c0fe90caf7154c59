//! The rules that are false as the paper prints them. Nothing here makes a theorem.

use super::{ICX, ICY, NIE, PCX, PCY, SIE};
use crate::kernel::Law;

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
