//! Factors that are interpolated from univariate images, without their determinants.

use sparse_interp::{Error, Session};

use super::sources::Sources;
use super::strategy::Strategy;
use super::{Factor, Factors};
use crate::{Options, Result};

/// The factors of each variable in turn, or `None` if a degree reaches the characteristic, so that
/// images cannot tell multiplicities.
pub(super) fn factors(
    strategy: &mut Strategy,
    options: &Options,
    session: &mut Session,
) -> Result<Option<Vec<Factor>>> {
    let (variables, mut factors) = (strategy.variables.clone(), Vec::new());
    for (done, &variable) in variables.iter().enumerate() {
        let absent = &variables[..done];
        session.enter("separating factors")?;
        // A matrix that loses nothing shows where there is no factor left to test.
        if done > 0 && strategy.consults_truth() && strategy.matrix_is_complete() {
            let sources = Sources::new(strategy, None, options);
            if sources
                .separate(variable, absent, true, session)
                .is_ok_and(|classes| classes.is_empty())
            {
                continue;
            }
        }
        let trace = strategy.trace(variable, session)?;
        let sources = Sources::new(strategy, trace.as_deref(), options);
        for genuine in [true, false]
            .into_iter()
            .filter(|&genuine| genuine || options.factors == Factors::Classified)
        {
            let found = sources
                .separate(variable, absent, genuine, session)
                .and_then(|classes| classes.interpolate(&*options.interpolator(), session));
            match found {
                Err(Error::DegreeTooHigh(_)) => return Ok(None),
                found => factors.extend(
                    found?.into_iter().map(|f| Factor::new(f, trace.as_ref().map(|_| genuine))),
                ),
            }
        }
    }
    Ok(Some(factors))
}
