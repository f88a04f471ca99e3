use zp_arith::{Field, ProductTree, UniPoly};

/// The transposed Vandermonde systems `Σ aᵢ·nodeᵢ^(shift + j) = vⱼ` of one list of nodes.
///
/// Solving takes O(M(t)·log t) time for t nodes (Kaltofen and Lakshman, "Improved sparse
/// multivariate polynomial interpolation algorithms").
#[derive(Clone, Debug)]
pub struct Vandermonde {
    nodes: Vec<u64>,
    tree: ProductTree,
}

impl Vandermonde {
    /// Prepares for `nodes`.
    pub fn new(field: Field, nodes: Vec<u64>) -> Self {
        Self { tree: ProductTree::new(field, &nodes), nodes }
    }

    /// The coefficients `aᵢ`, or `None` if two nodes are equal, a shifted node is 0, the `values`
    /// are too few, or the first value to spare contradicts the others.
    pub fn solve(&self, values: &[u64], shift: u64) -> Option<Vec<u64>> {
        let (master, count) = (self.tree.root(), self.nodes.len());
        let field = master.field();
        if values.len() > count && field.dot(master.coefficients(), values) != 0 {
            return None;
        }
        // The numerator of Σ aᵢ/(z − nodeᵢ) = Σ vⱼ/z^(j+1), over the product of the z − nodeᵢ.
        let reversed: Vec<u64> = values.get(..count)?.iter().rev().copied().collect();
        let product = field.convolve(master.coefficients(), &reversed);
        let mut coefficients = self.tree.evaluate(&UniPoly::new(field, product[count..].to_vec()));
        field.mul_assign(&mut coefficients, self.tree.weights()?);
        if shift > 0 {
            let mut powers =
                Some(field.pow_all(&self.nodes, shift)).filter(|all| !all.contains(&0))?;
            field.invert_all(&mut powers);
            field.mul_assign(&mut coefficients, &powers);
        }
        Some(coefficients)
    }
}
