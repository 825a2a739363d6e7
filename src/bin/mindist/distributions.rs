//! The answers that are whole lists of numbers: weight distributions, and the weights of the cosets.

use mindist::internal::is_additive;
use mindist::{BigUint, Code, Error, Search};
use serde_json::{Map, Value};

use crate::arguments::Arguments;

/// The line, and the keys of the JSON object. A code `is_quantum` if its words are logical operators.
pub fn ask(
    search: &mut Search,
    code: &Code,
    is_quantum: bool,
    arguments: &Arguments,
) -> Result<(String, Map<String, Value>), Error> {
    let mut json = Map::new();
    let mut set = |key: &str, value: Value| _ = json.insert(key.into(), value);
    let (n, q) = (code.length(), if is_additive(code) { 2 } else { code.field_size() });
    let log_of_sum = |counts: &[BigUint]| counts.iter().sum::<BigUint>().to_radix_le(q as u32).len() - 1;
    if arguments.covering_radius || arguments.coset_weights {
        let counts = Vec::from_iter(search.coset_leader_weights()?.into_iter().map(BigUint::from));
        set("k", (n - log_of_sum(&counts)).into());
        set("covering_radius", (counts.len() - 1).into());
        set("coset_weights", numbers(&counts));
        return Ok((
            if arguments.coset_weights { spaced(counts) } else { (counts.len() - 1).to_string() },
            json,
        ));
    }
    let (counts, of_dual) = if arguments.weight_enumerators || is_quantum {
        search.weight_enumerators().map(|[counts, of_dual]| (counts, of_dual))?
    } else {
        (search.weight_distribution()?, Vec::new())
    };
    let k = if is_quantum { n - log_of_sum(&counts) } else { log_of_sum(&counts) };
    let has_words = |&weight: &usize| {
        if is_quantum && k > 0 { of_dual[weight] > counts[weight] } else { counts[weight].bits() > 0 }
    };
    set("k", k.into());
    ["distance", "lower", "upper"]
        .into_iter()
        .for_each(|key| set(key, (1..=n).find(has_words).unwrap_or(n).into()));
    set("weight_distribution", numbers(&counts));
    if !arguments.weight_enumerators {
        return Ok((spaced(counts), json));
    }
    set("dual_weight_distribution", numbers(&of_dual));
    Ok((format!("{} | {}", spaced(counts), spaced(of_dual)), json))
}

pub fn number(count: &BigUint) -> Value {
    Value::Number(count.to_string().parse().expect("digits"))
}

pub fn numbers(counts: &[BigUint]) -> Value {
    counts.iter().map(number).collect()
}

pub fn spaced(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}
