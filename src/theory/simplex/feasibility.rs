//! Repairs violated bounds by pivoting, or finds a row that proves it impossible.
//!
//! A variable without bounds enters first, since it never has to leave again. Otherwise short rows
//! leave and short columns enter, which keeps the tableau sparse. That may cycle, so a long repair
//! falls back on Bland's rule, which cannot.

use std::cmp::Reverse;

use super::Simplex;
use super::tableau::RowId;
use crate::num::Delta;
use crate::sat::{Halt, Lit, Monitor};
use crate::theory::linear::Side;

/// Bland's rule takes over after this many pivots, plus one for each variable.
const HEURISTIC_PIVOTS: usize = 1000;

impl Simplex {
    /// Succeeds with values that satisfy all bounds.
    pub fn check(&mut self, conflict: &mut Vec<Lit>, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        while let Some(Reverse((_, basic))) = self.queue.pop() {
            self.flags[basic].queued = false;
            let Some((row, side)) = self.tableau.row_of(basic).zip(self.violated_side(basic)) else {
                continue;
            };
            let noise = self.random.next();
            let bound = self.bounds.get(basic, side).expect("the violated bound");
            let Some(position) = self.choose_entering(row, !side, noise) else {
                conflict.push(bound.reason);
                conflict.extend(self.blockers(row, !side));
                self.stuck = Some((basic, side));
                self.enqueue(row);
                return Err(Halt::Conflict);
            };
            let amount =
                (&bound.value - &self.values[basic]).scaled(&self.tableau.row(row).rate(position).recip());
            self.pivot(row, position, &amount);
            self.repair_pivots += 1;
            if self.repair_pivots == self.heuristic_pivots() {
                self.queue =
                    self.queue.drain().map(|Reverse((_, variable))| Reverse((0, variable))).collect();
            }
            if monitor.should_stop() {
                return Err(Halt::Interrupted);
            }
        }
        self.commit();
        Ok(())
    }

    fn heuristic_pivots(&self) -> usize {
        HEURISTIC_PIVOTS + self.values.len()
    }

    fn follows_bland(&self) -> bool {
        self.repair_pivots >= self.heuristic_pivots()
    }

    pub(super) fn enqueue(&mut self, row: RowId) {
        let row = self.tableau.row(row);
        if !std::mem::replace(&mut self.flags[row.basic].queued, true) {
            let length = if self.follows_bland() { 0 } else { row.entries.len() as u32 };
            self.queue.push(Reverse((length, row.basic)));
        }
    }

    /// The position of an entry that can move the basic variable of `row` towards `side`.
    fn choose_entering(&self, row: RowId, side: Side, noise: u32) -> Option<usize> {
        let entries = self.tableau.row(row).entries.iter().enumerate();
        let movable = entries.filter(|(_, entry)| {
            self.can_move(entry.variable, side.flipped_if(entry.coefficient.is_negative()))
        });
        let chosen = if self.follows_bland() {
            movable.min_by_key(|(_, entry)| entry.variable)
        } else {
            movable.min_by_key(|&(position, entry)| {
                let tie_break = noise.wrapping_mul(2 * position as u32 + 1);
                (!self.bounds.is_free(entry.variable), self.tableau.column(entry.variable).len(), tie_break)
            })
        };
        chosen.map(|(position, _)| position)
    }

    /// Just after a conflict from a row: by how much the bound that `reason` stands for would have to
    /// be loosened before the row could be satisfied.
    pub fn conflict_margin(&self, reason: Lit) -> Option<Delta> {
        let (basic, side) = self.stuck?;
        let bound = self.bounds.get(basic, side)?;
        let gap = (&self.values[basic] - &bound.value).scaled(&side.sign());
        if bound.reason == reason {
            return Some(gap);
        }
        let row = self.tableau.row_of(basic)?;
        let position = self.blockers(row, !side).position(|blocker| blocker == reason)?;
        Some(gap.scaled(&self.tableau.row(row).rate(position).abs().recip()))
    }
}
