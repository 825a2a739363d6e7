//! Makes one quantum code of several named matrices, such as Hx and Hz, or stabilizers and gauge generators.

use super::claims::{Claims, QuantumForm};
use super::entry::{Entry, RowKind};
use super::grid::allocated;
use super::hints::Hints;
use super::names::{Group, OperatorName};
use super::quantum::{check_shape, make, make_as_claimed};
use super::refusal::{AtLine, NO_LINE, Reading, refuse};
use super::resolve::resolve_one;
use super::scalar::Scalars;
use super::sheet::Table;
use crate::Sector;
use crate::code::{Rows, first_anticommuting};
use crate::polling::Poller;

/// Whether `next`, which follows the `tables` of one code in a file, names other operators of that code.
pub(super) fn belongs_to(next: &Table, tables: &[Table]) -> bool {
    let names = |table: &Table| Vec::from_iter(table.others.iter().chain([table]).filter_map(Table::name));
    let own = names(next);
    let is_repeated = tables.iter().flat_map(names).any(|name| own.iter().any(|own| own.repeats(name)));
    next.may_have_partner() && next.claims.quantum_shape.is_none() && !is_repeated && tables.len() < 1000
}

struct Part {
    name: OperatorName,
    /// Of length n if the name has a sector, and otherwise (X|Z).
    rows: Rows,
}

/// The code of one table, or of several that belong together.
pub(super) fn resolve(tables: Vec<Table>, hints: Hints, scalars: &mut Scalars) -> Reading<Entry> {
    let line = tables[0].sheet.line();
    if hints.transpose && tables.iter().any(|table| !table.others.is_empty()) {
        return refuse(line, "this file says how its operators are written; leave out --transpose");
    }
    let is_alone = tables.len() == 1 && tables[0].others.is_empty();
    let is_logical = |table: &Table| {
        table.name().is_some_and(|name| name.group == Group::Logicals) && !(is_alone && hints.names_role())
    };
    let mut claims = Claims::default();
    for table in &tables {
        claims.mentions.merge(table.claims.mentions);
        claims.quantum_shape = claims.quantum_shape.or(table.claims.quantum_shape);
    }
    let (logicals, mut tables): (Vec<_>, Vec<_>) =
        tables.into_iter().flat_map(Table::into_parts).partition(is_logical);
    let mut entry = match tables.len() {
        0 => {
            return refuse(
                line,
                "these are logical operators, which do not define a code; give its stabilizers",
            );
        }
        1 => {
            tables[0].claims.merge(claims);
            resolve_one(tables.remove(0), hints, scalars)?
        }
        _ if hints.z4 => {
            return refuse(line, "these are the parts of a quantum code, which does not go with --z4");
        }
        _ => resolve_several(tables, &claims, hints, scalars)?,
    };
    if let Some(first) = logicals.first() {
        let count: usize = logicals.iter().map(|table| table.shape().0).sum();
        let line = first.sheet.line();
        entry
            .warnings
            .push(format!("the logical operators from line {line} on ({count} in all) are not used"));
    }
    Ok(entry)
}

fn resolve_several(
    tables: Vec<Table>,
    claims: &Claims,
    hints: Hints,
    scalars: &mut Scalars,
) -> Reading<Entry> {
    let line = tables[0].sheet.line();
    let name_of = |table: &Table| table.name().expect("only named tables are parts");
    let has = |group| tables.iter().any(|table| name_of(table).group == group);
    if has(Group::Either) && (has(Group::Stabilizers) || has(Group::Gauge)) {
        return refuse(
            line,
            "Gx and Gz may be gauge generators; name them gauge_x and gauge_z if so, or else remove them",
        );
    }
    let is_plain_sector = |table: &&Table| name_of(table).sector.is_some() && !name_of(table).is_transposed;
    let length = tables.iter().find(is_plain_sector).map(|table| table.shape().1);
    let mut warnings = Vec::new();
    let mut parts = Vec::new();
    // An empty list has no length.
    for mut table in tables.into_iter().filter(|table| table.shape() != (0, 0)) {
        let name = name_of(&table);
        let mut own =
            if name.sector.is_some() { hints.for_checks() } else { Hints { subsystem: true, ..hints } };
        if name.is_transposed {
            let (rows, columns) = table.shape();
            let fits_as_it_is = length == Some(columns) && rows != columns;
            warnings.extend(
                fits_as_it_is.then(|| "a matrix is named as a transpose, but fits only as it stands".into()),
            );
            own.transpose ^= !fits_as_it_is;
            table.claims.transposed = None;
        }
        table.claims.quantum_shape = None;
        let entry = resolve_one(table, own, scalars)?;
        if name.sector.is_some() && entry.kind != RowKind::Checks {
            return refuse(line, WHOLE_CODE);
        }
        warnings.extend(entry.warnings);
        parts.push(Part { name, rows: entry.code.rows });
    }
    let mut entry = join(parts, claims, hints, line)?;
    check_shape(claims, entry.rows, &entry.code)?;
    warnings.dedup();
    entry.warnings.extend(warnings);
    Ok(entry)
}

