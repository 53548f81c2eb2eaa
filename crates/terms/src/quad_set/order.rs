//! A quad as a key: one number that holds its four ids, and sorts as they do.

use crate::{Id, Quad};

/// The order of a quad's fields in its key.
#[derive(Clone, Copy)]
pub enum Order {
    /// Graph, subject, predicate, object.
    Gspo,
    /// Graph, predicate, object, subject.
    Gpos,
    /// Graph, object, predicate, subject.
    Gops,
    /// Subject, predicate, object, graph.
    Spog,
}

#[inline]
fn pack([a, b, c, d]: [Id; 4]) -> u128 {
    u128::from(a.0) << 96 | u128::from(b.0) << 64 | u128::from(c.0) << 32 | u128::from(d.0)
}

#[inline]
pub(super) fn unpack(key: u128) -> [Id; 4] {
    [96, 64, 32, 0].map(|shift| Id((key >> shift) as u32))
}

/// The least key that starts with `prefix`.
#[inline]
pub(super) fn least_key(prefix: &[Id]) -> u128 {
    padded(prefix, Id(0))
}

/// The greatest key that starts with `prefix`.
#[inline]
pub(super) fn greatest_key(prefix: &[Id]) -> u128 {
    padded(prefix, Id(u32::MAX))
}

#[inline]
fn padded(prefix: &[Id], fill: Id) -> u128 {
    pack(std::array::from_fn(|field| {
        prefix.get(field).copied().unwrap_or(fill)
    }))
}

impl Order {
    #[inline]
    pub(super) fn key(self, quad: Quad) -> u128 {
        let g = quad.graph;
        let [s, p, o] = quad.triple();
        pack(match self {
            Self::Gspo => [g, s, p, o],
            Self::Gpos => [g, p, o, s],
            Self::Gops => [g, o, p, s],
            Self::Spog => [s, p, o, g],
        })
    }

    #[inline]
    pub(super) fn quad(self, key: u128) -> Quad {
        let [a, b, c, d] = unpack(key);
        match self {
            Self::Gspo => Quad::new(a, [b, c, d]),
            Self::Gpos => Quad::new(a, [d, b, c]),
            Self::Gops => Quad::new(a, [d, c, b]),
            Self::Spog => Quad::new(d, [a, b, c]),
        }
    }
}
