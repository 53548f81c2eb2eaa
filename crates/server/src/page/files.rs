//! The files of the page, which the binary embeds.

/// A file of the page.
pub(crate) struct File {
    path: &'static str,
    pub(crate) media_type: &'static str,
    pub(crate) text: &'static str,
}

const SCRIPT: &str = "text/javascript; charset=utf-8";

macro_rules! embedded {
    ($name:literal, $media_type:expr) => {
        File {
            path: concat!("/page/", $name),
            media_type: $media_type,
            text: include_str!(concat!("../../page/", $name)),
        }
    };
}

static FILES: &[File] = &[
    File {
        path: "/",
        ..embedded!("index.html", "text/html; charset=utf-8")
    },
    embedded!("page.css", "text/css; charset=utf-8"),
    embedded!("address.js", SCRIPT),
    embedded!("answers.js", SCRIPT),
    embedded!("completion.js", SCRIPT),
    embedded!("dom.js", SCRIPT),
    embedded!("editor.js", SCRIPT),
    embedded!("info.js", SCRIPT),
    embedded!("main.js", SCRIPT),
    embedded!("names.js", SCRIPT),
    embedded!("paging.js", SCRIPT),
    embedded!("proof-tree.js", SCRIPT),
    embedded!("screens/check.js", SCRIPT),
    embedded!("screens/clashes.js", SCRIPT),
    embedded!("screens/classes.js", SCRIPT),
    embedded!("screens/overview.js", SCRIPT),
    embedded!("screens/proof.js", SCRIPT),
    embedded!("screens/query.js", SCRIPT),
    embedded!("screens/resource.js", SCRIPT),
    embedded!("screens/search.js", SCRIPT),
    embedded!("search-box.js", SCRIPT),
    embedded!("server.js", SCRIPT),
    embedded!("suggestions.js", SCRIPT),
    embedded!("triples.js", SCRIPT),
    embedded!("vendor/codemirror.js", SCRIPT),
    embedded!("vendor/LICENSES.txt", "text/plain; charset=utf-8"),
];

/// The Content-Security-Policy of every response. Trusted types, of which the page defines none,
/// make the browser refuse to read any string as markup.
pub(crate) const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

pub(crate) fn file_at(path: &str) -> Option<&'static File> {
    FILES.iter().find(|file| file.path == path)
}
