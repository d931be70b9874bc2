//! The kinds of token, and where each ends.

use logos::{Lexer, Logos};

/// Declares the tokens that have one spelling, for the lexer and for messages.
macro_rules! tokens {
    ($($text:literal $name:ident)*) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
        #[logos(skip r"[ \t\n\x0C]+")]
        pub(crate) enum Token {
            $(#[token($text)] $name,)*
            /// The part in ASCII. The caller extends it over other letters.
            #[regex("[a-zA-Z_$][a-zA-Z0-9_$]*")]
            Ident,
            #[token("goto")]
            #[token("const")]
            Reserved,
            #[token("_", priority = 3)]
            Underscore,
            #[regex(r"\.?[0-9]", number)]
            Number,
            #[token("'", |lexer| quoted(lexer, "'"))]
            Character,
            #[token("\"", |lexer| quoted(lexer, "\""))]
            String,
            #[token("\"\"\"", |lexer| quoted(lexer, "\"\"\""))]
            TextBlock,
            #[token("//", line_comment)]
            #[token("/*", block_comment)]
            Comment,
            /// Text for which an error has been reported.
            Invalid,
            End,
        }

        impl Token {
            pub fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Token::$name => Some($text),)*
                    _ => None,
                }
            }
        }
    };
}

// `>` always stands alone, since it may close type arguments. The parser joins `>=` and `>>`.
tokens! {
    "abstract" Abstract  "assert" Assert  "boolean" Boolean  "break" Break  "byte" Byte
    "case" Case  "catch" Catch  "char" Char  "class" Class  "continue" Continue  "default" Default
    "do" Do  "double" Double  "else" Else  "enum" Enum  "extends" Extends  "false" False
    "final" Final  "finally" Finally  "float" Float  "for" For  "if" If  "implements" Implements
    "import" Import  "instanceof" InstanceOf  "int" Int  "interface" Interface  "long" Long
    "native" Native  "new" New  "null" Null  "package" Package  "private" Private
    "protected" Protected  "public" Public  "return" Return  "short" Short  "static" Static
    "strictfp" Strictfp  "super" Super  "switch" Switch  "synchronized" Synchronized  "this" This
    "throw" Throw  "throws" Throws  "transient" Transient  "true" True  "try" Try  "void" Void
    "volatile" Volatile  "while" While

    "(" OpenParen  ")" CloseParen  "{" OpenBrace  "}" CloseBrace  "[" OpenBracket
    "]" CloseBracket  ";" Semicolon  "," Comma  "." Dot  "..." Ellipsis  "@" At  "::" ColonColon
    "=" Assign  "<" Less  ">" Greater  "!" Bang  "~" Tilde  "?" Question  ":" Colon  "->" Arrow
    "==" Equal  "!=" NotEqual  "<=" LessEqual  "&&" AndAnd  "||" OrOr  "++" PlusPlus
    "--" MinusMinus  "+" Plus  "-" Minus  "*" Star  "/" Slash  "%" Percent  "&" And  "|" Or
    "^" Caret  "<<" ShiftLeft  "+=" PlusAssign  "-=" MinusAssign  "*=" StarAssign
    "/=" SlashAssign  "%=" PercentAssign  "&=" AndAssign  "|=" OrAssign  "^=" CaretAssign
    "<<=" ShiftLeftAssign
}

impl Token {
    pub fn is_keyword(self) -> bool {
        self == Token::Reserved
            || self.spelling().is_some_and(|text| text.starts_with(char::is_alphabetic))
    }
}

/// Takes everything that could belong to a number; its form is judged with its value.
fn number(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder().as_bytes();
    let is_hex = lexer.slice() == "0" && matches!(rest.first(), Some(b'x' | b'X'));
    let exponent = if is_hex { b'p' } else { b'e' };
    let mut has_point = lexer.slice().starts_with('.');
    let mut previous = 0u8;
    let belongs = |&&byte: &&u8| {
        let follows_exponent = std::mem::replace(&mut previous, byte) | 0x20 == exponent;
        match byte {
            b'.' => !std::mem::replace(&mut has_point, true),
            b'+' | b'-' => follows_exponent,
            _ => byte.is_ascii_alphanumeric() || byte == b'_',
        }
    };
    lexer.bump(rest.iter().take_while(belongs).count());
}

/// Whether the closing quote was found. Only a text block may span lines.
fn quoted(lexer: &mut Lexer<Token>, quote: &str) -> bool {
    let rest = lexer.remainder().as_bytes();
    let mut is_escaped = false;
    for (at, &byte) in rest.iter().enumerate() {
        if byte == b'\n' && quote.len() == 1 {
            lexer.bump(at);
            return false;
        }
        if !is_escaped && rest[at..].starts_with(quote.as_bytes()) {
            lexer.bump(at + quote.len());
            return true;
        }
        is_escaped = !is_escaped && byte == b'\\';
    }
    lexer.bump(rest.len());
    false
}

fn line_comment(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

fn block_comment(lexer: &mut Lexer<Token>) -> bool {
    let rest = lexer.remainder();
    let end = rest.find("*/");
    lexer.bump(end.map_or(rest.len(), |end| end + 2));
    end.is_some()
}
