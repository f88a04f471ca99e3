//! On the lines `α + z·β`, the denominator's leading coefficient depends on β alone. With that
//! coefficient as 1, the constant terms are the two sides' values at α, up to one common factor.

use rayon::prelude::*;
use zp_arith::Matrix;

use super::Found;
use super::line_solver::LineSolver;
use super::target::{DENOMINATOR, NUMERATOR, Target, Targets};
use crate::kronecker::Encoding;
use crate::sequence::{self, Sequence};
use crate::{Error, Oracle, Result};

pub(super) fn denominators(oracle: &mut Oracle, targets: &Targets) -> Result<Vec<Found>> {
    let (field, direction) = (oracle.field(), oracle.random_point());
    let shapes = targets.list.iter().flat_map(|target| &target.shapes);
    let points = sequence::points_for(
        field,
        direction.len(),
        shapes,
        Encoding::Logarithms,
        oracle.random(),
    )?;
    let ratio = field.random(oracle.random());
    let start = |target: &Target| {
        let [top, bottom] = target.degrees();
        let unknown = (0..=top)
            .map(|k| (NUMERATOR, k))
            .chain((0..bottom).map(|k| (DENOMINATOR, k)))
            .collect();
        let solver = LineSolver { field, ratio, unknown, known: vec![(DENOMINATOR, bottom)] };
        (solver, target.shapes.clone().map(|shape| Sequence::new(shape, &points, oracle.random())))
    };
    let mut fractions: Vec<(LineSolver, [Sequence; 2])> = targets.list.iter().map(start).collect();
    let is_open = |sides: &[Sequence; 2]| sides[DENOMINATOR].result.is_none();
    let mut done = vec![0; points.progressions()];
    while fractions.iter().any(|(_, sides)| is_open(sides)) {
        for (progression, done) in done.iter_mut().enumerate() {
            let open = || fractions.iter().filter(|(_, sides)| is_open(sides));
            let wanted = open()
                .map(|(_, sides)| sides[DENOMINATOR].wanted(progression, *done))
                .max()
                .unwrap_or(0);
            let count = wanted.saturating_sub(*done);
            if count == 0 {
                continue;
            }
            let nodes = field.geometric(
                1,
                ratio,
                open().map(|(solver, _)| solver.nodes()).max().unwrap_or(0),
            );
            let directions =
                Matrix::from_fn(direction.len(), count, |variable, _| direction[variable]);
            let values = targets.on_lines(
                oracle,
                &points.points(progression, *done, count),
                &directions,
                &nodes,
            )?;
            for ((solver, sides), values) in
                fractions.iter_mut().zip(&values).filter(|(f, _)| is_open(&f.1))
            {
                let solved = solver.solve(values, &[vec![1; count]], oracle.random())?;
                for (row, &(side, _)) in
                    solver.unknown.iter().enumerate().filter(|(_, place)| place.1 == 0)
                {
                    sides[side].values[progression].extend_from_slice(solved.row(row));
                }
            }
            *done = wanted;
        }
        fractions
            .par_iter_mut()
            .flat_map(|(_, sides)| sides)
            .try_for_each(|side| side.advance(&points))?;
        sequence::report(oracle.session, fractions.iter().flat_map(|(_, sides)| sides))?;
    }
    fractions
        .into_iter()
        .map(|(_, [top, bottom])| Ok((bottom.result.ok_or(Error::Unlucky)?, top.result)))
        .collect()
}
