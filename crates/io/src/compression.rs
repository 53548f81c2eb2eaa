//! gzip, bzip2, xz and zstd: known by their first bytes on the way in, by extension on the way out.

use std::io::{self, BufReader, Read, Write};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "gz" | "gzip" => Some(Self::Gzip),
            "bz2" => Some(Self::Bzip2),
            "xz" => Some(Self::Xz),
            "zst" | "zstd" => Some(Self::Zstd),
            _ => None,
        }
    }

    pub(crate) fn of_content(head: &[u8]) -> Option<Self> {
        match head {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => Some(Self::Bzip2),
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // The second is a skippable frame, with which parallel compressors begin.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// Reads every member of the stream.
    pub(crate) fn reader<'a>(
        self,
        packed: impl Read + Send + 'a,
    ) -> io::Result<Box<dyn Read + Send + 'a>> {
        let packed = BufReader::with_capacity(1 << 16, packed);
        Ok(match self {
            Self::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(packed)),
            Self::Xz => Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(packed)),
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(packed)?;
                decoder.window_log_max(if cfg!(target_pointer_width = "64") {
                    31
                } else {
                    30
                })?;
                Box::new(decoder)
            }
        })
    }
}

/// A writer that must be told when the data is complete, so that it can report a failure.
pub(crate) trait Finish: Write + Send {
    fn finish(&mut self) -> io::Result<()>;
}

macro_rules! finish {
    ($($writer:ty: $method:ident,)*) => {
        $(impl Finish for $writer {
            fn finish(&mut self) -> io::Result<()> {
                self.$method()
            }
        })*
    };
}

finish! {
    std::fs::File: flush,
    io::Stdout: flush,
    flate2::write::GzEncoder<std::fs::File>: try_finish,
    bzip2::write::BzEncoder<std::fs::File>: try_finish,
    liblzma::write::XzEncoder<std::fs::File>: try_finish,
    zstd::Encoder<'static, std::fs::File>: do_finish,
}

/// Writes one member, which every consumer can read.
pub(crate) fn writer(
    compression: Option<Compression>,
    file: std::fs::File,
) -> io::Result<Box<dyn Finish>> {
    Ok(match compression {
        None => Box::new(file),
        Some(Compression::Gzip) => Box::new(flate2::write::GzEncoder::new(
            file,
            flate2::Compression::new(3),
        )),
        Some(Compression::Bzip2) => Box::new(bzip2::write::BzEncoder::new(
            file,
            bzip2::Compression::default(),
        )),
        Some(Compression::Xz) => Box::new(liblzma::write::XzEncoder::new(file, 2)),
        Some(Compression::Zstd) => Box::new(zstd::Encoder::new(file, 0)?),
    })
}
