//! `aliases`, `alias` and `effects`: what is inferred of code, with no proof.

use super::{Said, Shell, refuse};
use crate::alias::{self, Analysis};
use crate::prover::{Budget, Stop};
use crate::syntax::ast::{Expr, Statement};
use crate::term::check::{LanguageError, Piece, Program, Scope, Untyped, Wanted, nearest};
use crate::term::{Instr, Routine, Term};
use crate::view::{self, Source, Style, Text, Voice};

/// The last `aliases`, about which `alias` asks.
pub struct Aliased {
    /// With the names that the instruction declared.
    scope: Scope,
    /// Tells whether goals still stand where it was asked.
    asked_in: String,
    analysis: Analysis,
}

impl Shell {
    pub(super) fn aliases(&mut self, block: Option<&[Statement]>, source: Source) -> Said {
        let setting = &self.session().setting;
        let (routine, block) = match block {
            Some(block) => (self.routine_named_by(block, source), block),
            None => match (self.aliased(), setting.scope.routine()) {
                (Some(last), _) => return Ok(self.relation(last)),
                (None, Some(routine)) => (Some(routine), &[][..]),
                (None, None) => {
                    let example = "Give an instruction, as in `aliases y := x ; x := x.a`.";
                    return Err(source.introduce(refuse(example)));
                }
            },
        };
        let (scope, analysis, text) = match routine {
            Some(routine) => {
                let program = self.session().program();
                let analysis = alias::of_routine(routine, &mut Budget::new(alias::STEPS));
                let analysis = analysis.map_err(|stop| stopped(stop, source))?;
                let text = view::aliases::routine(routine, &analysis, self.layout);
                (Scope::of_routine(program, routine), analysis, text)
            }
            None => {
                let (scope, assumed) =
                    setting.scope.infer(&[Piece::Instr(block)], Untyped::References);
                let instr = scope.instr(block).map_err(|error| self.misread(error, source))?;
                let analysis = analysed(instr, &scope, source)?;
                let mut text = view::assumed(&assumed);
                text.append(view::aliases::outcome(&analysis, &Voice::new(&scope, self.layout)));
                (scope, analysis, text)
            }
        };
        self.aliased =
            Some(Aliased { scope, asked_in: setting.texts.scope.text.clone(), analysis });
        Ok(text)
    }

    pub(super) fn alias(&self, sides: [&Expr; 2], source: Source) -> Said {
        let last = self.aliased();
        let scope = last.map_or(&self.session().setting.scope, |last| &last.scope);
        let (scope, assumed) =
            scope.infer(&sides.map(|side| Piece::Expr(side, None)), Untyped::References);
        let [left, right] = sides.map(|side| self.objects(side, &scope, source));
        let (left, right, mut text) = (left?, right?, view::assumed(&assumed));
        let may = match last {
            Some(last) => last.analysis.exit.may_alias(left, right),
            None => {
                let start = "No `aliases` came before, so different paths are different objects.";
                text.say(Style::Faint, start);
                analysed(Instr::skip(), &scope, source)?.exit.may_alias(left, right)
            }
        };
        text.append(view::aliases::answer(may, [left, right], &Voice::new(&scope, self.layout)));
        Ok(text)
    }

    pub(super) fn effects(&self, name: &str, source: Source) -> Said {
        let routine = find_routine(self.session().program(), name);
        let routine = routine.map_err(|why| source.introduce(refuse(why)))?;
        Ok(view::effects::of_routine(routine))
    }

    /// An answer about another scope's names would mislead.
    fn aliased(&self) -> Option<&Aliased> {
        let setting = &self.session().setting;
        self.aliased.as_ref().filter(|last| {
            let (then, now) = (last.scope.program(), setting.scope.program());
            last.asked_in == setting.texts.scope.text && then.classes().eq(now.classes())
        })
    }

    fn relation(&self, last: &Aliased) -> Text {
        view::aliases::outcome(&last.analysis, &Voice::new(&last.scope, self.layout))
    }

    /// `LIST.reverse` and a theorem's name read like calls, though they cannot be any.
    fn routine_named_by(&self, block: &[Statement], source: Source) -> Option<Routine> {
        let [only] = block else { return None };
        self.session().program().routine(source.text.get(only.span.start..only.span.end)?)
    }

    fn objects(&self, side: &Expr, scope: &Scope, source: Source) -> Result<Term, Text> {
        let term = scope.term(side, Wanted::ANY).map_err(|error| self.misread(error, source))?;
        let message = if !term.ty().holds_objects() {
            format!("This has type {}, and only objects can be aliased.", term.ty())
        } else if term.runs() {
            "`alias` asks about the state after the last `aliases`, so it takes no `;`.".to_owned()
        } else {
            return Ok(term);
        };
        let hint = "Each side is a reference, a sequence of objects or a `reach`.";
        Err(source.error(side.span, &message, hint, self.layout))
    }

    fn misread(&self, error: LanguageError, source: Source) -> Text {
        source.language_error(&error, self.layout)
    }
}

fn analysed(instr: Instr, scope: &Scope, source: Source) -> Result<Analysis, Text> {
    let analysis = alias::after(instr, scope.class(), &mut Budget::new(alias::STEPS));
    analysis.map_err(|stop| stopped(stop, source))
}

fn stopped(stop: Stop, source: Source) -> Text {
    source.introduce(refuse(view::aliases::stopped(stop)))
}

/// A routine or theorem by its name. The class may be left out if only one has such a routine.
pub fn find_routine(program: &Program, name: &str) -> Result<Routine, String> {
    let bare = |routine: &Routine| routine.signature().name.as_str();
    let fitting: Vec<Routine> = match program.routine(name) {
        Some(routine) => vec![routine],
        None => program.routines().filter(|routine| bare(routine) == name).collect(),
    };
    let all: Vec<String> = program.routines().map(|routine| routine.to_string()).collect();
    let spellings = all.iter().map(String::as_str).chain(program.routines().map(|r| bare(&r)));
    Err(match (fitting.as_slice(), nearest(name, spellings)) {
        ([routine], _) => return Ok(*routine),
        ([_, ..], _) => format!("Say which `{name}` you mean: {}.", view::list(&fitting, "or")),
        _ if all.is_empty() => format!("There is no `{name}`: no routine or theorem is declared."),
        (_, Some(near)) => {
            format!("No routine or theorem is called `{name}`. Did you mean `{near}`?")
        }
        (_, None) => {
            const MOST: usize = 12;
            let more = (all.len() > MOST).then(|| format!("{} more", all.len() - MOST));
            let known = view::list(all.iter().take(MOST).chain(&more), "and");
            format!("No routine or theorem is called `{name}`. The program has {known}.")
        }
    })
}
