//! The options that change each code of the input before it is searched.

use mindist::Metric;
use mindist::internal::{Entry, with_metric, with_observables};

use crate::Failure;
use crate::arguments::Arguments;
use crate::side_files::SideFiles;
use crate::values::Columns;
use crate::watch::Watch;

pub fn apply(
    entry: &mut Entry,
    arguments: &Arguments,
    side_files: &SideFiles,
    watch: &Watch,
) -> Result<(), Failure> {
    if !arguments.observable.is_empty() {
        entry.code = with_observables(&entry.code, &arguments.observable)
            .map_err(|error| format!("--observable: {error}"))?;
    }
    if let Some(name) = arguments.metric {
        let metric = [Metric::Lee, Metric::Hamming, Metric::Euclidean][name as usize];
        entry.code = with_metric(&entry.code, metric)?;
    }
    if let Some(Columns(ranges)) = &arguments.punctured {
        let (code, n) = (entry.code.clone(), entry.code.length());
        if let Some(range) = ranges.iter().find(|range| *range.end() > n) {
            return Err(format!("--punctured: a code of length {n} has no column {}", range.end()).into());
        }
        let columns =
            Vec::from_iter((0..n).filter(|column| ranges.iter().any(|range| range.contains(&(column + 1)))));
        entry.code = watch
            .read(move || code.puncture(&columns).map_err(|error| format!("--punctured: {error}").into()))?;
    }
    if let Some(outer) = side_files.outer_code(&entry.code, watch)? {
        let code = entry.code.clone();
        entry.code =
            watch.read(move || code.inside(&outer).map_err(|error| format!("--inside: {error}").into()))?;
    }
    Ok(())
}
