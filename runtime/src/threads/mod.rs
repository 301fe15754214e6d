//! Cooperative threads: which are ready, and which one runs.
//!
//! The runtime knows nothing of channels. Compiled code keeps the ticket of a waiting thread in the
//! heap, and gives it back to wake the thread.

mod pool;
mod thread;

use std::collections::VecDeque;

use pool::Pool;
use thread::{State, Thread};

use crate::frames::Frames;
use crate::heap::OutOfMemory;
use crate::stack::Stack;

type ThreadId = usize;

const MAIN: ThreadId = 0;

/// The handle by which compiled code wakes a thread. A spawned thread's ticket is its id. The main
/// thread's ticket starts at `usize::MAX`, and goes down by one after each failure.
pub type Ticket = usize;

/// The threads whose pointers a collection must visit.
#[derive(Clone, Copy)]
pub enum ThreadsToScan {
    /// The threads that were spawned or have run since the last collection. No other thread holds a
    /// young pointer.
    Recent,
    All,
}

pub struct Threads {
    all: Vec<Thread>,
    main_ticket: Ticket,
    running: ThreadId,
    /// The threads that are ready, with the one that has waited longest first.
    ready: VecDeque<ThreadId>,
    /// The threads that have ended, whose ids can be used again.
    vacant: Vec<ThreadId>,
    /// The threads for [`ThreadsToScan::Recent`], each listed once.
    recent: Vec<ThreadId>,
    pool: Pool,
    /// The size of all the buffers that frames are copied out to.
    buffered: usize,
}

impl Threads {
    pub fn new(main_stack: &Stack) -> Threads {
        Threads {
            all: vec![Thread::new(State::Running, main_stack.addresses().end)],
            main_ticket: Ticket::MAX,
            running: MAIN,
            ready: VecDeque::new(),
            vacant: Vec::new(),
            recent: Vec::new(),
            pool: Pool::new(main_stack.addresses().len()),
            buffered: 0,
        }
    }

    /// The ticket of the running thread.
    pub fn ticket(&self) -> Ticket {
        if self.running == MAIN { self.main_ticket } else { self.running }
    }

    /// The stack of the running thread, unless that is the main one.
    pub fn stack(&self) -> Option<&Stack> {
        self.all[self.running].stack_id.map(|stack_id| self.pool.stack(stack_id))
    }

    /// The innermost frame pointer of the main thread, while it is suspended.
    pub fn main_frame(&self) -> usize {
        self.all[MAIN].frame
    }

    /// The memory that threads take outside the heap and the stacks.
    pub fn bytes(&self) -> usize {
        (self.all.len() - self.vacant.len()) * size_of::<Thread>() + self.buffered
    }

    /// Whether [`Threads::bytes`] would be within `limit` with one more thread.
    pub fn has_room(&self, limit: usize) -> bool {
        self.bytes() + size_of::<Thread>() <= limit
    }

    /// Queues a thread that will call the code at `function` with the pointer `argument`.
    pub fn spawn(&mut self, function: usize, argument: usize) -> Result<(), OutOfMemory> {
        let id = self.vacant.pop().map_or_else(|| self.grow(), Ok)?;
        self.all[id].state = State::Unstarted { function, argument };
        self.note_recent(id);
        self.ready.push_back(id);
        Ok(())
    }

    /// Adds an unused thread record. Each list gets room for every thread, so that a later push
    /// cannot fail.
    fn grow(&mut self) -> Result<ThreadId, OutOfMemory> {
        let count = self.all.len() + 1;
        (self.all.try_reserve(1))
            .and_then(|()| self.ready.try_reserve(count - self.ready.len()))
            .and_then(|()| self.vacant.try_reserve(count - self.vacant.len()))
            .and_then(|()| self.recent.try_reserve(count - self.recent.len()))
            .map_err(|_| OutOfMemory)?;
        self.all.push(Thread::new(State::Gone, 0));
        Ok(count - 1)
    }

    /// Makes a waiting thread ready. False if a failure has ended it since it began to wait.
    pub fn wake(&mut self, ticket: Ticket) -> bool {
        let id = if ticket == self.main_ticket { MAIN } else { ticket };
        let waiting = self.all.get(id).is_some_and(|thread| thread.state == State::Suspended);
        if waiting {
            self.ready.push_back(id);
        }
        waiting
    }

