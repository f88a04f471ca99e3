//! Probes spread over MPI ranks.
//!
//! Every rank runs the same computation from the same seed, and so holds the same black boxes and
//! asks for the same points. At each request, the others obey rank 0 until it hands them all the
//! values.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use dixon::sparse_interp::{self, Error, Executor, Request, Values};
use mpi::Threading;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Root, Source};

use super::{Checkpoint, wire};
use crate::failure::Failure;

/// Launchers set one of these.
const LAUNCHED: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_SIZE"];
/// MPI counts in 32 bits.
const MAX_WORDS: usize = 1 << 27;

/// The first word of an order. The rest is the input; a key and a range; a key and values; nothing.
const INPUT: u64 = 0;
const EVALUATE: u64 = 1;
const VALUES: u64 = 2;
const DISMISS: u64 = 3;

static DISMISSED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
pub(crate) struct Cluster {
    pub(crate) rank: usize,
    pub(crate) size: usize,
}

/// Rank 0's `words`, on every rank.
fn broadcast(mut words: Vec<u64>) -> Vec<u64> {
    let (world, mut length) = (SimpleCommunicator::world(), words.len());
    world.process_at_rank(0).broadcast_into(&mut length);
    words.resize(length, 0);
    words.chunks_mut(MAX_WORDS).for_each(|chunk| world.process_at_rank(0).broadcast_into(chunk));
    words
}

/// Rank 0's next order, unless it has dismissed the others.
fn next_order() -> Option<Vec<u64>> {
    let order = (!DISMISSED.load(Ordering::Relaxed))
        .then(|| broadcast(Vec::new()))
        .filter(|order| order[0] != DISMISS);
    DISMISSED.store(order.is_none(), Ordering::Relaxed);
    order
}

fn out_of_step() -> ! {
    let status = Failure::no_answer(
        "the ranks are out of step: all must run the same dixon with the same arguments",
    )
    .report();
    SimpleCommunicator::world().abort(status.into())
}

/// Runs `run` on every rank. The outcome is that of rank 0.
pub(crate) fn launch(run: impl FnOnce(Cluster) -> Result<(), Failure>) -> Result<(), Failure> {
    if LAUNCHED.iter().all(|name| std::env::var_os(name).is_none()) {
        return run(Cluster { rank: 0, size: 1 });
    }
    // The main session may move among rayon's threads.
    let (universe, _) = mpi::initialize_with_threading(Threading::Serialized)
        .filter(|started| started.1 >= Threading::Serialized)
        .ok_or_else(|| Failure::no_answer("this MPI library does not support threads"))?;
    let cluster =
        Cluster { rank: universe.world().rank() as usize, size: universe.world().size() as usize };
    let outcome = run(cluster);
    if cluster.rank == 0 {
        broadcast(vec![DISMISS]);
        return outcome;
    }
    next_order().map_or(Ok(()), |_| out_of_step())
}

impl Cluster {
    /// What rank 0 reads, since the others may not see its files.
    pub(crate) fn share(
        self,
        read: impl FnOnce() -> Result<String, Failure>,
    ) -> Result<String, Failure> {
        if self.rank > 0 {
            let order = next_order().ok_or_else(|| Failure::usage("there is no input"))?;
            let bytes =
                order[2..].iter().flat_map(|word| word.to_le_bytes()).take(order[1] as usize);
            return Ok(dixon::decode(bytes.collect()));
        }
        let text = read()?;
        if self.size > 1 {
            let word = |bytes: &[u8]| {
                bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
            };
            broadcast(
                [INPUT, text.len() as u64]
                    .into_iter()
                    .chain(text.as_bytes().chunks(8).map(word))
                    .collect(),
            );
        }
        Ok(text)
    }

    pub(crate) fn executor(self, checkpoint: Option<Arc<Checkpoint>>) -> Option<Arc<dyn Executor>> {
        if self.size == 1 {
            Some(checkpoint?)
        } else {
            Some(Arc::new(Rank { cluster: self, checkpoint }))
        }
    }

    /// This rank's part of `range`.
    fn part(self, range: Range<usize>) -> Range<usize> {
        let bound = |rank: usize| range.start + range.len() * rank / self.size;
        bound(self.rank)..bound(self.rank + 1)
    }

    fn distribute(self, request: &Request, range: Range<usize>) -> sparse_interp::Result<Values> {
        let (world, mut parts) = (SimpleCommunicator::world(), Vec::new());
        let step = (MAX_WORDS / (request.outputs + 1)).max(1);
        for start in range.clone().step_by(step) {
            let end = range.end.min(start + step);
            broadcast(vec![EVALUATE, request.key, start as u64, end as u64]);
            let own = request.evaluate(self.part(start..end));
            let receive =
                |rank| wire::values(&world.process_at_rank(rank).receive_vec().0, request.outputs);
            let others: Vec<Values> = (1..world.size())
                .map(|rank| receive(rank).unwrap_or_else(|| out_of_step()))
                .collect();
            parts.push(own?);
            parts.extend(others);
        }
        Ok(Values::concatenate(request.outputs, &parts))
    }

    fn obey(self, request: &Request) -> sparse_interp::Result<Values> {
        loop {
            match next_order().ok_or(Error::Cancelled)?[..] {
                [EVALUATE, key, start, end] if key == request.key => {
                    let values = request.evaluate(self.part(start as usize..end as usize))?;
                    SimpleCommunicator::world()
                        .process_at_rank(0)
                        .send(&wire::parts(&values).concat()[..]);
                }
                [VALUES, key, ref words @ ..] if key == request.key => {
                    return Ok(
                        wire::values(words, request.outputs).unwrap_or_else(|| out_of_step())
                    );
                }
                _ => out_of_step(),
            }
        }
    }
}

struct Rank {
    cluster: Cluster,
    checkpoint: Option<Arc<Checkpoint>>,
}

impl Executor for Rank {
    fn execute(&self, request: &Request) -> sparse_interp::Result<Values> {
        let kept = |request: &Request| match &self.checkpoint {
            Some(checkpoint) => checkpoint.execute(request),
            None => request.evaluate(0..request.points),
        };
        if !request.is_main {
            return kept(request);
        } else if self.cluster.rank > 0 {
            return self.cluster.obey(request);
        }
        let values = kept(&request.through(&|range| self.cluster.distribute(request, range)))?;
        broadcast([vec![VALUES, request.key], wire::parts(&values).concat()].concat());
        Ok(values)
    }
}
