//! JSON-LD, through oxrdfio. It gets no prefixes: one named like a scheme would change that
//! scheme's IRIs.

use std::io::{self, BufWriter, Write};

use hence_terms::{Dictionary, Quad};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfSerializer};

/// JSON-LD has no triple terms.
pub(super) fn can_hold(quad: &Quad) -> bool {
    !quad.object.is_triple()
}

pub(super) fn write(
    dictionary: &Dictionary,
    quads: &[Quad],
    out: &mut dyn Write,
) -> io::Result<()> {
    let format = RdfFormat::JsonLd {
        profile: JsonLdProfileSet::empty(),
    };
    let mut serializer = RdfSerializer::from_format(format).for_writer(BufWriter::new(out));
    for &quad in quads {
        if let Some(quad) = dictionary.quad(quad) {
            serializer.serialize_quad(&quad)?;
        }
    }
    let mut out = serializer.finish()?;
    out.write_all(b"\n")?;
    out.flush()
}
