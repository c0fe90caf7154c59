//! One page that holds its styles, its script and its drawings.
//!
//! The markup alone is the whole handout, in reading order. The script only hides what is still to
//! come, so the page reads and prints without it.

use super::example::{Example, Step};
use super::glossary::{Entry, Reference};
use super::handout::{Chapter, Condition, Handout, Line, Mark, Move, Passage};
use super::prose::{Prose, each, source_lines, visible};
use super::{CREDIT, SIGNATURE};
use crate::syntax::{TokenKind, highlight};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub fn page(handout: &Handout) -> String {
    let title = escaped(&handout.title);
    let tab = |id: &str, inner: String| format!("<a href=\"#{id}\">{inner}</a>\n");
    let mut tabs = tab("overview", "Overview".into());
    let mut sections = overview(handout);
    for (index, chapter) in handout.chapters.iter().enumerate() {
        tabs += &tab(&proof_id(index), sign(chapter.mark()) + &escaped(&chapter.name));
        sections += &proof(index, chapter);
    }
    if !handout.glossary.is_empty() {
        tabs += &tab("rules", "Rules".into());
        let entries = each(handout.glossary.iter().enumerate(), |(index, e)| entry(index, e));
        sections += &format!(
            "<section id=\"rules\">\n<h2>Rules and lemmas used</h2>\n\
             <div class=\"glossary\">\n{entries}</div>\n</section>\n"
        );
    }
    format!(
        r#"<!DOCTYPE html>
<!-- {SIGNATURE} -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<header>
<h1>{title}</h1>
<nav aria-label="Contents">
{tabs}</nav>
</header>
<main>
{sections}</main>
<footer>{CREDIT}</footer>
<div id="controls" role="group" aria-label="Steps" hidden>
<button id="back" aria-keyshortcuts="ArrowLeft PageUp">← Back</button>
<output id="position" aria-live="polite"></output>
<button id="next" aria-keyshortcuts="ArrowRight PageDown Space">Next →</button>
<button id="all" aria-pressed="false" aria-keyshortcuts="A">Show all</button>
<button id="theme" aria-label="Switch between light and dark" aria-keyshortcuts="D">◐</button>
</div>
<dialog id="card" aria-label="Rule"><form method="dialog"><button aria-label="Close">×</button></form><div></div></dialog>
<script>
{SCRIPT}</script>
</body>
</html>
"#
    )
}

fn proof_id(index: usize) -> String {
    format!("proof-{}", index + 1)
}

fn overview(handout: &Handout) -> String {
    let rows = each(handout.chapters.iter().enumerate(), |(index, chapter)| {
        let (id, name) = (proof_id(index), escaped(&chapter.name));
        let (badge, statement) = (badge(chapter), prose(&chapter.statement));
        format!("<li><p><a href=\"#{id}\">{name}</a> {badge}</p><p>{statement}</p></li>\n")
    });
    let program = match each(&handout.program, |source| listing(source)) {
        listings if listings.is_empty() => listings,
        listings => format!("<div>\n<h2>Program</h2>\n{listings}</div>\n"),
    };
    format!(
        "<section id=\"overview\" class=\"columns\">\n<div>\n<h2>Proofs</h2>\n\
         <p class=\"quiet\">{} Every step was checked again when this page was written.</p>\n\
         <ol class=\"proofs\">\n{rows}</ol>\n\
         <p class=\"quiet keys\"><kbd>→</kbd> and <kbd>←</kbd> step through the proofs. \
         <kbd>A</kbd> shows all steps, <kbd>E</kbd> explains the side conditions, and \
         <kbd>D</kbd> switches between light and dark.</p>\n</div>\n{program}</section>\n",
        handout.summary()
    )
}

fn listing(source: &str) -> String {
    let lines = each(source_lines(source), |line| {
        let (mut html, mut done) = (String::new(), 0);
        for (span, kind) in highlight(&line) {
            let tag = match kind {
                TokenKind::Keyword => "b",
                TokenKind::Comment => "i",
                _ => continue,
            };
            let (gap, token) = (&line[done..span.start], &line[span.start..span.end]);
            html += &format!("{}<{tag}>{}</{tag}>", escaped(gap), escaped(token));
            done = span.end;
        }
        format!("{html}{}\n", escaped(&line[done..]))
    });
    format!("<pre>{lines}</pre>\n")
}

