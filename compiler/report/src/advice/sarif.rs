//! The advice as SARIF 2.1.0, for editors and code review.

use serde_json::{Value, json};
use uma_dependence::Verdict;

use super::{Advice, Code, Mark, Place, SiteAdvice};

impl Advice<'_> {
    pub fn sarif(&self) -> String {
        let rule =
            |code: &Code| json!({"id": code.name(), "shortDescription": {"text": code.title()}});
        let driver = json!({
            "name": "uma",
            "semanticVersion": env!("CARGO_PKG_VERSION"),
            "rules": Code::ALL.iter().map(rule).collect::<Vec<_>>(),
        });
        let results: Vec<Value> = self.ranked().into_iter().map(result).collect();
        crate::words::json(&json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}],
        }))
    }
}

fn result(site: &SiteAdvice) -> Value {
    let reason = &site.reason;
    let change =
        reason.change.as_ref().map_or(String::new(), |change| format!(" Change: {change}"));
    let (kind, level) = match site.verdict {
        Verdict::Parallel => ("pass", "none"),
        _ if site.trivial => ("informational", "none"),
        Verdict::Ordered | Verdict::Guarded => ("fail", "note"),
        Verdict::Serial => ("fail", "warning"),
    };
    let related = reason.marks().zip(0..).map(|(mark, id)| {
        let mut related = labelled(&mark.place, &mark.label);
        related["id"] = json!(id);
        related
    });
    let mut result = json!({
        "ruleId": reason.code.name(),
        "ruleIndex": reason.code as usize,
        "kind": kind,
        "level": level,
        "message": message(&format!("Verdict: {}. {}{change}", site.verdict.name(), reason.text)),
        "locations": [location(&site.place)],
        "relatedLocations": related.collect::<Vec<_>>(),
        "codeFlows": reason.marks().filter(|mark| !mark.calls.is_empty()).map(code_flow).collect::<Vec<_>>(),
        "properties": {"verdict": site.verdict.name(), "kind": site.kind.name(), "threadsPay": site.threads_pay},
    });
    if let Some(profile) = &site.profile {
        result["properties"]["profile"] = json!(profile);
    }
    result
}

fn code_flow(mark: &Mark) -> Value {
    let steps =
        mark.calls.iter().map(|call| (call, "call")).chain([(&mark.place, mark.label.as_str())]);
    let steps = steps.zip(0..).map(|((place, label), depth)| json!({"location": labelled(place, label), "nestingLevel": depth}));
    json!({"threadFlows": [{"locations": steps.collect::<Vec<_>>()}]})
}

/// Braces would be read as placeholders.
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}")})
}

fn labelled(place: &Place, label: &str) -> Value {
    let mut location = location(place);
    location["message"] = message(label);
    location
}

fn location(place: &Place) -> Value {
    json!({
        "physicalLocation": {
            "artifactLocation": {"uri": uri(&place.file)},
            "region": {"startLine": place.line, "startColumn": place.column, "endColumn": place.end_column},
        },
        "logicalLocations": [{"fullyQualifiedName": place.method, "kind": "function"}],
    })
}

fn uri(path: &str) -> String {
    let encoded = path.trim_start_matches("./").bytes().map(|byte| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    });
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    [scheme.to_owned()].into_iter().chain(encoded).collect()
}
