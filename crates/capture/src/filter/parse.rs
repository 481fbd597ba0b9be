//! From tokens to a [`Test`]. `not` binds tightest, then `and`, which may be left out, then `or`.

use super::literal::{Literal, hex, is_unit};
use super::operand::{Operand, Origin};
use super::side::{Side, split_index};
use super::test::{Relation, Test};
use super::token::{Kind, Token, tokens};
use super::{Fields, Mistake};

/// Brackets and `not`s, one inside the other. Each takes stack.
const DEEPEST: usize = 32;

pub fn filter(text: &str, fields: &Fields) -> Result<Test, Mistake> {
    let tokens = tokens(text)?;
    if tokens.is_empty() {
        return Ok(Test::default());
    }
    let mut parser = Parser { rest: &tokens, fields, end: text.len(), depth: 0 };
    let test = parser.any()?;
    match parser.rest.first() {
        Some(token) => Err(Mistake::new(token.at.clone(), "this closes no bracket")),
        None => Ok(test),
    }
}

pub fn measure(text: &str, fields: &Fields) -> Result<Operand, Mistake> {
    let [name] = &tokens(text)?[..] else {
        return Err(Mistake::new(0..text.len(), "name one field, such as delay or values[0]"));
    };
    let Side { operand, takes, .. } = Side::new(name, fields)?;
    if !takes.number {
        return Err(Mistake::new(name.at.clone(), format!("`{}` is no number", name.text)));
    }
    Ok(operand)
}

struct Parser<'a> {
    rest: &'a [Token<'a>],
    fields: &'a Fields,
    end: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn kind(&self, ahead: usize) -> Option<Kind> {
        self.rest.get(ahead).map(|token| token.kind)
    }

    fn take(&mut self, kind: Kind) -> Option<&'a Token<'a>> {
        (self.kind(0) == Some(kind)).then(|| self.rest.split_off_first())?
    }

    fn missing(&self, what: &str) -> Mistake {
        let at = self.rest.first().map_or(self.end..self.end, |token| token.at.clone());
        Mistake::new(at, format!("{what} is missing here"))
    }

    fn any(&mut self) -> Result<Test, Mistake> {
        let mut tests = vec![self.all()?];
        while self.take(Kind::Or).is_some() {
            tests.push(self.all()?);
        }
        Ok(Test::Any(tests))
    }

    fn all(&mut self) -> Result<Test, Mistake> {
        let mut tests = vec![self.one()?];
        while !matches!(self.kind(0), None | Some(Kind::Or | Kind::Close)) {
            self.take(Kind::Comma);
            self.take(Kind::And);
            tests.push(self.one()?);
        }
        Ok(Test::All(tests))
    }

    fn one(&mut self) -> Result<Test, Mistake> {
        if let Some(not) = self.take(Kind::Not) {
            return Ok(Test::Not(self.inside(not, Self::one)?.into()));
        }
        if let Some(open) = self.take(Kind::Open) {
            let test = self.inside(open, Self::any)?;
            return self.close(open).map(|()| test);
        }
        if let Some(words) = self.take(Kind::Quoted).or_else(|| self.take(Kind::In)) {
            return Ok(Test::Mentions(words.text.to_lowercase()));
        }
        let word = self.take(Kind::Word).ok_or_else(|| self.missing("a field or a word"))?;
        let known = self.fields.find(split_index(word.text).0);
        // "in" is also plain English.
        let compares = |kind: Kind| kind.compares() && (kind != Kind::In || known.is_some());
        match (self.kind(0).filter(|kind| compares(*kind)), known.map(|it| &it.origin)) {
            (Some(kind), _) => self.comparison(Side::new(word, self.fields)?, kind),
            (None, Some(Origin::Flag(flag))) => Ok(Test::Flag(*flag)),
            (None, Some(_)) if word.text.contains('[') => {
                Ok(Test::Has(Side::new(word, self.fields)?.operand))
            }
            _ => Ok(Test::Mentions(word.text.to_lowercase())),
        }
    }

    fn inside(
        &mut self,
        start: &Token,
        parse: fn(&mut Self) -> Result<Test, Mistake>,
    ) -> Result<Test, Mistake> {
        if self.depth == DEEPEST {
            return Err(Mistake::new(start.at.clone(), "this is nested too deeply"));
        }
        self.depth += 1;
        let test = parse(self);
        self.depth -= 1;
        test
    }

    fn close(&mut self, open: &Token) -> Result<(), Mistake> {
        let unclosed = || Mistake::new(open.at.clone(), "this bracket is not closed");
        self.take(Kind::Close).map(drop).ok_or_else(unclosed)
    }

    fn comparison(&mut self, side: Side, kind: Kind) -> Result<Test, Mistake> {
        self.take(kind);
        match kind {
            Kind::Relation(relation) => self.compare(&side, relation),
            Kind::NotEqual => {
                let equal = self.compare(&side, Relation::Equal)?;
                Ok(Test::All(vec![Test::Has(side.operand), Test::Not(equal.into())]))
            }
            _ => self.set(&side),
        }
    }

    /// `1, 3, 5..9`, with or without brackets.
    fn set(&mut self, side: &Side) -> Result<Test, Mistake> {
        let open = self.take(Kind::Open);
        let mut tests = vec![self.member(side)?];
        while self.take(Kind::Comma).is_some() || open.is_some() && self.kind(0) == Some(Kind::Word)
        {
            tests.push(self.member(side)?);
        }
        open.map(|open| self.close(open)).transpose()?;
        Ok(Test::Any(tests))
    }

    fn member(&mut self, side: &Side) -> Result<Test, Mistake> {
        let word = self.rest.first().filter(|token| token.kind == Kind::Word);
        let Some((word, (least, most))) = word.and_then(|it| Some((it, it.text.split_once("..")?)))
        else {
            return self.compare(side, Relation::Equal);
        };
        self.take(Kind::Word);
        let ends =
            [(Relation::AtLeast, side.literal(least)), (Relation::AtMost, side.literal(most))];
        side.compared(ends.into(), word.at.clone())
    }

    fn compare(&mut self, side: &Side, relation: Relation) -> Result<Test, Mistake> {
        if let Some(quoted) = self.take(Kind::Quoted) {
            return side
                .compared(vec![(relation, Literal::quoted(quoted.text))], quoted.at.clone());
        }
        let first = self.take(Kind::Word).ok_or_else(|| self.missing("a value"))?;
        let (mut literal, mut at) = (side.literal(first.text), first.at.clone());
        // What follows may be the value's unit or its further bytes, unless it starts a comparison.
        while self.kind(0) == Some(Kind::Word) && !self.kind(1).is_some_and(Kind::compares) {
            let next = &self.rest[0];
            match (&mut literal.characters, hex(next.text)) {
                _ if side.operand.is_time() && is_unit(next.text) => {
                    literal = Literal::time(&(literal.text + next.text));
                }
                (Some(characters), Some(more)) if side.takes.bytes => {
                    characters.extend(more);
                    literal.number = None;
                }
                _ => break,
            }
            at.end = next.at.end;
            self.take(Kind::Word);
        }
        side.compared(vec![(relation, literal)], at)
    }
}
