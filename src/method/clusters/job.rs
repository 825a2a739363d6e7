//! A search as bytes, from which another process runs the same units.

use super::search::{Aim, Graph, Search};
use super::tree::Tree;
use crate::code::{Checks, Field, Matrix, Observables, Sparse, Symptoms};
use crate::options::Rules;
use crate::polling::{Flow, Poller};
use crate::problem::Lifting;
use crate::run::{Resources, UnitsWork};
use crate::stored::{Stored, stored_by_fields};
use crate::{Error, memory};

pub(super) const JOB_TAG: u64 = 1;

struct Job {
    q: usize,
    columns: usize,
    width: usize,
    checks: Vec<u64>,
    trivial: Vec<u64>,
    observables: Option<Vec<u64>>,
    lifting: Option<StoredLifting>,
    weightless: usize,
    without: u8,
    tree: Tree,
}

struct StoredLifting {
    detectors: usize,
    columns: usize,
    symptoms: Vec<u64>,
    images: Vec<u64>,
}

stored_by_fields! {
    Job { q, columns, width, checks, trivial, observables, lifting, weightless, without, tree }
    StoredLifting { detectors, columns, symptoms, images }
}

pub(super) fn to_bytes(search: &Search) -> Flow<Vec<u8>> {
    let Graph { checks, width, observables, lifting, weightless, without, .. } = search.graph;
    // The job, and its encoding.
    memory::ensure(
        24 * (checks.nonzeros() + observables.map_or(0, |observables| observables.rows.words().len())),
    )?;
    memory::ensure(lifting.map_or(0, |lifting| 48 * lifting.symptoms.rows.nonzeros()))?;
    let job = Job {
        q: checks.rows.field.q,
        columns: checks.rows.columns,
        width,
        checks: checks.rows.words().collect(),
        trivial: checks.trivial.words().collect(),
        observables: observables.map(|observables| observables.rows.words().to_vec()),
        lifting: lifting.map(|Lifting { symptoms, images, .. }| StoredLifting {
            detectors: symptoms.detectors,
            columns: symptoms.rows.columns,
            symptoms: symptoms.rows.words().collect(),
            images: images.iter().map(|&image| image.into()).collect(),
        }),
        weightless,
        without: without.0,
        tree: search.tree.clone(),
    };
    let mut bytes = JOB_TAG.to_bytes();
    job.put(&mut bytes);
    Ok(bytes)
}

/// Gives `work` the units of a job.
pub(crate) fn with_units_of(bytes: &[u8], resources: &Resources, work: UnitsWork) -> Result<(), Error> {
    let job = Job::from_bytes(bytes).expect("all processes run the same program");
    let field = Field::new(job.q)?;
    let checks = Checks {
        rows: Sparse::from_words(&field, job.columns, &job.checks)?,
        trivial: Sparse::from_words(&field, job.columns, &job.trivial)?,
    };
    let observables =
        job.observables.map(|words| Observables { rows: Matrix::from_words(&field, job.columns, words) });
    let poller = &mut Poller::unlinked();
    let lifting = job.lifting.map(|StoredLifting { detectors, columns, symptoms, images }| {
        let symptoms = Symptoms { rows: Sparse::from_words(&field, columns, &symptoms)?, detectors };
        let images = images.into_iter().map(|image| image as u32).collect();
        Lifting::new(symptoms.into(), images, &checks.trivial, poller)
    });
    let lifting = lifting.transpose()?;
    let graph = Graph {
        checks: &checks,
        width: job.width,
        observables: observables.as_ref(),
        lifting: lifting.as_ref(),
        weightless: job.weightless,
        without: Rules(job.without),
        isa: resources.isa,
    };
    work(&mut Search::of_tree(graph, graph.points(poller)?, Aim::Lightest, job.tree, poller)?)
}
