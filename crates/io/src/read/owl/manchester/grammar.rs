//! Class expressions and property expressions (section 2.4 of the note).
//!
//! A word such as `value` or `not` is a keyword only where a keyword can stand, and then in any
//! case, as in Protégé. Elsewhere it is a name.

use hence_owl::{Bound, ClassExpression, Kind, ObjectProperty};
use hence_terms::Id;

use super::keyword;
use super::names::Names;
use crate::error::Fault;
use crate::read::owl::tokens::{Token, Tokens};
use crate::read::owl::{cardinality, noun, too_deep};

const CONNECTIVES: [&str; 3] = ["and", "or", "that"];
const RESTRICTIONS: [&str; 7] = ["some", "only", "value", "Self", "min", "max", "exactly"];

pub(super) struct Parser<'t, N> {
    pub(super) tokens: Tokens<'t>,
    pub(super) names: N,
    /// The first bad name or literal. Parsing goes on after one, so that the statement's end is found.
    bad_term: Option<Fault>,
    /// The calls of [`Parser::nested`] that have not returned.
    nesting: usize,
}

pub(super) fn is_one_of(token: Token<'_>, words: &[&str]) -> bool {
    matches!(token, Token::Word(word) if words.iter().any(|w| w.eq_ignore_ascii_case(word)))
}

impl<'t, N: Names> Parser<'t, N> {
    pub(super) fn new(text: &'t str, names: N) -> Self {
        Self {
            tokens: Tokens::new(text),
            names,
            bad_term: None,
            nesting: 0,
        }
    }

    /// Fails with the first fault since the last call, be it a bad term or that of `outcome`.
    pub(super) fn first_fault<T>(&mut self, outcome: Result<T, Fault>) -> Result<T, Fault> {
        self.bad_term.take().map_or(outcome, Err)
    }

    /// The id of a term, or any id if it is a bad one.
    pub(super) fn term(&mut self, term: Result<Id, String>, offset: usize) -> Id {
        term.unwrap_or_else(|cause| {
            self.bad_term.get_or_insert(Fault::new(offset, cause));
            Id::NONE
        })
    }

