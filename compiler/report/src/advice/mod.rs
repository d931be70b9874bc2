//! The report of `uma advise`: each site with its verdict and the reason for it.

use serde::Serialize;
use uma_dependence::Site;
use uma_mil::Program;

use crate::effects::names::method_name;

#[derive(Serialize)]
struct SiteAdvice {
    file: String,
    line: u32,
    method: String,
    kind: &'static str,
    verdict: &'static str,
    reason: String,
}

pub struct Advice {
    sites: Vec<SiteAdvice>,
}

impl Advice {
    pub fn new(program: &Program, sites: &[Site]) -> Advice {
        let advise = |site: &Site| {
            let at = &program.locations[site.loc];
            SiteAdvice {
                file: program.files[at.file].path.clone(),
                line: at.line,
                method: method_name(program, site.method),
                kind: site.kind.name(),
                verdict: site.verdict.name(),
                reason: match &site.evidence.obstacle {
                    Some(obstacle) => format!("{obstacle:?}"),
                    None => "proved independent".to_owned(),
                },
            }
        };
        Advice { sites: sites.iter().map(advise).collect() }
    }

    pub fn json(&self) -> String {
        format!("{:#}\n", serde_json::json!({"version": 1, "sites": self.sites}))
    }

    pub fn text(&self) -> String {
        let line = |it: &SiteAdvice| {
            format!("{}:{}: {} {}: {}\n", it.file, it.line, it.verdict, it.kind, it.reason)
        };
        self.sites.iter().map(line).collect()
    }
}
