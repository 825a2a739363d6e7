//! The words of the questions about logical classes: what `--equivalent-to` takes, and what the others print.

use mindist::internal::read_word;
use mindist::{Answer, ClassCount, Code, Sector};
use serde_json::{Value, json};

use crate::quantum::Spelling;

/// The entries of `text`, which is a row or a Pauli string. For a quantum code they are (X|Z), and a row of n entries lies in
/// the sector.
pub fn read_operator(text: &str, code: &Code, spelling: Spelling) -> Result<Vec<u8>, String> {
    let Spelling { is_quantum, sector, .. } = spelling;
    let letters =
        Vec::from_iter(text.trim().trim_start_matches(['+', '-']).chars().filter(|c| !c.is_whitespace()));
    let is_pauli_string =
        letters.iter().all(|&c| "IXYZ_".contains(c)) && is_quantum && code.field_size() == 2;
    if is_pauli_string {
        let half = |with: &'static str| letters.iter().map(move |&c| u8::from(with.contains(c)));
        return match letters.len() == code.length() {
            true => Ok(half("XY").chain(half("ZY")).collect()),
            false => {
                Err(format!("the operator has {} qubits, and the code {}", letters.len(), code.length()))
            }
        };
    }
    let row = read_word(text, code.field_size()).map_err(|error| error.to_string())?;
    if !is_quantum || row.len() != code.length() {
        return Ok(row);
    }
    let zero = vec![0; row.len()];
    match sector {
        Some(Sector::X) => Ok([row, zero].concat()),
        Some(Sector::Z) => Ok([zero, row].concat()),
        None => Err("n entries are half an operator; give --sector x or z, or write it as (X|Z)".into()),
    }
}

fn described(word: &[u8], weight: usize, spelling: Spelling) -> Value {
    let (sector, entries) = spelling.split(word);
    let mut fields = json!({ "weight": weight, "word": entries });
    sector.into_iter().for_each(|sector| fields["sector"] = sector.into());
    fields
}

/// A line for each word of a logical basis, and the same as JSON.
pub fn basis(answers: &[Answer], spelling: Spelling) -> (String, Value) {
    let words = || answers.iter().filter_map(|answer| Some((answer.word()?, answer.upper())));
    let lines = Vec::from_iter(words().map(|(word, weight)| format!("{weight}: {}", spelling.line(word))));
    (lines.join("\n"), words().map(|(word, weight)| described(word, weight, spelling)).collect())
}

/// A line for each class and weight, and the same as JSON.
pub fn counts(classes: &[ClassCount], spelling: Spelling) -> (String, Value) {
    let line =
        |class: &ClassCount| format!("{} {}: {}", class.weight, class.count, spelling.line(&class.word));
    let fields = |class: &ClassCount| {
        let mut fields = described(&class.word, class.weight, spelling);
        fields["count"] = class.count.into();
        fields
    };
    (Vec::from_iter(classes.iter().map(line)).join("\n"), classes.iter().map(fields).collect())
}
