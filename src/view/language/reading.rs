//! Sentences about text that does not parse.

use super::{Message, quoted};
use crate::syntax::{
    DecodeError, Expected, Found, Habit, MAX_DIGITS, MAX_NESTING, Missing, SyntaxProblem,
};
use crate::term::check::nearest;

/// What is wrong with a file's bytes. The caller names the file.
pub fn undecodable(error: DecodeError) -> Message {
    match error {
        DecodeError::Binary => Message::new("This is binary data, not text.")
            .hint("If it comes from a word processor, save it as plain text."),
        DecodeError::Damaged { encoding, line } => {
            Message::new(format!("The text is in {encoding}, but line {line} is not."))
                .hint("The file may be cut short or joined from two. Save it again as UTF-8.")
        }
    }
}

pub fn syntax(problem: &SyntaxProblem) -> Message {
    let say = |text: &str, hint: &str| Message::new(text).hint(hint);
    match problem {
        SyntaxProblem::Unexpected { expected, found } => unexpected(*expected, found),
        SyntaxProblem::Habit(found) => habit(*found),
        SyntaxProblem::NotYet(missing) => not_yet(*missing),
        SyntaxProblem::FieldAssignment(field) => {
            let (call, body) = (format!("x.set_{field} (e)"), format!("{field} := f"));
            Message::new("Only an object's own routines may assign to its fields.").hint(format!(
                "Call a setter, as in {}: a routine that does {} for its argument `f`.",
                quoted(call),
                quoted(body)
            ))
        }
        SyntaxProblem::AssignmentInExpression => say(
            "Expected an expression, found an assignment.",
            "To compare, write `=`. The value of `e` after an assignment is `(x := 1) ; e`, and inside a sum that needs brackets of its own.",
        ),
        SyntaxProblem::ValueBeforeSemicolon => say(
            "Expected an instruction before `;`, found an expression.",
            "Left of `;` stands an instruction in brackets, a call, or a name given by `let`. Inside a sum, write `1 + (i ; e)`.",
        ),
        SyntaxProblem::NeedsBrackets => say(
            "This needs brackets here.",
            "`not` and the quantifiers bind more loosely than `=` and `;`. Write `i ; (not p)`.",
        ),
        SyntaxProblem::Chained => say(
            "Two of these operators cannot follow each other.",
            "For `a < b < c`, write `a < b and b < c`. To compare two claims, put each in brackets.",
        ),
        SyntaxProblem::RepeatedClause(clause) => {
            Message::new(format!("There is a `{clause}` clause here already."))
                .hint("Keep one, and put everything under it.")
        }
        SyntaxProblem::BadStamp => say(
            "This name cannot be used here.",
            "Names such as `f#1`, numbered from 1, are the copies that rules make. A declared name has no `#`.",
        ),
        SyntaxProblem::TooDeep => Message::new(format!(
            "This is nested more than {MAX_NESTING} levels deep."
        ))
        .hint("A run such as `a + b + c` or `i ; j ; e` needs no brackets, and may be longer."),
        SyntaxProblem::NumberTooLong => {
            Message::new(format!("A number may have at most {MAX_DIGITS} digits."))
        }
    }
}

fn unexpected(expected: Expected, found: &Found) -> Message {
    let wanted = match expected {
        Expected::Token(token) => quoted(token),
        Expected::Closer { opener, closer } => format!("`{closer}` to close the `{opener}`"),
        Expected::Described(words) => words.into(),
        Expected::Expression => "an expression".into(),
        Expected::Instruction => "an instruction".into(),
        Expected::Separator => "`;` or a new line after the instruction".into(),
        Expected::NextAssertion => "an operator, or a new line after the assertion".into(),
        Expected::Name => "a name".into(),
        Expected::Step => "a name or a bracket after the dot".into(),
        Expected::Number => "a number".into(),
        Expected::Type => "a type".into(),
        Expected::Feature => "an attribute, a routine or the class's `end`".into(),
        Expected::Declaration => "`class`, `theorem` or `function`".into(),
        Expected::End => "nothing more".into(),
    };
    let seen = match found {
        Found::End => "the end of the text".into(),
        Found::Keyword(word) => format!("the keyword {}", quoted(word)),
        Found::Text(text) => quoted(text),
        Found::Stray(c) if c.is_ascii_graphic() => format!("the character {}", quoted(c)),
        Found::Stray(c) => format!("the character U+{:04X}", u32::from(*c)),
    };
    Message { text: format!("Expected {wanted}, found {seen}."), hint: advice(expected, found) }
}

