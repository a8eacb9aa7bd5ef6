//! The memory that a process's uploads, solves and results share.
//!
//! Each reserves what it expects to need before it starts. Results that are only cached give way to
//! work, and large work waits its turn. No two may each hold memory that the other waits for: see
//! [`GrowthTurn`] and [`Reservation::step_aside`].

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::{Notify, OwnedSemaphorePermit};

use super::allocator::give_back_small_blocks;
use super::growth_turn::{Deadlock, GrowthTurn};

/// For the program itself, its connections and its downloads.
const FIXED_BYTES: u64 = 32 << 20;
/// One part in this many is left for estimates that fall short.
const MARGIN_PARTS: u64 = 8;
/// Small work has an allowance beside the budget, so that no large work can shut it out. It is one
/// part in this many of the budget, and at least enough for the solver of a tiny zone.
const SMALL_PARTS: usize = 16;
const LEAST_ALLOWANCE: usize = 10 << 20;
/// After smaller work, it is not worth the time to look for free pages.
const TRIMMED_BYTES: usize = 16 << 20;

pub struct Budget {
    total: usize,
    allowance: usize,
    ledger: Mutex<Ledger>,
    changes: Notify,
    growth_turn: GrowthTurn,
}

#[derive(Default)]
struct Ledger {
    work: usize,
    results: usize,
    /// The work that was let in on the allowance.
    small_work: usize,
    /// The tickets of those who wait, of which the lowest is next.
    waiting: BTreeSet<u64>,
    next_ticket: u64,
}

/// It is given back when it is dropped.
pub struct Reservation {
    budget: Arc<Budget>,
    bytes: usize,
    account: Account,
    /// The bytes of the results that its own work holds, and so must not wait for.
    own_results: usize,
    end: End,
}

/// Whether it may have to grow again.
enum End {
    Known,
    OpenAndSmall,
    OpenAndLarge { _permit: OwnedSemaphorePermit },
}

#[derive(Clone, Copy, PartialEq)]
enum Account {
    Work,
    SmallWork,
    Results,
}

/// Why a reservation cannot grow now.
enum Obstacle {
    Work,
    Results,
}

impl Budget {
    /// The part of a process's `limit` that can be reserved.
    pub fn within(limit: u64) -> u64 {
        (limit - limit / MARGIN_PARTS).saturating_sub(FIXED_BYTES)
    }

    pub fn new(limit: u64) -> Arc<Self> {
        let total = usize::try_from(Self::within(limit)).unwrap_or(usize::MAX);
        Self::of(total, LEAST_ALLOWANCE.max(total / SMALL_PARTS))
    }

    fn of(total: usize, allowance: usize) -> Arc<Self> {
        Arc::new(Self {
            total,
            allowance,
            ledger: Mutex::default(),
            changes: Notify::new(),
            growth_turn: GrowthTurn::new(),
        })
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn total(&self) -> usize {
        self.total
    }

    /// Work that is alone may exceed the budget beside this many bytes of results in use.
    fn tolerated_results(&self) -> usize {
        self.total / 2
    }

    /// One of no bytes yet.
    pub fn reservation(self: &Arc<Self>) -> Reservation {
        Reservation {
            budget: self.clone(),
            bytes: 0,
            account: Account::Work,
            own_results: 0,
            end: End::Known,
        }
    }

    /// What nobody has reserved or waits for.
    pub fn spare(&self) -> usize {
        let ledger = self.ledger();
        if !ledger.waiting.is_empty() {
            return 0;
        }
        self.total.saturating_sub(ledger.work + ledger.results)
    }

    /// The most that could start beside work of these sizes. `None` if none of that is large.
    pub fn room_beside(&self, sizes: impl Iterator<Item = usize>) -> Option<usize> {
        let large: usize = sizes.filter(|&bytes| bytes > self.allowance).sum();
        let left = self.total.saturating_sub(large);
        (large > 0).then_some(left.max(self.allowance))
    }

    pub fn wake_waiters(&self) {
        self.changes.notify_waiters();
    }

    pub fn is_overdrawn(&self) -> bool {
        let ledger = self.ledger();
        ledger.work + ledger.results > self.total
    }
}

/// A place in line, which is given up when it is dropped.
struct Ticket {
    budget: Arc<Budget>,
    number: u64,
}

impl Ticket {
    fn new(budget: &Arc<Budget>) -> Self {
        let mut ledger = budget.ledger();
        let number = ledger.next_ticket;
        ledger.next_ticket += 1;
        ledger.waiting.insert(number);
        let budget = budget.clone();
        Self { budget, number }
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.budget.ledger().waiting.remove(&self.number);
        self.budget.changes.notify_waiters();
    }
}

impl Reservation {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// For work that holds results of this size while it waits.
    pub fn beside_results(mut self, bytes: usize) -> Self {
        self.own_results = bytes;
        self
    }

