//! The third argument of REPLACE (Functions and Operators 3.1, section 5.6.4).

pub(super) enum Piece {
    Text(String),
    Group(usize),
}

/// The pieces of `replacement`, for a pattern of so many `groups`. `None` if it is invalid.
pub(super) fn pieces(replacement: &str, groups: usize) -> Option<Vec<Piece>> {
    let mut pieces = Vec::new();
    let mut text = String::new();
    let mut chars = replacement.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\\' => text.push(chars.next_if(|&c| c == '\\' || c == '$')?),
            '$' => {
                let mut number = chars.next()?.to_digit(10)? as usize;
                // A digit that would name no group is text.
                while let Some(digit) = chars.peek().and_then(|c| c.to_digit(10))
                    && number * 10 + digit as usize <= groups.max(9)
                {
                    number = number * 10 + digit as usize;
                    chars.next();
                }
                pieces.push(Piece::Text(std::mem::take(&mut text)));
                pieces.push(Piece::Group(number));
            }
            _ => text.push(c),
        }
    }
    pieces.push(Piece::Text(text));
    Some(pieces)
}
