//! A LaTeX document that one run of pdflatex compiles.

use super::example::Example;
use super::glossary::{Entry, Reference};
use super::handout::{Chapter, Condition, Handout, Line, Mark, Move, Passage};
use super::prose::{Prose, each, source_lines};
use super::tex::{code, highlighted, typed, words};
use super::{CREDIT, SIGNATURE};

const PREAMBLE: &str = include_str!("preamble.tex");

/// A deeper line of a listing would have no room left.
const DEEPEST_INDENT: usize = 48;

pub fn document(handout: &Handout) -> String {
    let rows = each(handout.chapters.iter().enumerate(), |(index, chapter)| {
        format!(
            "\\calcline{{}}{{\\hyperlink{{proof-{index}}}{{{}}}: {}}}{{{}}}\n",
            code(&chapter.name),
            prose(&chapter.statement),
            coloured(chapter.mark(), chapter.verdict())
        )
    });
    let section = |title: &str, body: String| match body.is_empty() {
        true => body,
        false => format!("\n\\section*{{{title}}}\n{body}"),
    };
    let entries = each(handout.glossary.iter().enumerate(), |(index, rule)| entry(index, rule));
    format!(
        "% {SIGNATURE}\n{PREAMBLE}\n\\begin{{document}}\n{{\\LARGE\\bfseries {}\\par}}\\medskip\n\
         {} {CREDIT}\n\n{rows}{}{}{}\\end{{document}}\n",
        words(&handout.title),
        handout.summary(),
        section("Program", each(&handout.program, |source| listing(source) + "\\medskip\n")),
        each(handout.chapters.iter().enumerate(), |(index, proof)| chapter(index, proof)),
        section("Rules and lemmas used", entries),
    )
}

fn listing(text: &str) -> String {
    each(source_lines(text), |line| {
        let rest = line.trim_start_matches(' ');
        format!("\\row{{{}}}{{{}}}\n", (line.len() - rest.len()).min(DEEPEST_INDENT), typed(rest))
    })
}

fn chapter(index: usize, chapter: &Chapter) -> String {
    format!(
        "\n\\section*{{\\hypertarget{{proof-{index}}}{{}}{}\\quad{{\\normalfont\\normalsize{}}}}}\n\
         {}{}{}{}{}\n\\medskip\\textbf{{{}}} {}\n",
        code(&chapter.name),
        coloured(chapter.mark(), chapter.verdict()),
        each(&chapter.caveat, |caveat| coloured(Mark::Owed, &prose(caveat)) + "\n\n"),
        each(&chapter.setting, |scope| prose(scope) + ".\n\n"),
        each(&chapter.abbreviations, |text| format!("\\row{{2}}{{let {}}}\n", typed(text))),
        each(&chapter.example, example),
        each(&chapter.passages, passage),
        coloured(chapter.mark(), chapter.conclusion()),
        prose(&chapter.statement),
    )
}

fn passage(passage: &Passage) -> String {
    format!(
        "\n\\medskip\\textbf{{{}}} {}{}:\\par\\nobreak\n\\calcline{{}}{{{}}}{{}}\n{}{}",
        passage.verb,
        code(&passage.name),
        prose(&passage.given_clause()),
        code(&passage.term),
        each(&passage.moves, step),
        each(&passage.example, example),
    )
}

fn step(step: &Move) -> String {
    match step {
        Move::Line(Line { sign, term, by, conditions, remarks, .. }) => format!(
            "\\calcline{{{}}}{{\\code{{{}{}{}}}}}{{{}{}}}\n{}{}",
            words(sign),
            typed(&term.before),
            highlighted(&term.changed),
            typed(&term.after),
            if by.is_empty() { "" } else { "by~" },
            by.iter().map(reference).collect::<Vec<_>>().join(", "),
            each(conditions, condition),
            each(remarks, |remark| format!("\\note{{{}}}\n", prose(remark))),
        ),
        Move::Reduction { rule, arguments, outcome, conditions } => format!(
            "\\calcline{{}}{{{} {} {}}}{{}}\n{}",
            reference(rule),
            code(arguments),
            prose(outcome),
            each(conditions, condition)
        ),
        Move::End { mark, text, by, conditions } => format!(
            "\\calcline{{{}}}{{{}{}}}{{}}\n{}",
            sign(*mark),
            prose(text),
            each(by, |by| format!(" {}.", reference(by))),
            each(conditions, condition)
        ),
    }
}

fn condition(Condition { mark, stated, story, .. }: &Condition) -> String {
    let (sign, stated, story) = (sign(*mark), code(stated), prose(story));
    format!("\\note{{{sign} {stated}\\quad\\textcolor{{quiet}}{{{story}}}}}\n")
}

fn reference(Reference { name, back, entry }: &Reference) -> String {
    let name = words(name) + if *back { " back" } else { "" };
    entry.map_or(name.clone(), |index| format!("\\hyperlink{{rule-{index}}}{{{name}}}"))
}

fn example(example: &Example) -> String {
    let drawing = |caption: String, drawing: &str| {
        let rows = each(drawing.lines(), |line| format!("\\row{{0}}{{{}}}\n", typed(line)));
        format!(
            "\\begin{{drawing}}{{\\small\\textcolor{{quiet}}{{{caption}}}}}\n{rows}\\end{{drawing}}\n"
        )
    };
    let steps = each(&example.steps, |step| {
        let name = each(&step.name, |name| code(name) + ": ");
        drawing(format!("After {name}{}", code(&step.instruction)), &step.drawing)
    });
    format!(
        "\n\\medskip An example that meets the hypotheses. {}\\par\\nobreak\n{}{steps}",
        each(&example.remarks, |remark| prose(remark) + " "),
        drawing("At the start".into(), &example.start),
    )
}

fn entry(index: usize, entry: &Entry) -> String {
    let forms = each(&entry.forms, |form| {
        let remarks = each(&form.remarks, |remark| prose(remark) + " ");
        format!(
            "\\calcline{{}}{{{}}}{{}}\\nobreak\n\\note{{\\hspace*{{1.2em}}{remarks}}}\n",
            code(&form.statement)
        )
    });
    let name = words(&entry.name);
    format!("\n\\medskip\\hypertarget{{rule-{index}}}{{}}\\textbf{{{name}}}\\par\\nobreak\n{forms}")
}

fn sign(mark: Mark) -> String {
    coloured(mark, &words(mark.symbol()))
}

fn coloured(mark: Mark, latex: &str) -> String {
    format!("\\textcolor{{{}}}{{{latex}}}", mark.name())
}

fn prose(prose: &Prose) -> String {
    prose.render(words, code)
}
