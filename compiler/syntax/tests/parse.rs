//! What the parser makes of tricky text, and where it reports mistakes.

use uma_syntax::ast::{Expr, ExprKind, Literal, Member};
use uma_syntax::{DiagnosticKind, Diagnostics, Sources, parse};

fn parsed(text: &str) -> Result<uma_syntax::ast::Unit, Diagnostics> {
    let mut sources = Sources::default();
    let file = sources.add("A.java", text);
    parse(&sources, file).map_err(|errors| Diagnostics::new(sources, errors))
}

fn expression(text: &str) -> Result<Expr, Diagnostics> {
    match parsed(&format!("class A {{ Object x = {text}; }}"))?
        .classes
        .remove(0)
        .body
        .members
        .remove(0)
    {
        Member::Field(field) => Ok(field.init.unwrap()),
        other => panic!("not a field: {other:?}"),
    }
}

/// The operators of an expression, with every grouping written out.
fn shape(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Name(name) => name.name.to_string(),
        ExprKind::Parenthesised(inner) => shape(inner),
        ExprKind::Unary { op, operand } => format!("({}{})", op.symbol(), shape(operand)),
        ExprKind::Binary { op, left, right, .. } => {
            format!("({} {} {})", shape(left), op.symbol(), shape(right))
        }
        ExprKind::Assign { op, target, value, .. } => {
            format!("({} {}= {})", shape(target), op.map_or("", |op| op.symbol()), shape(value))
        }
        ExprKind::Conditional { condition, then, otherwise } => {
            format!("({} ? {} : {})", shape(condition), shape(then), shape(otherwise))
        }
        ExprKind::Cast { operand, .. } => format!("cast({})", shape(operand)),
        ExprKind::InstanceOf { operand, .. } => format!("is({})", shape(operand)),
        ExprKind::Lambda(_) => "lambda".into(),
        ExprKind::MethodRef { .. } => "reference".into(),
        other => panic!("no shape for {other:?}"),
    }
}

/// `LINE:COLUMN message` for each error.
fn errors(text: &str) -> Vec<String> {
    let refusal = parsed(text).unwrap_err();
    let show = |error: &uma_syntax::Diagnostic| {
        let at = refusal.sources().position(error.span().unwrap());
        format!("{}:{} {}", at.line, at.column, error.message)
    };
    refusal.list().iter().map(show).collect()
}

#[test]
fn operators_group_as_in_java() {
    for (text, expected) in [
        ("a - b - c * d", "((a - b) - (c * d))"),
        ("a || b && c | d ^ e & f == g", "(a || (b && (c | (d ^ (e & (f == g))))))"),
        ("a >> b >= c >>> d", "((a >> b) >= (c >>> d))"),
        ("a >>>= b >>= c = d", "(a >>>= (b >>= (c = d)))"),
        ("a < b == c > d", "((a < b) == (c > d))"),
        ("a ? b : c ? d : e -> e", "(a ? b : (c ? d : lambda))"),
        ("(a) - b", "(a - b)"),
        ("(int) - b * c", "(cast((-b)) * c)"),
        ("(A<B>[]) (c)", "cast(c)"),
        ("(A & B) () -> c", "cast(lambda)"),
        ("(a < b) & c", "((a < b) & c)"),
        ("a + b instanceof C<?> d && e", "(is((a + b)) && e)"),
        ("Map<A, List<int[]>>::new", "reference"),
    ] {
        assert_eq!(shape(&expression(text).unwrap()), expected, "{text}");
    }
}

