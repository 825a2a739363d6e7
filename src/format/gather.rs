//! Gathers rows into matrices, gives each what the text before it says, and decides which are codes of the file.

use std::collections::VecDeque;

use super::claims::{Claims, FieldClaim, Role};
use super::grid::{Grid, check_shape};
use super::hints::Hints;
use super::items::{Item, Items};
use super::printed::header::{self, Header, Sequel};
use super::printed::row::Row;
use super::printed::title::Title;
use super::refusal::{AtLine, ReadError, Reading, refuse};
use super::scalar::{Integers, NamedField, Scalar, Scalars};
use super::sheet::{Layout, Sheet, Table};
use super::source::{Fate, SharedFate};

/// The items that are looked at to tell what a line or a gap means.
const FURTHEST_LOOK: usize = 300;

pub(super) struct Gatherer<'a> {
    items: Items<'a>,
    hints: Hints,
    ahead: VecDeque<Item>,
    /// What the text since the last matrix says.
    claims: Claims,
    /// The last title, unless something other than a blank line has followed it.
    title: Option<Title>,
    lasting_field: Option<FieldClaim>,
    echo: Option<(usize, usize)>,
    unread: Option<ReadError>,
    /// Finished matrices in their order, each with its fate if a later statement may use it.
    waiting: VecDeque<(Table, Option<SharedFate>)>,
    last: Option<LastMatrix>,
    /// A matrix was read for which nothing had named a field.
    has_guessed_field: bool,
    is_finished: bool,
}

struct LastMatrix {
    shape: (usize, usize),
    role: Option<(Role, usize)>,
    has_own_field: bool,
}

