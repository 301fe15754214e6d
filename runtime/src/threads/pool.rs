//! The few stacks that all spawned threads share.
//!
//! With a stack for each thread, every stack would have to be shallow, and the system limits how
//! many guard pages there can be. Here each stack is as deep as the main one. Many threads may be
//! bound to a stack, but it holds the frames of only one at a time, its *occupant*.

use super::ThreadId;
use crate::heap::OutOfMemory;
use crate::os::Capacity;
use crate::stack::Stack;

const MOST_STACKS: usize = 16;

/// The limit on reservations is divided by this to give the pool's share. One stack takes at most
/// half of that share.
const SHARE: usize = 16;

/// A stack that the system refuses is tried at half the size, down to this.
const SMALLEST_STACK: usize = 256 << 10;

/// Copying out no more bytes than this costs little beside the rest of a switch.
const SHALLOW: usize = 1 << 10;

/// The number of a stack in the pool.
#[derive(Clone, Copy)]
pub struct StackId(u8);

struct SharedStack {
    stack: Stack,
    /// How many threads are bound to the stack.
    bound_threads: usize,
    /// The thread whose frames the stack holds.
    occupant: Option<ThreadId>,
}

pub struct Pool {
    stacks: Vec<SharedStack>,
    stack_size: usize,
    most_stacks: usize,
    /// The stack that was chosen last for sharing.
    turn: usize,
}

impl Pool {
    /// Makes an empty pool. No stack is mapped until a thread needs it.
    pub fn new(max_stack: usize) -> Pool {
        Pool { stacks: Vec::new(), stack_size: max_stack, most_stacks: MOST_STACKS, turn: 0 }
    }

    pub fn stack(&self, stack_id: StackId) -> &Stack {
        &self.stacks[usize::from(stack_id.0)].stack
    }

    pub fn occupant(&self, stack_id: StackId) -> Option<ThreadId> {
        self.stacks[usize::from(stack_id.0)].occupant
    }

    pub fn occupy(&mut self, stack_id: StackId, thread: ThreadId) {
        self.stacks[usize::from(stack_id.0)].occupant = Some(thread);
    }

    /// Unbinds the stack's occupant, which has ended.
    pub fn leave(&mut self, stack_id: StackId) {
        let shared = &mut self.stacks[usize::from(stack_id.0)];
        shared.bound_threads -= 1;
        shared.occupant = None;
    }

    /// Chooses the stack that a new thread will always run on. `depth` measures an occupant.
    pub fn bind(&mut self, depth: impl Fn(ThreadId) -> usize) -> Result<StackId, OutOfMemory> {
        let unused = self.stacks.iter().position(|shared| shared.bound_threads == 0);
        let index = unused.or_else(|| self.grow()).or_else(|| self.share(depth));
        let index = index.ok_or(OutOfMemory)?;
        self.stacks[index].bound_threads += 1;
        Ok(StackId(index as u8))
    }

    /// Maps one more stack, if there may be one.
    fn grow(&mut self) -> Option<usize> {
        if self.stacks.is_empty() {
            self.fit(Capacity::of_host().reservable / SHARE);
        }
        while self.stacks.len() < self.most_stacks {
            match Stack::new(self.stack_size) {
                Some(stack) => {
                    self.stacks.push(SharedStack { stack, bound_threads: 0, occupant: None });
                    return Some(self.stacks.len() - 1);
                }
                None if self.stacks.is_empty() && self.stack_size > SMALLEST_STACK => {
                    self.stack_size /= 2;
                }
                None => self.most_stacks = self.stacks.len(),
            }
        }
        None
    }

    fn fit(&mut self, allowance: usize) {
        self.stack_size = self.stack_size.min(allowance / 2).max(1);
        self.most_stacks = (allowance / self.stack_size).clamp(1, MOST_STACKS);
    }

    /// Chooses a stack to share. The stacks take turns, which spreads the threads evenly. A stack
    /// with a deep occupant is passed over, because each switch between its threads would copy all
    /// those frames.
    fn share(&mut self, depth: impl Fn(ThreadId) -> usize) -> Option<usize> {
        let count = self.stacks.len();
        let cost = |&index: &usize| self.stacks[index].occupant.map_or(0, &depth);
        let in_turn = (self.turn + 1..count).chain(0..count.min(self.turn + 1));
        let shallow = in_turn.clone().find(|index| cost(index) <= SHALLOW);
        self.turn = shallow.or_else(|| in_turn.min_by_key(cost))?;
        Some(self.turn)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Binds threads that are numbered from `first`, and gives their stacks.
    fn bind(pool: &mut Pool, first: ThreadId, count: usize, deep: ThreadId) -> Vec<u8> {
        let depth = |thread| if thread == deep { 100 * SHALLOW } else { SHALLOW };
        let bind_one = |thread| {
            let stack_id = pool.bind(depth).ok().expect("small stacks can be mapped");
            pool.occupy(stack_id, thread);
            stack_id.0
        };
        (first..first + count).map(bind_one).collect()
    }

    #[test]
    fn a_stack_that_is_left_is_used_before_another_is_mapped() {
        let mut pool = Pool::new(SMALLEST_STACK);
        assert_eq!(bind(&mut pool, 1, 3, 0), [0, 1, 2]);
        pool.leave(StackId(1));
        assert_eq!(bind(&mut pool, 4, 2, 0), [1, 3]);
    }

    #[test]
    fn stacks_are_shared_in_turn_but_not_with_a_deep_thread() {
        let mut pool = Pool::new(SMALLEST_STACK);
        bind(&mut pool, 0, MOST_STACKS, 2);
        assert_eq!(bind(&mut pool, MOST_STACKS, 4, 2), [1, 3, 4, 5]);
    }

    #[test]
    fn a_limited_address_space_gets_fewer_and_smaller_stacks() {
        let mut pool = Pool::new(1 << 30);
        pool.fit(64 << 20);
        assert_eq!((pool.most_stacks, pool.stack_size), (2, 32 << 20));
    }
}
