//! One line of a detector error model.

use crate::format::refusal::excerpt;

/// Stim takes it for a space, so a comment would swallow the lines after it.
pub(super) const LONE_CARRIAGE_RETURN: &str =
    "a line ends with a carriage return alone; Stim's texts need line feeds";

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// Its number is relative to the shifts so far.
    Detector(u64),
    Observable(u64),
}

pub(super) enum Instruction {
    /// A fault with this probability, which flips the targets.
    Error(f64),
    /// It only says that the targets exist.
    Declaration,
    ShiftDetectors(u64),
    Repeat(u64),
    EndOfBlock,
}

/// `None` for a line without an instruction. The detectors and the observables that the line names go to `targets`.
pub(super) fn parse(line: &[u8], targets: &mut Vec<Target>) -> Result<Option<Instruction>, String> {
    targets.clear();
    let line = line.trim_ascii();
    if line.contains(&b'\r') {
        return Err(LONE_CARRIAGE_RETURN.into());
    }
    let length = line.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
    let (name, mut rest) = line.split_at(length);
    if rest.starts_with(b"[") && !name.is_empty() {
        rest = split_at(rest, b']').ok_or("the tag has no closing ']'")?.1;
    }
    rest = split_at(rest, b'#').map_or(rest, |(before, _)| before).trim_ascii_end();
    if name.is_empty() {
        return match rest {
            b"" => Ok(None),
            b"}" => Ok(Some(Instruction::EndOfBlock)),
            _ => Err(format!("'{}' is no instruction of an error model", shown(rest))),
        };
    }
    let (mut arguments, mut last_argument) = (0, 0.0);
    if let Some(inside) = rest.strip_prefix(b"(") {
        let list;
        (list, rest) = split_at(inside, b')').ok_or("the arguments have no closing ')'")?;
        for argument in list.split(|&byte| byte == b',').filter(|_| !list.trim_ascii().is_empty()) {
            (arguments, last_argument) = (arguments + 1, real_number(argument.trim_ascii())?);
        }
    }
    let is_named = |known: &str| name.eq_ignore_ascii_case(known.as_bytes());
    let instruction = if is_named("error") {
        if arguments != 1 || !(0.0..=1.0).contains(&last_argument) {
            return Err("an error takes one probability from 0 to 1, as in error(0.001) D0 D1 L0".into());
        }
        read_targets(rest, targets)?;
        Instruction::Error(last_argument)
    } else if is_named("detector") || is_named("logical_observable") {
        read_targets(rest, targets)?;
        let is_fitting = |target: &Target| matches!(target, Target::Detector(_)) == is_named("detector");
        if targets.is_empty() || !targets.iter().all(is_fitting) || rest.contains(&b'^') {
            return Err(
                "a declaration names what it declares, as in detector D0 or logical_observable L0".into()
            );
        }
        Instruction::Declaration
    } else if is_named("shift_detectors") {
        let shift = whole_number(rest.trim_ascii()).ok_or("shift_detectors takes one whole number")?;
        Instruction::ShiftDetectors(shift)
    } else if is_named("repeat") {
        let count = rest.strip_suffix(b"{").and_then(|count| whole_number(count.trim_ascii()));
        Instruction::Repeat(count.filter(|_| arguments == 0).ok_or("a block starts as in repeat 10 {")?)
    } else {
        return Err(format!(
            "'{}' is no instruction of an error model, which has error, detector, logical_observable, \
             shift_detectors and repeat",
            shown(name)
        ));
    };
    Ok(Some(instruction))
}

/// A separator `^` only suggests a decomposition, so the fault is the sum of all its targets.
fn read_targets(text: &[u8], targets: &mut Vec<Target>) -> Result<(), String> {
    let mut lacks_target = None;
    for word in text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()) {
        let is_separator = word == b"^";
        if lacks_target.replace(is_separator).is_none_or(|lacks| lacks) && is_separator {
            return Err("a separator ^ stands between two targets".into());
        }
        match (word[0].to_ascii_uppercase(), whole_number(&word[1..])) {
            (b'D', Some(number)) => targets.push(Target::Detector(number)),
            (b'L', Some(number)) => targets.push(Target::Observable(number)),
            _ if is_separator => {}
            _ => return Err(format!("'{}' is no target; those are as in D5, L0 and ^", shown(word))),
        }
    }
    if lacks_target == Some(true) { Err("a separator ^ stands between two targets".into()) } else { Ok(()) }
}

/// What stands before the first `mark`, and after it.
fn split_at(text: &[u8], mark: u8) -> Option<(&[u8], &[u8])> {
    text.iter().position(|&byte| byte == mark).map(|place| (&text[..place], &text[place + 1..]))
}

/// It saturates, and is then past every limit.
fn whole_number(digits: &[u8]) -> Option<u64> {
    let append = |number: u64, digit: &u8| {
        digit.is_ascii_digit().then(|| number.saturating_mul(10).saturating_add(u64::from(digit - b'0')))
    };
    digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())
}

fn real_number(text: &[u8]) -> Result<f64, String> {
    let number = std::str::from_utf8(text).ok().and_then(|text| text.parse::<f64>().ok());
    number.filter(|number| number.is_finite()).ok_or_else(|| format!("'{}' is no number", shown(text)))
}

fn shown(text: &[u8]) -> String {
    excerpt(String::from_utf8_lossy(&text[..text.len().min(200)]))
}
