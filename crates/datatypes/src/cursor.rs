//! A cursor for the small grammars of XSD.

/// The text that is still to be read.
pub(crate) struct Cursor<'a>(pub(crate) &'a str);

impl<'a> Cursor<'a> {
    /// Steps over `expected` if it comes next.
    pub(crate) fn eat(&mut self, expected: char) -> bool {
        let Some(rest) = self.0.strip_prefix(expected) else {
            return false;
        };
        self.0 = rest;
        true
    }

    pub(crate) fn expect(&mut self, expected: char) -> Option<()> {
        self.eat(expected).then_some(())
    }

    /// Steps over a sign, and says whether it was a minus.
    pub(crate) fn sign(&mut self) -> bool {
        !self.eat('+') && self.eat('-')
    }

    pub(crate) fn digits(&mut self) -> &'a str {
        let (digits, rest) = self
            .0
            .split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        self.0 = rest;
        digits
    }

    /// A number of exactly two digits, from `min` to `max`.
    pub(crate) fn two_digits(&mut self, min: u8, max: u8) -> Option<u8> {
        let digits = self.digits();
        if digits.len() != 2 {
            return None;
        }
        digits
            .parse()
            .ok()
            .filter(|number| (min..=max).contains(number))
    }

    /// An optional point with at least one digit after it. Trailing zeros are dropped.
    pub(crate) fn fraction(&mut self) -> Option<&'a str> {
        if !self.eat('.') {
            return Some("");
        }
        let digits = self.digits();
        if digits.is_empty() {
            return None;
        }
        Some(digits.trim_end_matches('0'))
    }

    pub(crate) fn is_at_end(&self) -> bool {
        self.0.is_empty()
    }

    /// Expects the end of the text.
    pub(crate) fn end(&self) -> Option<()> {
        self.is_at_end().then_some(())
    }
}
