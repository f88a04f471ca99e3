//! Mixed cells, by a search that makes two points of each lifted support lowest at a time.

use rayon::prelude::*;
use sparse_poly::Integer;
use zp_arith::Random;

use crate::dictionary::Dictionary;
use crate::support::common_dimension;
use crate::{Error, Point, Result, Support};

/// A cell of a mixed subdivision that is the sum of one edge of each support.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MixedCell {
    /// The ends of the edges, in the order of the supports.
    pub edges: Vec<[Point; 2]>,
    /// The volume.
    pub volume: Integer,
}

fn check_count(supports: &[Support], surplus: usize) -> Result<()> {
    let (needed, found) = (common_dimension(supports)? + surplus, supports.len());
    if needed == found { Ok(()) } else { Err(Error::WrongCount { needed, found }) }
}

fn random_lifting(supports: &[Support], range: u64, random: &mut Random) -> Vec<Vec<u32>> {
    supports
        .iter()
        .map(|support| support.points().iter().map(|_| random.below(range) as u32).collect())
        .collect()
}

/// The mixed cells of n supports in dimension n, under a random lifting. A lifting that is not
/// generic is noticed, and replaced.
///
/// # Errors
/// If the supports differ in dimension, or their number is not that dimension.
pub fn mixed_cells(supports: &[Support], random: &mut Random) -> Result<Vec<MixedCell>> {
    check_count(supports, 0)?;
    let vertices: Vec<Support> = supports.iter().map(Support::vertices).collect();
    loop {
        if let Some(cells) =
            Search::new(&vertices, None).run(&random_lifting(&vertices, 1 << 28, random))
        {
            return Ok(cells);
        }
    }
}

/// The mixed volume, which bounds the isolated roots without a zero coordinate of any system with
/// these supports, and is their number for general coefficients (Bernstein).
///
/// # Errors
/// As [`mixed_cells`].
pub fn mixed_volume(supports: &[Support], random: &mut Random) -> Result<Integer> {
    Ok(mixed_cells(supports, random)?.iter().fold(Integer::ZERO, |sum, cell| &sum + &cell.volume))
}

/// Small weights for the points of n + 1 supports in dimension n, under which their sparse
/// resultant has a single lightest term (Sturmfels, "On the Newton polytope of the resultant").
///
/// # Errors
/// If the supports differ in dimension, or their number is not one more.
pub fn generic_lifting(supports: &[Support], random: &mut Random) -> Result<Vec<Vec<u32>>> {
    check_count(supports, 1)?;
    let mut range = 2;
    loop {
        let lifting = random_lifting(supports, range, random);
        if (0..supports.len())
            .all(|single| Search::new(supports, Some(single)).run(&lifting).is_some())
        {
            return Ok(lifting);
        }
        range += range.div_ceil(3);
    }
}

struct Search<'a> {
    supports: &'a [Support],
    /// The variable of each support's first point: its height above the support's lowest.
    offsets: Vec<usize>,
    /// The support of each choice: the smallest first, and each twice, but for a single one.
    choices: Vec<usize>,
}

/// The variables that are held at 0 in a cell, and its volume.
type Cell = (Vec<usize>, Integer);

impl<'a> Search<'a> {
    fn new(supports: &'a [Support], single: Option<usize>) -> Self {
        let offsets = (0..=supports.len())
            .map(|end| supports[..end].iter().map(|support| support.points().len()).sum())
            .collect();
        let mut choices: Vec<usize> =
            (0..supports.len()).filter(|&i| Some(i) != single).flat_map(|i| [i, i]).collect();
        choices.sort_by_key(|&i| supports[i].points().len());
        choices.extend(single);
        Self { supports, offsets, choices }
    }

    /// `None` if the lifting is not generic.
    fn run(&self, lifting: &[Vec<u32>]) -> Option<Vec<MixedCell>> {
        let (count, total) = (self.supports.len(), self.offsets[self.supports.len()]);
        // The columns are the inner normal, and the heights of the first points.
        let normal = total..total + self.supports[0].dimension();
        let rows =
            self.supports.iter().zip(lifting).enumerate().flat_map(|(i, (support, weights))| {
                let (points, first) = (support.points(), self.offsets[i]);
                (1..points.len()).map(move |k| {
                    let edge = points[k].iter().zip(&points[0]).map(|(a, b)| a - b);
                    let rise = i64::from(weights[k]) - i64::from(weights[0]);
                    (
                        first + k,
                        edge.chain((0..count).map(|j| i64::from(j == i))).chain([rise]).collect(),
                    )
                })
            });
        let mut start = Dictionary::new(
            normal.clone().chain(self.offsets[..count].iter().copied()).collect(),
            rows,
            total,
        );
        // The rows that a release drops are those of the normal, which no sign binds.
        if !normal.into_iter().all(|variable| start.release(variable)) || !start.make_feasible() {
            return Some(Vec::new());
        }
        let cell = |(chosen, volume): Cell| {
            let ends = |i: usize| {
                let mut own =
                    self.choices.iter().zip(&chosen).filter(|&(&support, _)| support == i);
                let mut end =
                    || Some(self.supports[i].points()[own.next()?.1 - self.offsets[i]].clone());
                Some([end()?, end()?])
            };
            MixedCell { edges: (0..count).filter_map(ends).collect(), volume }
        };
        Some(self.descend(&start, &[])?.into_iter().map(cell).collect())
    }

    fn descend(&self, region: &Dictionary, chosen: &[usize]) -> Option<Vec<Cell>> {
        /// The levels of the search that are shared among threads.
        const PARALLEL_LEVELS: usize = 4;
        let Some(&support) = self.choices.get(chosen.len()) else {
            return region
                .is_simple_vertex()
                .then(|| vec![(chosen.to_vec(), region.denominator.clone())]);
        };
        let own = self.offsets[support]..self.offsets[support + 1];
        let candidates =
            chosen.last().filter(|last| own.contains(last)).map_or(own.start, |last| last + 1)
                ..own.end;
        let branch = |point: usize| {
            region.fixed(point, 0).map_or(Some(Vec::new()), |inner| {
                self.descend(&inner, &[chosen, &[point]].concat())
            })
        };
        let cells: Option<Vec<Vec<Cell>>> = if chosen.len() < PARALLEL_LEVELS {
            candidates.into_par_iter().map(branch).collect()
        } else {
            candidates.map(branch).collect()
        };
        Some(cells?.concat())
    }
}
