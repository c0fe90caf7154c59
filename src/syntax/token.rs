//! The tokens and their spellings.

use super::{Habit, Span};

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
    /// For `(`, how many tokens further its `)` stands; 0 if it has none.
    pub to_closer: usize,
    /// For a name in a program, whether that program declares it as a value and never as a command.
    pub is_value: bool,
}

macro_rules! kinds {
    (keywords { $($keyword:ident $word:literal)* } symbols { $($symbol:ident $sign:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            Name,
            Number,
            Comment,
            Foreign(Habit),
            Stray,
            EndOfText,
            $($keyword,)*
            $($symbol,)*
        }

        pub const KEYWORDS: &[(&str, Kind)] = &[$(($word, Kind::$keyword)),*];

        impl Kind {
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Kind::$keyword => $word,)*
                    $(Kind::$symbol => $sign,)*
                    _ => "",
                }
            }
        }
    };
}

kinds! {
    keywords {
        And "and" Apart "apart" Check "check" Class "class" Create "create" Current "Current"
        Cut "cut" Detachable "detachable" Do "do" Else "else" Elseif "elseif" End "end"
        Ensure "ensure" False "False" Feature "feature" From "from" Function "function" If "if"
        Implies "implies" In "in" Invariant "invariant" Local "local" Loop "loop" Modify "modify"
        Not "not" Old "old" Or "or" Reach "reach" Require "require" Result "Result"
        Succeeds "succeeds" Then "then" Theorem "theorem" True "True" Until "until"
        Variant "variant" Void "Void"
    }
    symbols {
        Assign ":=" Colon ":" Semicolon ";" Comma "," Dot "." Dots ".." Bar "|" Prime "'" Caret "^"
        Open "(" Close ")" OpenSquare "[" CloseSquare "]" OpenBrace "{" CloseBrace "}"
        Equal "=" Unequal "/=" Less "<" AtMost "<=" Greater ">" AtLeast ">="
        Plus "+" Minus "-" Times "*" Quotient "//" Remainder "\\\\"
        ForAll "∀" Exists "∃" Integral "∫" Acyclic "⊗" Depth "↓"
    }
}