    pub fn own_results(&self) -> usize {
        self.own_results
    }

    /// For work that learns its size as it goes. Only one at a time grows beyond the allowance.
    pub fn open_end(&mut self) {
        self.end = End::OpenAndSmall;
    }

    /// For work that turns out to need more than it has, by an amount that it does not know.
    pub fn reopen_end(&mut self, bytes_in_use: usize) {
        if let End::Known = self.end {
            self.step_aside(bytes_in_use.min(self.bytes));
            self.open_end();
        }
    }

    pub fn close_end(&mut self) {
        self.end = End::Known;
    }

    /// For work that needs more than it has, and holds only `bytes` until it gets that. They count
    /// as a result in use, which other work need not wait for.
    pub fn step_aside(&mut self, bytes: usize) {
        self.rebook(bytes, Account::Results);
    }

    /// Waits until it has `bytes`. `drop_a_result` says whether there was a cached one to drop.
    /// What exceeds the whole budget is let in when nothing else is at work.
    /// Only work with an open end can be refused.
    pub async fn grow_to(
        &mut self,
        bytes: usize,
        drop_a_result: impl Fn() -> bool,
    ) -> Result<(), Deadlock> {
        if bytes <= self.bytes {
            return Ok(());
        }
        let budget = self.budget.clone();
        if let End::OpenAndSmall = self.end {
            if self.try_to_stay_small(bytes) {
                return Ok(());
            }
            // It has no ticket meanwhile, so a slow upload holds up only those of its own kind.
            let turn = budget.growth_turn.line_up(self.held_results());
            // The one whose turn it is may be waiting for that very memory.
            budget.wake_waiters();
            self.end = End::OpenAndLarge {
                _permit: turn.await?,
            };
        }
        let ticket = Ticket::new(&budget);
        let mut can_drop = true;
        loop {
            let change = budget.changes.notified();
            let in_turn = |this: &Self, others: &Ledger| {
                this.account_for(bytes, others, ticket.number, can_drop)
            };
            match self.try_to_grow(bytes, in_turn) {
                Ok(()) => return Ok(()),
                Err(Obstacle::Results) if can_drop => {
                    can_drop = drop_a_result();
                    continue;
                }
                Err(Obstacle::Results) => self.end_deadlock(bytes),
                Err(Obstacle::Work) => {}
            }
            change.await;
            can_drop = true;
        }
    }

    /// What it keeps in use while it waits, and no other work can drop.
    fn held_results(&self) -> usize {
        match self.account {
            Account::Results => self.own_results + self.bytes,
            Account::Work | Account::SmallWork => self.own_results,
        }
    }

    /// Refuses those who wait for its turn to end, where their memory keeps it from `bytes`.
    fn end_deadlock(&self, bytes: usize) {
        if let End::OpenAndLarge { .. } = self.end {
            let budget = &self.budget;
            let left = budget.total.saturating_sub(bytes + self.own_results);
            let max_bytes = left.max(budget.tolerated_results());
            budget.growth_turn.refuse_beyond(max_bytes);
        }
    }