fn proof(index: usize, chapter: &Chapter) -> String {
    let scope = each(&chapter.setting, |scope| format!("<span>{}</span>\n", prose(scope)));
    let lets = each(&chapter.abbreviations, |text| format!("<span>{}</span>\n", code(text)));
    let caveat = each(&chapter.caveat, |text| format!("<p class=\"caveat\">{}</p>\n", prose(text)));
    // The routine's run stands beside the goals, up to the first that has drawings of its own.
    let plain = chapter.passages.iter().take_while(|passage| passage.example.is_none()).count();
    let contract = each(&chapter.example, |_| {
        format!(
            "<div class=\"goal\">\n<h3>Prove</h3>\n<ol class=\"lines\"><li class=\"step\"><p>{}</p></li></ol>\n</div>\n",
            prose(&chapter.statement)
        )
    });
    let (first, rest) = chapter.passages.split_at(plain);
    let passages =
        beside(contract + &each(first, passage), chapter.example.as_ref(), "Example run")
            + &each(rest, passage);
    format!(
        "<section id=\"{}\" class=\"proof\">\n<h2>{} {}</h2>\n{caveat}\
         <p class=\"setting\">\n{scope}{lets}</p>\n{passages}\
         <p class=\"step result {}\"><b>{}</b> {}</p>\n</section>\n",
        proof_id(index),
        escaped(&chapter.name),
        badge(chapter),
        chapter.mark().name(),
        chapter.conclusion(),
        prose(&chapter.statement),
    )
}

fn passage(passage: &Passage) -> String {
    let given = each(&passage.given, |(name, term)| {
        format!("<li><span class=\"quiet\">{}</span> {}</li>\n", escaped(name), code(term))
    });
    let given = match given.is_empty() {
        true => given,
        false => format!(
            "<div class=\"given\"><span class=\"quiet\">given</span><ul>\n{given}</ul></div>\n"
        ),
    };
    let (verb, name, term) = (passage.verb, escaped(&passage.name), code(&passage.term));
    let moves = each(&passage.moves, step);
    let calculation = format!(
        "<div class=\"goal\">\n<h3>{verb} <span>{name}</span></h3>\n{given}<ol class=\"lines\">\n\
         <li class=\"step\"><div class=\"line\"><span></span>{term}</div></li>\n{moves}</ol>\n</div>\n"
    );
    beside(calculation, passage.example.as_ref(), "Example")
}

fn beside(goals: String, run: Option<&Example>, heading: &str) -> String {
    let Some(run) = run else { return goals };
    format!(
        "<div class=\"columns passage\">\n<div>\n{goals}</div>\n{}</div>\n",
        example(run, heading)
    )
}

fn step(step: &Move) -> String {
    match step {
        Move::Line(shown) => {
            let frame = each(&shown.passed, |steps| {
                format!(" data-from=\"{}\" data-to=\"{}\"", steps.start, steps.end)
            });
            format!("<li class=\"step\"{frame}>{}</li>\n", line(shown))
        }
        Move::Reduction { rule, arguments, outcome, conditions } => format!(
            "<li class=\"step\"><p>{} {} {}</p>{}</li>\n",
            reference(rule),
            code(arguments),
            prose(outcome),
            notes(each(conditions, condition))
        ),
        Move::End { mark, text, by, conditions } => format!(
            "<li class=\"step\"><p>{}{} {}</p>{}</li>\n",
            sign(*mark),
            prose(text),
            each(by, reference),
            notes(each(conditions, condition))
        ),
    }
}

