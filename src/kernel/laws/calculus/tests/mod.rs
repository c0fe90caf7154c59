mod examples;
mod refusals;
mod soundness;

use crate::term::check::{Program, Scope};
use crate::term::{Instr, Term};

const PROGRAM: &str = "
class NODE feature
    item: INTEGER
    a, b, x, y: NODE

    set_a (f: NODE) do a := f end
    set_x (f: NODE) do x := f end
    set_both (f, g: NODE) do a := f ; b := g end
    set_twice (f, g: NODE) do a := f ; a := g end
    set_late (f: NODE) do item := 0 ; a := f ensure item = 0 and f = a end
    set_and_tell (f, client: NODE) do client.set_x (Void) ; a := f ensure a = f end
    set_and_pass (f: NODE) do b.set_a (Void) ; a := f ensure a = f end
    store (f: INTEGER) local t: INTEGER do item := t + f end
    bump: INTEGER do item := item + 1 ; Result := item end
    half (n: INTEGER): INTEGER require n >= 0 do Result := n // 2 ensure Result <= n end
    poke (p: NODE) modify p do p.store (1) end
    prod (p: NODE) modify Current do p.store (1) end
    tick modify Current do item := item + 1 end
    tock modify a do item := item + 1 end
    peek: INTEGER modify a do Result := 1 end
    spin (n: INTEGER) variant n do if n > 0 then item := 1 ; spin (n - 1) end end
    grow do create a end
end

theorem scope (v, w, c: NODE; m, n: INTEGER; done: BOOLEAN) in NODE ensure True end
";

thread_local! {
    static SCOPE: Scope = {
        let program = Program::parse(PROGRAM).expect("a valid program");
        Scope::of_routine(&program, program.routine("scope").expect("the theorem"))
    };
}

#[track_caller]
fn term(text: &str) -> Term {
    SCOPE.with(|scope| scope.parse_term(text)).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

#[track_caller]
fn instr(text: &str) -> Instr {
    SCOPE.with(|scope| scope.parse_instr(text)).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}
