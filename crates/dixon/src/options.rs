use std::sync::Arc;

use sparse_interp::{Auto, CuytLee, Interpolator, KaltofenYang, Observer, Session};

use crate::{Error, Result};

/// How to compute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The planner chooses.
    #[default]
    Auto,
    /// Sparse interpolation modulo primes.
    Interpolation,
    /// Interpolation with Cuyt and Lee's lines for all denominators.
    CuytLee,
    /// Interpolation with Kaltofen and Yang's lines for all denominators.
    KaltofenYang,
    /// Lipson's fraction-free algorithm, for linear systems.
    Lipson,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] =
        &[Self::Auto, Self::Interpolation, Self::CuytLee, Self::KaltofenYang, Self::Lipson];

    /// The name on the command line and in [`crate::Stats`].
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Interpolation => "interpolation",
            Self::CuytLee => "cuyt-lee",
            Self::KaltofenYang => "kaltofen-yang",
            Self::Lipson => "lipson",
        }
    }
}

/// The settings of a computation. Work runs on rayon's current thread pool.
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) seed: u64,
    pub(crate) keep_order: bool,
    observer: Option<Arc<dyn Observer>>,
    interpolator: Option<Arc<dyn Interpolator + Send>>,
}

impl Options {
    /// Forces a method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Seeds all random choices; the default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Eliminates the variables in the system's order, instead of choosing one.
    pub fn keep_order(self, keep_order: bool) -> Self {
        Self { keep_order, ..self }
    }

    /// Reports progress to `observer`, which may cancel.
    pub fn observer(self, observer: impl Observer + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Replaces the interpolator.
    pub fn interpolator(self, interpolator: impl Interpolator + Send + 'static) -> Self {
        Self { interpolator: Some(Arc::new(interpolator)), ..self }
    }

    pub(crate) fn session(&self) -> Session {
        self.observer.iter().cloned().fold(Session::new(self.seed), Session::with_observer)
    }

    pub(crate) fn chosen_interpolator(&self) -> Arc<dyn Interpolator + Send> {
        self.interpolator.clone().unwrap_or_else(|| match self.method {
            Method::CuytLee => Arc::new(CuytLee::default()),
            Method::KaltofenYang => Arc::new(KaltofenYang::default()),
            _ => Arc::new(Auto::default()),
        })
    }

    /// Checks that the method is one of those `allowed` for the `task`.
    pub(crate) fn check_method(&self, task: &str, allowed: &[Method]) -> Result<()> {
        if allowed.contains(&self.method) {
            return Ok(());
        }
        let names: Vec<&str> = allowed.iter().map(|method| method.name()).collect();
        Err(Error::input(format!(
            "the method {} is not one for {task}: use {}",
            self.method.name(),
            names.join(", ")
        )))
    }
}

impl std::fmt::Debug for Options {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
