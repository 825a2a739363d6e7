//! The one list of the methods, and that of the searches for light words.

use super::interface::Registration;
use super::word_search::WordSearchRegistration;
use super::{
    algebra, clusters, cycles, outer, paper, parent, products, representatives, sparse_trellis, sweep,
    trellis, walks, windows,
};
use crate::Error;
use crate::run::{Resources, SavedState, UnitsWork};

/// They give their forecasts in this order. One whose forecast is dear comes late, so that it can see when it has no
/// chance.
pub(crate) const METHODS: &[Registration] = &[
    paper::REGISTRATION,
    cycles::REGISTRATION,
    clusters::SUMMED_DETECTORS,
    clusters::REGISTRATION,
    clusters::PUNCTURED_COLUMNS,
    sweep::REGISTRATION,
    windows::REGISTRATION,
    trellis::REGISTRATION,
    sparse_trellis::REGISTRATION,
    parent::REGISTRATION,
    outer::OUTER_CODE,
    outer::ORDER_BOUND,
    algebra::REGISTRATION,
    products::REGISTRATION,
    representatives::REGISTRATION,
];

pub(crate) const WORD_SEARCHES: &[WordSearchRegistration] = &[
    walks::WALKS_WITH_TWO_ROWS,
    walks::WALKS_WITH_FOUR_ROWS,
    walks::FOLDS,
    walks::LOCAL_WINDOWS,
    walks::WINDOWS_IN_TIME,
    windows::PROBES,
    clusters::DIVES,
];

/// Gives `work` the units whose `to_bytes` these are. The first number of those bytes is the tag of their method.
pub(crate) fn with_units_of(bytes: &[u8], resources: &Resources, work: UnitsWork) -> Result<(), Error> {
    let read = bytes.split_first_chunk().and_then(|(tag, job)| {
        let method = METHODS.iter().find(|method| method.tag == u64::from_le_bytes(*tag))?;
        Some((method.read_job?, job))
    });
    let (read_job, job) = read.ok_or_else(|| Error::invalid("a job came from another release of mindist"))?;
    read_job(job, resources, work)
}

/// The step that a saved state leaves open, as text, for the tests of the checkpoints.
pub(crate) fn describe_open_step(state: &SavedState) -> Option<String> {
    match state.tag {
        tag if tag == windows::REGISTRATION.tag => windows::describe_open_step(&state.bytes),
        tag if tag == clusters::REGISTRATION.tag => clusters::describe_open_step(&state.bytes),
        _ => None,
    }
}