const WHOLE_CODE: &str = "Hx and Hz are each one matrix of checks, and this is a whole quantum code";

/// The CSS code whose checks were read with [`Hints::for_checks`].
pub fn css_entry(hx: Entry, hz: Entry, hints: Hints) -> Reading<Entry> {
    if hx.kind != RowKind::Checks || hz.kind != RowKind::Checks {
        return refuse(NO_LINE, WHOLE_CODE);
    }
    let part = |rows, sector| Part {
        name: OperatorName { sector: Some(sector), ..OperatorName::of_group(Group::Stabilizers) },
        rows,
    };
    let parts = vec![part(hx.code.rows, Sector::X), part(hz.code.rows, Sector::Z)];
    let entry = join(parts, &Claims::default(), hints, NO_LINE)?;
    Ok(Entry { warnings: [hx.warnings, hz.warnings].concat(), ..entry })
}

impl Part {
    fn length(&self) -> usize {
        if self.name.sector.is_some() { self.rows.columns() } else { self.rows.columns() / 2 }
    }

    fn title(&self) -> &'static str {
        match (self.name.group, self.name.sector) {
            (Group::Gauge, _) => "the gauge group",
            (_, Some(Sector::X)) => "Hx",
            (_, Some(Sector::Z)) => "Hz",
            (_, None) => "the stabilizer group",
        }
    }

    /// The rows as (X|Z).
    fn operators(&self, line: usize) -> Reading<Rows> {
        let Some(sector) = self.name.sector else { return Ok(self.rows.clone()) };
        let x_rows = if sector == Sector::X { self.rows.count() } else { 0 };
        let hints = Hints { subsystem: true, ..Hints::default() };
        Ok(make(self.rows.clone(), QuantumForm::Css { x_rows }, hints).at(line)?.code.rows)
    }
}

fn stacked(parts: impl Iterator<Item = Reading<Rows>>, line: usize) -> Reading<Rows> {
    let stack = |above: Reading<Rows>, below: Reading<Rows>| {
        allocated(above?.above(&below?, &mut Poller::unlinked())).at(line)
    };
    parts.reduce(stack).expect("there is a part")
}

fn join(mut parts: Vec<Part>, claims: &Claims, hints: Hints, line: usize) -> Reading<Entry> {
    if parts.iter().any(|part| part.rows.field_size() > 256) {
        return refuse(line, "a quantum code needs a field up to GF(256)");
    }
    parts.sort_by_key(|part| (part.name.group == Group::Gauge, part.name.sector == Some(Sector::Z)));
    let Some(first) = parts.first() else { return refuse(line, "hx and hz must be arrays of rows") };
    for part in &parts[1..] {
        let (one, other) = (first.title(), part.title());
        if first.length() != part.length() {
            return refuse(
                line,
                format!("{one} has length {}, and {other} has length {}", first.length(), part.length()),
            );
        }
        let (q, other_q) = (first.rows.field().q, part.rows.field().q);
        if q != other_q {
            return refuse(
                line,
                format!("{one} is over GF({q}), and {other} over GF({other_q}); give --field"),
            );
        }
    }
    let all_operators = || stacked(parts.iter().map(|part| part.operators(line)), line);
    let has_gauge = parts.iter().any(|part| part.name.group == Group::Gauge);
    let hints = Hints { subsystem: hints.subsystem || has_gauge, ..hints };
    if has_gauge {
        let stabilizers: usize =
            parts.iter().filter(|part| part.name.group != Group::Gauge).map(|part| part.rows.count()).sum();
        let pair = allocated(first_anticommuting(&all_operators()?, &mut Poller::unlinked())).at(line)?;
        if let Some([row, _]) = pair.filter(|&[row, _]| row < stabilizers) {
            return refuse(
                line,
                format!("stabilizer {} does not commute with all the other generators", row + 1),
            );
        }
    }
    let of_sector = |sector| parts.iter().filter(move |part| part.name.sector == Some(sector));
    let is_css = parts.iter().all(|part| part.name.sector.is_some());
    let is_stated_twice =
        !is_css && !has_gauge && of_sector(Sector::X).chain(of_sector(Sector::Z)).count() == 2;
    if !is_css && !is_stated_twice {
        return make_as_claimed(all_operators()?, QuantumForm::Halves, claims, hints, line);
    }
    let x_rows = of_sector(Sector::X).map(|part| part.rows.count()).sum();
    let checks =
        stacked(of_sector(Sector::X).chain(of_sector(Sector::Z)).map(|part| Ok(part.rows.clone())), line)?;
    let entry = make_as_claimed(checks, QuantumForm::Css { x_rows }, claims, hints, line)?;
    if is_stated_twice {
        let whole = make(all_operators()?, QuantumForm::Halves, hints).at(line)?;
        if whole.code.try_dimension().at(line)? != entry.code.try_dimension().at(line)? {
            return refuse(
                line,
                "Hx and Hz do not generate all of the stabilizers beside them; give one or the other",
            );
        }
    }
    Ok(entry)
}
