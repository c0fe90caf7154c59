//! Binary operators and how tightly each form binds. The parser and the printer share this order.

/// From loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Quantifier,
    Implies,
    Or,
    And,
    Not,
    Comparison,
    Member,
    Apart,
    After,
    Range,
    Sum,
    Product,
    Prefix,
    Path,
}

impl Level {
    pub fn tighter(self) -> Level {
        match self {
            Level::Quantifier => Level::Implies,
            Level::Implies => Level::Or,
            Level::Or => Level::And,
            Level::And => Level::Not,
            Level::Not => Level::Comparison,
            Level::Comparison => Level::Member,
            Level::Member => Level::Apart,
            Level::Apart => Level::After,
            Level::After => Level::Range,
            Level::Range => Level::Sum,
            Level::Sum => Level::Product,
            Level::Product => Level::Prefix,
            Level::Prefix | Level::Path => Level::Path,
        }
    }

    /// The loosest forms that stand without brackets left and right of an operator of this level.
    pub fn operands(self) -> (Level, Level) {
        match self {
            Level::Implies => (self.tighter(), self),
            Level::Or | Level::And | Level::Sum | Level::Product => (self, self.tighter()),
            _ => (self.tighter(), self.tighter()),
        }
    }

    /// Whether `a § b § c` has a meaning.
    pub(super) fn chains(self) -> bool {
        let (left, right) = self.operands();
        left != right
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Implies,
    Or,
    And,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Member,
    Apart,
    Range,
    Plus,
    Minus,
    Times,
    Quotient,
    Remainder,
}

impl BinaryOp {
    pub fn level(self) -> Level {
        match self {
            Self::Implies => Level::Implies,
            Self::Or => Level::Or,
            Self::And => Level::And,
            Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge => Level::Comparison,
            Self::Member => Level::Member,
            Self::Apart => Level::Apart,
            Self::Range => Level::Range,
            Self::Plus | Self::Minus => Level::Sum,
            Self::Times | Self::Quotient | Self::Remainder => Level::Product,
        }
    }
}
