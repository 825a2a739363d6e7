//! The questions about logical classes. Two words are of one *class* if they differ by a trivial word, that is if the
//! observables take the same values on both.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use super::call::Call;
use super::certifying::{GivenWord, Request};
use super::findings::{Aim, Findings};
use crate::code::{Field, Kind, Matrix, Sparse, check_entries};
use crate::options::Options;
use crate::polling::{Flow, Poller};
use crate::problem::{Form, Input, Refinement, WholeProblem};
use crate::run::Goal;
use crate::{Answer, ClassCount, Code, Error};

impl Call<'_> {
    /// The words of the class of `word` and their multiples are the words of a subcode that are not trivial.
    pub fn equivalent_to(mut self, word: &[u8]) -> Result<Answer, Error> {
        // The operator may have both an X part and a Z part.
        let kind = if self.input.code.kind == Kind::Css(None) { Kind::Quantum } else { self.input.code.kind };
        let code = Code { kind, ..self.input.code.clone() };
        let input = Input { code: &code, ..self.input };
        let mut options = self.options_of_stages();
        let (whole, observables) = self.again(input, &options).observables("an equivalent operator")?;
        let field = &whole.field;
        if word.len() != whole.columns {
            let columns = whole.columns;
            return Err(Error::invalid(format!(
                "the word has {} entries, and a word of the code {columns}",
                word.len()
            )));
        }
        check_entries(field, word, || "the word".into())?;
        let packed = field.pack(word);
        let generators = whole.generators.as_ref().expect("the code was lowered to generators");
        if !generators.contains(packed.clone(), &mut Poller::unlinked())? {
            return Err(Error::invalid(match whole.has_qudits() {
                true => "the word does not commute with every stabilizer, or lies outside the sector",
                false => "the word is no codeword",
            }));
        }
        let Some((detecting, vanishing)) = separate(field, observables, &packed) else {
            return self.again(input, &options).zero_word(&whole, word);
        };
        let refinement = refinement(&whole, &vanishing, std::slice::from_ref(&detecting))?;
        let refinement = Refinement { word: Some(word.to_vec()), ..refinement };
        options.automorphisms.clear();
        let refined = Input { refinement: Some(&refinement), ..input };
        let mut answer = self.again(refined, &options).bounds(Aim::Distance)?.bounds;
        if let Some(found) = &mut answer.word {
            let [wanted, actual] = [packed, field.pack(found)].map(|word| field.product(&detecting, &word));
            let factor = field.mul(wanted, field.inv(actual));
            found.iter_mut().for_each(|entry| *entry = field.mul(factor, *entry));
        }
        Ok(answer)
    }

    /// Each word is a lightest one whose class is independent of those before it. The classes form a matroid, so no basis has
    /// a lighter first, second or later word.
    pub fn logical_basis(mut self) -> Result<Vec<Answer>, Error> {
        self.refuse_proof_options("a logical basis")?;
        self.refuse_certificate("a logical basis")?;
        let (input, mut options) = (self.input, self.options_of_stages());
        let (whole, mut observables) = self.again(input, &options).observables("a logical basis")?;
        let mut basis: Vec<Answer> = Vec::new();
        options.automorphisms.clear();
        while !observables.is_empty() {
            // The search for the word before has proved this bound.
            options.lower_bound = basis.last().map_or(0, Answer::upper);
            let refinement = refinement(&whole, &[], &observables)?;
            let refined = Input { refinement: Some(&refinement), ..input };
            let answer = self.again(refined, &options).bounds(Aim::Distance)?.bounds;
            answer.stopped().map_or(Ok(()), |stop| Err(Error::from(stop)))?;
            let word = whole.field.pack(answer.word().expect("some observable is left"));
            observables = separate(&whole.field, observables, &word).expect("the word is not trivial").1;
            basis.push(Answer { is_assumed: false, ..answer });
        }
        Ok(basis)
    }

    /// Lists the words, and sorts them into their classes.
    pub fn count_by_class(mut self, max_weight: Option<usize>) -> Result<Vec<ClassCount>, Error> {
        self.refuse_proof_options("a count by classes")?;
        self.refuse_certificate("a count by classes")?;
        let (input, options) = (self.input, self.options_of_stages());
        let (whole, observables) = self.again(input, &options).observables("a count by classes")?;
        let most_classes = options.memory() / (whole.columns + observables.len() + 200);
        let mut classes: BTreeMap<(usize, Vec<u8>), ClassCount> = BTreeMap::new();
        let mut take = |word: &[u8]| {
            let (packed, weight) = (whole.field.pack(word), whole.weight(word));
            let values = observables.iter().map(|row| whole.field.product(row, &packed)).collect();
            let class = classes.entry((weight, values)).or_insert_with(|| ClassCount {
                weight,
                count: 0,
                word: word.into(),
            });
            class.count += 1;
            if *word > *class.word {
                class.word.copy_from_slice(word);
            }
            if classes.len() > most_classes { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let census = self.again(input, &options).census(max_weight, Some(&mut take))?;
        if classes.len() > most_classes {
            return Err(Error::too_large(format!(
                "there are over {most_classes} classes, which is past the memory budget"
            )));
        }
        census.into_counts()?;
        let mut classes = Vec::from_iter(classes.into_values());
        classes.sort_unstable_by(|a, b| (a.weight, &b.word).cmp(&(b.weight, &a.word)));
        Ok(classes)
    }

    /// The searches of one question share its time limit.
    fn options_of_stages(&self) -> Options {
        Options { started: Some(self.options.started.unwrap_or_else(Instant::now)), ..self.options.clone() }
    }

    /// A call with the same callbacks.
    fn again<'c>(&'c mut self, input: Input<'c>, options: &'c Options) -> Call<'c> {
        Call {
            input,
            lowered: None,
            options,
            on_progress: self.on_progress.as_mut().map(|callback| &mut **callback as _),
            on_explanation: self.on_explanation,
            peers: self.peers,
        }
    }

    /// The problem with its generators, and independent observables. Refuses the `question` if there are none.
    fn observables(self, question: &str) -> Result<(WholeProblem, Vec<Vec<u64>>), Error> {
        let (input, options) = (self.input, self.options);
        let refusal = || {
            Error::invalid(format!(
                "{question} needs a quantum code with logical qudits, or a linear code with logicals or words to leave out"
            ))
        };
        if !input.has_form(Form::Generators) {
            return Err(refusal());
        }
        let whole = self.with_runner(Goal::default(), None, |_, runner| {
            input.lower(Form::Generators, options, &mut runner.poller())
        })?;
        let rows = whole.observables.iter().flat_map(|observables| observables.rows.iter());
        let observables = Vec::from_iter(rows.map(<[u64]>::to_vec));
        if observables.is_empty() { Err(refusal()) } else { Ok((whole, observables)) }
    }

    /// The answer for a trivial `word`.
    fn zero_word(self, whole: &WholeProblem, word: &[u8]) -> Result<Answer, Error> {
        let request = Request::open(self.input, Some(GivenWord::EquivalentTo(word)), self.options)?;
        self.with_runner(Goal::default(), None, |_, runner| {
            runner.lightest().offer(&vec![0; whole.field.stride(whole.columns)], 0);
            Ok(Findings::new(0).answer(Some(whole), request.as_ref(), runner))
        })
    }
}

/// Changes the basis of the `observables` so that only one is not zero on `word`. Returns that one and the others, or `None` if
/// the word is trivial.
fn separate(
    field: &Field,
    mut observables: Vec<Vec<u64>>,
    word: &[u64],
) -> Option<(Vec<u64>, Vec<Vec<u64>>)> {
    let detecting = observables.remove(observables.iter().position(|row| field.product(row, word) != 0)?);
    let scale = field.neg(field.inv(field.product(&detecting, word)));
    for row in &mut observables {
        let factor = field.mul(scale, field.product(row, word));
        field.add_scaled(row, &detecting, factor);
    }
    Some((detecting, observables))
}

fn refinement(whole: &WholeProblem, checks: &[Vec<u64>], observables: &[Vec<u64>]) -> Flow<Refinement> {
    let matrix = |rows: &[Vec<u64>]| Matrix::from_words(&whole.field, whole.columns, rows.concat());
    let checks = Arc::new(Sparse::of(&matrix(checks), &mut Poller::unlinked())?);
    Ok(Refinement { checks, observables: matrix(observables), word: None })
}
