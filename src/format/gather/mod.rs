//! Gathers rows into matrices, gives each what the text before it says, and decides which are codes of the file.

mod rows;

use std::collections::VecDeque;

use super::claims::{Claims, FieldClaim};
use super::hints::Hints;
use super::items::{Item, Items};
use super::mentions::Mentions;
use super::names::Role;
use super::printed::header::{self, Header};
use super::printed::row::Row;
use super::printed::title::Title;
use super::refusal::{ReadError, Reading, refuse};
use super::scalar::Scalars;
use super::sheet::{Layout, Table};
use super::source::{SharedFate, Usage};

/// The items that are looked at to tell what a line or a gap means.
const FURTHEST_LOOK: usize = 300;
const AMONG_ROWS: &str = "this may be a damaged row; if it is a matrix of its own, name it, as in G = […]";

pub(super) struct Gatherer<'a> {
    items: Items<'a>,
    hints: Hints,
    ahead: VecDeque<Item>,
    /// What the text since the last matrix says.
    claims: Claims,
    /// The last title, unless something other than a blank line has followed it.
    title: Option<Title>,
    /// A title stands above the matrix that is being read.
    has_title: bool,
    lasting_field: Option<FieldClaim>,
    /// What the last text that spoke of the kind of code said. It may hold for the matrices after its own.
    lasting_mentions: Mentions,
    echo: Option<(usize, usize)>,
    unread: Option<ReadError>,
    /// Finished matrices in their order, each with its usage if a later statement may use it.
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
    /// Nothing says whether its code is linear, additive or quantum.
    is_of_unknown_kind: bool,
}

impl<'a> Gatherer<'a> {
    pub fn new(items: Items<'a>, hints: Hints) -> Gatherer<'a> {
        Gatherer {
            items,
            hints,
            ahead: VecDeque::new(),
            claims: Claims::default(),
            title: None,
            has_title: false,
            lasting_field: None,
            lasting_mentions: Mentions::default(),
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
            let usage = |(_, usage): &(Table, Option<SharedFate>)| {
                usage.as_ref().map_or(Usage::Wanted, |usage| usage.get())
            };
            while self.waiting.front().map(usage) == Some(Usage::Used) {
                self.waiting.pop_front();
            }
            let is_due = self.waiting.len() > 1 || self.is_drained() && !self.has_open_claims();
            if self.is_finished || is_due && self.waiting.front().map(usage) == Some(Usage::Wanted) {
                let Some((mut table, usage)) = self.waiting.pop_front() else { return Ok(None) };
                // Source may define the field after the matrix.
                let later = self.lasting_field.filter(|claim| usage.is_some() && claim.is_source);
                table.claims.inherited_field = table.claims.inherited_field.or(later);
                return Ok(Some(table));
            }
            self.step()?;
        }
    }

    fn is_drained(&self) -> bool {
        self.ahead.iter().all(|item| matches!(item, Item::Blank { .. })) && self.items.is_drained()
    }

    /// The text since the last matrix says something that may be meant for it.
    fn has_open_claims(&self) -> bool {
        let Claims { field, role, announcement, transposed, field_doubt, .. } = &self.claims;
        !self.claims.mentions.is_empty()
            || field.is_some()
            || role.is_some()
            || announcement.or(*transposed).is_some()
            || field_doubt.is_some()
    }

    /// The index of the next item that is no blank line, unless it has not come yet.
    fn after_gap(&mut self) -> Reading<Option<usize>> {
        let mut index = 0;
        while index < FURTHEST_LOOK && !self.is_drained() {
            if !matches!(self.peek(index)?, Item::Blank { .. }) {
                return Ok(Some(index));
            }
            index += 1;
        }
        Ok(None)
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
                self.has_title = true;
            }
            Item::Claims(claims) => self.add_claims(claims, 0),
            Item::Echo(shape) => self.echo = shape,
            Item::Unread(cause) => self.unread = Some(cause),
            Item::Table(table, usage) => {
                let line = table.sheet.line();
                if usage.is_none()
                    && table.sheet.layout == Layout::Block
                    && let Some(next) = self.after_gap()?
                    && self.row_at(next)?.is_some_and(|row| row.is_bracketed)
                {
                    return refuse(line, AMONG_ROWS);
                }
                self.add_table(table, usage, line)?
            }
            Item::Header(row) => {
                let numbers = header::numbers(&row, self.items.scalars()).expect("two or three numbers");
                let header = Header::new(&row, &numbers, self.next_row(&row, 0)?.width);
                self.under_header(header)?;
            }
            Item::Row(row) => self.rows(row)?,
            Item::End => self.finish()?,
        }
        Ok(())
    }

    fn add_table(&mut self, mut table: Table, usage: Option<SharedFate>, last_line: usize) -> Reading<()> {
        self.add_claims(Claims::default(), last_line);
        let mut claims = std::mem::take(&mut self.claims);
        let shape = table.shape();
        self.title = None;
        self.unread = None;
        if usage.is_none() && self.echo.take() == Some(shape) {
            return Ok(());
        }
        if usage.is_some() || table.sheet.role.is_some() {
            // Statements say what a title above them said of their parts.
            claims.role = claims.role.or(self
                .last
                .as_ref()
                .filter(|last| last.shape == shape && self.is_last_used())
                .and_then(|last| last.role));
        }
        if usage.is_some() && claims.shape.is_source {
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
        let is_classical =
            claims.announcement.is_some() || claims.role.is_some_and(|(role, _)| role != Role::Doubtful);
        if claims.mentions.is_empty() && !is_classical {
            claims.mentions = self.lasting_mentions.weakened();
        }
        self.lasting_mentions = claims.mentions;
        claims.merge(std::mem::take(&mut table.claims));
        if usage.is_some() {
            // A later statement may make the code of this matrix.
            self.lasting_mentions = claims.mentions;
        }
        let is_untitled = claims.mentions.is_empty() && claims.announcement.is_none();
        let is_of_unknown_kind =
            is_untitled && claims.quantum_form.is_none() && table.name().or(claims.name).is_none();
        claims.inherited_field = self.lasting_field;
        let has_own_field =
            claims.field.is_some() || table.sheet.field_of_entries(self.items.scalars())?.is_some();
        self.has_guessed_field |= !has_own_field && self.lasting_field.is_none() && usage.is_none();
        self.last = Some(LastMatrix { shape, role: claims.role, has_own_field, is_of_unknown_kind });
        self.waiting.push_back((Table { claims, ..table }, usage));
        Ok(())
    }

    fn is_last_used(&self) -> bool {
        self.waiting
            .back()
            .is_none_or(|(_, usage)| usage.as_ref().is_some_and(|usage| usage.get() == Usage::Used))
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
        let Mentions { quantum, gauge, additive, .. } = claims.mentions;
        claims.mentions.refuse_ring(false, self.hints.z4)?;
        let is_kind_open =
            last.is_of_unknown_kind && !self.hints.names_role() && !self.hints.names_quantum_code();
        if let Some(mention) = quantum.or(gauge).or(additive).filter(|_| is_kind_open) {
            let cause = "this may describe the matrix above; give --stabilizer, --subsystem, --additive, --generator or --parity-check";
            return refuse(mention.line, cause);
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
}