fn line(shown: &Line) -> String {
    let [before, changed, after] =
        [&shown.term.before, &shown.term.changed, &shown.term.after].map(|text| escaped(text));
    let changed = if changed.is_empty() { changed } else { format!("<mark>{changed}</mark>") };
    let by = shown.by.iter().map(reference).collect::<Vec<_>>().join(" ");
    let by = if by.is_empty() { by } else { format!("<span class=\"by\">by {by}</span>") };
    let mut more = each(&shown.conditions, condition);
    more += &each(&shown.remarks, |remark| format!("<p class=\"quiet\">{}</p>\n", prose(remark)));
    if !shown.details.is_empty() {
        more += &format!(
            "<details class=\"slowly\"><summary>{} steps, one rule at a time</summary>\n{}</details>\n",
            shown.details.len(),
            each(&shown.details, line)
        );
    }
    format!(
        "<div class=\"line\"><span>{}</span><code>{before}{changed}{after}</code>{by}</div>\n{}",
        shown.sign,
        notes(more)
    )
}

fn notes(inner: String) -> String {
    if inner.is_empty() { inner } else { format!("<div class=\"notes\">\n{inner}</div>\n") }
}

fn condition(Condition { mark, stated, story, why }: &Condition) -> String {
    format!(
        "<details class=\"condition\"><summary>{}{}</summary>\n<p>{}</p><p class=\"quiet\">{}</p></details>\n",
        sign(*mark),
        code(stated),
        prose(story),
        prose(why)
    )
}

fn reference(Reference { name, back, entry }: &Reference) -> String {
    let name = escaped(name) + if *back { " back" } else { "" };
    match entry {
        Some(index) => format!("<a class=\"rule\" href=\"#rule-{}\">{name}</a>", index + 1),
        None => format!("<span class=\"rule\">{name}</span>"),
    }
}

/// The drawings are markup already, with their own texts escaped. Each but the last has two
/// captions, of which the script shows one.
fn example(example: &Example, heading: &str) -> String {
    let instruction =
        |step: &Step| each(&step.name, |name| code(name) + ": ") + &code(&step.instruction);
    let figure = |index: usize, attributes: String, caption: String, drawing: &str| {
        let next = each(example.steps.get(index), |next| format!("Before {}", instruction(next)));
        format!(
            "<figure{attributes}><figcaption><span class=\"after\">{caption}</span>\
             <span class=\"before\">{next}</span></figcaption>\n{drawing}</figure>\n"
        )
    };
    let start = figure(0, String::new(), "At the start".into(), &example.start);
    let steps = each(example.steps.iter().zip(1..), |(step, number)| {
        let label = step.name.as_ref().map_or(number.to_string(), |name| escaped(name));
        let caption = format!("After {}", instruction(step));
        figure(number, format!(" data-label=\"{label}\""), caption, &step.drawing)
    });
    format!(
        "<div class=\"heap\">\n<h3>{heading}</h3>\n<div class=\"frames\">\n{start}{steps}</div>\n{}</div>\n",
        each(&example.remarks, |remark| format!("<p class=\"quiet\">{}</p>\n", prose(remark))),
    )
}

fn entry(index: usize, entry: &Entry) -> String {
    let forms = each(&entry.forms, |form| {
        let statement = Some(&form.statement).filter(|statement| !statement.is_empty());
        each(statement, |text| format!("<p class=\"law\">{}</p>\n", code(text)))
            + &each(&form.remarks, |remark| format!("<p>{}</p>\n", prose(remark)))
    });
    let link = each(entry.chapter, |chapter| {
        format!("<p class=\"screen\"><a href=\"#{}\">Go to its proof</a></p>\n", proof_id(chapter))
    });
    let (number, name) = (index + 1, escaped(&entry.name));
    format!("<article id=\"rule-{number}\">\n<h3>{name}</h3>\n{forms}{link}</article>\n")
}

fn badge(chapter: &Chapter) -> String {
    format!("<span class=\"badge {}\">{}</span>", chapter.mark().name(), chapter.verdict())
}

fn sign(mark: Mark) -> String {
    let (class, symbol) = (mark.name(), mark.symbol());
    format!("<span class=\"sign {class}\" role=\"img\" aria-label=\"{class}\">{symbol}</span>")
}

fn prose(prose: &Prose) -> String {
    prose.render(escaped, code)
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", escaped(text))
}

/// Safe between tags, and in a quoted attribute.
fn escaped(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    for c in visible(text) {
        match c {
            '&' => html += "&amp;",
            '<' => html += "&lt;",
            '>' => html += "&gt;",
            '"' => html += "&quot;",
            _ => html.push(c),
        }
    }
    html
}
