#![doc = include_str!("../README.md")]

mod determinant;
mod eliminate;
mod error;
mod fraction;
mod groebner;
mod input;
mod linsolve;
mod method;
mod options;
mod resultant;
mod stats;
mod structure;
mod system;

pub use determinant::{Exact, determinant, explain_determinant};
pub use eliminate::{Eliminant, Factor, Factors, eliminate, explain};
pub use error::{Error, ErrorKind, Location, Result};
pub use fraction::Fraction;
pub use input::{Matrix, Reader};
pub use linsolve::{LinearSolution, Status, linsolve};
pub use method::{Construction, Method};
pub use options::Options;
pub use resultant::{ResultantKind, discriminant, resultant};
pub use sparse_interp::{Observer, Progress};
pub use sparse_poly::{Poly, Ring};
pub use stats::{Plan, Stats};
pub use structure::{Structure, matrix};
pub use system::System;
pub use {block_structure, poly_matrix, resultant_matrices, sparse_interp, sparse_poly};
