use num_integer::Integer as _;
use rayon::prelude::*;

use crate::dictionary::Dictionary;
use crate::support::common_dimension;
use crate::{Point, Result, Support};

/// The Minkowski sum of some supports' convex hulls, known through linear programs over the
/// summands' vertices. Its own vertices and facets, which may be very many, are never listed.
#[derive(Clone, Debug)]
pub struct MinkowskiSum {
    summands: Vec<Vec<Point>>,
    /// The convex combinations, with the coordinates watched from `first` on.
    program: Dictionary,
    first: usize,
}

/// The program for `Σ weight·vertex − length·direction`, and its first coordinate's variable. The
/// length is watched after the coordinates.
fn program(summands: &[&[Point]], direction: Option<&[i64]>) -> (Dictionary, usize) {
    let dimension = summands[0][0].len();
    // The first vertex of each summand has the weight that the others leave.
    let others = || {
        summands
            .iter()
            .enumerate()
            .flat_map(|(i, points)| points[1..].iter().map(move |point| (i, point)))
    };
    let columns = others().count() + usize::from(direction.is_some());
    let row = |coefficients: Vec<i64>, along: i64, constant: i64| {
        coefficients
            .into_iter()
            .chain(direction.map(|_| along))
            .chain([constant])
            .collect::<Vec<i64>>()
    };
    let weights = (0..summands.len())
        .map(|own| row(others().map(|(i, _)| -i64::from(i == own)).collect(), 0, 1));
    let coordinates = (0..dimension).map(|k| {
        let edges = others().map(|(i, point)| point[k] - summands[i][0][k]).collect();
        row(edges, direction.map_or(0, |v| -v[k]), summands.iter().map(|points| points[0][k]).sum())
    });
    let length = direction.map(|_| row(others().map(|_| 0).collect(), 1, 0));
    let first = columns + summands.len();
    (
        Dictionary::new(
            (0..columns).collect(),
            (columns..).zip(weights.chain(coordinates).chain(length)),
            first,
        ),
        first,
    )
}

fn at_point(program: &Dictionary, first: usize, point: &[i64]) -> Option<Dictionary> {
    (first..)
        .zip(point)
        .try_fold(program.clone(), |program, (variable, &value)| program.fixed(variable, value))
}

impl MinkowskiSum {
    /// The sum of the hulls of `supports`.
    ///
    /// # Errors
    /// If there is none, or they differ in dimension.
    pub fn new(supports: &[Support]) -> Result<Self> {
        common_dimension(supports)?;
        let vertices: Vec<Support> = supports.iter().map(Support::vertices).collect();
        Ok(Self::of_points(&vertices.iter().map(Support::points).collect::<Vec<_>>()))
    }

    pub(crate) fn of_points(summands: &[&[Point]]) -> Self {
        let (program, first) = program(summands, None);
        Self { summands: summands.iter().map(|points| points.to_vec()).collect(), program, first }
    }

    fn dimension(&self) -> usize {
        self.summands[0][0].len()
    }

    /// Whether `point` lies in the sum, or on its boundary.
    pub fn contains(&self, point: &[i64]) -> bool {
        point.len() == self.dimension() && at_point(&self.program, self.first, point).is_some()
    }

    /// The lattice points, in ascending order, by two linear programs for each of their prefixes
    /// (the Mayan pyramid of Emiris and Canny). `None` if there are more than `limit`.
    pub fn lattice_points(&self, limit: usize) -> Option<Vec<Point>> {
        let mut points = Vec::new();
        self.extend(self.program.clone(), &mut Vec::new(), &mut points, limit).map(|()| points)
    }

    fn extend(
        &self,
        mut slice: Dictionary,
        prefix: &mut Point,
        points: &mut Vec<Point>,
        limit: usize,
    ) -> Option<()> {
        if prefix.len() == self.dimension() {
            return (points.len() < limit).then(|| points.push(prefix.clone()));
        }
        let variable = self.first + prefix.len();
        let mut bound = |greatest: bool| {
            let (value, scale) = (
                slice.optimize(variable, greatest)?.to_big().into_owned(),
                slice.denominator.to_big(),
            );
            i64::try_from(if greatest { value.div_floor(&scale) } else { value.div_ceil(&scale) })
                .ok()
        };
        for value in bound(false)?..=bound(true)? {
            prefix.push(value);
            let inner = if prefix.len() == self.dimension() {
                slice.clone()
            } else {
                slice.fixed(variable, value)?
            };
            self.extend(inner, prefix, points, limit)?;
            prefix.pop();
        }
        Some(())
    }

    /// For each of `points` in the sum, the greatest s for which `point + s·direction` is in it
    /// too. The exact value is rounded, and is 0 only if it is 0.
    ///
    /// # Panics
    /// If the direction has the wrong dimension.
    pub fn distances(&self, points: &[Point], direction: &[i64]) -> Vec<f64> {
        let (program, first) =
            program(&self.summands.iter().map(Vec::as_slice).collect::<Vec<_>>(), Some(direction));
        // Neighbours share the programs of their common prefix.
        let run = |points: &[Point]| {
            let mut stack = vec![program.clone()];
            let distance = |(index, point): (usize, &Point)| {
                let previous = points[..index].last().into_iter().flatten();
                stack.truncate(1 + previous.zip(point).take_while(|(a, b)| a == b).count());
                for (k, &value) in point.iter().enumerate().skip(stack.len() - 1) {
                    stack.push(stack[k].fixed(first + k, value)?);
                }
                let at = stack.last_mut()?;
                Some(at.optimize(first + point.len(), true)?.to_f64() / at.denominator.to_f64())
            };
            points
                .iter()
                .enumerate()
                .map(distance)
                .map(|distance| distance.unwrap_or(0.0))
                .collect::<Vec<f64>>()
        };
        points.par_chunks(256).flat_map_iter(run).collect()
    }
}
