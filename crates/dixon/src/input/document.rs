//! The headers and the body of a file.

use sparse_poly::names_in;

use super::scope::single_name;
use super::source::{Source, Span};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Eliminate,
    Main,
    Unknowns,
    Nonzero,
    Modulus,
    At,
}

impl Key {
    const ALL: [Self; 6] =
        [Self::Eliminate, Self::Main, Self::Unknowns, Self::Nonzero, Self::Modulus, Self::At];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Eliminate => "eliminate",
            Self::Main => "main",
            Self::Unknowns => "unknowns",
            Self::Nonzero => "nonzero",
            Self::Modulus => "modulus",
            Self::At => "at",
        }
    }
}

pub(super) struct Document<'a> {
    headers: Vec<(Key, Span<'a>)>,
    /// The stretches between the headers.
    body: Vec<Span<'a>>,
}

impl<'a> Document<'a> {
    pub(super) fn new(file: &'a Source, overrides: &'a [(Key, Source)]) -> Result<Self> {
        let mut document = Self { headers: Vec::new(), body: Vec::new() };
        let mut in_body = false;
        for line in file.all().lines() {
            let header = header(line)?;
            match (header, document.body.last_mut()) {
                (Some((key, _)), _) if document.headers.iter().any(|known| known.0 == key) => {
                    return Err(line.error(format!(
                        "a second `{}:` header: put everything in one",
                        key.name()
                    )));
                }
                (Some(header), _) => document.headers.push(header),
                (None, Some(last)) if in_body => *last = last.through(line),
                (None, _) => document.body.push(line),
            }
            in_body = header.is_none();
        }
        document
            .headers
            .extend(overrides.iter().map(|(key, source)| (*key, source.all().after(0))));
        Ok(document)
    }

    /// The value of a header, or of the option that overrides it.
    pub(super) fn header(&self, key: Key) -> Option<Span<'a>> {
        self.headers.iter().rev().find(|header| header.0 == key).map(|header| header.1)
    }

    /// The items of a header's list.
    pub(super) fn items(&self, key: Key) -> Vec<Span<'a>> {
        self.header(key)
            .iter()
            .flat_map(|value| value.split(&[',']))
            .filter(|item| !item.is_empty())
            .collect()
    }

    /// The entries of a matrix, by row.
    pub(super) fn rows(&self) -> Result<Vec<Vec<Span<'a>>>> {
        let rows: Vec<_> =
            self.body.iter().flat_map(|part| part.lines()).map(|line| line.split(&[','])).collect();
        if rows.is_empty() { Err(Error::input("there is no matrix")) } else { Ok(rows) }
    }

    /// Whether the body is an augmented matrix rather than equations: it is laid out as a matrix
    /// and holds none of the unknowns. A single row needs its unknowns named.
    pub(super) fn is_augmented_matrix(&self) -> Result<bool> {
        let unknowns: Vec<String> =
            self.items(Key::Unknowns).into_iter().map(single_name).collect::<Result<_>>()?;
        let rows = self.rows().unwrap_or_default();
        let is_entry = |entry: &Span| {
            let names = entry.parse(names_in).unwrap_or_default();
            !entry.is_empty()
                && !entry.text().contains(['=', '~'])
                && names.iter().all(|(name, _)| !unknowns.contains(name))
        };
        Ok(rows.len() > usize::from(unknowns.is_empty())
            && rows[0].len() > 1
            && rows.iter().flatten().all(is_entry))
    }

    pub(super) fn equations(&self) -> Result<Vec<Span<'a>>> {
        let separated: Vec<Span> =
            self.body.iter().flat_map(|part| part.split(&[',', ';'])).collect();
        let equations: Vec<Span> = match separated.len() > self.body.len() {
            true => separated.into_iter().filter(|part| !part.is_empty()).collect(),
            false => self.body.iter().flat_map(|part| part.lines()).collect(),
        };
        if equations.is_empty() { Err(Error::input("there is no equation")) } else { Ok(equations) }
    }
}

fn header(line: Span) -> Result<Option<(Key, Span)>> {
    let Some((word, _)) = line.text().split_once(':') else { return Ok(None) };
    match Key::ALL.into_iter().find(|key| key.name().eq_ignore_ascii_case(word.trim())) {
        Some(key) => Ok(Some((key, line.after(word.len() + 1)))),
        None => Err(line.error(format!(
            "unknown header `{}`: the headers are {}",
            word.trim(),
            Key::ALL.map(Key::name).join(", ")
        ))),
    }
}
