//! Files, classes and their members.

use std::cell::OnceCell;

use super::{Failed, Parsed, Parser};
use crate::Diagnostic;
use crate::ast::*;
use crate::lexer::Token;

/// The class whose body is being parsed. An anonymous one has no name.
#[derive(Clone, Copy)]
struct Owner<'a> {
    name: Option<&'a str>,
    kind: ClassKind,
}

impl Parser<'_> {
    pub(super) fn unit(&mut self) -> Unit {
        let mut unit = Unit { package: Vec::new(), imports: Vec::new(), classes: Vec::new() };
        loop {
            self.recovering(|_| false, |parser| parser.top_level_item(&mut unit));
            if self.at(Token::End) {
                return unit;
            }
            if self.errors.is_empty() {
                self.error(self.span(), "this `}` closes nothing");
            }
            self.bump();
        }
    }

    fn top_level_item(&mut self, unit: &mut Unit) -> Parsed<()> {
        let is_first = self.cursor == 0;
        if self.eat(Token::Semicolon) {
            return Ok(());
        }
        if self.at(Token::Import) {
            if !unit.classes.is_empty() {
                self.error(self.span(), "imports must come before the first class");
            }
            unit.imports.push(self.import()?);
            return Ok(());
        }
        let modifiers = self.modifiers()?;
        if self.at(Token::Package) && modifiers.written.is_empty() {
            let keyword = self.bump();
            if !is_first {
                self.error(keyword, "the package must be declared once, at the start of the file");
            }
            unit.package = self.separated(Token::Dot, Parser::ident)?;
            self.semicolon()
        } else if self.at_class() {
            unit.classes.push(self.class(modifiers)?);
            Ok(())
        } else if self.at_word("module") || self.at_word("open") {
            Err(self.fail(Diagnostic::unsupported(self.span(), "modules are not supported")))
        } else if self.at_method() && unit.classes.is_empty() {
            Err(self.too_new("a method outside a class"))
        } else {
            Err(self.expected("a class, interface, enum or record"))
        }
    }

    fn import(&mut self) -> Parsed<Import> {
        let start = self.bump();
        let is_static = self.eat(Token::Static);
        let mut path = vec![self.ident()?];
        self.expect(Token::Dot)?;
        let on_demand = loop {
            if self.eat(Token::Star) {
                break true;
            }
            path.push(self.ident()?);
            if !self.eat(Token::Dot) {
                break false;
            }
        };
        self.semicolon()?;
        Ok(Import { is_static, path, on_demand, span: self.since(start) })
    }

    fn next_class_kind(&self) -> Option<ClassKind> {
        match (self.peek(), self.ahead(1)) {
            (Token::Class, _) => Some(ClassKind::Class),
            (Token::Interface, _) => Some(ClassKind::Interface),
            (Token::Enum, _) => Some(ClassKind::Enum),
            (Token::At, Token::Interface) => Some(ClassKind::Annotation),
            (Token::Ident, Token::Ident) if self.at_word("record") => Some(ClassKind::Record),
            _ => None,
        }
    }

    pub(super) fn at_class(&self) -> bool {
        self.next_class_kind().is_some()
    }

    pub(super) fn class(&mut self, modifiers: Modifiers) -> Parsed<Class> {
        use ClassKind::*;
        let kind = self.next_class_kind().ok_or_else(|| self.expected("a class"))?;
        self.cursor += if kind == Annotation { 2 } else { 1 };
        let name = self.type_name()?;
        let type_params =
            if matches!(kind, Enum | Annotation) { Vec::new() } else { self.type_parameters()? };
        let components = if kind == Record { self.parameters()? } else { Vec::new() };
        let superclass =
            if kind == Class && self.eat(Token::Extends) { Some(self.ty()?) } else { None };
        let keyword = if kind == Interface { Token::Extends } else { Token::Implements };
        let interfaces = self.types_after(keyword, Token::Comma)?;
        let permits = if matches!(kind, Class | Interface) && self.at_word("permits") {
            self.types_after(Token::Ident, Token::Comma)?
        } else {
            Vec::new()
        };
        let (constants, body) = self.class_body(Owner { name: Some(&name.name), kind })?;
        Ok(crate::ast::Class {
            modifiers,
            kind,
            name,
            type_params,
            superclass,
            interfaces,
            permits,
            components,
            constants,
            body,
        })
    }

    /// `None` if no brace comes next.
    pub(super) fn anonymous_body(&mut self) -> Parsed<Option<ClassBody>> {
        if !self.at(Token::OpenBrace) {
            return Ok(None);
        }
        Ok(Some(self.class_body(Owner { name: None, kind: ClassKind::Class })?.1))
    }

    fn class_body(&mut self, owner: Owner) -> Parsed<(Vec<EnumConstant>, ClassBody)> {
        self.nested(|parser| {
            let open = parser.expect(Token::OpenBrace)?;
            let constants =
                if owner.kind == ClassKind::Enum { parser.enum_constants()? } else { Vec::new() };
            let mut members = Vec::new();
            parser.recovering(|_| false, |parser| parser.member(owner, &mut members));
            Ok((constants, ClassBody { members, span: parser.close_brace(open)? }))
        })
    }

    fn enum_constants(&mut self) -> Parsed<Vec<EnumConstant>> {
        let mut constants = Vec::new();
        while matches!(self.peek(), Token::Ident | Token::At) {
            self.annotations()?;
            let name = self.ident()?;
            let args = if self.at(Token::OpenParen) { self.arguments()? } else { Vec::new() };
            constants.push(EnumConstant { name, args, body: self.anonymous_body()? });
            if !self.eat(Token::Comma) {
                break;
            }
        }
        if constants.is_empty() {
            self.eat(Token::Comma);
        }
        if !self.at(Token::CloseBrace) && !self.eat(Token::Semicolon) {
            self.expected("`,` between an enum's constants, or `;` after them");
        }
        Ok(constants)
    }

    fn member(&mut self, owner: Owner, members: &mut Vec<Member>) -> Parsed<()> {
        if self.eat(Token::Semicolon) {
            return Ok(());
        }
        if self.at(Token::OpenBrace) || self.at(Token::Static) && self.ahead(1) == Token::OpenBrace
        {
            let is_static = self.eat(Token::Static);
            members.push(Member::Initialiser { is_static, block: self.block()? });
            return Ok(());
        }
        let modifiers = self.modifiers()?;
        if self.at_class() {
            members.push(Member::Class(self.class(modifiers)?));
            return Ok(());
        }
        let type_params = self.type_parameters()?;
        let kind = self.member_kind(owner)?;
        match kind {
            MethodKind::Method(ty)
                if type_params.is_empty() && self.ahead(1) != Token::OpenParen =>
            {
                self.fields(&modifiers, &ty, members)
            }
            _ => {
                members.push(Member::Method(self.method(owner, modifiers, type_params, kind)?));
                Ok(())
            }
        }
    }

    /// Takes the type before a member's name, if it has one.
    fn member_kind(&mut self, owner: Owner) -> Parsed<MethodKind> {
        let is_own_name = owner.name.is_some_and(|name| self.at_word(name));
        match (self.peek(), self.ahead(1)) {
            (Token::Ident, Token::OpenParen) if is_own_name => Ok(MethodKind::Constructor),
            (Token::Ident, Token::OpenParen) => Err(self.fail(
                Diagnostic::error(self.span(), "this method needs a result type").with_help(
                    "write `void` if it returns nothing; a constructor bears its class's name",
                ),
            )),
            (Token::Ident, Token::OpenBrace) if is_own_name && owner.kind == ClassKind::Record => {
                Ok(MethodKind::CompactConstructor)
            }
            _ if self.at_statement() => {
                Err(self
                    .fail(Diagnostic::error(self.span(), "a statement must be inside a method")))
            }
            _ => self.type_or_void().map(MethodKind::Method),
        }
    }

    fn fields(
        &mut self,
        modifiers: &Modifiers,
        ty: &Type,
        members: &mut Vec<Member>,
    ) -> Parsed<()> {
        members.extend(self.separated(Token::Comma, |parser| {
            let name = parser.ident()?;
            if matches!(ty.kind, TypeKind::Void) {
                return Err(parser.expect(Token::OpenParen).err().unwrap_or(Failed));
            }
            let ty = parser.dimensions(ty.clone())?;
            let init = parser.initialiser()?;
            Ok(Member::Field(Field { modifiers: modifiers.clone(), ty, name, init }))
        })?);
        self.semicolon()
    }

    fn method(
        &mut self,
        owner: Owner,
        modifiers: Modifiers,
        type_params: Vec<TypeParam>,
        kind: MethodKind,
    ) -> Parsed<Method> {
        let name = self.ident()?;
        let is_compact = matches!(kind, MethodKind::CompactConstructor);
        let params = if is_compact { Vec::new() } else { self.parameters()? };
        let kind = match kind {
            MethodKind::Method(result) => MethodKind::Method(self.dimensions(result)?),
            constructor => constructor,
        };
        let throws = self.types_after(Token::Throws, Token::Comma)?;
        if owner.kind == ClassKind::Annotation && self.eat(Token::Default) {
            self.element_value()?;
        }
        let body = match self.peek() {
            Token::OpenBrace => Some(self.method_body()?),
            Token::Semicolon => {
                self.bump();
                None
            }
            _ => return Err(self.expected("`{` or `;`")),
        };
        Ok(Method { modifiers, type_params, kind, name, params, throws, body })
    }

    fn method_body(&mut self) -> Parsed<MethodBody> {
        let start = self.span();
        let block = match self.tokens.closer(self.cursor) {
            Some(closer) if self.skips_bodies => {
                self.cursor = closer + 1;
                OnceCell::new()
            }
            _ => OnceCell::from(self.block()?),
        };
        Ok(MethodBody { span: self.since(start), block })
    }

    fn parameters(&mut self) -> Parsed<Vec<Param>> {
        let params: Vec<Param> =
            self.parenthesised_list(Parser::parameter)?.into_iter().flatten().collect();
        if let Some(early) = params.iter().rev().skip(1).find(|param| param.is_varargs) {
            self.error(early.name.span, "only the last parameter can take `...`");
        }
        Ok(params)
    }

    /// `None` for a receiver parameter, `Type this`, which only carries annotations.
    pub(super) fn parameter(&mut self) -> Parsed<Option<Param>> {
        let is_final = self.variable_modifiers()?;
        let mut ty = self.ty()?;
        self.annotations()?;
        let is_varargs = self.eat(Token::Ellipsis);
        if is_varargs {
            ty = self.array_of(ty)?;
        } else if self.eat(Token::This) {
            return Ok(None);
        }
        let name = self.ident()?;
        let ty = if is_varargs { ty } else { self.dimensions(ty)? };
        Ok(Some(Param { is_final, ty, is_varargs, name }))
    }
}
