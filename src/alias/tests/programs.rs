//! Random programs that do little but move pointers, and seldom fail.

use crate::testing::Rng;

const HELPERS: [&str; 3] = ["one", "two", "three"];

pub struct Writer<'a> {
    pub rng: &'a mut Rng,
    /// With one link, lists are all there is, and the calculus is at its sharpest.
    pub links: &'static [&'static str],
}

#[derive(Clone, Copy)]
struct Names {
    readable: &'static [&'static str],
    assignable: &'static [&'static str],
    /// Calls pass this on, and stop at 0.
    depth: &'static str,
}

impl Writer<'_> {
    /// A class `NODE` whose routines call each other, and a theorem `main` in it.
    pub fn program(&mut self, with_require: bool) -> String {
        let mut text = format!("class NODE feature {}: NODE ; n: INTEGER\n", self.links.join(", "));
        for link in self.links {
            text += &format!("set_{link} (f: NODE) do {link} := f end\n");
        }
        text += "tick: BOOLEAN do n := n * 5 + 3 ; Result := n \\\\ 7 < 3 end\n";
        let names = Names {
            readable: &["f", "t", "Result", "Current"],
            assignable: &["t", "Result"],
            depth: "d - 1",
        };
        for name in HELPERS {
            let body = self.block(names, 1, 3);
            text += &format!(
                "{name} (f: NODE; d: INTEGER): NODE local t: NODE; k: BOOLEAN do\n\
                 if d > 0 then\n{body}\nend end\n"
            );
        }
        let names = Names {
            readable: &["x", "y", "z", "x", "y", "Current"],
            assignable: &["x", "y", "z"],
            depth: "3",
        };
        let clauses = if with_require { self.rng.usize(..5) } else { 0 };
        let require: String = (0..clauses).map(|_| self.claim(names) + "\n").collect();
        let body = self.block(names, 2, 6);
        text + &format!(
            "end\ntheorem main (x, y, z: NODE) in NODE require True\n{require}\
             local k: BOOLEAN do\n{body}\nensure True end"
        )
    }

    fn pick(&mut self, among: &[&'static str]) -> &'static str {
        among[self.rng.usize(..among.len())]
    }

    fn path(&mut self, names: Names) -> String {
        let mut path = self.pick(names.readable).to_owned();
        while self.rng.u8(..3) == 0 {
            path = format!("{path}.{}", self.pick(self.links));
        }
        path
    }

    fn objects(&mut self, names: Names) -> String {
        let (path, link) = (self.path(names), self.pick(self.links));
        match self.rng.u8(..8) {
            0..=3 => format!("{path}.∫{link}"),
            4 => format!("reach ({path})"),
            5 => format!("reach ({path} - {{{link}}})"),
            _ => path,
        }
    }

    fn claim(&mut self, names: Names) -> String {
        let (path, link) = (self.path(names), self.pick(self.links));
        match self.rng.u8(..10) {
            0..=2 => format!("{path}.⊗{link}"),
            3..=5 => format!("{} ≢ {}", self.objects(names), self.objects(names)),
            6 => format!("{path} ∈ {}.∫{link}", self.path(names)),
            7 => format!("{path} = Void"),
            _ => format!("{path} {} {}", self.pick(&["=", "/="]), self.path(names)),
        }
    }

    fn block(&mut self, names: Names, depth: usize, most: usize) -> String {
        let count = self.rng.usize(1..=most);
        (0..count).map(|_| self.statement(names, depth)).collect::<Vec<_>>().join("\n")
    }

    fn statement(&mut self, names: Names, depth: usize) -> String {
        let (target, link) = (self.pick(names.assignable), self.pick(self.links));
        let (p, q) = (self.path(names), self.path(names));
        match (self.rng.u8(..24), depth.checked_sub(1)) {
            (0..=3, Some(inner)) => {
                let test = if self.rng.bool() { "k".to_owned() } else { self.claim(names) };
                let [then, otherwise] = [(); 2].map(|()| self.block(names, inner, 2));
                format!("k := tick\nif {test} then\n{then}\nelse\n{otherwise}\nend")
            }
            (4..=6, Some(inner)) => {
                let body = self.block(names, inner, 3);
                format!("from k := tick until k or {p} = Void loop\n{body}\nk := tick end")
            }
            (7..=10, _) => format!("{p}.set_{link} ({q})"),
            (11, _) => format!("{link} := {q}"),
            (12, _) => format!("create {}", self.pick(&[target, target, link])),
            (13, _) => format!("{target} := {}", self.pick(&["Void", "Current"])),
            (14, _) => format!("cut {}, {}", self.objects(names), self.objects(names)),
            (15 | 16, _) => {
                let on = if self.rng.bool() { format!("{p}.") } else { String::new() };
                format!("{target} := {on}{} ({q}, {})", self.pick(&HELPERS), names.depth)
            }
            (17, _) => format!("{target} := {p}.{link}^{}", self.pick(&["2", "(n \\\\ 4)"])),
            (18, _) => format!("{target} := if n \\\\ 2 = 0 then {p} else {q} end"),
            (19 | 20, _) => format!("{target} := {target}.{link}"),
            _ => format!("{target} := {p}"),
        }
    }
}
