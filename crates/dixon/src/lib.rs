#![doc = include_str!("../README.md")]

mod eliminate;
mod error;
mod input;
mod options;
mod stats;
mod system;

pub use eliminate::{Eliminant, Factor, eliminate};
pub use error::{Error, ErrorKind, Location, Result};
pub use input::Reader;
pub use options::{Method, Options};
pub use sparse_interp::{Observer, Progress};
pub use sparse_poly::{Poly, Ring};
pub use stats::Stats;
pub use system::System;
pub use {poly_matrix, resultant_matrices, sparse_interp, sparse_poly};
