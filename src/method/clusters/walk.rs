//! Grows the clusters below one node of the tree, depth first.
//!
//! Invariant: the choices of a cluster are every free entry of one open check that may lead to a word. Once a choice
//! has been taken, its point is barred for the later ones, so that no cluster is met twice.

use std::ops::Range;

use super::bars::Bars;
use super::numbering::Entry;
use super::prices::{Cluster, Pricer, UNIT};
use super::search::{Aim, Search};
use crate::polling::{Flow, Poller};
use crate::run::Sink;
use crate::tuning::searches::cluster_work::{PER_CLUSTER, PER_POINT, PER_PRICED_POINT};

/// One entry of the cluster, with what it takes to undo it.
#[derive(Clone, Copy)]
struct Frame {
    entry: Entry,
    /// That of the cluster that ends with it.
    weight: u32,
    /// The points that were barred before, its own included.
    bars: usize,
    /// Where the open checks and the choices of the cluster that ends with it start, on their stacks.
    open: usize,
    choices: usize,
    hash: u64,
}

/// One thread's cluster.
#[derive(Default)]
pub(super) struct Walk {
    /// The search that the buffers are made for, whose first `barred_roots` orbits are barred.
    search: Option<u64>,
    barred_roots: u32,
    /// The nodes whose bans apply.
    pub banning: Range<u32>,
    frames: Vec<Frame>,
    /// The value of each check.
    values: Vec<u8>,
    open: Vec<u32>,
    /// The best comes last.
    choices: Vec<Entry>,
    rooms: Vec<i64>,
    pub bars: Bars,
    pricer: Pricer,
    /// The open checks that no weightless point can satisfy.
    priced: Vec<u32>,
    work: usize,
}

/// The ways on from a node of the tree.
pub(super) struct Branches {
    pub entries: Vec<Entry>,
    /// The more of it, the larger the search below.
    pub slack: u64,
}

impl Walk {
    /// Offers the words of `leaves`, and returns the model's nanoseconds.
    pub fn search(
        &mut self,
        search: &Search,
        leaves: &[u32],
        sink: &dyn Sink,
        poller: &mut Poller,
    ) -> Flow<u64> {
        leaves.iter().try_fold(0, |spent, &leaf| self.search_below(search, leaf, spent, sink, poller))
    }

    /// Returns `spent` with the model's nanoseconds added.
    fn search_below(
        &mut self,
        search: &Search,
        node: u32,
        mut spent: u64,
        sink: &dyn Sink,
        poller: &mut Poller,
    ) -> Flow<u64> {
        let mut is_alive = self.go_to(search, node);
        let base = self.frames.len();
        loop {
            let limit = search.tree.weight.min(sink.limit());
            if is_alive && self.weight() <= limit {
                let is_word = self.open_checks().is_empty();
                if is_word {
                    search.offer(self.entries(), sink, poller)?;
                }
                if !is_word || search.aim == Aim::AllWords {
                    self.push_choices(search, limit - self.weight(), None);
                }
            }
            let work = self.take_work();
            spent += work as u64;
            poller.add_work(work)?;
            while self.frames.len() > base && !self.has_choice() {
                self.undo(search);
            }
            if !self.has_choice() || search.is_given_up(spent) {
                return Ok(spent);
            }
            let entry = self.choices.pop().expect("it has a choice");
            is_alive = self.take(search, entry);
        }
    }

