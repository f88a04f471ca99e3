use std::collections::BTreeSet;

use sparse_poly::Poly;

use crate::{Error, MinkowskiSum, Result};

/// The exponents of a Laurent monomial.
pub type Point = Vec<i64>;

/// A finite set of lattice points that is not empty, in ascending order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Support {
    points: Vec<Point>,
}

impl Support {
    /// The set of `points`, whose coordinates may be negative.
    ///
    /// # Errors
    /// If there is none, or they differ in length.
    pub fn new(points: impl IntoIterator<Item = Point>) -> Result<Self> {
        let points = Vec::from_iter(points.into_iter().collect::<BTreeSet<_>>());
        let dimension = points.first().ok_or(Error::Empty)?.len();
        points
            .iter()
            .all(|point| point.len() == dimension)
            .then_some(Self { points })
            .ok_or(Error::MixedDimensions)
    }

    /// The exponents of `variables` in the terms of `polynomial`.
    ///
    /// # Errors
    /// If the polynomial is 0.
    pub fn of(polynomial: &Poly, variables: &[usize]) -> Result<Self> {
        Self::new(
            polynomial
                .terms()
                .map(|(exponents, _)| variables.iter().map(|&v| exponents[v].into()).collect()),
        )
    }

    /// The points.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.points[0].len()
    }

    /// The vertices of the convex hull, by one linear program for each point.
    pub fn vertices(&self) -> Self {
        let mut points = self.points.clone();
        for index in (1..points.len().saturating_sub(1)).rev() {
            let point = points.remove(index);
            if !MinkowskiSum::of_points(&[&points]).contains(&point) {
                points.insert(index, point);
            }
        }
        Self { points }
    }

    /// The set of all sums of a point of each.
    ///
    /// # Errors
    /// If the dimensions differ.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        common_dimension([self, other])?;
        Self::new(self.points.iter().flat_map(|a| {
            other.points.iter().map(move |b| a.iter().zip(b).map(|(x, y)| x + y).collect())
        }))
    }
}

pub(crate) fn common_dimension<'a>(
    supports: impl IntoIterator<Item = &'a Support>,
) -> Result<usize> {
    let mut dimensions = supports.into_iter().map(Support::dimension);
    let first = dimensions.next().ok_or(Error::Empty)?;
    dimensions.all(|other| other == first).then_some(first).ok_or(Error::MixedDimensions)
}
