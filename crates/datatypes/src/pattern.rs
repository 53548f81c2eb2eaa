//! From the regular expressions of XML Schema and of XPath (Functions and Operators 3.1, section
//! 5.6.1) to the syntax of Rust's engines. What only those have, such as `\b`, is let through.

use std::iter::Peekable;
use std::str::Chars;

const NAME_START: &str = r":A-Z_a-z\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}-\x{200D}\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}";
const NAME_REST: &str = r"\-.0-9\x{B7}\x{300}-\x{36F}\x{203F}-\x{2040}";
/// Classes within each other.
const DEEPEST: usize = 50;

/// A pattern for the engine.
pub struct Translation {
    /// Its text.
    pub pattern: String,
    /// About the number of its characters and classes, with the counted repetitions written out.
    pub weight: usize,
}

struct Translator<'a> {
    chars: Peekable<Chars<'a>>,
    out: String,
    flags: &'a str,
    /// Whether `^` and `$` are anchors, as in XPath, rather than characters.
    has_anchors: bool,
}

/// Translates the value of an `xsd:pattern` facet. The error is the cause, in words.
pub fn translate_facet(pattern: &str) -> Result<String, String> {
    let mut translator = Translator {
        chars: pattern.chars().peekable(),
        out: String::new(),
        flags: "",
        has_anchors: false,
    };
    translator.branches()?;
    Ok(translator.out)
}

/// Translates a pattern of XPath. The error is the cause, in words.
pub fn translate(pattern: &str, flags: &str) -> Result<Translation, String> {
    if let Some(flag) = flags.chars().find(|&flag| !"smixq".contains(flag)) {
        return Err(format!("{flag} is no flag; there are s, m, i, x and q"));
    }
    let mut translator = Translator {
        chars: pattern.chars().peekable(),
        out: String::new(),
        flags,
        has_anchors: true,
    };
    for flag in flags.chars().filter(|&flag| "mi".contains(flag)) {
        translator.out += &format!("(?{flag})");
    }
    if flags.contains('q') {
        for c in pattern.chars() {
            if r"\.+*?()|[]{}^$#".contains(c) {
                translator.out.push('\\');
            }
            translator.out.push(c);
        }
        return Ok(Translation {
            pattern: translator.out,
            weight: pattern.len(),
        });
    }
    let weight = translator.branches()?;
    Ok(Translation {
        pattern: translator.out,
        weight,
    })
}

