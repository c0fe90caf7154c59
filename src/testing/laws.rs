//! The soundness test of one law.

use super::validity::{report, with_names};
use super::{Features, Generator, Scope, rounds, truth};
use crate::kernel::{Form, Instance, Law, Need, Parameter};
use crate::term::{IndexMap, Term};

/// Draws terms that the law may well match. It may miss often.
pub type Arguments = fn(&mut Generator, &Scope, &Law) -> Vec<Term>;

const INSTANCES: usize = 40;
const WORLDS: usize = 12;
/// How much longer the search goes on while the test is not yet telling.
const PATIENCE: usize = 100;

/// Any terms of the kinds that the law's parameters name.
pub fn by_parameters(generator: &mut Generator, scope: &Scope, law: &Law) -> Vec<Term> {
    let Form::Fact(parameters, _) = law.form() else { return vec![generator.any_term(scope, 3)] };
    let draw = |parameter: &Parameter| {
        let depth = generator.pick(&[0, 0, 1, 2]);
        match parameter {
            Parameter::Boolean => generator.boolean(scope, depth),
            Parameter::Integer => generator.integer(scope, depth),
            Parameter::Reference => generator.reference(scope, depth),
            Parameter::Sequence => generator.sequence(scope, depth),
            Parameter::Link => generator.link_map(scope, depth),
            Parameter::Shaped(_) => generator.any_term(scope, depth + 1),
        }
    };
    parameters.iter().map(draw).collect()
}

#[derive(Default)]
struct Evidence {
    instances: usize,
    confirmations: usize,
    /// For each need that came up: whether the claim was false where no other need failed.
    needs: IndexMap<Need, bool>,
}

/// Holds random instances of `law`, at random places, against the evaluator. It also fails if the
/// law seldom matches, if its conditions are never met, or if no world shows why it has one of its
/// needs. `spare` lists the needs without which it would be true too.
pub fn check_law(law: &Law, arguments: Arguments, spare: &[Need]) {
    let seed =
        law.statement.bytes().fold(0, |seed: u64, byte| seed.rotate_left(7) ^ u64::from(byte));
    let mut generator = Generator::new(seed, Features::ALL);
    let (scope, wanted) = (generator.open_scope(), rounds(INSTANCES));
    let mut evidence = Evidence::default();
    let unshown = |evidence: &Evidence| -> Vec<Need> {
        let needs = evidence.needs.iter().filter(|(need, shown)| !**shown && !spare.contains(need));
        needs.map(|(need, _)| *need).collect()
    };
    for attempt in 1..=wanted * PATIENCE {
        if evidence.instances.min(evidence.confirmations) >= wanted && unshown(&evidence).is_empty()
        {
            break;
        }
        if attempt % 25 == 0 {
            generator.renew_routines();
        }
        let terms = arguments(&mut generator, &scope, law);
        let (Ok(instance), Ok(theorem)) = (law.instance(&terms), law.apply(&terms)) else {
            continue;
        };
        evidence.try_out(law, &instance, &mut generator);
        let moved = generator.surround(&theorem, &scope);
        if let Some(moved) = moved.map(|moved| generator.surround(&moved, &scope).unwrap_or(moved))
        {
            generator.assert_valid(&moved, WORLDS / 3);
        }
    }
    let name = format!("{} ({})", law.name, law.statement);
    assert!(evidence.instances >= wanted, "{name} matched only {} times", evidence.instances);
    assert!(evidence.confirmations >= wanted, "the conditions of {name} were seldom met");
    assert_eq!(unshown(&evidence), [], "no world shows why {name} needs this");
    let idle = |need: &&Need| evidence.needs.get(*need) == Some(&true);
    assert_eq!(spare.iter().find(idle), None, "{name} cannot spare this");
}

impl Evidence {
    fn try_out(&mut self, law: &Law, instance: &Instance, generator: &mut Generator) {
        self.instances += 1;
        let conditions: Vec<Term> = instance.conditions.iter().map(|c| c.term).collect();
        for condition in &instance.conditions {
            self.needs.entry(condition.need).or_default();
        }
        for world in generator.worlds(&[&conditions[..], &[instance.claim]].concat(), WORLDS) {
            let world = if generator.rng.bool() { with_names(&conditions, world) } else { world };
            let met: Option<Vec<bool>> = conditions.iter().map(|c| truth(*c, &world)).collect();
            let Some((met, holds)) = met.zip(truth(instance.claim, &world)) else { continue };
            let unmet = instance.conditions.iter().zip(met).filter(|(_, met)| !met);
            match unmet.map(|(condition, _)| condition.need).collect::<Vec<_>>()[..] {
                [] => {
                    assert!(holds, "{law:?} is {}", report(&conditions, instance.claim, &world));
                    self.confirmations += 1;
                }
                [only] if !holds => self.needs[&only] = true,
                _ => {}
            }
        }
    }
}
