//! Expressions. The next token decides each rule, so the time is linear.

use std::ops::RangeInclusive;

use oxrdf::vocab::xsd;
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, Function};

use super::lexer::Kind;
use super::parser::Parser;
use crate::Error;

type Binary = fn(Box<Expression>, Box<Expression>) -> Expression;

/// The function of a keyword, and the numbers of arguments that it takes.
fn built_in(keyword: &str) -> Option<(Function, RangeInclusive<usize>)> {
    use Function as F;
    Some(match keyword {
        "ABS" => (F::Abs, 1..=1),
        "ADJUST" => (F::Adjust, 2..=2),
        "BNODE" => (F::BNode, 0..=1),
        "CEIL" => (F::Ceil, 1..=1),
        "CONCAT" => (F::Concat, 0..=usize::MAX),
        "CONTAINS" => (F::Contains, 2..=2),
        "DATATYPE" => (F::Datatype, 1..=1),
        "DAY" => (F::Day, 1..=1),
        "ENCODE_FOR_URI" => (F::EncodeForUri, 1..=1),
        "FLOOR" => (F::Floor, 1..=1),
        "HASLANG" => (F::HasLang, 1..=1),
        "HASLANGDIR" => (F::HasLangDir, 1..=1),
        "HOURS" => (F::Hours, 1..=1),
        "IRI" | "URI" => (F::Iri, 1..=1),
        "ISBLANK" => (F::IsBlank, 1..=1),
        "ISIRI" | "ISURI" => (F::IsIri, 1..=1),
        "ISLITERAL" => (F::IsLiteral, 1..=1),
        "ISNUMERIC" => (F::IsNumeric, 1..=1),
        "ISTRIPLE" => (F::IsTriple, 1..=1),
        "LANG" => (F::Lang, 1..=1),
        "LANGDIR" => (F::LangDir, 1..=1),
        "LANGMATCHES" => (F::LangMatches, 2..=2),
        "LCASE" => (F::LCase, 1..=1),
        "MD5" => (F::Md5, 1..=1),
        "MINUTES" => (F::Minutes, 1..=1),
        "MONTH" => (F::Month, 1..=1),
        "NOW" => (F::Now, 0..=0),
        "OBJECT" => (F::Object, 1..=1),
        "PREDICATE" => (F::Predicate, 1..=1),
        "RAND" => (F::Rand, 0..=0),
        "REGEX" => (F::Regex, 2..=3),
        "REPLACE" => (F::Replace, 3..=4),
        "ROUND" => (F::Round, 1..=1),
        "SECONDS" => (F::Seconds, 1..=1),
        "SHA1" => (F::Sha1, 1..=1),
        "SHA256" => (F::Sha256, 1..=1),
        "SHA384" => (F::Sha384, 1..=1),
        "SHA512" => (F::Sha512, 1..=1),
        "STR" => (F::Str, 1..=1),
        "STRAFTER" => (F::StrAfter, 2..=2),
        "STRBEFORE" => (F::StrBefore, 2..=2),
        "STRDT" => (F::StrDt, 2..=2),
        "STRENDS" => (F::StrEnds, 2..=2),
        "STRLANG" => (F::StrLang, 2..=2),
        "STRLANGDIR" => (F::StrLangDir, 3..=3),
        "STRLEN" => (F::StrLen, 1..=1),
        "STRSTARTS" => (F::StrStarts, 2..=2),
        "STRUUID" => (F::StrUuid, 0..=0),
        "SUBJECT" => (F::Subject, 1..=1),
        "SUBSTR" => (F::SubStr, 2..=3),
        "TIMEZONE" => (F::Timezone, 1..=1),
        "TRIPLE" => (F::Triple, 3..=3),
        "TZ" => (F::Tz, 1..=1),
        "UCASE" => (F::UCase, 1..=1),
        "UUID" => (F::Uuid, 0..=0),
        "YEAR" => (F::Year, 1..=1),
        _ => return None,
    })
}

fn set_function(keyword: &str) -> Option<AggregateFunction> {
    Some(match keyword {
        "COUNT" => AggregateFunction::Count,
        "SUM" => AggregateFunction::Sum,
        "AVG" => AggregateFunction::Avg,
        "MIN" => AggregateFunction::Min,
        "MAX" => AggregateFunction::Max,
        "SAMPLE" => AggregateFunction::Sample,
        "GROUP_CONCAT" => AggregateFunction::GroupConcat { separator: None },
        _ => return None,
    })
}