fn advice(expected: Expected, found: &Found) -> Option<String> {
    let keywords: &[&str] = match &expected {
        Expected::Token(token) | Expected::Closer { closer: token, .. } => &[token],
        Expected::Declaration => &["class", "theorem", "function"],
        Expected::NextAssertion | Expected::End => &["and", "implies", "apart", "given"],
        _ => &[],
    };
    if let Found::Text(word) = found
        && let Some(keyword) = nearest(word, keywords.iter().copied())
    {
        return Some(format!("Did you mean `{keyword}`?"));
    }
    let seen = match found {
        Found::Keyword(text) | Found::Text(text) => text.to_lowercase(),
        _ => String::new(),
    };
    let advice = match (expected, found, seen.as_str()) {
        (Expected::Name | Expected::Feature | Expected::Step, Found::Keyword(_), word)
            if word != "end" =>
        {
            "A keyword cannot be a name, in upper or in lower case."
        }
        (Expected::Declaration, _, "end") => "There is one `end` too many before this point.",
        (Expected::Token("else"), ..) => "An `if` that gives a value needs an `else`.",
        (Expected::Token("loop"), _, "do") | (Expected::Token("until"), ..) => {
            "A loop reads `from ... invariant ... until ... loop ... variant ... end`."
        }
        (Expected::Closer { opener: "<", .. }, ..) => {
            "Inside `<...>`, a comparison needs brackets."
        }
        (Expected::Closer { opener: "from", .. }, _, "invariant") => {
            "The invariant stands before `until`."
        }
        (Expected::Closer { opener: "if" | "from" | "check", .. }, Found::End, _)
        | (Expected::Closer { opener: "if" | "from" | "check", .. }, _, "ensure") => {
            "Each `if`, `from` and `check` has an `end` of its own. `elseif`, in one word, needs none."
        }
        (Expected::Closer { opener: "do" | "theorem", .. }, _, "require" | "local" | "modify") => {
            "`require`, `modify`, `variant` and `local` stand before `do`."
        }
        (Expected::Token("do"), _, "modify" | "variant") => {
            "Only a routine has this clause. A loop's variant stands in the loop."
        }
        (Expected::Closer { closer: "end", .. }, _, ":" | "do") => {
            "If a new routine starts here, the one before it lacks an `end`."
        }
        (Expected::Closer { closer: "end", .. }, _, "=" | "/=" | "+" | "*" | "<=" | ">") => {
            "A line break ends an assertion or an instruction. To go on, put the operator at the end of the line before."
        }
        _ => return None,
    };
    Some(advice.into())
}

fn habit(habit: Habit) -> Message {
    let (text, hint) = match habit {
        Habit::DoubleEquals => ("Equality is written `=`.", "Assignment is `:=`."),
        Habit::NotEquals => ("Inequality is written `/=`.", "For example, `x /= Void`."),
        Habit::And => ("This operator is written `and`.", "It stops early, as `&&` does."),
        Habit::Or => ("This operator is written `or`.", "It stops early, as `||` does."),
        Habit::Not => ("Negation is written `not`.", "For example, `not (x = y)`."),
        Habit::Implies => ("Implication is written `implies`.", "At least is `>=`."),
        Habit::Arrow => ("There is no `->`.", "A field is `p.a`, and implication is `implies`."),
        Habit::NotMember => ("There is no such operator.", "Write `not x in s`."),
        Habit::Division => ("Division is written `//`.", "It truncates toward zero."),
        Habit::Escape => (
            "At a terminal, Tab after this turns it into a symbol.",
            "Without Tab, write `p.integral (a)`, `p.acyclic (a)`, `p.depth (a)`, `apart` or `in`.",
        ),
        Habit::Remainder => ("The remainder is written `\\\\`.", "For example, `n \\\\ 2 = 0`."),
        Habit::Exponent => (
            "Numbers have no powers: `p.a^n` follows the link `a` `n` times.",
            "Write `x * x`, or declare a `function`.",
        ),
        Habit::Update => ("There is no such operator.", "Write it out, as in `x := x + 1`."),
        Habit::Comment => ("A comment starts with `--`.", "It runs to the end of the line."),
        Habit::Text => ("There are no strings.", "Values are integers, booleans and references."),
        Habit::Fraction => ("Numbers are integers.", "A range is written `m .. n`."),
        Habit::Null => ("A reference to no object is written `Void`.", "Test it with `x = Void`."),
        Habit::This => (
            "The current object is written `Current`.",
            "Its own attributes and routines need no `Current.` before them.",
        ),
        Habit::While => (
            "A loop is written `from ... until ... loop ... end`.",
            "`until` takes the condition to stop: the opposite of a `while` condition.",
        ),
        Habit::Return => ("There is no `return`.", "Assign the value to `Result`."),
        Habit::New => ("A new object is made by `create x`.", "Its fields have default values."),
        Habit::Skip => ("The instruction that does nothing is `()`.", "A block may also be empty."),
        Habit::Assert => {
            ("An assertion in code is written `check ... end`.", "For example, `check x > 0 end`.")
        }
        Habit::Elseif => ("This keyword is written `elseif`.", "It is one word."),
        Habit::Quantifier => (
            "A quantifier is written `all x: s | P` or `some x: s | P`.",
            "`s` is a sequence, or a range `m .. n`.",
        ),
        Habit::Braces => (
            "A block has keywords around it, and no braces.",
            "Write `if ... then ... end`, `do ... end` or `class NAME feature ... end`.",
        ),
        Habit::EqualsAssigns => (
            "Expected an instruction, found a comparison.",
            "Assignment is written `:=`. In `i ; e`, only `i` stands in the brackets.",
        ),
        Habit::CreationCall => (
            "`create` takes one variable, and calls nothing.",
            "Write `create x`, and then call a routine on `x`.",
        ),
        Habit::SemicolonInAssertions => (
            "This reads as `i ; e`, the value of `e` after `i`.",
            "Put each assertion on a line of its own, or a comma between them.",
        ),
    };
    Message::new(text).hint(hint)
}

fn not_yet(missing: Missing) -> Message {
    let (subject, hint) = match missing {
        Missing::Inheritance => ("Inheritance is", "Give each class all of its own features."),
        Missing::Generics => {
            ("Generic classes are", "Declare the class for one type, such as INTEGER.")
        }
        Missing::Arrays => ("Arrays are", "Use linked cells in code, and `<x, y>` in assertions."),
        Missing::ClassInvariants => {
            ("Class invariants are", "State the property in `require` and `ensure`.")
        }
        Missing::SeveralLinks => (
            "An integral over several links is",
            "`reach (p)` gives the objects reachable by any links.",
        ),
    };
    Message::new(format!("{subject} not in the language yet.")).hint(hint)
}
