//! A cursor for the small grammars of XSD.

pub(crate) struct Cursor<'a>(pub(crate) &'a str);

impl<'a> Cursor<'a> {
    /// Steps over `expected` if it comes next.
    pub(crate) fn eat(&mut self, expected: char) -> bool {
        self.0
            .strip_prefix(expected)
            .map(|rest| self.0 = rest)
            .is_some()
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
        let digits = Some(self.digits()).filter(|digits| digits.len() == 2)?;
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
        Some(self.digits())
            .filter(|digits| !digits.is_empty())
            .map(|digits| digits.trim_end_matches('0'))
    }

    pub(crate) fn end(&self) -> Option<()> {
        self.0.is_empty().then_some(())
    }
}