    /// Bounds the recursion. One level of an expression can take a call for its parentheses too.
    pub(super) fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.nesting > 2 * ClassExpression::MAX_DEPTH {
            return Err(self.tokens.fault(too_deep()));
        }
        self.nesting += 1;
        let outcome = read(self);
        self.nesting -= 1;
        outcome
    }

    /// The keyword, or what is meant for one, that `token` starts with, without its colon.
    pub(super) fn keyword_of(&self, token: Token<'t>) -> Option<&'t str> {
        let Token::Word(word) = token else {
            return None;
        };
        let (start, rest) = word.split_once(':')?;
        let is_keyword = if rest.is_empty() {
            keyword::is_keyword(start) || !self.names.has_prefix(start) && start.len() > 1
        } else {
            keyword::is_keyword(start) && !self.names.has_prefix(start)
        };
        is_keyword.then_some(start)
    }

    pub(super) fn take_word(&mut self, words: &[&str]) -> bool {
        let is_there = is_one_of(self.tokens.token, words);
        if is_there {
            self.tokens.take();
        }
        is_there
    }

    pub(super) fn is_name(&self, token: Token<'t>) -> bool {
        match token {
            Token::Iri(_) | Token::Label(_) => true,
            Token::Word(_) => self.keyword_of(token).is_none(),
            Token::Text(_) => N::HAS_LABELS,
            _ => false,
        }
    }

    pub(super) fn starts_primary(&self, token: Token<'t>) -> bool {
        matches!(token, Token::Mark("(" | "{"))
            || self.is_name(token) && !is_one_of(token, &CONNECTIVES)
    }

    /// Takes `not` or `inverse`, unless it is the name of something.
    pub(super) fn take_operator(&mut self, operator: &str) -> bool {
        is_one_of(self.tokens.token, &[operator])
            && self.starts_primary(self.tokens.following())
            && !is_one_of(self.tokens.following(), &["some", "only"])
            && self.take_word(&[operator])
    }

    pub(super) fn entity(&mut self, kind: Kind) -> Result<Id, Fault> {
        if !self.is_name(self.tokens.token) {
            return Err(self.tokens.expected(noun(kind)));
        }
        let offset = self.tokens.offset;
        let entity = self.names.entity(self.tokens.take(), kind);
        Ok(self.term(entity, offset))
    }

    pub(super) fn individual(&mut self) -> Result<Id, Fault> {
        if self.is_literal(self.tokens.token)
            && !self.names.is(self.tokens.token, Kind::Individual)
            && !N::HAS_LABELS
        {
            return Err(self.tokens.expected("an individual"));
        }
        self.entity(Kind::Individual)
    }

    pub(super) fn data_property(&mut self) -> Result<Id, Fault> {
        self.entity(Kind::DataProperty)
    }

    pub(super) fn object_property(&mut self) -> Result<ObjectProperty, Fault> {
        if !self.take_operator("inverse") {
            return self.entity(Kind::ObjectProperty).map(ObjectProperty::named);
        }
        let has_parentheses = self.tokens.take_mark("(");
        let property = self.nested(Self::object_property)?;
        if has_parentheses {
            self.tokens.expect_mark(")")?;
        }
        Ok(property.inverse())
    }

    /// One or more, with commas between them.
    pub(super) fn list<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = vec![read(self)?];
        while self.tokens.take_mark(",") {
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// One operand, or what `join` makes of more with one of these words between them.
    pub(super) fn joined<T>(
        &mut self,
        words: &[&str],
        read: fn(&mut Self) -> Result<T, Fault>,
        join: fn(Vec<T>) -> T,
    ) -> Result<T, Fault> {
        let first = read(self)?;
        if !is_one_of(self.tokens.token, words) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.take_word(words) {
            operands.push(read(self)?);
        }
        Ok(join(operands))
    }

    /// A whole class expression.
    pub(super) fn class(&mut self) -> Result<ClassExpression, Fault> {
        let offset = self.tokens.offset;
        let class = self.description()?;
        if class.depth() > ClassExpression::MAX_DEPTH {
            return Err(Fault::new(offset, too_deep()));
        }
        Ok(class)
    }

    fn description(&mut self) -> Result<ClassExpression, Fault> {
        self.joined(&["or"], Self::conjunction, ClassExpression::ObjectUnionOf)
    }

    fn conjunction(&mut self) -> Result<ClassExpression, Fault> {
        self.joined(
            &["and", "that"],
            Self::primary,
            ClassExpression::ObjectIntersectionOf,
        )
    }

    fn primary(&mut self) -> Result<ClassExpression, Fault> {
        self.nested(|this| {
            if this.take_operator("not") {
                Ok(ClassExpression::ObjectComplementOf(this.primary()?.into()))
            } else if this.tokens.take_mark("(") {
                let class = this.description()?;
                this.tokens.expect_mark(")")?;
                Ok(class)
            } else if this.tokens.take_mark("{") {
                let individuals = this.list(Self::individual)?;
                this.tokens.expect_mark("}")?;
                Ok(ClassExpression::ObjectOneOf(individuals))
            } else {
                this.class_or_restriction()
            }
        })
    }

    fn class_or_restriction(&mut self) -> Result<ClassExpression, Fault> {
        let (name, next) = (self.tokens.token, self.tokens.following());
        if !self.is_name(name) || is_one_of(name, &CONNECTIVES) && self.starts_primary(next) {
            return Err(self.tokens.expected("a class expression"));
        }
        if is_one_of(name, &["inverse"]) && self.starts_primary(next) {
            self.object_restriction()
        } else if !is_one_of(next, &RESTRICTIONS) {
            self.entity(Kind::Class).map(ClassExpression::Class)
        } else if self.is_data_restriction() {
            self.data_restriction()
        } else {
            self.object_restriction()
        }
    }

    /// Whether the name is known as a data property, or as an object property.
    pub(super) fn is_data_property(&mut self, name: Token<'t>) -> Option<bool> {
        let is_data = self.names.is(name, Kind::DataProperty);
        (is_data != self.names.is(name, Kind::ObjectProperty)).then_some(is_data)
    }

    /// By the property if that is known, and else by the first name or literal of the filler.
    fn is_data_restriction(&mut self) -> bool {
        let mut ahead = self.tokens;
        if let Some(is_data) = self.is_data_property(ahead.take()) {
            return is_data;
        }
        let keyword = ahead.take();
        if is_one_of(keyword, &["value"]) {
            return self.is_literal(ahead.token);
        } else if is_one_of(keyword, &["Self"]) {
            return false;
        } else if bound_of(keyword).is_some() {
            ahead.take();
        }
        self.is_data_range(ahead)
    }

    /// Whether what starts at `ahead` is a data range, by its first name or literal.
    pub(super) fn is_data_range(&mut self, mut ahead: Tokens<'t>) -> bool {
        while ahead.token == Token::Mark("(") || is_one_of(ahead.token, &["not"]) {
            ahead.take();
        }
        if ahead.take_mark("{") {
            return self.is_literal(ahead.token);
        }
        ahead.following() == Token::Mark("[")
            || self.is_name(ahead.token) && self.names.is(ahead.token, Kind::Datatype)
    }

    fn object_restriction(&mut self) -> Result<ClassExpression, Fault> {
        let property = self.object_property()?;
        if let Some((bound, count)) = self.bound()? {
            let has_filler = self.starts_primary(self.tokens.token);
            let filler = has_filler.then(|| self.primary()).transpose()?;
            Ok(ClassExpression::ObjectCardinality {
                bound,
                count,
                property,
                filler: filler.map(Box::new),
            })
        } else if self.take_word(&["some"]) {
            // A draft of the syntax had this, and old files still do.
            if self.tokens.token == Token::Word("Self")
                && !self.names.is(self.tokens.token, Kind::Class)
            {
                self.tokens.take();
                return Ok(ClassExpression::ObjectHasSelf(property));
            }
            let filler = self.primary()?.into();
            Ok(ClassExpression::ObjectSomeValuesFrom { property, filler })
        } else if self.take_word(&["only"]) {
            let filler = self.primary()?.into();
            Ok(ClassExpression::ObjectAllValuesFrom { property, filler })
        } else if self.take_word(&["value"]) {
            let individual = self.individual()?;
            Ok(ClassExpression::ObjectHasValue {
                property,
                individual,
            })
        } else if self.take_word(&["Self"]) {
            Ok(ClassExpression::ObjectHasSelf(property))
        } else {
            Err(self
                .tokens
                .expected("some, only, value, min, max, exactly or Self"))
        }
    }

    fn data_restriction(&mut self) -> Result<ClassExpression, Fault> {
        let property = self.data_property()?;
        if let Some((bound, count)) = self.bound()? {
            let has_filler = self.starts_primary(self.tokens.token);
            let filler = has_filler.then(|| self.data_primary()).transpose()?;
            Ok(ClassExpression::DataCardinality {
                bound,
                count,
                property,
                filler: filler.map(Box::new),
            })
        } else if self.take_word(&["some"]) {
            let filler = self.data_primary()?.into();
            Ok(ClassExpression::DataSomeValuesFrom { property, filler })
        } else if self.take_word(&["only"]) {
            let filler = self.data_primary()?.into();
            Ok(ClassExpression::DataAllValuesFrom { property, filler })
        } else if self.take_word(&["value"]) {
            let literal = self.literal()?;
            Ok(ClassExpression::DataHasValue { property, literal })
        } else {
            Err(self
                .tokens
                .fault("Self needs an object property, and this is a data property"))
        }
    }

    /// Takes `min 2` or the like, if it is there.
    fn bound(&mut self) -> Result<Option<(Bound, u32)>, Fault> {
        let Some(bound) = bound_of(self.tokens.token) else {
            return Ok(None);
        };
        self.tokens.take();
        let Token::Word(number) = self.tokens.token else {
            return Err(self.tokens.expected("a number"));
        };
        let count = cardinality(number).map_err(|cause| self.tokens.fault(cause))?;
        self.tokens.take();
        Ok(Some((bound, count)))
    }
}

fn bound_of(token: Token<'_>) -> Option<Bound> {
    let bounds = [
        ("min", Bound::Min),
        ("max", Bound::Max),
        ("exactly", Bound::Exact),
    ];
    let found = bounds
        .into_iter()
        .find(|(word, _)| is_one_of(token, &[word]));
    found.map(|(_, bound)| bound)
}
