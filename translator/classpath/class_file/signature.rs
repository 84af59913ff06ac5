//! Descriptors and generic signatures (JVMS 4.3, 4.7.9.1). A descriptor is a signature without generics.

use anyhow::{Context, Result};
use ustr::Ustr;

use super::{MethodSignature, Signature, TypeParameter};
use crate::syntax::ast::Primitive;

/// Above the 255 dimensions that an array can have. It keeps damaged input from exhausting the stack.
const MAX_DEPTH: u32 = 300;

pub struct ClassSignature {
    pub type_params: Vec<TypeParameter>,
    pub superclass: Option<Signature>,
    pub interfaces: Vec<Signature>,
}

pub fn of_field(text: &str) -> Result<Signature> {
    parse(text, |parser| parser.ty(0))
}

pub fn of_method(text: &str) -> Result<MethodSignature> {
    parse(text, |parser| {
        let type_params = parser.type_params()?;
        parser.expect('(')?;
        let params = parser.until(')', |parser| parser.ty(0))?;
        let result = if parser.eat('V') { Signature::Void } else { parser.ty(0)? };
        let mut throws = Vec::new();
        while parser.eat('^') {
            throws.push(parser.ty(0)?);
        }
        Some(MethodSignature { type_params, params, result, throws })
    })
}

pub fn of_class(text: &str) -> Result<ClassSignature> {
    parse(text, |parser| {
        let type_params = parser.type_params()?;
        let superclass = Some(parser.ty(0)?);
        let mut interfaces = Vec::new();
        while !parser.rest.is_empty() {
            interfaces.push(parser.ty(0)?);
        }
        Some(ClassSignature { type_params, superclass, interfaces })
    })
}

fn parse<T>(text: &str, rule: impl FnOnce(&mut Parser) -> Option<T>) -> Result<T> {
    let mut parser = Parser { rest: text };
    let parsed = rule(&mut parser);
    let whole = if parser.rest.is_empty() { parsed } else { None };
    whole.with_context(|| format!("`{text:.200}` is not a signature"))
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, expected: char) -> bool {
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }

    fn until<T>(&mut self, end: char, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(end) {
            items.push(item(self)?);
        }
        Some(items)
    }

    fn name(&mut self) -> Option<&'a str> {
        let length = self.rest.bytes().position(|byte| matches!(byte, b'.' | b';' | b'<' | b':'))?;
        let (name, rest) = self.rest.split_at(length);
        self.rest = rest;
        if length > 0 { Some(name) } else { None }
    }

    fn type_params(&mut self) -> Option<Vec<TypeParameter>> {
        if self.eat('<') { self.until('>', Self::type_param) } else { Some(Vec::new()) }
    }

    fn type_param(&mut self) -> Option<TypeParameter> {
        let name = Ustr::from(self.name()?);
        let mut bounds = Vec::new();
        while self.eat(':') {
            // The class bound is empty if only interfaces follow.
            if self.rest.starts_with(['L', 'T', '[', '#']) {
                bounds.push(self.ty(0)?);
            }
        }
        Some(TypeParameter { name, bounds })
    }

    fn expect(&mut self, wanted: char) -> Option<()> {
        if self.eat(wanted) { Some(()) } else { None }
    }

    fn name_before(&mut self, end: char) -> Option<Ustr> {
        let name = Ustr::from(self.name()?);
        self.expect(end)?;
        Some(name)
    }

    fn ty(&mut self, depth: u32) -> Option<Signature> {
        if depth >= MAX_DEPTH {
            return None;
        }
        let (tag, rest) = self.rest.split_at_checked(1)?;
        self.rest = rest;
        Some(match tag {
            "Z" => Signature::Primitive(Primitive::Boolean),
            "B" => Signature::Primitive(Primitive::Byte),
            "S" => Signature::Primitive(Primitive::Short),
            "C" => Signature::Primitive(Primitive::Char),
            "I" => Signature::Primitive(Primitive::Int),
            "J" => Signature::Primitive(Primitive::Long),
            "F" => Signature::Primitive(Primitive::Float),
            "D" => Signature::Primitive(Primitive::Double),
            "[" => Signature::Array(Box::new(self.ty(depth + 1)?)),
            "L" => self.class_type(depth)?,
            "#" => {
                let base = Box::new(self.ty(depth + 1)?);
                let class = self.name_before(':')?;
                Signature::Member { base, class, name: self.name_before(';')? }
            }
            "T" => Signature::Variable(self.name_before(';')?),
            _ => return None,
        })
    }

    fn class_type(&mut self, depth: u32) -> Option<Signature> {
        let mut name = Ustr::from(self.name()?);
        let mut outer = None;
        for depth in depth + 1..MAX_DEPTH {
            let args = if self.eat('<') { self.until('>', |parser| parser.type_argument(depth))? } else { Vec::new() };
            let class = Signature::Class { name, args, outer };
            if !self.eat('.') {
                self.expect(';')?;
                return Some(class);
            }
            name = Ustr::from(&format!("{name}${}", self.name()?));
            outer = Some(Box::new(class));
        }
        None
    }

    fn type_argument(&mut self, depth: u32) -> Option<Signature> {
        if self.eat('*') {
            Some(Signature::Unbounded)
        } else if self.eat('+') {
            Some(Signature::Extends(Box::new(self.ty(depth)?)))
        } else if self.eat('&') {
            Some(Signature::Implements(Box::new(self.ty(depth)?)))
        } else if self.eat('-') {
            Some(Signature::Super(Box::new(self.ty(depth)?)))
        } else {
            self.ty(depth)
        }
    }
}