    fn try_to_stay_small(&mut self, bytes: usize) -> bool {
        let small = |this: &Self, others: &Ledger| {
            if this.is_small(bytes, others) {
                Ok(Account::SmallWork)
            } else {
                Err(Obstacle::Work)
            }
        };
        self.try_to_grow(bytes, small).is_ok()
    }

    fn is_small(&self, bytes: usize, others: &Ledger) -> bool {
        others.small_work.saturating_add(bytes) <= self.budget.allowance
    }

    /// `find_account` is shown a ledger that leaves this reservation out.
    fn try_to_grow(
        &mut self,
        bytes: usize,
        find_account: impl FnOnce(&Self, &Ledger) -> Result<Account, Obstacle>,
    ) -> Result<(), Obstacle> {
        let budget = self.budget.clone();
        let mut ledger = budget.ledger();
        *ledger.account(self.account) -= self.bytes;
        let found = find_account(self, &ledger);
        if let Ok(account) = found {
            (self.bytes, self.account) = (bytes, account);
        }
        *ledger.account(self.account) += self.bytes;
        found.map(drop)
    }

    fn account_for(
        &self,
        bytes: usize,
        others: &Ledger,
        ticket: u64,
        can_drop: bool,
    ) -> Result<Account, Obstacle> {
        let total = self.budget.total;
        if self.is_small(bytes, others) {
            return Ok(Account::SmallWork);
        }
        // Work that has begun must end before the next in line can.
        let has_turn = self.bytes > 0 || others.waiting.first() == Some(&ticket);
        let all_work = others.work.saturating_add(bytes);
        if !has_turn || (others.work > 0 && all_work > total) {
            return Err(Obstacle::Work);
        }
        // The results that cannot be dropped are in use.
        let results_of_others = others.results.saturating_sub(self.own_results);
        let tolerated = self.budget.tolerated_results();
        let is_alone = others.work == 0 && !can_drop && results_of_others <= tolerated;
        if all_work.saturating_add(others.results) > total && !is_alone {
            return Err(Obstacle::Results);
        }
        Ok(Account::Work)
    }

    /// Counts memory that is in use, whether or not there is room for it.
    pub fn set(&mut self, bytes: usize) {
        match self.account {
            Account::SmallWork if bytes > self.bytes => self.rebook(bytes, Account::Work),
            account => self.rebook(bytes, account),
        }
    }

    /// For work that has left a result of this size.
    pub fn into_result(mut self, bytes: usize) -> Self {
        self.rebook(bytes, Account::Results);
        self
    }

