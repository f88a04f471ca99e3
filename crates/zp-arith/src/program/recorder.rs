use crate::Field;

/// A quantity in a [`Recorder`], with its value at the sample point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    sample: u64,
    /// The node that computes it, or `None` for a constant.
    pub(super) node: Option<std::num::NonZeroU32>,
}

impl Value {
    /// The constant 0.
    pub const ZERO: Self = Self::constant(0);
    /// The constant 1.
    pub const ONE: Self = Self::constant(1);

    /// A field element that is the same at every point.
    pub const fn constant(element: u64) -> Self {
        Self { sample: element, node: None }
    }

    /// The value at the sample point.
    pub fn sample(self) -> u64 {
        self.sample
    }

    /// Whether the value is 0 at the sample point, and so is taken to be 0 everywhere.
    pub fn is_zero(self) -> bool {
        self.sample == 0
    }
}

/// The terms of a sum of products that is yet to be recorded.
pub type Sum = Vec<(Value, Value)>;

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    One,
    Input(u32),
    /// Ranges in `products` and `scaled`.
    Sum {
        products: (u32, u32),
        scaled: (u32, u32),
    },
    Inverse(u32),
}

/// Runs a computation at one sample point and notes its steps, to [compile](Self::compile) them.
///
/// The computation may branch on the sample: choose pivots, or read off degrees. A sum that is 0
/// at the sample is recorded as the constant 0, so the sample should be random. A later point at
/// which an inverted value vanishes is reported, and can be recorded anew as a sample of its own.
#[derive(Clone, Debug)]
pub struct Recorder {
    pub(super) field: Field,
    pub(super) nodes: Vec<Node>,
    pub(super) products: Vec<[u32; 2]>,
    pub(super) scaled: Vec<(u32, u64)>,
    inputs: u32,
}

impl Recorder {
    /// An empty recording.
    pub fn new(field: Field) -> Self {
        Self { field, nodes: vec![Node::One], products: Vec::new(), scaled: Vec::new(), inputs: 0 }
    }

    /// The field of the computation.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The number of products so far.
    pub fn multiplications(&self) -> usize {
        self.products.len() + self.scaled.len()
    }

    fn push(&mut self, node: Node, sample: u64) -> Value {
        let index = u32::try_from(self.nodes.len()).expect("a recording has under 2^32 steps");
        self.nodes.push(node);
        Value { sample, node: std::num::NonZeroU32::new(index) }
    }

    /// Further inputs, with their values at the sample point.
    pub fn inputs(&mut self, sample: &[u64]) -> Vec<Value> {
        let first = self.inputs;
        self.inputs += sample.len() as u32;
        (first..).zip(sample).map(|(index, &value)| self.push(Node::Input(index), value)).collect()
    }

    /// `Σ a·b`. The whole sum costs one reduction, and constants are folded.
    pub fn sum(&mut self, terms: impl IntoIterator<Item = (Value, Value)>) -> Value {
        let field = self.field;
        let (products, scaled) = (self.products.len(), self.scaled.len());
        let (mut sample, mut constant) = (0, 0);
        for (a, b) in terms {
            let product = field.mul(a.sample, b.sample);
            sample = field.add(sample, product);
            match (a.node, b.node, a.sample, b.sample) {
                (Some(a), Some(b), ..) => self.products.push([a.get(), b.get()]),
                (Some(node), None, _, factor) | (None, Some(node), factor, _) => {
                    self.scaled.extend((factor != 0).then_some((node.get(), factor)));
                }
                (None, None, ..) => constant = field.add(constant, product),
            }
        }
        let simple = match (&self.products[products..], &self.scaled[scaled..]) {
            _ if sample == 0 => Some(Value::ZERO),
            ([], []) => Some(Value::constant(sample)),
            ([], &[(node, 1)]) if constant == 0 => {
                Some(Value { sample, node: std::num::NonZeroU32::new(node) })
            }
            _ => None,
        };
        if let Some(value) = simple {
            self.products.truncate(products);
            self.scaled.truncate(scaled);
            return value;
        }
        self.scaled.extend((constant != 0).then_some((0, constant)));
        let products = (products as u32, self.products.len() as u32);
        self.push(Node::Sum { products, scaled: (scaled as u32, self.scaled.len() as u32) }, sample)
    }

    /// `a·b`.
    pub fn mul(&mut self, a: Value, b: Value) -> Value {
        self.sum([(a, b)])
    }

    /// `−a`.
    pub fn neg(&mut self, a: Value) -> Value {
        self.mul(a, Value::constant(self.field.neg(1)))
    }

    /// `1/a`, or `None` if `a` is 0 at the sample point. All lanes share one inversion.
    pub fn inv(&mut self, a: Value) -> Option<Value> {
        let inverse = self.field.inv(a.sample);
        (inverse != 0).then(|| match a.node {
            Some(node) => self.push(Node::Inverse(node.get()), inverse),
            None => Value::constant(inverse),
        })
    }
}
