//! Against plane geometry by hand, and known volumes.

use newton_polytope::*;
use proptest::prelude::*;
use zp_arith::Random;

fn turn(a: &[i64], b: &[i64], c: &[i64]) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// The hull's vertices in order, by Andrew's monotone chain.
fn hull(support: &Support) -> Vec<Point> {
    let chain = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for point in points {
            while chain.len() > 1
                && turn(&chain[chain.len() - 2], &chain[chain.len() - 1], point) <= 0
            {
                chain.pop();
            }
            chain.push(point.clone());
        }
        chain
    };
    let mut all =
        [chain(&mut support.points().iter()), chain(&mut support.points().iter().rev())].concat();
    all.dedup();
    all
}

fn double_area(support: &Support) -> i64 {
    hull(support).windows(2).map(|edge| turn(&[0, 0], &edge[0], &edge[1])).sum()
}

fn plane(range: i64) -> impl Strategy<Value = Support> {
    prop::collection::vec(prop::collection::vec(-range..=range, 2), 1..8)
        .prop_map(|points| Support::new(points).unwrap())
}

proptest! {
    #[test]
    fn mixed_areas_follow_from_areas(a in plane(4), b in plane(100_000_000), seed: u64) {
        let expected = (double_area(&a.sum(&b).unwrap()) - double_area(&a) - double_area(&b)) / 2;
        prop_assert_eq!(b.vertices(), Support::new(hull(&b)).unwrap());
        prop_assert_eq!(mixed_volume(&[a, b], &mut Random::new(seed)).unwrap(), expected.into());
    }

    #[test]
    fn lattice_points_obey_picks_theorem(a in plane(4), b in plane(4)) {
        let sum = a.sum(&b).unwrap();
        let boundary: i64 = hull(&sum)
            .windows(2)
            .map(|e| num_integer::gcd(e[1][0] - e[0][0], e[1][1] - e[0][1]))
            .sum();
        prop_assert_eq!(a.vertices(), Support::new(hull(&a)).unwrap());
        let polytope = MinkowskiSum::new(&[a, b]).unwrap();
        let points = polytope.lattice_points(usize::MAX).unwrap();
        prop_assert_eq!(points.len() as i64, (double_area(&sum) + boundary) / 2 + 1);
        for (point, distance) in points.iter().zip(polytope.distances(&points, &[1, -1])) {
            let along = |steps: i64| polytope.contains(&[point[0] + steps, point[1] - steps]);
            prop_assert!(along(distance as i64) && !along(distance as i64 + 1));
        }
    }
}

#[test]
fn the_cyclic_roots_have_the_known_mixed_volumes() {
    for (n, volume) in [(5, 70), (6, 156), (7, 924)] {
        let run = |length: usize, start: usize| {
            (0..n).map(|i| i64::from((i + n - start) % n < length)).collect()
        };
        let support = |k| {
            Support::new((0..n).map(|start| run(k, start)).chain((k == n).then(|| run(0, 0))))
                .unwrap()
        };
        assert_eq!(
            mixed_volume(&(1..=n).map(support).collect::<Vec<_>>(), &mut Random::new(0)),
            Ok(volume.into())
        );
    }
}
