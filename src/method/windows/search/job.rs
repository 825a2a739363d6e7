//! A task on a window as bytes, from which another process runs the same units.

use super::{Execution, Site};
use crate::code::{Basis, Field, Matrix};
use crate::kernel::Shape;
use crate::method::windows::plan::Task;
use crate::pulse::{Flow, Pulse};
use crate::run::{Resources, UnitsWork};
use crate::stored::{Stored, stored_by_fields};
use crate::{Error, memory};

struct Job {
    q: usize,
    n: usize,
    rows: Vec<u64>,
    pivots: Vec<usize>,
    checks: Vec<usize>,
    offset: Option<Vec<u64>>,
    task: Task,
    shape: Option<Shape>,
}

stored_by_fields! {
    Job { q, n, rows, pivots, checks, offset, task, shape }
    Shape { blocks, groups, planes }
}

pub(super) fn to_bytes(execution: &Execution) -> Flow<Vec<u8>> {
    let Site { basis: Basis { matrix, pivots }, checks, offset } = execution.site;
    // The job, and its encoding.
    memory::ensure(3 * size_of_val(matrix.words()))?;
    let job = Job {
        q: matrix.field.q,
        n: matrix.columns,
        rows: matrix.words().to_vec(),
        pivots: pivots.clone(),
        checks: checks.to_vec(),
        offset: offset.map(<[u64]>::to_vec),
        task: execution.task.clone(),
        shape: execution.shape(),
    };
    Ok(job.to_bytes())
}

/// Gives `work` the units whose `to_bytes` these are.
pub(crate) fn with_units_of(bytes: &[u8], resources: &Resources, work: UnitsWork) -> Result<(), Error> {
    let job = Job::from_bytes(bytes).expect("all processes run the same program");
    let matrix = Matrix::from_words(&Field::new(job.q)?, job.n, job.rows);
    let basis = Basis { matrix, pivots: job.pivots };
    let site = Site { basis: &basis, checks: &job.checks, offset: job.offset.as_deref() };
    let shape = |_| job.shape.expect("joins come with a shape");
    work(&mut Execution::new(site, &job.task, shape, resources, &mut Pulse::unlinked())?)
}
