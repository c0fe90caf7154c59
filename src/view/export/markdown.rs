//! Markdown as GitHub reads it: terms in code spans, the changed part in bold, and no HTML.

use super::example::Example;
use super::glossary::{Entry, Reference};
use super::handout::{Chapter, Condition, Handout, Line, Move, Passage};
use super::prose::{Prose, each, source_lines, visible};
use super::{CREDIT, SIGNATURE};

pub fn document(handout: &Handout) -> String {
    let rows = each(&handout.chapters, |chapter| {
        let (name, statement) = (code(&chapter.name), prose(&chapter.statement));
        format!("- **{name}** ({}): {statement}\n", chapter.verdict())
    });
    let section = |title: &str, body: String| match body.is_empty() {
        true => body,
        false => format!("## {title}\n\n{body}"),
    };
    let listings = each(&handout.program, |source| fenced("eiffel", source));
    format!(
        "<!-- {SIGNATURE} -->\n\n# {}\n\n{}\n\n{rows}\n{}{}{}{CREDIT}\n",
        words(&handout.title),
        handout.summary(),
        section("Program", listings),
        each(&handout.chapters, chapter),
        section("Rules and lemmas used", each(&handout.glossary, entry)),
    )
}

fn chapter(chapter: &Chapter) -> String {
    let lets = chapter.abbreviations.iter().map(|text| format!("let {}", line_of(text)));
    let lets = lets.collect::<Vec<_>>().join("\n");
    format!(
        "## {} ({})\n\n{}{}{}{}{}**{}** {}\n\n",
        code(&chapter.name),
        chapter.verdict(),
        each(&chapter.caveat, |caveat| format!("> [!WARNING]\n> {}\n\n", prose(caveat))),
        each(&chapter.setting, |scope| format!("{}.\n\n", prose(scope))),
        if lets.is_empty() { String::new() } else { fenced("text", &lets) },
        each(&chapter.example, example),
        each(&chapter.passages, passage),
        chapter.conclusion(),
        prose(&chapter.statement),
    )
}

fn passage(passage: &Passage) -> String {
    format!(
        "{} **{}**{}:\n\n- {}\n{}\n{}",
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
        Move::Line(Line { sign, term, by, conditions, remarks, .. }) => {
            let changed = match code(&term.changed) {
                changed if changed.is_empty() => changed,
                changed => format!("**{changed}**"),
            };
            let mut parts = vec![code(&term.before), changed, code(&term.after)];
            if !by.is_empty() {
                parts.push(format!(
                    "by {}",
                    by.iter().map(reference).collect::<Vec<_>>().join(", ")
                ));
            }
            parts.retain(|part| !part.is_empty());
            let remarks = each(remarks, |remark| format!("  - {}\n", prose(remark)));
            format!("- {sign} {}\n{}{remarks}", parts.join(" "), each(conditions, condition))
        }
        Move::Reduction { rule, arguments, outcome, conditions } => {
            let command = code(&format!("{} {arguments}", rule.name));
            format!("- {command} {}\n{}", prose(outcome), each(conditions, condition))
        }
        Move::End { mark, text, by, conditions } => {
            let by = each(by, |by| format!(" {}.", reference(by)));
            format!("- {} {}{by}\n{}", mark.symbol(), prose(text), each(conditions, condition))
        }
    }
}

fn condition(condition: &Condition) -> String {
    let Condition { mark, stated, story, .. } = condition;
    format!("  - {} {}: {}\n", mark.symbol(), code(stated), prose(story))
}

fn reference(reference: &Reference) -> String {
    words(&reference.name) + if reference.back { " back" } else { "" }
}

fn example(example: &Example) -> String {
    let steps = each(&example.steps, |step| {
        let name = each(&step.name, |name| format!("{name}: "));
        format!("\nAfter {name}{}\n{}", step.instruction, step.drawing)
    });

    format!(
        "An example that meets the hypotheses.{}\n\n{}",
        each(&example.remarks, |remark| format!(" {}", prose(remark))),
        fenced("text", &format!("At the start\n{}{steps}", example.start)),
    )
}

fn entry(entry: &Entry) -> String {
    let forms = each(&entry.forms, |form| {
        let statement = (!form.statement.is_empty()).then(|| fenced("text", &form.statement));
        let remarks = each(&form.remarks, |remark| format!("{}\n\n", prose(remark)));
        statement.unwrap_or_default() + &remarks
    });
    format!("### {}\n\n{forms}", code(&entry.name))
}

fn prose(prose: &Prose) -> String {
    prose.render(words, code).trim().to_owned()
}

fn line_of(text: &str) -> String {
    visible(text).collect()
}

/// More backticks than stand together anywhere in `text`.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn fenced(language: &str, text: &str) -> String {
    let (fence, lines) = (fence(text, 3), each(source_lines(text), |line| line_of(&line) + "\n"));
    format!("{fence}{language}\n{lines}{fence}\n\n")
}

fn code(text: &str) -> String {
    let (text, fence) = (line_of(text), fence(text, 1));
    match text.trim() {
        "" => String::new(),
        text if fence.len() > 1 => format!("{fence} {text} {fence}"),
        text => format!("`{text}`"),
    }
}

/// Escapes all punctuation but the plainest. A sentence may start a line, where `1.` starts a list.
fn words(text: &str) -> String {
    let (mut markdown, mut rest) = (String::new(), visible(text).peekable());
    let mut previous = '0';
    while let Some(c) = rest.next() {
        let is_plain = match c {
            ',' | ';' | '?' | '\'' | '"' | '(' | '/' | '=' => true,
            '.' | ':' | ')' => {
                let ends_word = rest.peek().is_none_or(|next| *next == ' ');
                ends_word && (c == ':' || markdown.is_empty() || !previous.is_ascii_digit())
            }
            _ => !c.is_ascii_punctuation(),
        };
        if !is_plain {
            markdown.push('\\');
        }
        markdown.push(c);
        previous = c;
    }
    markdown
}