    fn rebook(&mut self, bytes: usize, account: Account) {
        let mut ledger = self.budget.ledger();
        *ledger.account(self.account) -= self.bytes;
        *ledger.account(account) += bytes;
        drop(ledger);
        (self.bytes, self.account) = (bytes, account);
        self.budget.changes.notify_waiters();
    }
}

impl Ledger {
    fn account(&mut self, account: Account) -> &mut usize {
        match account {
            Account::Work => &mut self.work,
            Account::SmallWork => &mut self.small_work,
            Account::Results => &mut self.results,
        }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        if self.bytes > TRIMMED_BYTES {
            give_back_small_blocks();
        }
        self.set(0);
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use futures_util::FutureExt;

    use super::*;

    fn budget() -> Arc<Budget> {
        Budget::of(160, 10)
    }

    async fn reserve(budget: &Arc<Budget>, bytes: usize) -> Reservation {
        let mut reservation = budget.reservation();
        reservation.grow_to(bytes, || false).await.unwrap();
        reservation
    }

    fn is_granted(growing: impl Future<Output = Result<(), Deadlock>>) -> bool {
        matches!(growing.now_or_never(), Some(Ok(())))
    }

    #[test]
    fn large_work_goes_in_turn_and_small_work_passes_it() {
        let budget = budget();
        let running = reserve(&budget, 100).now_or_never().unwrap();
        let mut first = Box::pin(reserve(&budget, 150));
        let mut second = Box::pin(reserve(&budget, 50));
        assert!((&mut first).now_or_never().is_none());
        assert!((&mut second).now_or_never().is_none());
        assert!(reserve(&budget, 10).now_or_never().is_some());

        drop(running);
        assert!((&mut second).now_or_never().is_none());
        drop(first.now_or_never().unwrap());
        drop(second.now_or_never().unwrap());
        assert_eq!(budget.spare(), 160);
    }

    #[test]
    fn only_as_many_results_are_dropped_as_it_takes() {
        let budget = budget();
        let results = [50, 50, 50].map(|bytes| budget.reservation().into_result(bytes));
        let cache = RefCell::new(Vec::from(results));
        let mut work = budget.reservation();
        let growing = work.grow_to(60, || cache.borrow_mut().pop().is_some());
        assert!(is_granted(growing));
        assert_eq!(cache.borrow().len(), 2);
    }

    #[test]
    fn work_beyond_the_budget_runs_beside_small_work_alone() {
        let budget = budget();
        let other = reserve(&budget, 11).now_or_never().unwrap();
        assert!(reserve(&budget, 200).now_or_never().is_none());
        drop(other);
        let _huge = reserve(&budget, 200).now_or_never().unwrap();
        let _small = reserve(&budget, 6).now_or_never().unwrap();
        assert!(reserve(&budget, 5).now_or_never().is_none());
    }

    #[test]
    fn only_one_with_an_open_end_is_large() {
        let budget = budget();
        let [mut first, mut second] = [(); 2].map(|()| budget.reservation());
        first.open_end();
        second.open_end();
        assert!(is_granted(first.grow_to(50, || false)));
        assert!(is_granted(second.grow_to(10, || false)));
        let mut waiting = Box::pin(second.grow_to(50, || false));
        assert!((&mut waiting).now_or_never().is_none());
        assert!(reserve(&budget, 50).now_or_never().is_some());
        assert!(is_granted(first.grow_to(110, || false)));
        first.close_end();
        assert!(is_granted(waiting));
    }

    #[test]
    fn two_that_need_more_do_not_wait_for_each_other() {
        let budget = budget();
        let [mut first, mut second] =
            [(); 2].map(|()| reserve(&budget, 80).now_or_never().unwrap());
        first.step_aside(16);
        let mut waiting = Box::pin(first.grow_to(150, || false));
        assert!((&mut waiting).now_or_never().is_none());
        second.step_aside(16);
        assert!(is_granted(waiting));
    }

    #[test]
    fn the_last_in_line_is_refused_where_its_memory_blocks_the_one_that_may_grow() {
        let budget = budget();
        let [mut first, mut second, mut third, mut last] = [(); 4].map(|()| {
            let mut half_read = reserve(&budget, 40).now_or_never().unwrap();
            half_read.reopen_end(40);
            half_read
        });
        let mut growing = Box::pin(first.grow_to(80, || false));
        assert!((&mut growing).now_or_never().is_none());
        let mut second_waits = Box::pin(second.grow_to(80, || false));
        let mut third_waits = Box::pin(third.grow_to(80, || false));
        let mut last_waits = Box::pin(last.grow_to(80, || false));
        assert!((&mut second_waits).now_or_never().is_none());
        assert!((&mut third_waits).now_or_never().is_none());
        assert!((&mut last_waits).now_or_never().is_none());

        // Of 160, the first needs 80. That leaves room for two of the three who hold 40.
        assert!((&mut growing).now_or_never().is_none());
        assert!(matches!(last_waits.now_or_never(), Some(Err(Deadlock))));
        assert!((&mut third_waits).now_or_never().is_none());
        drop(last);
        assert!(is_granted(growing));
        drop(first);
        assert!(is_granted(second_waits));
        drop(second);
        assert!(is_granted(third_waits));
    }

    #[test]
    fn work_does_not_wait_for_the_results_that_it_holds() {
        let budget = budget();
        let _held = budget.reservation().into_result(120);
        assert!(reserve(&budget, 60).now_or_never().is_none());
        let mut revision = budget.reservation().beside_results(120);
        assert!(is_granted(revision.grow_to(60, || false)));
    }
}
