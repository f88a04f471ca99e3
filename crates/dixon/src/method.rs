//! The methods and constructions that can be asked for by name.

macro_rules! named {
    ($(#[$meta:meta])* $type:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$doc])* $variant,)*
        }

        impl $type {
            /// All of them.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line and in [`crate::Stats`].
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

named! {
    /// How determinants, or the solution of a linear system, are computed.
    Method {
        /// The planner chooses.
        #[default]
        Auto = "auto",
        /// Sparse interpolation modulo primes.
        Interpolation = "interpolation",
        /// Interpolation with Cuyt and Lee's lines for all denominators.
        CuytLee = "cuyt-lee",
        /// Interpolation with Kaltofen and Yang's lines for all denominators.
        KaltofenYang = "kaltofen-yang",
        /// Zippel's interpolation of whole determinants.
        Zippel = "zippel",
        /// Interpolation of whole determinants from a grid.
        Dense = "dense",
        /// Gentleman and Johnson's expansion by minors.
        Minors = "minors",
        /// The same, after the gcds of the rows and columns are taken out.
        CleanedMinors = "cleaned-minors",
        /// Berkowitz's division-free algorithm.
        Berkowitz = "berkowitz",
        /// Bareiss's fraction-free elimination.
        Bareiss = "bareiss",
        /// Lewis's elimination with early detection of factors.
        Edf = "edf",
        /// Interpolation from traced Gröbner bases modulo primes, without a matrix; for elimination
        /// only.
        Groebner = "groebner",
        /// Lipson's fraction-free algorithm, for linear systems only.
        Lipson = "lipson",
    }
}

named! {
    /// Which resultant matrix is built.
    Construction {
        /// The planner chooses.
        #[default]
        Auto = "auto",
        /// The Dixon matrix, from the cancellation matrix.
        Dixon = "dixon",
        /// The same matrix, by the improved fast recursive construction.
        FrDixon = "frdixon",
        /// The same matrix, by the original fast recursive construction.
        FrDixonOriginal = "frdixon-original",
        /// Sylvester steps, and then the Dixon matrix of the rest.
        Hybrid = "hybrid",
        /// The Sylvester matrix; for several variables, after Sylvester steps on all the others.
        Sylvester = "sylvester",
        /// Macaulay's matrix.
        Macaulay = "macaulay",
        /// The Newton matrix of the sparse resultant.
        Newton = "newton",
    }
}
