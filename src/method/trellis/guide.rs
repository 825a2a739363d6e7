//! The tables of a trellis from its last cut back to its first. They can only be made forwards, so as many are kept as the
//! memory allows, and the others are made again.

use super::sections::Trellis;
use super::table::{Table, sweep_cost};
use crate::polling::Flow;
use crate::run::Runner;
use crate::tuning::Work;
use crate::tuning::trellis::PER_KEPT_STATE;

pub(super) struct Guide {
    /// It has the tables of the cuts that are multiples of this.
    pub spacing: usize,
    /// The bytes for the tables that are kept.
    memory: f64,
    /// By ascending cuts, with none missing between them.
    kept: Vec<Table>,
}

impl Guide {
    /// It has a table for every cut if those fit in the `memory`, and otherwise for every `spacing` cuts.
    pub fn new(trellis: &Trellis, spacing: usize, memory: usize) -> Guide {
        let memory = memory as f64 - (trellis.field.q as f64).powi(trellis.width() as i32);
        let all_states: f64 = (0..trellis.last_cut()).map(|cut| trellis.states(cut)).sum();
        Guide { spacing: if all_states <= memory { 1 } else { spacing }, memory, kept: Vec::new() }
    }

    /// The work of the tables before this `cut`. One pass serves as many of them as fit in the memory.
    pub fn cost(&self, trellis: &Trellis, cut: usize) -> Work {
        let end = self.kept.first().map_or(cut, |table| table.cut);
        let (mut pass, mut passed_to) = (sweep_cost(trellis, 0..end), end);
        let (mut work, mut room) = (0.0, -1.0);
        for cut in (0..end).step_by(self.spacing).rev() {
            pass -= sweep_cost(trellis, cut..std::mem::replace(&mut passed_to, cut));
            room -= trellis.states(cut);
            work += PER_KEPT_STATE * trellis.states(cut);
            if room < 0.0 {
                (work, room) = (work + pass.max(0.0), self.memory);
            }
        }
        work
    }

    pub fn bytes(&self) -> usize {
        self.kept.iter().map(Table::bytes).sum()
    }

    /// The cuts must be asked for in descending order, with none left out.
    pub fn table(&mut self, trellis: &Trellis, cut: usize, runner: &mut Runner) -> Flow<Table> {
        if let Some(table) = self.kept.pop() {
            debug_assert_eq!(table.cut, cut);
            return Ok(table);
        }
        let mut bytes = 0.0;
        let fitting = (0..cut).step_by(self.spacing).rev().take_while(|&earlier| {
            bytes += trellis.states(earlier);
            bytes <= self.memory
        });
        let mut table = Table::first(trellis)?;
        for earlier in (fitting.last().unwrap_or(cut)..cut).step_by(self.spacing) {
            table = table.advanced(trellis, earlier, runner)?;
            self.kept.push(table.copy(trellis)?);
        }
        table.advanced(trellis, cut, runner)
    }
}
