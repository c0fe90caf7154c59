//! The rules that users apply by name.
//!
//! A rewrite takes the whole term to which it applies, and states its conditions there.

mod assignments;
mod callee;
mod calls;
mod composition;
mod footprint;
mod frame;
mod negative;
mod safe;
mod sequences;
mod setters;
mod shapes;
mod walks;

#[cfg(test)]
mod tests;

use super::{Audience, Group};

pub use assignments::{AX, AY, IA, IAP, IAP_BY_OLD_LINK, IAX, IAY, PAX, PAY};
pub use callee::Callee;
pub use calls::{GC, QC, QC_IN_CLASS, UC};
pub use composition::{ASSOC, CONST, CUR, DIST, IF, OLD, SKIP, SKIP_FROM};
pub use frame::{FRAME, FRAME_BY_MODIFY};
pub use negative::{BL, CUR1, CUR2, DOT, NEG1, NEG2};
pub use safe::{SAFE, SAFE_EXACT, safe};
pub use sequences::{COUNT, REV_ONE, REV_REV, REV_SUM, SUM_ASSOC, SUM_EMPTY, SUM_LIST};
pub use setters::{ICX, ICY, NP, PCX, PCY, QS, QSN, US, WRITE};
pub use walks::{ACYCLIC, ACYCLIC_NEXT, DEPTH, NIE, POWER, SIE, VOID, VOID_GIVEN};

pub static GROUPS: &[&Group] = &[
    &Group {
        title: "Compositional logic",
        audience: Audience::Users,
        laws: &[&CONST, &CUR, &AX, &AY, &DIST, &ASSOC, &OLD, &UC, &US],
    },
    &Group {
        title: "Negative variables",
        audience: Audience::Users,
        laws: &[&NEG1, &NEG2, &CUR1, &CUR2, &BL, &DOT, &NP, &QC, &QS, &QSN],
    },
    &Group {
        title: "Paths and integrals",
        audience: Audience::Users,
        laws: &[
            &SIE,
            &NIE,
            &PAX,
            &PAY,
            &IAX,
            &IAY,
            &IA,
            &IAP,
            &IAP_BY_OLD_LINK,
            &PCX,
            &ICX,
            &PCY,
            &ICY,
            &ACYCLIC,
            &ACYCLIC_NEXT,
            &VOID,
            &VOID_GIVEN,
            &DEPTH,
            &POWER,
        ],
    },
    &Group {
        title: "Instructions",
        audience: Audience::Users,
        laws: &[&IF, &SKIP, &SKIP_FROM, &FRAME, &FRAME_BY_MODIFY, &WRITE, &SAFE],
    },
    &Group {
        title: "Sequences",
        audience: Audience::Users,
        laws: &[&REV_SUM, &REV_ONE, &REV_REV, &SUM_ASSOC, &SUM_EMPTY, &SUM_LIST, &COUNT],
    },
    &Group {
        title: "Rules in the form that tactics need",
        audience: Audience::Prover,
        laws: &[&QC_IN_CLASS, &GC, &SAFE_EXACT],
    },
];
