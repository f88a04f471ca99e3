use sparse_interp::Session;

/// What a computation did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The name of the method that gave the answer.
    pub method: String,
    /// The numeric determinants or linear solves.
    pub probes: u64,
    /// The primes modulo which something was interpolated.
    pub primes: u64,
    /// The rows and columns of the matrix, if one was built.
    pub matrix: Option<(usize, usize)>,
    /// Its rank.
    pub rank: Option<usize>,
    /// The sizes of the diagonal blocks of a maximal minor, ascending.
    pub blocks: Vec<usize>,
    /// The variables in the order of their elimination.
    pub order: Vec<String>,
    /// For Lipson's algorithm, the terms of the largest intermediate polynomial and of the largest
    /// denominator. Their quotient is the swell.
    pub swell: Option<(usize, usize)>,
}

impl Stats {
    pub(crate) fn counted(self, session: &Session) -> Self {
        Self { probes: session.progress().probes, primes: session.progress().primes, ..self }
    }
}
