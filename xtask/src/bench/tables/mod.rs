//! The papers' tables, with their published figures.

mod deng;
mod emiris;
mod jinadu;
mod monagan;
mod own;
mod shivji;

use super::table::Table;

pub(super) fn all() -> impl Iterator<Item = &'static Table> {
    [jinadu::TABLES, monagan::TABLES, shivji::TABLES, deng::TABLES, emiris::TABLES, own::TABLES]
        .into_iter()
        .flatten()
}
