//! Reads a detector error model in Stim's format, and unrolls it.

use crate::algebra::{Field, MAX_LENGTH, Row, row};
use crate::refusal::{Refusal, Result, well_formed};

/// The most instructions and targets of an unrolled model.
const MAX_WORK: usize = 1 << 27;

/// The faults that flip each detector and each observable.
#[derive(Default)]
pub struct Model {
    pub faults: usize,
    pub detectors: Vec<Row>,
    pub observables: Vec<Row>,
}

enum Instruction {
    Error { detectors: Vec<usize>, observables: Vec<usize> },
    Shift(usize),
    Repeat(usize),
    EndOfBlock,
    Declaration,
}

pub fn read(text: &str, field: &Field) -> Result<Model> {
    let mut instructions = Vec::new();
    for (number, line) in (1..).zip(super::lines(text)) {
        let refusal =
            || Refusal::Malformed(format!("line {number}: this is no instruction of a detector error model"));
        instructions.push(parse(line).ok_or_else(refusal)?);
    }
    let mut model = Model::default();
    // Each open block has the place of its first instruction, and the number of its rounds that are left.
    let (mut blocks, mut next, mut shift, mut work) = (Vec::new(), 0, 0_usize, 0);
    while let Some(instruction) = instructions.get(next) {
        next += 1;
        work += 1;
        match instruction {
            Instruction::Error { detectors, observables } => {
                work += detectors.len() + observables.len();
                detectors
                    .iter()
                    .try_for_each(|&d| flip(&mut model.detectors, shift.saturating_add(d), model.faults))?;
                observables.iter().try_for_each(|&l| flip(&mut model.observables, l, model.faults))?;
                model.faults += 1;
            }
            Instruction::Shift(by) => shift = shift.saturating_add(*by),
            Instruction::Repeat(rounds) => {
                well_formed!(*rounds > 0, "line {next}: a block is repeated 0 times");
                blocks.push((next, *rounds));
            }
            Instruction::EndOfBlock => match blocks.pop() {
                None => return Err(Refusal::Malformed(format!("line {next}: no block ends here"))),
                Some((_, 1)) => {}
                Some((first, rounds)) => {
                    blocks.push((first, rounds - 1));
                    next = first;
                }
            },
            Instruction::Declaration => {}
        }
        well_formed!(
            work <= MAX_WORK,
            "too large: the unrolled model has over {MAX_WORK} instructions and targets"
        );
    }
    well_formed!(blocks.is_empty(), "a `repeat` block does not end");
    well_formed!(model.faults > 0, "the file has no faults");
    // A target that occurs twice in a fault cancels.
    model
        .detectors
        .iter_mut()
        .chain(&mut model.observables)
        .for_each(|row| *row = row::sum(field, row.drain(..)));
    Ok(model)
}

fn flip(rows: &mut Vec<Row>, index: usize, fault: usize) -> Result<()> {
    well_formed!(index < MAX_LENGTH, "too large: a detector or an observable has the number {index}");
    rows.resize(rows.len().max(index + 1), Row::new());
    rows[index].push((fault, 1));
    Ok(())
}

/// Parses `name[tag](arguments) targets # comment`, of which only the name is required.
fn parse(line: &str) -> Option<Instruction> {
    let line = line.trim();
    let (name, rest) =
        line.split_at(line.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(line.len()));
    let rest = if rest.starts_with('[') { rest.split_once(']')?.1 } else { rest };
    let rest = rest.split('#').next()?;
    let (arguments, rest) = rest.strip_prefix('(').map_or(Some(("", rest)), |rest| rest.split_once(')'))?;
    let targets: Vec<&str> = rest.split_whitespace().collect();
    match (name.to_ascii_lowercase().as_str(), &targets[..]) {
        ("error", _) => {
            let probability = arguments.trim().parse().ok().filter(|p: &f64| (0.0..=1.0).contains(p))?;
            let (mut detectors, mut observables) = (Vec::new(), Vec::new());
            for target in targets.iter().filter(|&&target| target != "^") {
                match target.split_at_checked(1)? {
                    ("D" | "d", number) => detectors.push(number.parse().ok()?),
                    ("L" | "l", number) => observables.push(number.parse().ok()?),
                    _ => return None,
                }
            }
            // A fault that never occurs keeps its number.
            if probability == 0.0 {
                (detectors, observables) = Default::default();
            }
            Some(Instruction::Error { detectors, observables })
        }
        ("shift_detectors", [by]) => Some(Instruction::Shift(by.parse().ok()?)),
        ("repeat", _) => Some(Instruction::Repeat(rest.trim().strip_suffix('{')?.trim().parse().ok()?)),
        ("", ["}"]) => Some(Instruction::EndOfBlock),
        ("", []) | ("detector" | "logical_observable", _) => Some(Instruction::Declaration),
        _ => None,
    }
}
