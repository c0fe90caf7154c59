//! The facts that define `//` and `\\`. Each claim and each condition is one comparison.

use crate::kernel::laws::{Audience, Group};
use crate::kernel::{Form, Instance, Law, Mismatch, Need, Parameter};
use crate::term::{Op, Term};

/// A law about a dividend `n` and a divisor `d`, with their quotient `q` and remainder `r`.
macro_rules! law {
    ($name:literal, $statement:literal, $conditions:literal, $explanation:literal,
     |$n:pat_param, $d:pat_param, $q:pat_param, $r:pat_param| $claim:expr $(, if $needed:expr)?) => {
        &Law {
            name: $name,
            statement: $statement,
            conditions: $conditions,
            explanation: $explanation,
            form: Form::Fact(&[Parameter::Integer, Parameter::Integer], |terms| {
                let &[n, d] = terms else { return Err(Mismatch::Shape) };
                let ($n, $d, $q, $r) = (n, d, Term::op(Op::Div, terms), Term::op(Op::Mod, terms));
                Ok(Instance::fact($claim)$(.needs(Need::Premise, $needed))?)
            }),
        }
    };
}

fn zero() -> Term {
    Term::int(0)
}

/// The one law that multiplies comes last, since a search tries them in this order.
pub static DIVISION: Group = Group {
    title: "Division",
    audience: Audience::Prover,
    laws: &[
        law!("MOD_BELOW", r"n \\ d < d", "d > 0",
            "A remainder is below a positive divisor.",
            |_, d, _, r| r.less(d), if d.greater(zero())),
        law!("MOD_ABOVE", r"n \\ d > d", "d < 0",
            "A remainder is above a negative divisor.",
            |_, d, _, r| r.greater(d), if d.less(zero())),
        law!("MOD_NOT_NEGATIVE", r"n \\ d >= 0", "n >= 0",
            "Only a negative number leaves a negative remainder.",
            |n, _, _, r| r.at_least(zero()), if n.at_least(zero())),
        law!("MOD_NOT_POSITIVE", r"n \\ d <= 0", "n <= 0",
            "Only a positive number leaves a positive remainder.",
            |n, _, _, r| r.at_most(zero()), if n.at_most(zero())),
        law!("MOD_ABOVE_OPPOSITE", r"n \\ d + d > 0", "d > 0",
            "A remainder is above the opposite of a positive divisor.",
            |_, d, _, r| r.plus(d).greater(zero()), if d.greater(zero())),
        law!("MOD_BELOW_OPPOSITE", r"n \\ d + d < 0", "d < 0",
            "A remainder is below the opposite of a negative divisor.",
            |_, d, _, r| r.plus(d).less(zero()), if d.less(zero())),
        law!("DIV_ZERO", "n // d = 0", "d = 0",
            "In an assertion, dividing by zero gives zero.",
            |_, d, q, _| q.equals(zero()), if d.equals(zero())),
        law!(
            "DIV_MOD",
            r"n = (n // d) * d + n \\ d",
            "",
            "The remainder is what the quotient leaves over, whatever the divisor.",
            |n, d, q, r| n.equals(q.times(d).plus(r))
        ),
    ],
};