impl<'a> Gatherer<'a> {
    pub fn new(items: Items<'a>, hints: Hints) -> Gatherer<'a> {
        Gatherer {
            items,
            hints,
            ahead: VecDeque::new(),
            claims: Claims::default(),
            title: None,
            lasting_field: None,
            echo: None,
            unread: None,
            waiting: VecDeque::new(),
            last: None,
            has_guessed_field: false,
            is_finished: false,
        }
    }

    pub fn scalars(&mut self) -> &mut Scalars {
        self.items.scalars()
    }

    /// A matrix waits for the next one or for the end, since what follows it may put it in doubt. It does not wait
    /// for input that has not come.
    pub fn next_table(&mut self) -> Reading<Option<Table>> {
        loop {
            let fate = |(_, fate): &(Table, Option<SharedFate>)| {
                fate.as_ref().map_or(Fate::Wanted, |fate| fate.get())
            };
            while self.waiting.front().map(fate) == Some(Fate::Used) {
                self.waiting.pop_front();
            }
            let is_due = self.waiting.len() > 1 || self.is_drained();
            if self.is_finished || is_due && self.waiting.front().map(fate) == Some(Fate::Wanted) {
                let Some((mut table, fate)) = self.waiting.pop_front() else { return Ok(None) };
                // Source may define the field after the matrix.
                let later = self.lasting_field.filter(|claim| fate.is_some() && claim.is_source);
                table.claims.inherited_field = table.claims.inherited_field.or(later);
                return Ok(Some(table));
            }
            self.step()?;
        }
    }

    fn is_drained(&self) -> bool {
        self.ahead.iter().all(|item| matches!(item, Item::Blank { .. })) && self.items.is_drained()
    }

    fn peek(&mut self, index: usize) -> Reading<&Item> {
        while self.ahead.len() <= index {
            let item = self.items.next()?;
            self.ahead.push_back(item);
        }
        Ok(&self.ahead[index])
    }

    fn pop(&mut self) -> Reading<Item> {
        self.ahead.pop_front().map_or_else(|| self.items.next(), Ok)
    }

    /// The number of blank lines ahead, as far as they are looked at.
    fn blank_lines(&mut self) -> Reading<usize> {
        let mut count = 0;
        while count < FURTHEST_LOOK && matches!(self.peek(count)?, Item::Blank { .. }) {
            count += 1;
        }
        Ok(count)
    }

    fn row_at(&mut self, index: usize) -> Reading<Option<&Row>> {
        Ok(if let Item::Row(row) = self.peek(index)? { Some(row) } else { None })
    }

    fn pop_row(&mut self, index: usize) -> Row {
        match self.ahead.drain(..=index).next_back() {
            Some(Item::Row(row)) => row,
            _ => unreachable!("the row was looked at"),
        }
    }

    fn add_claims(&mut self, claims: Claims, line: usize) {
        let mut remarks = self.items.remarks(line);
        remarks.merge(claims);
        self.claims.merge(remarks);
        self.lasting_field = self.claims.field.filter(|claim| claim.is_lasting).or(self.lasting_field);
    }

    fn step(&mut self) -> Reading<()> {
        match self.pop()? {
            Item::Blank { .. } => {}
            Item::Title(title, claims) => {
                self.add_claims(claims, title.line);
                self.title = Some(title);
            }
            Item::Claims(claims) => self.add_claims(claims, 0),
            Item::Echo(shape) => self.echo = shape,
            Item::Unread(cause) => self.unread = Some(cause),
            Item::Table(table, fate) => {
                let line = table.sheet.line();
                self.add_table(table, fate, line)?
            }
            Item::Header(row) => {
                let numbers = header::numbers(&row, self.items.scalars()).expect("two or three numbers");
                let header = Header::new(&row, &numbers, self.sequel(&row, 0)?.width);
                self.under_header(header)?;
            }
            Item::Row(row) => self.rows(row)?,
            Item::End => self.finish()?,
        }
        Ok(())
    }

    fn add_table(&mut self, mut table: Table, fate: Option<SharedFate>, last_line: usize) -> Reading<()> {
        self.add_claims(Claims::default(), last_line);
        let mut claims = std::mem::take(&mut self.claims);
        let shape = table.shape();
        self.title = None;
        self.unread = None;
        if fate.is_none() && self.echo.take() == Some(shape) {
            return Ok(());
        }
        if fate.is_some() || table.sheet.role.is_some() {
            // Statements say what a title above them said of their parts.
            claims.role = claims.role.or(self
                .last
                .as_ref()
                .filter(|last| last.shape == shape && self.is_last_used())
                .and_then(|last| last.role));
        }
        if fate.is_some() && claims.shape.is_source {
            claims.shape = Default::default();
        }
        if let (Some(own), Some(titled)) = (table.claims.field, claims.field)
            && own.is_firm
            && titled.is_firm
            && !titled.is_source
            && own.field.q != titled.field.q
        {
            return refuse(
                own.line,
                format!("both GF({}) and GF({}) are named for this matrix", titled.field.q, own.field.q),
            );
        }
        claims.merge(std::mem::take(&mut table.claims));
        claims.inherited_field = self.lasting_field;
        let has_own_field =
            claims.field.is_some() || table.sheet.field_of_entries(self.items.scalars())?.is_some();
        self.has_guessed_field |= !has_own_field && self.lasting_field.is_none() && fate.is_none();
        self.last = Some(LastMatrix { shape, role: claims.role, has_own_field });
        self.waiting.push_back((Table { claims, ..table }, fate));
        Ok(())
    }

    fn is_last_used(&self) -> bool {
        self.waiting.back().is_none_or(|(_, fate)| fate.as_ref().is_some_and(|fate| fate.get() == Fate::Used))
    }

    /// What is left over after the last matrix must not bear on it.
    fn finish(&mut self) -> Reading<()> {
        let line = self.items.line();
        self.add_claims(Claims::default(), usize::MAX);
        let claims = std::mem::take(&mut self.claims);
        self.is_finished = true;
        if let Some(cause) = self.unread.take() {
            return Err(cause);
        }
        let Some(last) = &self.last else {
            return match claims.announcement {
                Some(line) => refuse(line, "no matrix follows this title, so the input is cut short"),
                None => refuse(line, "the input ends without a matrix"),
            };
        };
        let (rows, n) = last.shape;
        let is_same_code = claims.shape.length == Some(n) && claims.shape.dimension == Some(rows);
        if let Some(line) = claims.announcement.filter(|_| !is_same_code) {
            return refuse(line, "no matrix follows this title, so the input is cut short");
        }
        let is_open = !last.has_own_field || self.has_guessed_field;
        let earlier = self
            .waiting
            .back()
            .and_then(|(table, _)| table.claims.inherited_field)
            .map_or(2, |claim| claim.field.q);
        let is_for_names = |claim: &FieldClaim| claim.is_source && !self.has_guessed_field;
        if let Some(claim) = claims.field.filter(|claim| {
            is_open && self.hints.field.is_none() && claim.field.q != earlier && !is_for_names(claim)
        }) {
            return refuse(
                claim.line,
                format!("GF({}) is named after the matrix; name it before, or give --field", claim.field.q),
            );
        }
        if let Some(doubt) = claims.field_doubt.filter(|_| is_open && self.hints.field.is_none()) {
            return Err(doubt);
        }
        let is_role_open = last.role.is_none()
            && self
                .waiting
                .back()
                .is_none_or(|(table, _)| table.sheet.role.or(table.sheet.named_role).is_none());
        let line =
            claims.role.filter(|&(role, _)| role == Role::Checks).map(|(_, line)| line).or(claims.transposed);
        match line.filter(|_| {
            is_role_open && !self.hints.parity_check && !self.hints.generator && !self.hints.transpose
        }) {
            Some(line) => refuse(
                line,
                "this may describe the matrix above; give --parity-check, --generator or --transpose",
            ),
            None => Ok(()),
        }
    }

    fn known_field(&self) -> Option<usize> {
        self.claims
            .field
            .or(self.lasting_field)
            .filter(|claim| claim.is_firm)
            .map(|claim| claim.field.q)
            .or(self.hints.field)
    }

    fn sequel(&mut self, row: &Row, most_rows: usize) -> Reading<Sequel> {
        let mut width = None;
        for index in 0..FURTHEST_LOOK {
            match self.peek(index)? {
                Item::Blank { .. } | Item::Title(..) | Item::Claims(_) => continue,
                Item::Row(next) => width = Some(next.width()),
                Item::Table(table, None) => width = Some(table.shape().1),
                _ => {}
            }
            break;
        }
        let is_alike = self
            .row_at(0)?
            .is_none_or(|next| next.width() == row.width() && !next.sheet.is_run && !next.is_bracketed);
        let mut adjacent_rows = 0;
        while is_alike
            && adjacent_rows <= most_rows.min(FURTHEST_LOOK)
            && self.row_at(adjacent_rows)?.is_some()
        {
            adjacent_rows += 1;
        }
        Ok(Sequel { width, adjacent_rows, is_alike })
    }

    /// Reads the matrix that starts with this row, or that this header announces.
    fn rows(&mut self, first: Row) -> Reading<()> {
        self.add_claims(Claims::default(), first.line());
        let title = self.title.take().unwrap_or_default();
        if let Some((start, end)) = title.column_range {
            return self.column_blocks(first, start, end, title.line);
        }
        if let Some(numbers) = header::numbers(&first, self.items.scalars())
            .filter(|_| title.columns.is_none_or(|names| !names.has_index))
        {
            let sequel = self.sequel(&first, numbers[0].max(numbers[1]))?;
            let mut header = Header::new(&first, &numbers, sequel.width);
            let field = self.known_field();
            if self.hints.is_base_matrix && numbers.len() == 3 {
                header = Header { rows: numbers[1], columns: numbers[0], ..header };
                return self.under_header(header);
            }
            let is_index = numbers == [0, 1, 2][..numbers.len()] && sequel.width.is_some();
            let is_shifts = self.hints.has_shifts() && sequel.is_alike && sequel.adjacent_rows > 0;
            if !is_index && !is_shifts && header.is_meant(&first, &sequel, field, self.items.scalars())? {
                return self.under_header(header);
            }
        }
        if title.line + 1 == first.line() && title.widths.contains(&first.width()) {
            return refuse(
                title.line,
                "this line may be a row with a slip or a label in it; mend it, or put a blank line after a title",
            );
        }
        let names = title
            .columns
            .filter(|names| names.count == first.width() && (first.is_delimited || names.has_index));
        match self.numbered_columns(&first)? {
            Some(has_index) => {
                let blank_lines = self.blank_lines()?;
                let first = self.pop_row(blank_lines);
                self.table_with_names(first, has_index)
            }
            None if names.is_some() => {
                self.table_with_names(first, names.is_some_and(|names| names.has_index))
            }
            None => {
                let (sheet, last_line) = self.bare_rows(first, false)?;
                self.add_table(Table::dense(sheet), None, last_line)
            }
        }
    }

    /// If the row is pandas' header `0,1,2,…`, whether the rows below start with their numbers.
    fn numbered_columns(&mut self, row: &Row) -> Reading<Option<bool>> {
        let scalars = self.items.scalars();
        let is_counting = row
            .sheet
            .grid
            .cells
            .iter()
            .zip(0..)
            .all(|(cell, number)| scalars.scalar(cell) == Scalar::Integer(number));
        let (width, q) = (row.width(), self.known_field().unwrap_or(2));
        if !is_counting || width < 3 || row.is_bracketed || row.sheet.is_run || self.hints.has_shifts() {
            return Ok(None);
        }
        let blank_lines = self.blank_lines()?;
        match self.row_at(blank_lines)?.map(Row::width) {
            Some(next) if next == width + 1 => Ok(Some(true)),
            Some(next)
                if next == width && width > q && (row.is_delimited || self.known_field().is_some()) =>
            {
                Ok(Some(false))
            }
            Some(next) if next == width && row.has_commas => refuse(
                row.line(),
                "this line may number the columns or be a row; remove it, or put the rows in brackets",
            ),
            _ => Ok(None),
        }
    }

    /// A table under the names of its columns is one matrix, whatever gaps it has.
    fn table_with_names(&mut self, first: Row, has_index: bool) -> Reading<()> {
        let (mut sheet, last_line) = self.bare_rows(first, true)?;
        let grid = sheet.grid.clone();
        let scalars = self.items.scalars();
        let counts_from = |start: i64| {
            (0..grid.rows).all(|row| scalars.scalar(grid.get(row, 0)) == Scalar::Integer(start + row as i64))
        };
        if has_index {
            *sheet.grid_mut()? = Grid::from_fn(grid.rows, grid.columns - 1, grid.line(0), |row, column| {
                grid.get(row, column + 1)
            })
            .at(last_line)?;
        } else if grid.rows > 2 && (counts_from(0) || counts_from(1)) {
            return refuse(
                grid.line(0),
                "the first column may number the rows; leave its name empty if so, or else remove the names",
            );
        }
        self.add_table(Table::dense(sheet), None, last_line)
    }

    /// Rows up to a gap, and the line of the last. PARI/GP, and Python's CSV on Windows, put a gap after every row.
    fn bare_rows(&mut self, first: Row, skips_gaps: bool) -> Reading<(Sheet, usize)> {
        let Row { mut sheet, is_bracketed, is_delimited, trailer, .. } = first;
        let (width, mut last_line) = (sheet.grid.columns, sheet.line());
        trailer.into_iter().for_each(|claims| self.claims.merge(*claims));
        let mut is_spaced = None;
        loop {
            let is_gap = matches!(self.peek(0)?, Item::Blank { .. });
            if is_gap && is_spaced == Some(false) && !skips_gaps && self.is_drained() {
                break;
            }
            let gap = self.blank_lines()?;
            let has_empty_row =
                self.ahead.iter().take(gap).any(|item| matches!(item, Item::Blank { is_empty_row: true }));
            let Some(next) = self.row_at(gap)? else { break };
            let (line, is_alike) = (next.line(), next.width() == width && next.is_bracketed == is_bracketed);
            if is_gap && !is_alike {
                break;
            }
            if !skips_gaps && (is_gap || is_spaced == Some(true)) {
                let is_alone = self.row_at(gap + 1)?.is_none();
                let goes_on =
                    is_gap && is_alone && is_spaced != Some(false) && (is_bracketed || is_delimited);
                if !goes_on && is_spaced == Some(false) && !is_alone && !has_empty_row {
                    break;
                } else if !goes_on {
                    return refuse(
                        line,
                        "the rows around this gap may be one matrix or several; remove the gap, or add headers",
                    );
                }
            }
            is_spaced.get_or_insert(is_gap);
            let row = self.pop_row(gap);
            row.trailer.into_iter().for_each(|claims| self.claims.merge(*claims));
            sheet.append_rows(row.sheet, self.items.scalars())?;
            last_line = line;
        }
        if let Item::Title(title, _) = self.peek(0)?
            && title.widths.contains(&width)
        {
            return refuse(
                title.line,
                "this line may be a row with a slip or a label in it; mend it, or put a blank line before a title",
            );
        }
        Ok((Sheet { layout: Layout::Nested, ..sheet }, last_line))
    }

    /// MATLAB prints a wide matrix in blocks, each under the range of its columns.
    fn column_blocks(
        &mut self,
        mut first: Row,
        mut start: usize,
        mut end: usize,
        mut line: usize,
    ) -> Reading<()> {
        let mut matrix: Option<Sheet> = None;
        loop {
            let (block, last_line) = self.bare_rows(first, false)?;
            let before = matrix.as_ref().map_or(0, |matrix| matrix.grid.columns);
            if start != before + 1 || end != before + block.grid.columns {
                return refuse(
                    line,
                    format!(
                        "columns {} to {} stand below this line",
                        before + 1,
                        before + block.grid.columns
                    ),
                );
            }
            match &mut matrix {
                Some(matrix) => matrix.append_columns(block, self.items.scalars())?,
                None => matrix = Some(block),
            }
            let gap = self.blank_lines()?;
            let next = match self.peek(gap)? {
                Item::Title(title, _) => {
                    title.column_range.filter(|&(start, _)| start != 1).map(|range| (range, title.line))
                }
                _ => None,
            };
            let Some((range, title_line)) = next else {
                if before == 0 {
                    return refuse(line, "no further columns follow these, so the input is cut short");
                }
                return self.add_table(Table::dense(matrix.expect("a block was read")), None, last_line);
            };
            self.ahead.drain(..=gap);
            ((start, end), line) = (range, title_line);
            let gap = self.blank_lines()?;
            if self.row_at(gap)?.is_none() {
                return refuse(line, "no rows follow this line, so the input is cut short");
            }
            first = self.pop_row(gap);
        }
    }

    fn under_header(&mut self, header: Header) -> Reading<()> {
        let Header { line, rows, columns, .. } = header;
        check_shape(rows, columns).at(line)?;
        let mut sheet = Sheet::new(Grid::empty(columns, line), Layout::Nested);
        let mut last_line = line;
        let one_more = |at: usize| {
            refuse(at, format!("the header in line {line} announces {rows} rows, and this is one more"))
        };
        while sheet.grid.rows < rows {
            let found = sheet.grid.rows;
            let part = match self.pop()? {
                Item::Blank { .. } => continue,
                Item::Title(title, claims)
                    if found == 0 && title.column_range.is_none() && !title.widths.contains(&columns) =>
                {
                    self.add_claims(claims, title.line);
                    continue;
                }
                Item::Claims(claims) if found == 0 => {
                    self.add_claims(claims, 0);
                    continue;
                }
                Item::Table(Table { sheet, places: None, claims }, _)
                    if found == 0 && sheet.grid.rows >= rows =>
                {
                    self.claims.merge(claims);
                    sheet
                }
                Item::Row(row) => Sheet { doubt: None, ..row.sheet },
                _ => {
                    let cause = format!(
                        "the header announces {rows} rows of {columns} entries, but {found} follow, so the matrix is cut short"
                    );
                    return refuse(line, cause);
                }
            };
            last_line = part.line();
            if part.grid.columns != columns {
                return refuse(
                    last_line,
                    format!(
                        "this row has {} entries, but the header in line {line} announces {columns}",
                        part.grid.columns
                    ),
                );
            } else if part.grid.rows > rows {
                return one_more(part.grid.line(rows));
            } else if found == 0 {
                sheet = part;
            } else {
                sheet.append_rows(part, self.items.scalars())?;
            }
        }
        let q = header.field.or(self.known_field()).unwrap_or(2);
        if !self.is_drained() && self.row_at(0)?.is_some() {
            let Some(Item::Row(next)) = self.ahead.front() else { unreachable!("the row was looked at") };
            let scalars = self.items.scalars();
            if header::numbers(next, scalars).is_none()
                || next.width() == columns && header::is_within(next, q, scalars)
            {
                return one_more(next.line());
            }
        }
        let mut table = Table::dense(sheet);
        match (self.hints.has_shifts(), header.field) {
            (true, _) => table.claims.circulant = header.third,
            (false, Some(q)) => {
                table.claims = Claims::of_field(NamedField::conway(q, Integers::Digits), line)
            }
            (false, None) => {}
        }
        self.add_table(table, None, last_line)
    }
}
