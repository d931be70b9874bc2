//! Types, type arguments and type parameters.

use super::{Parsed, Parser};
use crate::ast::{BoundKind, Ident, Primitive, Segment, Type, TypeKind, TypeParam};
use crate::lexer::Token;
use crate::{Diagnostic, Span};

const MAX_DIMENSIONS: usize = 255;

pub(super) fn primitive(token: Token) -> Option<Primitive> {
    Some(match token {
        Token::Boolean => Primitive::Boolean,
        Token::Byte => Primitive::Byte,
        Token::Char => Primitive::Char,
        Token::Short => Primitive::Short,
        Token::Int => Primitive::Int,
        Token::Long => Primitive::Long,
        Token::Float => Primitive::Float,
        Token::Double => Primitive::Double,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Parsed<Type> {
        let element = self.element_type(false)?;
        self.dimensions(element)
    }

    pub(super) fn type_or_void(&mut self) -> Parsed<Type> {
        if self.at(Token::Void) {
            Ok(Type { kind: TypeKind::Void, span: self.bump() })
        } else {
            self.ty()
        }
    }

    /// `None` for `var`.
    pub(super) fn type_or_var(&mut self) -> Parsed<Option<Type>> {
        if self.at_word("var") && self.ahead(1) == Token::Ident {
            self.bump();
            return Ok(None);
        }
        self.ty().map(Some)
    }

    /// A type without its brackets.
    pub(super) fn element_type(&mut self, allows_diamond: bool) -> Parsed<Type> {
        self.annotations()?;
        let start = self.span();
        if let Some(primitive) = primitive(self.peek()) {
            return Ok(Type { kind: TypeKind::Primitive(primitive), span: self.bump() });
        }
        if !self.at(Token::Ident) {
            return Err(self.expected("a type"));
        }
        if self.at_word("var") && self.ahead(1) != Token::Dot {
            self.error(start, "`var` is not allowed here; write the type");
        }
        let mut segments = vec![self.segment(allows_diamond)?];
        while self.at(Token::Dot) && matches!(self.ahead(1), Token::Ident | Token::At) {
            self.bump();
            self.annotations()?;
            segments.push(self.segment(allows_diamond)?);
        }
        Ok(Type { kind: TypeKind::Named(segments), span: self.since(start) })
    }

    fn segment(&mut self, allows_diamond: bool) -> Parsed<Segment> {
        let name = self.ident()?;
        let args = if !self.at(Token::Less) {
            None
        } else if allows_diamond && self.ahead(1) == Token::Greater {
            self.cursor += 2;
            Some(Vec::new())
        } else {
            Some(self.type_arguments()?)
        };
        Ok(Segment { name, args })
    }

    /// Wraps `ty` once for each `[]` that comes next.
    pub(super) fn dimensions(&mut self, mut ty: Type) -> Parsed<Type> {
        while let Some(end) = self.after_empty_brackets(self.cursor) {
            self.cursor = end;
            ty = self.array_of(ty)?;
        }
        Ok(ty)
    }

    pub(super) fn array_of(&mut self, element: Type) -> Parsed<Type> {
        let span = self.since(element.span);
        let levels = std::iter::successors(Some(&element), |ty| match &ty.kind {
            TypeKind::Array(inner) => Some(inner),
            _ => None,
        });
        if levels.count() > MAX_DIMENSIONS {
            let message = format!("an array type has at most {MAX_DIMENSIONS} dimensions");
            return Err(self.fail(Diagnostic::error(span, message)));
        }
        if matches!(element.kind, TypeKind::Void) {
            self.error(span, "there are no arrays of `void`");
        }
        Ok(Type { kind: TypeKind::Array(Box::new(element)), span })
    }

    /// Empty if no `<` comes next.
    pub(super) fn type_arguments(&mut self) -> Parsed<Vec<Type>> {
        self.angled_list(|parser| parser.nested(Parser::type_argument))
    }

    fn type_argument(&mut self) -> Parsed<Type> {
        self.annotations()?;
        let start = self.span();
        if !self.eat(Token::Question) {
            return self.ty();
        }
        let kind = match self.peek() {
            Token::Extends => BoundKind::Extends,
            Token::Super => BoundKind::Super,
            _ => return Ok(Type { kind: TypeKind::Wildcard(None), span: start }),
        };
        self.bump();
        let bound = Some((kind, Box::new(self.ty()?)));
        Ok(Type { kind: TypeKind::Wildcard(bound), span: self.since(start) })
    }

    /// Empty if no `<` comes next.
    pub(super) fn type_parameters(&mut self) -> Parsed<Vec<TypeParam>> {
        self.angled_list(|parser| {
            parser.annotations()?;
            let name = parser.type_name()?;
            let bounds = parser.types_after(Token::Extends, Token::And)?;
            Ok(TypeParam { name, bounds })
        })
    }

    fn angled_list<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if !self.eat(Token::Less) {
            return Ok(Vec::new());
        }
        let items = self.separated(Token::Comma, item)?;
        self.expect(Token::Greater)?;
        Ok(items)
    }

    /// Empty if `keyword` does not come next.
    pub(super) fn types_after(&mut self, keyword: Token, separator: Token) -> Parsed<Vec<Type>> {
        if self.eat(keyword) { self.separated(separator, Parser::ty) } else { Ok(Vec::new()) }
    }

    /// The name that a class or a type parameter is declared with.
    pub(super) fn type_name(&mut self) -> Parsed<Ident> {
        let name = self.ident()?;
        if matches!(&*name.name, "var" | "yield" | "record" | "sealed" | "permits") {
            self.error(name.span, format!("`{}` cannot name a type", name.name));
        }
        Ok(name)
    }

    /// The type with any `[]` after a variable's name added.
    pub(super) fn declarator_type(&mut self, ty: Option<Type>, name: Span) -> Parsed<Option<Type>> {
        if ty.is_none() && self.at(Token::OpenBracket) {
            return Err(
                self.fail(Diagnostic::error(name, "`var` cannot be an array's element type"))
            );
        }
        ty.map(|ty| self.dimensions(ty)).transpose()
    }
}