    /// None for a node that is a word. `pick` may name the open check, by its place among them.
    pub fn branches(
        &mut self,
        search: &Search,
        node: u32,
        pick: Option<usize>,
        poller: &mut Poller,
    ) -> Flow<Branches> {
        let is_open = self.go_to(search, node) && !self.open_checks().is_empty();
        let room = search.tree.weight.saturating_sub(self.weight());
        let slack = if is_open { self.push_choices(search, room, pick) } else { 0 };
        poller.add_work(self.take_work())?;
        Ok(Branches { entries: self.choices.drain(..).rev().collect(), slack })
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) + PER_PRICED_POINT * std::mem::take(&mut self.pricer.work)
    }

    /// Takes the entries on the path to `node`. Returns false if the rules leave it no word.
    pub fn go_to(&mut self, search: &Search, node: u32) -> bool {
        let tree = &search.tree;
        let mut path: Vec<u32> = tree.ancestry(node).collect();
        let root = path.pop().expect("the node itself");
        self.start_at(search, root);
        self.banning = path.last().map_or(0..0, |&second| tree.earlier_siblings(second));
        // A root stays free for its other nodes.
        let before = self.bars.count();
        let fits = self.take(search, tree.node(root).entry);
        self.frames[0].bars = before;
        fits && path.into_iter().rev().all(|node| {
            let entry = tree.node(node).entry;
            let is_free = self.bars.is_free[entry.point as usize];
            tree.earlier_siblings(node).for_each(|sibling| self.bars.bar(tree.node(sibling).entry.point));
            is_free && self.take(search, entry)
        })
    }

    /// Empties the cluster, and bars the orbits before `root`.
    fn start_at(&mut self, search: &Search, root: u32) {
        if self.search != Some(search.id) {
            let points = search.points.numbering.count();
            let checks = search.points.members.count();
            *self = Walk {
                search: Some(search.id),
                values: vec![0; checks],
                rooms: search.halves.rooms.clone(),
                bars: Bars::none(points),
                pricer: Pricer::new(points, checks),
                ..Walk::default()
            };
        }
        while !self.frames.is_empty() {
            self.undo(search);
        }
        if root < self.barred_roots {
            self.bars.keep(0);
            self.barred_roots = 0;
        }
        let earlier = std::mem::replace(&mut self.barred_roots, root)..root;
        earlier.flat_map(|root| search.orbits.of(root)).for_each(|&point| self.bars.bar(point));
    }

    #[inline(always)]
    fn weight(&self) -> usize {
        self.frames.last().map_or(0, |frame| frame.weight as usize)
    }

    /// Of the syndrome.
    pub fn hash(&self) -> u64 {
        self.frames.last().map_or(0, |frame| frame.hash)
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.frames.iter().map(|frame| frame.entry)
    }

    #[inline(always)]
    pub fn open_checks(&self) -> &[u32] {
        &self.open[self.frames.last().map_or(0, |frame| frame.open)..]
    }

    #[inline(always)]
    fn has_choice(&self) -> bool {
        self.frames.last().is_some_and(|frame| self.choices.len() > frame.choices)
    }

    /// Returns whether the cluster may still be part of a cheapest word.
    #[inline(always)]
    fn take(&mut self, search: &Search, entry: Entry) -> bool {
        let points = &*search.points;
        let numbering = &points.numbering;
        self.work += PER_CLUSTER;
        self.bars.bar(entry.point);
        let (were_open, hash) = self.frames.last().map_or((0, 0), |frame| (frame.open, frame.hash));
        let change =
            points.last.as_ref().map_or(0, |last| last.change(entry, &points.syndromes, &self.values));
        let start = self.open.len();
        self.frames.push(Frame {
            entry,
            weight: self.weight() as u32 + u32::from(search.weighs(entry.point)),
            bars: self.bars.count(),
            open: start,
            choices: self.choices.len(),
            hash: hash ^ change,
        });

        let terms = points.syndromes.row(entry.point as usize);
        let multiples = numbering.field.multiples(entry.factor);
        self.open.resize(2 * start - were_open + terms.len(), 0);
        let (earlier, open) = self.open.split_at_mut(start);
        let mut count = 0;
        for term in terms {
            let value = &mut self.values[term.column()];
            open[count] = term.column;
            count += usize::from(*value == 0);
            *value = numbering.field.add(*value, multiples[usize::from(term.value)]);
        }
        for &check in &earlier[were_open..] {
            open[count] = check;
            count += usize::from(self.values[check as usize] != 0);
        }
        self.open.truncate(start + count);

        if numbering.directions > 1 {
            numbering.points_of(numbering.symbol(entry.point)).for_each(|point| self.bars.bar(point));
        }
        search.bans.apply(entry.point, &self.banning, |point, condition| self.bars.bar_if(point, condition));
        search.halves.take(entry.point, &mut self.rooms, &mut self.bars)
    }

    /// Drops the last entry. Its point stays barred.
    #[inline(always)]
    fn undo(&mut self, search: &Search) {
        let Frame { entry, bars, open, choices, .. } = self.frames.pop().expect("an entry");
        let field = &search.points.numbering.field;
        let multiples = field.multiples(field.neg(entry.factor));
        for term in search.points.syndromes.row(entry.point as usize) {
            let value = &mut self.values[term.column()];
            *value = field.add(*value, multiples[usize::from(term.value)]);
        }
        search.halves.give_back(entry.point, &mut self.rooms);
        self.bars.keep(bars);
        self.open.truncate(open);
        self.choices.truncate(choices);
    }

    /// Lists the ways on for a cluster that has `room` for more entries, and returns its slack.
    #[inline(always)]
    fn push_choices(&mut self, search: &Search, room: usize, pick: Option<usize>) -> u64 {
        if search.graph.weightless == 0 {
            self.push_members(search, room, pick)
        } else {
            self.push_weightless_first(search, room, pick)
        }
    }

    /// A check has no price while a weightless point can satisfy it. So the first choices are those points, each of which is
    /// barred for the later choices, until the other checks cost too much or none is left.
    #[inline(never)]
    fn push_weightless_first(&mut self, search: &Search, room: usize, pick: Option<usize>) -> u64 {
        let points = &*search.points;
        let (Frame { open, choices: start, .. }, bars) =
            (*self.frames.last().expect("a root"), self.bars.count());
        let is_affordable = loop {
            self.priced.clear();
            let mut next = None;
            for &check in &self.open[open..] {
                // The weightless points are the last members of a check.
                let members = points.members.of(check);
                let weightless = members.iter().rev().take_while(|&&point| !search.weighs(point));
                let (count, point) = weightless
                    .filter(|&&point| self.bars.is_free[point as usize])
                    .fold((0, 0), |(count, _), &point| (count + 1, point));
                if count == 0 {
                    self.priced.push(check);
                } else if next.is_none_or(|(rank, _)| (count, members.len()) < rank) {
                    next = Some(((count, members.len()), point));
                }
            }
            self.work += PER_POINT * (self.open.len() - open);
            let Some((_, point)) = next else { break true };
            let cluster =
                Cluster { open: &self.priced, room, members: &points.members, bars: &mut self.bars };
            let price_table = points.price_table.as_ref().filter(|_| !cluster.open.is_empty());
            if room == 0 && !cluster.open.is_empty()
                || price_table.is_some_and(|table| self.pricer.appraise(table, cluster).is_none())
            {
                break false;
            }
            self.choices.extend(points.numbering.field.units().map(|factor| Entry { point, factor }));
            self.bars.bar(point);
        };
        let weightless = self.choices.len() - start;
        let slack = if is_affordable { self.push_members(search, room, pick) } else { 0 };
        if weightless == 0 {
            return slack;
        }
        // The choices are taken from the end.
        self.choices[start..][..weightless].reverse();
        self.choices[start..].rotate_left(weightless);
        self.bars.keep(bars);
        room as u64 * u64::from(UNIT)
    }

    /// The choices are the free members of one open check.
    #[inline(always)]
    fn push_members(&mut self, search: &Search, room: usize, pick: Option<usize>) -> u64 {
        let points = &*search.points;
        let Frame { open, hash, .. } = *self.frames.last().expect("a root");
        let (open, start) = (&self.open[open..], self.choices.len());
        if room == 0 {
            return 0;
        }
        if let Some(last) = points.last.as_ref().filter(|_| room == 1) {
            self.choices
                .extend(last.cancelling(hash).filter(|entry| self.bars.is_free[entry.point as usize]));
            return 0;
        }
        let mut slack = room as u64 * u64::from(UNIT);
        let price_table = points.price_table.as_ref().filter(|_| !open.is_empty());
        let check = if let Some(price_table) = price_table {
            let cluster = Cluster {
                open,
                room: search.aim.affordable(room),
                members: &points.members,
                bars: &mut self.bars,
            };
            let Some(appraisal) = self.pricer.appraise(price_table, cluster) else { return 0 };
            slack = appraisal.slack;
            Some(appraisal.check)
        } else {
            open.iter().copied().min_by_key(|&check| points.members.of(check).len())
        };
        let last = points.last.as_ref().filter(|_| room == 2);
        let may_end = |&entry: &Entry| {
            last.is_none_or(|last| last.may_end(hash ^ last.change(entry, &points.syndromes, &self.values)))
        };
        let push_point = |point: u32| {
            self.work += PER_POINT;
            if self.bars.is_free[point as usize] {
                self.choices.extend(
                    points.numbering.field.units().map(|factor| Entry { point, factor }).filter(may_end),
                );
            }
        };
        match pick.map(|place| open[place % open.len()]).or(check) {
            Some(check) => points.members.of(check).iter().copied().rev().for_each(push_point),
            // A word may go on with any other.
            None => (0..points.numbering.count() as u32).for_each(push_point),
        }
        if price_table.is_some() {
            self.choices[start..]
                .sort_by_key(|entry| std::cmp::Reverse(self.pricer.surcharges[entry.point as usize]));
        }
        slack
    }
}