impl Translator<'_> {
    /// The next character outside a class.
    fn next(&mut self) -> Option<char> {
        let skips_space = self.flags.contains('x');
        self.chars.find(|&c| !skips_space || !" \t\n\r".contains(c))
    }

    /// Translates all, and returns the weight.
    fn branches(&mut self) -> Result<usize, String> {
        let mut weight = 0_usize;
        let mut before_groups = Vec::new();
        let mut of_last_atom = 0_usize;
        let mut groups = 0;
        let mut has_dot_all = self.flags.contains('s');
        while let Some(c) = self.next() {
            match c {
                '\\' if self.chars.peek().is_some_and(|c| ('1'..='9').contains(c)) => {
                    self.back_reference(groups)?;
                }
                // The flag i does not reach the escapes that stand for classes.
                '\\' if self.chars.peek().is_some_and(|&c| "pP".contains(c)) => {
                    self.out += "(?-i:";
                    self.escape()?;
                    self.out += ")";
                }
                '\\' => self.escape()?,
                '[' => self.class(0)?,
                '^' | '$' if !self.has_anchors => self.out.extend(['\\', c]),
                '.' if has_dot_all => self.out += "(?s:.)",
                '.' => self.out += r"[^\n\r]",
                '{' => {
                    let copies = self.quantity()?.saturating_sub(1);
                    weight = weight.saturating_add(of_last_atom.saturating_mul(copies));
                    continue;
                }
                '(' => {
                    before_groups.push(weight);
                    let ahead = self.chars.clone();
                    let mut options = ahead.skip(1).take_while(char::is_ascii_lowercase);
                    if self.chars.peek() == Some(&'?') {
                        has_dot_all |= options.any(|option| option == 's');
                    } else {
                        groups += 1;
                    }
                    self.out.push(c);
                }
                _ => self.out.push(c),
            }
            weight = weight.saturating_add(1);
            of_last_atom = match c {
                ')' => weight - before_groups.pop().unwrap_or(0),
                _ => 1,
            };
        }
        Ok(weight)
    }

    /// Copies `n,m}`, and returns the greater number.
    fn quantity(&mut self) -> Result<usize, String> {
        let mut inside = String::new();
        loop {
            match self.next() {
                Some('}') => break,
                Some(c) => inside.push(c),
                None => return Err("a { is not closed; \\{ stands for the character".into()),
            }
        }
        let (least, most) = inside.split_once(',').unwrap_or((&inside, ""));
        let most = if most.is_empty() { least } else { most };
        match (least.parse::<usize>(), most.parse::<usize>()) {
            (Ok(least), Ok(most)) if least <= most => {
                self.out += &format!("{{{inside}}}");
                Ok(most)
            }
            _ => Err(format!("{{{inside}}} is no number of repetitions")),
        }
    }

    /// A further digit belongs to the number only while there are so many `groups`.
    fn back_reference(&mut self, groups: u32) -> Result<(), String> {
        let mut number = 0;
        while let Some(digit) = self.chars.peek().and_then(|c| c.to_digit(10))
            && number * 10 + digit <= groups
        {
            number = number * 10 + digit;
            self.chars.next();
        }
        if number == 0 {
            return Err("a back-reference names a group that does not come before it".into());
        }
        // A group that has not matched stands for the empty string.
        self.out += &format!("(?:(?({number})\\{number}|))");
        Ok(())
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<(), String> {
        let c = self.chars.next().ok_or("it ends in a backslash")?;
        let not = if c.is_ascii_uppercase() { "^" } else { "" };
        self.out += &match c {
            's' | 'S' => format!(r"[{not} \t\n\r]"),
            'w' => r"[^\p{P}\p{Z}\p{C}]".into(),
            'W' => r"[\p{P}\p{Z}\p{C}]".into(),
            'i' | 'I' => format!("[{not}{NAME_START}]"),
            'c' | 'C' => format!("[{not}{NAME_START}{NAME_REST}]"),
            'p' | 'P' | 'x' | 'u' if self.chars.next_if_eq(&'{').is_some() => {
                let name: String = self.chars.by_ref().take_while(|&c| c != '}').collect();
                match name.strip_prefix("Is").and_then(block) {
                    Some(range) => format!("[{not}{range}]"),
                    None => format!("\\{c}{{{name}}}"),
                }
            }
            _ => format!("\\{c}"),
        };
        Ok(())
    }

    /// What follows a `[`. To the engine, some characters mean more than they do to XPath.
    fn class(&mut self, depth: usize) -> Result<(), String> {
        if depth > DEEPEST {
            return Err("its classes are nested too deeply".into());
        }
        self.out += "[[";
        self.out.extend(self.chars.next_if_eq(&'^'));
        let start = self.out.len();
        loop {
            match self.chars.next().ok_or("a [ is not closed")? {
                ']' if self.out.len() == start => return Err("it has an empty class".into()),
                ']' => {
                    self.out += "]]";
                    return Ok(());
                }
                '-' if self.chars.next_if_eq(&'[').is_some() => {
                    self.out += "]--";
                    self.class(depth + 1)?;
                    self.chars
                        .next_if_eq(&']')
                        .ok_or("a subtraction must end its class")?;
                    self.out += "]";
                    return Ok(());
                }
                '-' if self.out.len() == start
                    || self.out.ends_with(['-', ']', '}'])
                    || self.chars.peek().is_some_and(|&c| "]-".contains(c)) =>
                {
                    self.out += r"\x2D";
                }
                '\\' => self.escape()?,
                '[' if self.chars.peek() == Some(&':') => {
                    self.out.push('[');
                    self.out
                        .extend(self.chars.by_ref().take_while(|&c| c != ']'));
                    self.out.push(']');
                }
                c @ ('[' | '&' | '~' | '^' | '}') => self.out += &format!("\\x{:X}", u32::from(c)),
                c => self.out.push(c),
            }
        }
    }
}

/// The range of the Unicode block of this name, which has no spaces.
fn block(name: &str) -> Option<String> {
    let name = match name {
        "Greek" => "GreekandCoptic",
        "PrivateUse" => "PrivateUseArea",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        _ => name,
    };
    // Each block starts at a multiple of 16.
    let mut code = 0;
    while code <= u32::from(char::MAX) {
        match char::from_u32(code).and_then(unicode_blocks::find_unicode_block) {
            Some(block) if block.name().replace(' ', "").eq_ignore_ascii_case(name) => {
                return Some(format!(
                    r"\x{{{:X}}}-\x{{{:X}}}",
                    block.start(),
                    block.end()
                ));
            }
            Some(block) => code = block.end() + 1,
            None => code += 16,
        }
    }
    None
}
