//! Reads a detector error model, and unrolls its blocks. A few lines can stand for 10^12 faults, so its sizes are worked out
//! and checked first.

use std::io::{BufRead, BufReader, Read};

use super::instruction::{Instruction, Target, parse};
use crate::code::{Symptoms, Term, cancel_pairs};
use crate::format::refusal::{AtLine, NO_LINE, Reading, refuse};
use crate::polling::Flow;
use crate::{Code, Error, memory};

const MOST_FAULTS: u64 = 1 << 24;
const MOST_DETECTORS: u64 = 1 << 24;
const MOST_OBSERVABLES: u64 = 1 << 16;
/// The targets of the faults, and the instructions that unrolling passes.
const MOST_STEPS: u64 = 1 << 27;
const LONGEST_LINE: u64 = 1 << 26;

/// The model as it is written, without its declarations and coordinates.
#[derive(Default)]
struct Program {
    statements: Vec<Statement>,
    /// Those of all faults, one after the other.
    targets: Vec<Target>,
    observables: u64,
}

#[derive(Clone, Copy)]
enum Statement {
    /// Its targets are those from `first` to before `end`.
    Fault {
        probability: f64,
        first: u32,
        end: u32,
    },
    Shift(u64),
    Repeat(u64),
    EndOfBlock,
}

/// The sizes of a block, or of the whole model, once it is unrolled. They saturate.
#[derive(Clone, Copy, Default)]
struct Sizes {
    faults: u64,
    steps: u64,
    shift: u64,
    /// One more than the greatest detector of a fault, relative to the start of the block.
    detectors: u64,
}

impl Sizes {
    /// Appends the block with the sizes `inner` this many `times`.
    fn append(&mut self, inner: Sizes, times: u64) {
        if inner.detectors > 0 && times > 0 {
            let last_start = self.shift.saturating_add(inner.shift.saturating_mul(times - 1));
            self.detectors = self.detectors.max(last_start.saturating_add(inner.detectors));
        }
        self.faults = self.faults.saturating_add(inner.faults.saturating_mul(times));
        self.steps = self.steps.saturating_add(inner.steps.saturating_mul(times));
        self.shift = self.shift.saturating_add(inner.shift.saturating_mul(times));
    }

    fn check(self) -> Result<(), String> {
        let limits = [
            (self.faults, MOST_FAULTS, "faults"),
            (self.detectors, MOST_DETECTORS, "detectors"),
            (self.steps, MOST_STEPS, "targets and instructions"),
        ];
        match limits.into_iter().find(|(size, limit, _)| size > limit) {
            Some((size, limit, noun)) => Err(format!(
                "the model unrolls to at least {size} {noun}, which is past the limit of {limit}; use fewer rounds"
            )),
            None => Ok(()),
        }
    }
}

/// A block whose end has not come yet.
struct OpenBlock {
    line: usize,
    times: u64,
    first_statement: usize,
    /// Those of all that precedes it in the block around it.
    outer: Sizes,
}

pub(crate) fn read(input: &mut dyn Read) -> Reading<Code> {
    let mut input = BufReader::with_capacity(1 << 16, input);
    let (mut program, mut sizes, mut open_blocks) = (Program::default(), Sizes::default(), Vec::new());
    let (mut text, mut targets) = (Vec::new(), Vec::new());
    for line in 1.. {
        text.clear();
        match input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut text).at(line)? as u64 {
            0 => break,
            LONGEST_LINE => return refuse(line, "the line is past the limit of 64 MiB"),
            _ => {}
        }
        let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text);
        let Some(instruction) = parse(text, &mut targets).at(line)? else { continue };
        program.declare(&targets).at(line)?;
        let statement = match instruction {
            Instruction::Declaration => continue,
            Instruction::Error(probability) => {
                program.fault(probability, &targets, &mut sizes).map_err(Error::from).at(line)?
            }
            Instruction::ShiftDetectors(shift) => {
                sizes.append(Sizes { shift, steps: 1, ..Sizes::default() }, 1);
                Statement::Shift(shift)
            }
            Instruction::Repeat(times) => {
                let (first_statement, outer) = (program.statements.len(), std::mem::take(&mut sizes));
                memory::reserve(&mut open_blocks, 1).map_err(Error::from).at(line)?;
                open_blocks.push(OpenBlock { line, times, first_statement, outer });
                Statement::Repeat(times)
            }
            Instruction::EndOfBlock => {
                let block = open_blocks.pop().ok_or("this '}' ends no block").at(line)?;
                program.close(block, &mut sizes)
            }
        };
        memory::reserve(&mut program.statements, 1).map_err(Error::from).at(line)?;
        program.statements.push(statement);
        let steps = sizes.steps.max((program.statements.len() + program.targets.len()) as u64);
        Sizes { steps, ..sizes }.check().at(line)?;
    }
    if let Some(block) = open_blocks.pop() {
        return refuse(block.line, "this block has no closing '}'; the file may be cut short");
    }
    program.unroll(sizes).map_err(Error::from).at(NO_LINE)
}

