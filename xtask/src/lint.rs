//! The static checks.

use crate::{Result, cargo, succeed};

pub(crate) fn run() -> Result<()> {
    succeed(&mut cargo("fmt --all --check"))?;
    succeed(&mut cargo("clippy --workspace --all-targets -- -D warnings"))?;
    succeed(&mut cargo("check --workspace"))?;
    succeed(cargo("doc --workspace --no-deps").env("RUSTDOCFLAGS", "-D warnings"))
}
