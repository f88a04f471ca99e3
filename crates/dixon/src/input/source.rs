//! Text that remembers where it came from.

use crate::Error;

/// A file or an option, without its comments and with its continued lines joined.
pub(super) struct Source<'a> {
    original: &'a str,
    /// The name of the option, unless this is the file.
    option: Option<&'static str>,
    text: String,
    /// Where each stretch starts in `text` and in `original`.
    stretches: Vec<(usize, usize)>,
}

/// A part of a [`Source`].
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    source: &'a Source<'a>,
    start: usize,
    end: usize,
}

impl<'a> Source<'a> {
    pub(super) fn file(original: &'a str) -> Self {
        let (mut text, mut stretches, mut offset) =
            (String::with_capacity(original.len()), Vec::new(), 0);
        for line in original.split_inclusive('\n') {
            let code = line.split('#').next().unwrap_or(line).trim_end();
            stretches.push((text.len(), offset));
            text.push_str(code);
            text.push('\n');
            offset += line.len();
        }
        Self { original, option: None, text, stretches }
    }

    pub(super) fn option(name: &'static str, value: &'a str) -> Self {
        Self { option: Some(name), ..Self::file(value) }
    }

    pub(super) fn all(&self) -> Span<'_> {
        Span { source: self, start: 0, end: self.text.len() }
    }
}

impl<'a> Span<'a> {
    pub(super) fn text(self) -> &'a str {
        &self.source.text[self.start..self.end]
    }

    pub(super) fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The bytes from `start` to `end` of this span, without blanks at either end.
    pub(super) fn slice(self, start: usize, end: usize) -> Self {
        let part = &self.text()[start..end];
        let start = self.start + end - part.trim_start().len();
        Self { start, end: start + part.trim().len(), ..self }
    }

    pub(super) fn after(self, start: usize) -> Self {
        self.slice(start, self.end - self.start)
    }

    /// From the start of this span to the end of `last`.
    pub(super) fn through(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    /// The lines that are not empty.
    pub(super) fn lines(self) -> impl Iterator<Item = Self> {
        let lines = self.text().split_inclusive('\n').scan(0, move |start, line| {
            *start += line.len();
            Some(self.slice(*start - line.len(), *start))
        });
        lines.filter(|line| !line.is_empty())
    }

    /// The parts between the `separators` that stand outside all brackets.
    pub(super) fn split(self, separators: &[char]) -> Vec<Self> {
        let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0usize);
        for (at, c) in self.text().char_indices() {
            match c {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                _ if depth == 0 && separators.contains(&c) => {
                    parts.push(self.slice(start, at));
                    start = at + c.len_utf8();
                }
                _ => {}
            }
        }
        parts.push(self.after(start));
        parts
    }

    /// An input error at the byte `offset` of this span.
    pub(super) fn error_at(self, offset: usize, message: impl Into<String>) -> Error {
        let Source { original, option, stretches, .. } = self.source;
        if let Some(option) = option {
            return Error::input(format!("in the option `{option}`: {}", message.into()));
        }
        let at = self.start + offset;
        let stretch = stretches[..stretches.partition_point(|stretch| stretch.0 <= at)].last();
        Error::input(message).at(original, stretch.map_or(0, |(own, theirs)| theirs + at - own))
    }

    pub(super) fn error(self, message: impl Into<String>) -> Error {
        self.error_at(0, message)
    }

    /// Runs a parser on the text, and places its error.
    pub(super) fn parse<T>(
        self,
        parser: impl FnOnce(&'a str) -> Result<T, sparse_poly::ParseError>,
    ) -> crate::Result<T> {
        parser(self.text()).map_err(|error| self.error_at(error.offset, error.message))
    }
}