fn not(operand: Expression) -> Expression {
    Expression::Not(Box::new(operand))
}

fn combine(operator: Binary, left: Expression, right: Expression) -> Expression {
    operator(Box::new(left), Box::new(right))
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expression, Error> {
        let mut left = self.conjunction()?;
        while self.eat("||")? {
            left = combine(Expression::Or, left, self.conjunction()?);
        }
        Ok(left)
    }

    fn conjunction(&mut self) -> Result<Expression, Error> {
        let mut left = self.relation()?;
        while self.eat("&&")? {
            left = combine(Expression::And, left, self.relation()?);
        }
        Ok(left)
    }

    fn relation(&mut self) -> Result<Expression, Error> {
        let left = self.sum()?;
        let operator: Binary = match self.word() {
            "=" => Expression::Equal,
            "!=" => |left, right| not(Expression::Equal(left, right)),
            "<" => Expression::Less,
            ">" => Expression::Greater,
            "<=" => Expression::LessOrEqual,
            ">=" => Expression::GreaterOrEqual,
            "IN" | "NOT" => {
                let is_negated = self.eat("NOT")?;
                self.expect("IN")?;
                let test = Expression::In(Box::new(left), self.arguments()?);
                return Ok(if is_negated { not(test) } else { test });
            }
            _ => return Ok(left),
        };
        self.advance()?;
        Ok(combine(operator, left, self.sum()?))
    }

    fn sum(&mut self) -> Result<Expression, Error> {
        let mut left = self.product()?;
        loop {
            // In `?a -1` the sign belongs to the number's token.
            let is_signed_number = matches!(
                self.token.kind,
                Kind::Integer | Kind::Decimal | Kind::Double
            ) && self.token.text.starts_with(['+', '-']);
            if is_signed_number || self.eat("+")? {
                left = combine(Expression::Add, left, self.product()?);
            } else if self.eat("-")? {
                left = combine(Expression::Subtract, left, self.product()?);
            } else {
                return Ok(left);
            }
        }
    }

    fn product(&mut self) -> Result<Expression, Error> {
        let mut left = self.unary()?;
        loop {
            if self.eat("*")? {
                left = combine(Expression::Multiply, left, self.unary()?);
            } else if self.eat("/")? {
                left = combine(Expression::Divide, left, self.unary()?);
            } else {
                return Ok(left);
            }
        }
    }

    fn unary(&mut self) -> Result<Expression, Error> {
        if self.eat("!")? {
            Ok(not(self.unary()?))
        } else if self.eat("+")? {
            Ok(Expression::UnaryPlus(Box::new(self.primary()?)))
        } else if self.eat("-")? {
            Ok(Expression::UnaryMinus(Box::new(self.primary()?)))
        } else {
            self.primary()
        }
    }

    fn primary(&mut self) -> Result<Expression, Error> {
        if self.is_at_constraint() {
            self.constraint()
        } else {
            self.operand()
        }
    }

    /// A variable or a term.
    fn operand(&mut self) -> Result<Expression, Error> {
        if self.is_at_iri() || self.is_at_variable() {
            return Ok(self.variable_or_iri()?.into());
        } else if self.eat("<<(")? {
            let parts = vec![
                self.variable_or_iri()?.into(),
                self.verb()?.into(),
                self.operand()?,
            ];
            self.expect(")>>")?;
            return Ok(Expression::FunctionCall(Function::Triple, parts));
        }
        Ok(self
            .literal()?
            .ok_or_else(|| self.expected("an expression"))?
            .into())
    }

    /// Whether an expression in brackets or a call comes next.
    pub(super) fn is_at_constraint(&self) -> bool {
        let word = self.word();
        matches!(
            word,
            "(" | "BOUND" | "IF" | "COALESCE" | "SAMETERM" | "EXISTS" | "NOT"
        ) || built_in(word).is_some()
            || set_function(word).is_some()
            || self.is_at_iri() && self.token_after(self.token).kind == Kind::Symbol("(")
    }

    pub(super) fn bracketted(&mut self) -> Result<Expression, Error> {
        self.expect("(")?;
        let expression = self.expression()?;
        self.expect(")")?;
        Ok(expression)
    }

    /// Constraint
    pub(super) fn constraint(&mut self) -> Result<Expression, Error> {
        let word = self.word();
        if !self.is_at_constraint() {
            return Err(self.expected("an expression in brackets, or a call"));
        } else if word == "(" {
            return self.bracketted();
        } else if self.is_at_iri() {
            return Ok(Expression::FunctionCall(
                Function::Custom(self.iri()?),
                self.arguments()?,
            ));
        } else if let Some(function) = set_function(word) {
            return self.aggregate(function);
        }
        let start = self.advance()?.offset;
        match word {
            "EXISTS" => Ok(Expression::Exists(Box::new(self.inner_group()?))),
            "NOT" => {
                self.expect("EXISTS")?;
                Ok(not(Expression::Exists(Box::new(self.inner_group()?))))
            }
            _ => {
                let arguments = self.arguments()?;
                self.call(word, arguments).ok_or_else(|| {
                    self.error_at(start, &format!("{word} does not take these arguments"))
                })
            }
        }
    }

    /// The call of a `keyword`, if it takes the `arguments`.
    fn call(&mut self, keyword: &str, arguments: Vec<Expression>) -> Option<Expression> {
        match keyword {
            "COALESCE" => Some(Expression::Coalesce(arguments)),
            "BOUND" => match <[Expression; 1]>::try_from(arguments).ok()? {
                [Expression::Variable(variable)] => Some(Expression::Bound(variable)),
                _ => None,
            },
            "SAMETERM" => {
                let [one, other] = <[Expression; 2]>::try_from(arguments).ok()?;
                Some(combine(Expression::SameTerm, one, other))
            }
            "IF" => {
                let [test, then, otherwise] =
                    <[Expression; 3]>::try_from(arguments).ok()?.map(Box::new);
                Some(Expression::If(test, then, otherwise))
            }
            _ => {
                let (function, counts) = built_in(keyword)?;
                if matches!(function, Function::Regex | Function::Replace) {
                    self.lint_regex(keyword, arguments.get(1), arguments.get(*counts.start()));
                }
                counts
                    .contains(&arguments.len())
                    .then_some(Expression::FunctionCall(function, arguments))
            }
        }
    }

    /// A bad pattern is an error in each solution, which the standard does not report.
    fn lint_regex(
        &mut self,
        keyword: &str,
        pattern: Option<&Expression>,
        flags: Option<&Expression>,
    ) {
        fn string(expression: Option<&Expression>) -> Option<&str> {
            match expression? {
                Expression::Literal(literal) if literal.datatype() == xsd::STRING => {
                    Some(literal.value())
                }
                _ => None,
            }
        }
        if let Some(pattern) = string(pattern).filter(|pattern| pattern.len() < 1000)
            && let Some(fault) = hence_expr::regex_fault(pattern, string(flags).unwrap_or(""))
        {
            self.warnings.push(format!(
                "{keyword} has no value, as {pattern:?} is no regular expression: {fault}"
            ));
        }
    }

    /// ExpressionList
    fn arguments(&mut self) -> Result<Vec<Expression>, Error> {
        let mut arguments = Vec::new();
        self.expect("(")?;
        if !self.is_at(")") {
            arguments.push(self.expression()?);
            while self.eat(",")? {
                arguments.push(self.expression()?);
            }
        }
        self.expect(")")?;
        Ok(arguments)
    }

    /// Reads an aggregate, and gives the variable that stands for it.
    fn aggregate(&mut self, mut name: AggregateFunction) -> Result<Expression, Error> {
        let Some(mut aggregates) = self.aggregates.take() else {
            let message = "an aggregate can stand only in SELECT, HAVING and ORDER BY, and not within another";
            return Err(self.error(message));
        };
        self.advance()?;
        self.expect("(")?;
        let distinct = self.eat("DISTINCT")?;
        let aggregate = if name == AggregateFunction::Count && self.eat("*")? {
            AggregateExpression::CountSolutions { distinct }
        } else {
            let expr = self.expression()?;
            if let AggregateFunction::GroupConcat { separator } = &mut name
                && self.eat(";")?
            {
                self.expect("SEPARATOR")?;
                self.expect("=")?;
                *separator = Some(self.string()?);
            }
            AggregateExpression::FunctionCall {
                name,
                expr,
                distinct,
            }
        };
        self.expect(")")?;
        self.afford(8 * aggregates.len())?;
        let variable = match aggregates.iter().find(|(_, known)| *known == aggregate) {
            Some((variable, _)) => variable.clone(),
            None => {
                let variable = self.fresh_variable("aggregate");
                aggregates.push((variable.clone(), aggregate));
                variable
            }
        };
        self.aggregates = Some(aggregates);
        Ok(variable.into())
    }
}
