//! The advice as one page that needs no other file. Its script builds everything from embedded
//! JSON and only ever inserts that as text, so no source line or file name can become markup.

use serde_json::json;

use super::{Advice, SiteAdvice};
use crate::shape::ShapeReport;

/// Only this many sites get heap pictures, in the order of their rank, and each only this many.
const MOST_PICTURED_SITES: usize = 300;
const MOST_PICTURES: usize = 3;

impl Advice<'_> {
    pub fn html(&self, shapes: &ShapeReport) -> String {
        let pictures = |site: &SiteAdvice| -> Vec<String> {
            let most = if site.rank <= MOST_PICTURED_SITES { MOST_PICTURES } else { 0 };
            shapes.pictures(&site.place.file, site.place.line, site.start).take(most).collect()
        };
        let files = self.listing.files().map(|(path, text)| json!({"path": path, "text": text}));
        let data = json!({
            "files": files.collect::<Vec<_>>(),
            "sites": self.sites,
            "pictures": self.sites.iter().map(pictures).collect::<Vec<_>>(),
            "profile": self.profile,
            "notes": self.profile_notes(),
        });
        format!(
            include_str!("page.html"),
            style = include_str!("page.css"),
            script = include_str!("page.js"),
            // Nothing in it may end the script element, or open a comment there.
            data = data.to_string().replace('<', "\\u003c"),
        )
    }
}