impl Program {
    fn declare(&mut self, targets: &[Target]) -> Result<(), String> {
        for &target in targets {
            match target {
                Target::Observable(number @ MOST_OBSERVABLES..) => {
                    return Err(format!(
                        "the observable L{number} is past the limit of {MOST_OBSERVABLES} observables"
                    ));
                }
                Target::Observable(number) => self.observables = self.observables.max(number + 1),
                Target::Detector(_) => {}
            }
        }
        Ok(())
    }

    fn fault(&mut self, probability: f64, targets: &[Target], sizes: &mut Sizes) -> Flow<Statement> {
        let end_of = |target: &Target| {
            if let Target::Detector(number) = target { number.saturating_add(1) } else { 0 }
        };
        let detectors = targets.iter().map(end_of).max().unwrap_or(0);
        sizes.append(Sizes { faults: 1, steps: 1 + targets.len() as u64, shift: 0, detectors }, 1);
        let first = self.targets.len() as u32;
        memory::reserve(&mut self.targets, targets.len())?;
        self.targets.extend_from_slice(targets);
        Ok(Statement::Fault { probability, first, end: self.targets.len() as u32 })
    }

    /// Returns the statement that ends the block. A block that gives no fault becomes one shift, however often it repeats.
    fn close(&mut self, block: OpenBlock, sizes: &mut Sizes) -> Statement {
        let inner = std::mem::replace(sizes, block.outer);
        if inner.faults > 0 && block.times > 0 {
            sizes.append(Sizes { steps: inner.steps + 2, ..inner }, block.times);
            return Statement::EndOfBlock;
        }
        self.statements.truncate(block.first_statement);
        let shift = inner.shift.saturating_mul(block.times);
        sizes.append(Sizes { shift, steps: 1, ..Sizes::default() }, 1);
        Statement::Shift(shift)
    }

    fn unroll(&self, sizes: Sizes) -> Flow<Code> {
        let mut symptoms = Symptoms::empty(sizes.detectors as usize, self.observables as usize);
        let mut probabilities = memory::with_capacity(sizes.faults as usize)?;
        // For each block that is being unrolled, the place of its first statement and the turns that are left.
        let mut blocks: Vec<(usize, u64)> = Vec::new();
        let (mut next, mut shift, mut flipped) = (0, 0u64, Vec::new());
        while let Some(&statement) = self.statements.get(next) {
            next += 1;
            match statement {
                Statement::Fault { probability, first, end } => {
                    flipped.clear();
                    flipped.extend(self.targets[first as usize..end as usize].iter().map(|&target| {
                        match target {
                            Target::Detector(number) => (shift + number) as u32,
                            Target::Observable(number) => (sizes.detectors + number) as u32,
                        }
                    }));
                    cancel_pairs(&mut flipped);
                    symptoms.rows.push(flipped.iter().map(|&column| Term { column, value: 1 }))?;
                    probabilities.push(probability);
                }
                Statement::Shift(more) => shift = shift.saturating_add(more),
                Statement::Repeat(times) => blocks.push((next, times)),
                Statement::EndOfBlock => {
                    if let Some((start, turns @ 2..)) = blocks.pop() {
                        blocks.push((start, turns - 1));
                        next = start;
                    }
                }
            }
        }
        Ok(Code::of_faults(symptoms, probabilities))
    }
}
