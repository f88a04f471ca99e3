use sparse_interp::{Result, Session};

/// The first result of `test` on the subsets of `0..count` with up to half of them, smallest first.
pub(super) fn search<T>(
    count: usize,
    session: &Session,
    mut test: impl FnMut(&[usize]) -> Option<T>,
) -> Result<Option<T>> {
    const BETWEEN_REPORTS: u64 = 1 << 12;
    let mut tried = 0u64;
    for size in 1..=count / 2 {
        let mut subset: Vec<usize> = (0..size).collect();
        loop {
            if let Some(found) = test(&subset) {
                return Ok(Some(found));
            }
            tried += 1;
            if tried.is_multiple_of(BETWEEN_REPORTS) {
                session.report()?;
            }
            let Some(last) = (0..size).rfind(|&i| subset[i] < count - size + i) else { break };
            let next = subset[last] + 1;
            subset[last..].iter_mut().zip(next..).for_each(|(member, value)| *member = value);
        }
    }
    Ok(None)
}
