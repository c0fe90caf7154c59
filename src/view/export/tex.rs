//! Any text as LaTeX that only prints it.
//!
//! The output is ASCII and uses only the fonts that every TeX has. A character that they lack is
//! shown by its code point.

use super::prose::{each, visible};

/// A longer word may break after each piece.
const LONGEST_WORD: usize = 24;
const PIECE: usize = 8;

/// The letters with each accent, and the same letters without it.
const ACCENTS: &[(&str, &str, &str)] = &[
    ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ("'", "áéíóúýćĺńŕśźÁÉÍÓÚÝĆĹŃŔŚŹ", "aeiouyclnrszAEIOUYCLNRSZ"),
    ("^", "âêîôûŵŷÂÊÎÔÛŴŶ", "aeiouwyAEIOUWY"),
    ("\"", "äëïöüÿÄËÏÖÜŸ", "aeiouyAEIOUY"),
    ("~", "ãñõĩũÃÑÕĨŨ", "anoiuANOIU"),
    ("=", "āēīōūĀĒĪŌŪ", "aeiouAEIOU"),
    ("v", "čďěňřšťžČĎĚŇŘŠŤŽ", "cdenrstzCDENRSTZ"),
    ("u", "ăğŭĂĞŬ", "aguAGU"),
    ("c", "çşţÇŞŢ", "cstCST"),
    ("r", "åůŮ", "auU"),
];

/// Letters that only the roman font has.
const ROMAN: &str = "ß\\ss æ\\ae Æ\\AE œ\\oe Œ\\OE ø\\o Ø\\O ł\\l Ł\\L Å\\AA ı\\i ő\\H{o} ű\\H{u} \
    Ő\\H{O} Ű\\H{U} ż\\.z Ż\\.Z ė\\.e İ\\.I –-- —--- ‘` ’' “`` ”'' ¿?` ¡!` ﬀff ﬁfi ﬂfl ﬃffi ﬄffl";

const MATH: &str = "∫\\smallint ⊗\\otimes ↓\\downarrow ≢\\not\\equiv ∈\\in ∉\\notin ∀\\forall ∃\\exists \
    ≠\\neq ≤\\leq ≥\\geq ⩽\\leq ⩾\\geq ∧\\wedge ∨\\vee ¬\\neg ⇒\\Rightarrow ⇔\\Leftrightarrow ⇐\\Leftarrow →\\rightarrow \
    ←\\leftarrow ⊆\\subseteq ⊢\\vdash ×\\times ÷\\div ·\\cdot −- ∗* ∣\\mid ′{}' ⟨\\langle ⟩\\rangle □\\square \
    §\\mathsection »\\gg «\\ll …\\ldots ‥.. ≔:= ≡\\equiv ∞\\infty ∅\\emptyset ∪\\cup ∩\\cap ∑\\Sigma ±\\pm \
    ²{}^2 ³{}^3 °{}^\\circ ✓\\checkmark ✗\\times α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta \
    η\\eta θ\\theta ι\\iota κ\\kappa λ\\lambda μ\\mu ν\\nu ξ\\xi οo π\\pi ρ\\rho σ\\sigma ς\\varsigma τ\\tau \
    υ\\upsilon φ\\varphi χ\\chi ψ\\psi ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma \
    Φ\\Phi Ψ\\Psi Ω\\Omega";

/// The strokes from the middle of a cell: left, right, up and down.
const STROKES: &str = "─1100 │0011 ┌0101 ┐1001 └0110 ┘1010 ├0111 ┤1011 ┬1101 ┴1110 ┼1111";
const HEADS: &str = "▶right ◀left ▼down ▲";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Font {
    Roman,
    Typewriter,
}

pub fn words(text: &str) -> String {
    pieces(text, Font::Roman, |piece| piece)
}

/// For where the font is the typewriter's already. Every space counts.
pub fn typed(text: &str) -> String {
    pieces(text, Font::Typewriter, |piece| piece)
}

pub fn code(text: &str) -> String {
    format!("\\code{{{}}}", typed(text))
}

/// A box cannot break, so each word gets its own.
pub fn highlighted(text: &str) -> String {
    pieces(text, Font::Typewriter, |piece| format!("\\changed{{{piece}}}\\allowbreak{{}}"))
}

fn pieces(text: &str, font: Font, wrap: impl Fn(String) -> String) -> String {
    let (characters, mut latex, mut line_start) = (Vec::from_iter(visible(text)), String::new(), 0);
    for word in characters.split_inclusive(|c| *c == ' ') {
        // A code point takes the room of several letters.
        let is_long =
            word.len() > LONGEST_WORD || word.iter().filter(|c| !c.is_ascii()).count() > PIECE;
        for piece in word.chunks(if is_long { PIECE } else { LONGEST_WORD }) {
            latex += &wrap(each(piece, |c| character(*c, font)));
            if is_long {
                latex += "\\penalty100{}";
            }
            // TeX reads a line at a time, into a buffer of fixed size.
            if latex.len() - line_start > 400 {
                latex += "%\n{}";
                line_start = latex.len();
            }
        }
    }
    latex
}

fn character(c: char, font: Font) -> String {
    let look_up = |table: &'static str| table.split(' ').find_map(|entry| entry.strip_prefix(c));
    match (c, font) {
        (' ' | '\u{a0}', Font::Typewriter) => return "\\ ".into(),
        ('\u{a0}', _) => return "~".into(),
        ('#' | '$' | '%' | '&' | '\\' | '^' | '_' | '{' | '}' | '~', Font::Typewriter) => {
            return format!("\\symbol{{{}}}", c as u32);
        }
        ('`', Font::Typewriter) => return "\\symbol{18}".into(),
        // In the roman font, these have other shapes or none.
        (
            '#' | '$' | '%' | '&' | '\\' | '^' | '_' | '{' | '}' | '~' | '`' | '<' | '>' | '|'
            | '"',
            Font::Roman,
        ) => return format!("\\code{{{}}}", character(c, Font::Typewriter)),
        ('-', Font::Roman) => return "-{}".into(),
        ('①'..='⑳', _) => return format!("\\circled{{{}}}", c as u32 - '①' as u32 + 1),
        _ if c.is_ascii() => return c.into(),
        _ => {}
    }
    let accented = ACCENTS.iter().find_map(|(accent, with, without)| {
        let (_, letter) = with.chars().zip(without.chars()).find(|(with, _)| *with == c)?;
        Some(format!("\\{accent}{{{}{letter}}}", if letter == 'i' { "\\" } else { "" }))
    });
    let braced = |digits: &str| each(digits.chars(), |digit| format!("{{{digit}}}"));
    accented
        .or_else(|| look_up(ROMAN).map(|letter| format!("\\textrm{{{letter}}}")))
        .or_else(|| look_up(MATH).map(|symbol| format!("\\ensuremath{{{{{symbol}}}}}")))
        .or_else(|| look_up(STROKES).map(|sides| format!("\\strokes{}", braced(sides))))
        .or_else(|| {
            look_up(HEADS).map(|way| format!("\\cell{{$\\scriptstyle\\blacktriangle{way}$}}"))
        })
        .unwrap_or_else(|| format!("\\unicode{{{:04X}}}", c as u32))
}
