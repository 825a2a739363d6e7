//! Looks for an order of the symbols in which few rows of a sparse matrix cross any cut. Any order gives the right answer.
//!
//! An order is made greedily: of the rows that cross the cut, the one goes on that opens the fewest further rows. A *priority*
//! for each row steers that choice. Priorities start as coordinates, made of distances in the Tanner graph, so that the cut
//! sweeps over the code. The best ones so far are then changed a little at a time.

use crate::code::{Sparse, Term, by_symbol};
use crate::polling::{Flow, Poller};
use crate::rng::Rng;
use crate::tuning::trellis::{FRESH_PRIORITIES, HOPELESS_RATIO, MOST_CROSSING_ROWS, MOST_NEIGHBOURS};

pub(crate) struct OrderSearch {
    /// For each row its symbols, for each symbol its rows, and for each row the others that share a symbol with it.
    symbols_of: Sparse,
    rows_of: Sparse,
    neighbours: Sparse,
    base: f64,
    rng: Rng,
    attempts: usize,
    best: Option<Candidate>,
}

struct Candidate {
    priorities: Vec<f32>,
    order: Vec<usize>,
    /// The sum over the cuts of `base` to the number of crossing rows.
    states: f64,
}

impl OrderSearch {
    /// A symbol has `width` columns. `None` if the rows meet too many others.
    pub fn new(matrix: &Sparse, width: usize, poller: &mut Poller) -> Flow<Option<OrderSearch>> {
        let mut symbols_of = Sparse::empty(&matrix.field, matrix.columns / width);
        for row in matrix.iter().filter(|row| !row.is_empty()) {
            symbols_of.push(by_symbol(row, width).map(|(symbol, _)| Term::new(symbol, 1)))?;
        }
        let rows_of = symbols_of.transposed(poller)?;
        if symbols_of.rows() == 0
            || rows_of.iter().map(|rows| rows.len().pow(2)).sum::<usize>() > MOST_NEIGHBOURS * rows_of.rows()
        {
            return Ok(None);
        }
        let mut neighbours = Sparse::empty(&matrix.field, symbols_of.rows());
        let mut last_met_by = vec![usize::MAX; symbols_of.rows()];
        for (row, symbols) in symbols_of.iter().enumerate() {
            last_met_by[row] = row;
            let met = symbols.iter().flat_map(|symbol| rows_of.row(symbol.column()));
            poller.add_work(20 + 10 * met.clone().count())?;
            neighbours.push(
                met.copied().filter(|other| std::mem::replace(&mut last_met_by[other.column()], row) != row),
            )?;
        }
        let base = matrix.field.q as f64;
        Ok(Some(OrderSearch {
            symbols_of,
            rows_of,
            neighbours,
            base,
            rng: Rng::new(0),
            attempts: 0,
            best: None,
        }))
    }

    pub fn best_order(&self) -> Option<&[usize]> {
        self.best.as_ref().map(|best| &best.order[..])
    }

    /// The states of all cuts of the best order together, as the rows that cross them suggest.
    pub fn least_states(&self) -> Option<f64> {
        self.best.as_ref().map(|best| best.states)
    }

    /// Whether it has had many attempts, and no order has come near this many `states`.
    pub fn is_hopeless(&self, states: f64) -> bool {
        self.attempts > FRESH_PRIORITIES
            && self.best.as_ref().is_none_or(|best| best.states > HOPELESS_RATIO * states)
    }

    /// Tries one more set of priorities. Returns whether its order is better than all before.
    pub fn attempt(&mut self, poller: &mut Poller) -> Flow<bool> {
        self.attempts += 1;
        poller.add_work(500 + 4 * self.neighbours.nonzeros())?;
        let is_fresh = self.attempts <= FRESH_PRIORITIES || self.attempts.is_multiple_of(4);
        let priorities = match self.best.as_ref().map(|best| best.priorities.clone()).filter(|_| !is_fresh) {
            Some(priorities) => self.changed(priorities),
            None => self.coordinates(),
        };
        let least = self.best.as_ref().map_or(f64::INFINITY, |best| best.states);
        let Some(found) = self.greedy_order(priorities, least, poller)? else { return Ok(false) };
        Ok(self.best.insert(found).states < least)
    }

    fn uniform(&mut self) -> f32 {
        self.rng.below(1 << 16) as f32 / 32768.0 - 1.0
    }

    /// The distance of each row from this one, and a row that is farthest.
    fn distances(&self, from: usize) -> (Vec<f32>, usize) {
        let mut distances = vec![-1.0; self.neighbours.rows()];
        let (mut reached, mut next) = (vec![from], 0);
        distances[from] = 0.0;
        while let Some(&row) = reached.get(next) {
            next += 1;
            for other in self.neighbours.row(row).iter().map(|other| other.column()) {
                if distances[other] < 0.0 {
                    distances[other] = distances[row] + 1.0;
                    reached.push(other);
                }
            }
        }
        (distances, reached[next - 1])
    }

