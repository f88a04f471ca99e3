#![doc = include_str!("../README.md")]

mod dictionary;
mod minkowski;
mod mixed;
mod support;

pub use minkowski::MinkowskiSum;
pub use mixed::{MixedCell, generic_lifting, mixed_cells, mixed_volume};
pub use support::{Point, Support};

/// Why supports do not fit together.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Points, or supports, differ in their dimension.
    #[error("the points differ in their dimension")]
    MixedDimensions,
    /// There is no point, or no support.
    #[error("a support needs at least one point")]
    Empty,
    /// The number of supports does not suit their dimension.
    #[error("{needed} supports are needed in this dimension, but there are {found}")]
    WrongCount {
        /// The right number.
        needed: usize,
        /// The number given.
        found: usize,
    },
}

/// The result of this crate's functions.
pub type Result<T> = std::result::Result<T, Error>;