    /// The running thread stops at `frame`, below which its registers are saved.
    pub fn suspend(&mut self, frame: usize) {
        let thread = &mut self.all[self.running];
        (thread.state, thread.frame) = (State::Suspended, frame);
        self.note_recent(self.running);
    }

    /// The running thread has returned from its function.
    pub fn finish(&mut self) {
        self.discard(self.running);
        self.vacant.push(self.running);
    }

    /// Makes the thread that has been ready longest the running one, with its frames on its stack,
    /// and gives its innermost frame pointer. Nothing if none is ready.
    ///
    /// # Safety
    /// No thread is running, and the caller is on the system stack.
    pub unsafe fn advance(&mut self) -> Result<Option<usize>, OutOfMemory> {
        let Some(&next) = self.ready.front() else { return Ok(None) };
        if next != MAIN {
            // SAFETY: by the caller's promise.
            unsafe { self.move_in(next)? };
        }
        self.ready.pop_front();
        self.running = next;
        self.all[next].state = State::Running;
        Ok(Some(self.all[next].frame))
    }

    /// Makes a spawned thread the occupant of its stack.
    ///
    /// # Safety
    /// As for [`Threads::advance`].
    unsafe fn move_in(&mut self, id: ThreadId) -> Result<(), OutOfMemory> {
        let stack_id = match self.all[id].stack_id {
            Some(stack_id) => stack_id,
            None => self.pool.bind(|occupant| self.all[occupant].depth())?,
        };
        let top = self.pool.stack(stack_id).addresses().end;
        (self.all[id].stack_id, self.all[id].top) = (Some(stack_id), top);
        match self.pool.occupant(stack_id) {
            Some(occupant) if occupant == id => return Ok(()),
            // SAFETY: an occupant that is not running is suspended, with its frames in place.
            Some(occupant) => self.buffered += unsafe { self.all[occupant].copy_out()? },
            None => {}
        }
        // SAFETY: the stack now holds nothing that is needed.
        self.buffered -= unsafe { self.all[id].copy_in() };
        self.pool.occupy(stack_id, id);
        Ok(())
    }

    /// After a failure: ends the thread that failed, and lets the main one run afresh. A channel
    /// may still hold their tickets, so those are never given out again.
    pub fn recover(&mut self) {
        if self.running != MAIN && self.all[self.running].state == State::Running {
            self.discard(self.running);
        }
        self.ready.retain(|&id| id != MAIN);
        self.main_ticket -= 1;
        self.running = MAIN;
        self.all[MAIN].state = State::Running;
    }

    /// Ends a spawned thread whose frames are on a stack of the pool.
    fn discard(&mut self, id: ThreadId) {
        let thread = &mut self.all[id];
        thread.state = State::Gone;
        self.buffered -= thread.drop_buffer();
        if let Some(stack_id) = thread.stack_id.take() {
            self.pool.leave(stack_id);
        }
    }

    fn note_recent(&mut self, id: ThreadId) {
        if !std::mem::replace(&mut self.all[id].recent, true) {
            self.recent.push(id);
        }
    }

    /// Visits the address of each pointer that the threads hold, apart from the running one. Gives
    /// the total depth of their stacks.
    pub fn each_root(
        &mut self,
        scope: ThreadsToScan,
        frames: &mut Frames,
        mut visit: impl FnMut(usize),
    ) -> usize {
        self.recent.iter().for_each(|&id| self.all[id].recent = false);
        let mut scan = |thread: &mut Thread| thread.each_root(frames, &mut visit);
        let depth = match scope {
            ThreadsToScan::Recent => self.recent.iter().map(|&id| scan(&mut self.all[id])).sum(),
            ThreadsToScan::All => self.all.iter_mut().map(scan).sum(),
        };
        self.recent.clear();
        depth
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_leaves_no_main_thread_to_wake() {
        let mut threads = Threads::new(&Stack::new(1 << 20).expect("it is small"));
        let first = threads.ticket();
        threads.suspend(0);
        assert!(threads.wake(first));
        threads.recover();
        assert!(threads.ready.is_empty());
        let second = threads.ticket();
        threads.suspend(0);
        assert!(!threads.wake(first) && threads.wake(second));
    }
}