#[test]
fn literals_have_their_values() {
    let text = |text: &str| Literal::String(text.encode_utf16().collect());
    for (written, expected) in [
        ("-2147483648", Literal::Int(i32::MIN)),
        ("0xFFFF_FFFF", Literal::Int(-1)),
        ("0_17", Literal::Int(15)),
        ("0b1__01L", Literal::Long(5)),
        ("-9223372036854775808l", Literal::Long(i64::MIN)),
        ("09.5", Literal::Double(9.5)),
        ("1.e+2f", Literal::Float(100.0)),
        (".5D", Literal::Double(0.5)),
        ("0x1.8p1", Literal::Double(3.0)),
        ("0x1p-1074", Literal::Double(f64::from_bits(1))),
        ("0x1.fffffeP+127f", Literal::Float(f32::MAX)),
        ("0x1.000001p0f", Literal::Float(1.0)),
        ("0x1.0000010000000000001p0f", Literal::Float(1.0 + f32::EPSILON)),
        (r"'\377'", Literal::Char(255)),
        (r"'\uD800'", Literal::Char(0xD800)),
        (r#""\477\s\\u0041\uuu0041\u005cn\uD83D\uDE00""#, text("'7 \\u0041A\n😀")),
        ("\"\"\"\n    a \\\n     b\\s  \n\n    \"c\"\n   \"\"\"", text(" a   b \n\n \"c\"\n")),
    ] {
        match expression(written).unwrap().kind {
            ExprKind::Literal(value) => assert_eq!(value, expected, "{written}"),
            other => panic!("{written} is {other:?}"),
        }
    }
}

#[test]
fn malformed_literals_are_refused() {
    let numbers = "2147483648 -(2147483648) 0x100000000 08 1_ 0x_1 1._5 1e 0x1.8 1e999 1e-999 1e39f 0b2 1x 0x";
    let texts = ["''", "'ab'", "'😀'", r#""\q""#, r#""\u00G0""#, "\"\"\"a\"\"\"", "\"a", "/* a"];
    for written in numbers.split(' ').chain(texts) {
        assert!(expression(written).is_err(), "{written}");
    }
}

#[test]
fn contextual_keywords_can_be_names() {
    let text = "class A { int record, sealed, permits, non, var; int größe€, \\u0061b;
        void record(int yield) { record = non-sealed; yield = 1; yield++; var var = 1; }
        sealed interface I permits B {} non-sealed class B implements I {} record R(int... a) { R {} } }";
    assert_eq!(parsed(text).unwrap().classes[0].body.members.len(), 11);
}

#[test]
fn each_mistake_is_reported_once() {
    let text = "class A {
  int a = ;
  void f() {
    int b = 1
    g(b, );
    for (int i = 0; i < ; i++) { g(i); }
    String s = \"open;
    if (b > 0 { g(b); } else { g(0); }
    b + 1;
  }
  h() {}
}";
    assert_eq!(
        errors(text),
        [
            "2:11 expected an expression, found `;`",
            "4:14 expected `;`, found `g`",
            "5:10 expected an expression, found `)`",
            "6:25 expected an expression, found `;`",
            "7:16 unclosed string literal",
            "8:14 expected `)`, found `{`",
            "9:5 not a statement",
            "11:3 this method needs a result type",
        ]
    );
}

#[test]
fn indentation_shows_which_brace_is_at_fault() {
    let class = |body: &str| {
        format!(
            "class A {{\n  void f(int a,\n      int b) {{\n  }}\n  void g() {{\n{body}\n  }}\n  void h() {{}}\n}}"
        )
    };
    assert_eq!(errors(&class("    if (a) {\n      g();")), ["6:12 this `{` is never closed"]);
    assert_eq!(
        errors(&class("    if (a)\n      g();\n    }")),
        ["8:5 this `}` has no `{` of its own"]
    );
}

#[test]
fn later_java_is_refused_by_name() {
    let inside = [
        "f(_ -> 1);",
        "int _ = 1;",
        "f(a instanceof P(int x));",
        "switch (a) { case P p -> f(); }",
    ];
    let texts = inside.map(|code| format!("class A {{ void f() {{ {code} }} }}"));
    for text in texts.iter().map(String::as_str).chain(["void main() {}"]) {
        assert!(
            matches!(&errors(text)[..], [only] if only.contains("came after Java 17")),
            "{text}"
        );
    }
}

#[test]
fn positions_count_characters_as_written() {
    let text = "class A {\r\n\tint é\\u0061 = 1;\r\tchar é = '\\u0041' #;\n}";
    assert_eq!(errors(text), ["3:20 illegal character `#` (U+0023)"]);
    assert!(parsed(text).unwrap_err().to_string().contains("A.java:3:20"));
}

#[test]
fn long_chains_count_as_nesting() {
    let sum = |terms| vec!["a"; terms].join("+");
    let refusal = std::thread::Builder::new()
        .stack_size(64 << 20)
        .spawn(move || {
            assert!(expression(&sum(4000)).is_ok());
            expression(&format!("({}) + {}", sum(3000), sum(3000))).unwrap_err()
        })
        .unwrap()
        .join()
        .unwrap();
    assert!(matches!(refusal.list(), [only] if only.kind == DiagnosticKind::Unsupported));
}

#[test]
fn library_bodies_are_parsed_when_asked_for() {
    let mut sources = Sources::default();
    let file =
        sources.add_library("A.java".into(), "class A { void f() { g('}'); } void g() { 1 + } }");
    let unit = parse(&sources, file).unwrap();
    let statements = unit.classes[0].body.members.iter().map(|member| match member {
        Member::Method(method) => Some(method.body.as_ref()?.block(&sources).ok()?.stmts.len()),
        _ => None,
    });
    assert_eq!(statements.collect::<Vec<_>>(), [Some(1), None]);
}