    /// The distance from a remote row, less some of those from two others.
    fn coordinates(&mut self) -> Vec<f32> {
        let rows = self.neighbours.rows();
        let remote_distances = |search: &mut OrderSearch| {
            let start = search.rng.below(rows);
            search.distances(search.distances(start).1).0
        };
        let mut priorities = remote_distances(self);
        for _ in 0..2 {
            let share = self.rng.below(3) as f32 / 2.0;
            priorities.iter_mut().zip(remote_distances(self)).for_each(|(own, other)| *own -= share * other);
        }
        let scale = (3.0 * self.uniform() - 1.0).exp2();
        priorities.iter().map(|priority| scale * (priority + 0.2 * self.uniform())).collect()
    }

    /// Raises or lowers the priorities around one row.
    fn changed(&mut self, mut priorities: Vec<f32>) -> Vec<f32> {
        let centre = self.rng.below(priorities.len());
        let (distances, farthest) = self.distances(centre);
        let radius = self.rng.log_uniform(1, 1 + distances[farthest] as usize) as f32;
        let slope = self.uniform() * (2.0 * self.uniform() - 1.0).exp2();
        priorities
            .iter_mut()
            .zip(distances)
            .for_each(|(own, distance)| *own += slope * (radius - distance).max(0.0));
        priorities
    }

    /// `None` once it is seen to have more than `most_states`.
    fn greedy_order(
        &self,
        priorities: Vec<f32>,
        most_states: f64,
        poller: &mut Poller,
    ) -> Flow<Option<Candidate>> {
        let mut cut = Cut::before_all(self);
        let mut unopened = Vec::from_iter(0..priorities.len());
        unopened.sort_unstable_by(|&a, &b| priorities[b].total_cmp(&priorities[a]));
        poller.add_work(30 * priorities.len())?;
        while cut.states <= most_states && cut.crossing.len() <= MOST_CROSSING_ROWS {
            let cost = |row: usize| cut.unopened_neighbours[row] as f32 + priorities[row];
            let going_on = cut.crossing.iter().copied().min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
            let Some(row) =
                going_on.or_else(|| std::iter::from_fn(|| unopened.pop()).find(|&row| !cut.is_open[row]))
            else {
                cut.order.extend((0..self.rows_of.rows()).filter(|&symbol| !cut.is_placed[symbol]));
                return Ok(Some(Candidate { priorities, order: cut.order, states: cut.states }));
            };
            let symbols = self.symbols_of.row(row).iter().map(|symbol| symbol.column());
            let symbol = symbols
                .filter(|&symbol| !cut.is_placed[symbol])
                .min_by_key(|&symbol| cut.unopened_rows[symbol]);
            let work = cut.open_rows_of(symbol.expect("a row that is not finished"));
            poller.add_work(work + 3 * cut.crossing.len() + 2 * self.symbols_of.row(row).len())?;
        }
        Ok(None)
    }
}

/// An order that is being made. A row is *open* once one of its symbols is placed.
struct Cut<'a> {
    search: &'a OrderSearch,
    order: Vec<usize>,
    states: f64,
    is_placed: Vec<bool>,
    is_open: Vec<bool>,
    /// The open rows that still have symbols to place.
    crossing: Vec<usize>,
    unplaced_symbols: Vec<u32>,
    unopened_neighbours: Vec<u32>,
    /// For each symbol.
    unopened_rows: Vec<u32>,
}

impl<'a> Cut<'a> {
    fn before_all(search: &'a OrderSearch) -> Cut<'a> {
        let lengths = |lists: &Sparse| lists.iter().map(|list| list.len() as u32).collect();
        Cut {
            search,
            order: Vec::with_capacity(search.rows_of.rows()),
            states: 0.0,
            is_placed: vec![false; search.rows_of.rows()],
            is_open: vec![false; search.symbols_of.rows()],
            crossing: Vec::new(),
            unplaced_symbols: lengths(&search.symbols_of),
            unopened_neighbours: lengths(&search.neighbours),
            unopened_rows: lengths(&search.rows_of),
        }
    }

    /// Opens them one by one, and places each symbol as soon as all its rows are open. Returns the work.
    fn open_rows_of(&mut self, symbol: usize) -> usize {
        let (search, mut work) = (self.search, 0);
        for row in search.rows_of.row(symbol).iter().map(|row| row.column()) {
            if std::mem::replace(&mut self.is_open[row], true) {
                continue;
            }
            self.crossing.push(row);
            search.neighbours.row(row).iter().for_each(|other| self.unopened_neighbours[other.column()] -= 1);
            for member in search.symbols_of.row(row).iter().map(|member| member.column()) {
                self.unopened_rows[member] -= 1;
                if self.unopened_rows[member] == 0 {
                    self.place(member);
                }
            }
            work += 20 + search.neighbours.row(row).len() + 15 * search.symbols_of.row(row).len();
        }
        work
    }

    fn place(&mut self, symbol: usize) {
        self.is_placed[symbol] = true;
        self.order.push(symbol);
        for row in self.search.rows_of.row(symbol).iter().map(|row| row.column()) {
            self.unplaced_symbols[row] -= 1;
            if self.unplaced_symbols[row] == 0 {
                self.crossing.retain(|&other| other != row);
            }
        }
        self.states += self.search.base.powi(self.crossing.len() as i32);
    }
}
