#![doc = include_str!("../README.md")]

mod eliminate;
mod error;
mod fraction;
mod input;
mod linsolve;
mod options;
mod stats;
mod system;

pub use eliminate::{Eliminant, Factor, eliminate};
pub use error::{Error, ErrorKind, Location, Result};
pub use fraction::Fraction;
pub use input::{Matrix, Reader};
pub use linsolve::{LinearSolution, Status, linsolve};
pub use options::{Method, Options};
pub use sparse_interp::{Observer, Progress};
pub use sparse_poly::{Poly, Ring};
pub use stats::Stats;
pub use system::System;
pub use {poly_matrix, resultant_matrices, sparse_interp, sparse_poly};
