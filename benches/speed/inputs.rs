//! Programs and sessions of a given size.

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

/// Sums, copies and calls of a setter, each of which the postcondition depends on.
pub fn routine(instructions: usize) -> String {
    let rounds = instructions / 4;
    let body = "n := n + 1\nm := n\ncell.set_item (m)\nn := cell.item\n".repeat(rounds);
    format!(
        "class CELL feature\nitem: INTEGER\nset_item (v: INTEGER) do item := v end\nend\n\
         class LONG feature\nm, n: INTEGER\ncell: CELL\n\
         work\nrequire cell /= Void\ndo\n{body}ensure n = old n + {rounds}\nend\nend\n"
    )
}

/// No two are alike, so no proof can be used again.
pub fn theorems(count: usize) -> String {
    repeated(count, |n| {
        format!(
            "theorem t{n} (x, y: INTEGER) require x >= {n}\n\
             do if y < x then y := x end ; x := x + y ensure x >= 2 * {n} end\n"
        )
    })
}

/// Each reads what the earlier ones wrote, so there are 2 to the `count` paths.
pub fn conditionals(count: usize) -> String {
    let formals = repeated(count, |n| format!("a{n}, "));
    let body = repeated(count, |n| format!("if a{n} > m then m := a{n} else k := k + 1 end\n"));
    let claims = repeated(count, |n| format!("m >= a{n}\n"));
    format!("theorem largest ({formals}m, k: INTEGER)\ndo\n{body}ensure\n{claims}k >= old k\nend\n")
}

fn session(proofs: String) -> String {
    format!("(version: 1, proofs: [\n{proofs}])\n")
}

/// Each step leads to a term that the proof has not seen.
pub fn long_proof(steps: usize) -> String {
    let lines = repeated(steps / 2, |n| {
        format!("\"= (n := n + 1) ; n + {n} - {n} by auto\", \"= n + 1 + {n} - {n} by AX\",\n")
    });
    session(format!(
        "(name: \"long\", statement: \"(n := n + 1) ; n\", steps: [\n{lines}\"qed\"]),\n"
    ))
}

pub fn many_proofs(steps: usize) -> String {
    session(repeated(steps / 4, |n| {
        format!(
            "(name: \"p{n}\", statement: \"(x := y + {n}) ; x + y\", \
             steps: [\"DIST\", \"AX\", \"AY\", \"qed\"]),\n"
        )
    }))
}

pub fn reversal_sheet(program: &str) -> String {
    format!(
        "(version: 1, title: \"Reversal\", program: r#\"{program}\"#,\n\
         exercises: [(name: \"reverse\", task: Contract(\"LIST.reverse\"))])\n"
    )
}
