//! The files of the page, which the binary embeds.

/// A file of the page.
pub(crate) struct File {
    path: &'static str,
    pub(crate) media_type: &'static str,
    pub(crate) text: &'static str,
}

const FILES: [File; 3] = [
    File {
        path: "/",
        media_type: "text/html; charset=utf-8",
        text: include_str!("../../page/index.html"),
    },
    File {
        path: "/page.js",
        media_type: "text/javascript; charset=utf-8",
        text: include_str!("../../page/page.js"),
    },
    File {
        path: "/page.css",
        media_type: "text/css; charset=utf-8",
        text: include_str!("../../page/page.css"),
    },
];
/// The Content-Security-Policy of every response.
pub(crate) const POLICY: &str = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; \
                      frame-ancestors 'none'";

pub(crate) fn file_at(path: &str) -> Option<&'static File> {
    FILES.iter().find(|file| file.path == path)
}
