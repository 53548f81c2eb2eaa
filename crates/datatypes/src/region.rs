//! The partition of all values into sets that no datatype divides.

use std::ops::BitAnd;

macro_rules! regions {
    ($($name:ident $samples:expr,)*) => {
        /// A set of values that lies wholly inside or wholly outside each value space.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[expect(missing_docs, reason = "each name and sample says what the region holds")]
        #[non_exhaustive]
        pub enum Region { $($name,)* }

        impl Region {
            pub(crate) const ALL: &[Self] = &[$(Self::$name,)*];

            /// Spellings of one member. Each datatype that holds the region takes one of them.
            pub(crate) fn samples(self) -> &'static [&'static str] {
                match self { $(Self::$name => &$samples,)* }
            }
        }
    };
}

// The order makes every value space a run of neighbours.
regions! {
    Fraction ["0.5"],
    BelowLong ["-9223372036854775809"],
    NegativeLong ["-2147483649"],
    NegativeInt ["-32769"],
    NegativeShort ["-129"],
    NegativeByte ["-1"],
    Zero ["0"],
    PositiveByte ["1"],
    UnsignedByte ["128"],
    PositiveShort ["256"],
    UnsignedShort ["32768"],
    PositiveInt ["65536"],
    UnsignedInt ["2147483648"],
    PositiveLong ["4294967296"],
    UnsignedLong ["9223372036854775808"],
    AboveUnsignedLong ["18446744073709551616"],
    Language ["a", "a@"],
    NcName ["_", "_@"],
    Name [":", ":@"],
    NmToken ["1", "1@"],
    Token ["a b", "a b@"],
    NormalizedString [" ", " @"],
    String ["\n", "\n@"],
    LangString ["a", "a@und"],
    Boolean ["true"],
    Float ["0"],
    Double ["0"],
    LocalDateTime ["2000-01-01T00:00:00"],
    DateTimeStamp ["2000-01-01T00:00:00Z"],
    Date ["2000-01-01"],
    Time ["00:00:00"],
    GYear ["2000"],
    GYearMonth ["2000-01"],
    GMonth ["--01"],
    GMonthDay ["--01-01"],
    GDay ["---01"],
    Months ["P1M"],
    ZeroDuration ["PT0S", "P0M"],
    Seconds ["PT1S"],
    MonthsAndSeconds ["P1MT1S"],
    HexBinary [""],
    Base64Binary [""],
    AnyUri [""],
    DirLangString ["a"],
    Xml [""],
    Html [""],
    Json ["null"],
}

impl Region {
    /// Every region, in the order of [`Region::index`].
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied()
    }

    /// A number below 64 that tells the regions apart.
    pub fn index(self) -> u32 {
        self as u32
    }

    /// Whether the region has exactly one value.
    pub fn is_singleton(self) -> bool {
        matches!(self, Self::Zero | Self::ZeroDuration)
    }
}

/// A set of regions: a value space, or an intersection of value spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Regions(u64);

impl Regions {
    /// All values.
    pub const ALL: Self = Self::between(Region::Fraction, Region::Json);

    pub(crate) const fn between(first: Region, last: Region) -> Self {
        Self((2 << last as u32) - (1 << first as u32))
    }

    /// Whether `region` is in the set.
    pub fn contains(self, region: Region) -> bool {
        self.0 >> region.index() & 1 == 1
    }

    /// Whether the set has no value.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether `other` has every value of this set.
    pub fn is_subset(self, other: Self) -> bool {
        self & other == self
    }

    /// The regions in the set.
    pub fn iter(self) -> impl Iterator<Item = Region> {
        Region::all().filter(move |&region| self.contains(region))
    }
}

impl BitAnd for Regions {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
