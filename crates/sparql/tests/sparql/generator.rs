//! Random data and random queries, over so few terms that most patterns match.

use rand::prelude::*;

const VARIABLES: [&str; 4] = ["?a", "?b", "?c", "?d"];

pub(crate) struct Generator {
    pub(crate) rng: SmallRng,
    /// Whether to leave out what spareval gets wrong: paths, GRAPH, LATERAL, and EXISTS of more than triples.
    pub(crate) is_for_spareval: bool,
    /// Whether a number may have several spellings. Nothing then groups by term.
    pub(crate) has_spellings: bool,
    assigned: usize,
}

impl Generator {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            rng: SmallRng::seed_from_u64(seed),
            is_for_spareval: false,
            has_spellings: false,
            assigned: 0,
        }
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options.choose(&mut self.rng).unwrap().to_string()
    }

    fn node(&mut self) -> String {
        self.pick(&[":a", ":b", ":c", ":d"])
    }

    fn term(&mut self) -> String {
        match self.rng.random_range(0..4) {
            0 if self.has_spellings => self.pick(&["1", "01", "001", "2", "02"]),
            0 => self.pick(&["1", "2", "3"]),
            _ => self.node(),
        }
    }

    fn variable(&mut self) -> String {
        self.pick(&VARIABLES)
    }

    /// The quads of an INSERT DATA.
    pub(crate) fn data(&mut self) -> String {
        let mut triples = |count| -> String {
            (0..count)
                .map(|_| {
                    format!(
                        "{} {} {} . ",
                        self.node(),
                        self.pick(&[":p", ":q"]),
                        self.term()
                    )
                })
                .collect()
        };
        format!(
            "{} GRAPH :a {{ {} }} GRAPH :g {{ {} }}",
            triples(12),
            triples(4),
            triples(5)
        )
    }

    fn operand(&mut self) -> String {
        match self.rng.random_range(0..12) {
            0 | 1 => self.term(),
            2 => self.pick(&[":absent", "[]"]),
            _ => self.variable(),
        }
    }

    fn path(&mut self, depth: u32) -> String {
        match self.rng.random_range(if depth == 0 { 0..3 } else { 0..10 }) {
            0 => ":p".into(),
            1 => ":q".into(),
            2 => self.pick(&["^:p", "!:p", "!(:q|^:p)"]),
            3 => format!("^({})", self.path(depth - 1)),
            4 | 5 => format!("({}/{})", self.path(depth - 1), self.path(depth - 1)),
            6 => format!("({}|{})", self.path(depth - 1), self.path(depth - 1)),
            _ => format!("({}){}", self.path(depth - 1), self.pick(&["*", "+", "?"])),
        }
    }

    fn triple(&mut self) -> String {
        let verb = match self.rng.random_range(0..10) {
            0 => self.variable(),
            1 | 2 if !self.is_for_spareval => self.path(3),
            _ => self.pick(&[":p", ":q"]),
        };
        format!("{} {verb} {} .", self.operand(), self.operand())
    }

    fn value(&mut self) -> String {
        match self.rng.random_range(0..8) {
            0 | 1 => self.term(),
            2 => format!("({} + 1)", self.variable()),
            3 => format!("COALESCE({}, {})", self.variable(), self.term()),
            _ => self.variable(),
        }
    }

    fn condition(&mut self, depth: u32) -> String {
        match self.rng.random_range(if depth == 0 { 0..5 } else { 0..10 }) {
            0 => format!("BOUND({})", self.variable()),
            1 => format!("isIRI({})", self.variable()),
            2 | 3 => format!("({} = {})", self.value(), self.value()),
            4 => format!("({} < 2)", self.variable()),
            5 => format!("(!{})", self.condition(depth - 1)),
            6 | 7 => format!(
                "({} {} {})",
                self.condition(depth - 1),
                self.pick(&["&&", "||"]),
                self.condition(depth - 1)
            ),
            _ if self.is_for_spareval => format!("NOT EXISTS {{ {} }}", self.triple()),
            _ => format!(
                "{} {}",
                self.pick(&["EXISTS", "NOT EXISTS"]),
                self.group(depth - 1)
            ),
        }
    }

    fn values(&mut self) -> String {
        let count = *[0, 2, 3, 12].choose(&mut self.rng).unwrap();
        let names: Vec<_> = VARIABLES
            .choose_multiple(&mut self.rng, 2)
            .copied()
            .collect();
        let mut cell = || {
            if self.rng.random_ratio(1, 8) {
                "UNDEF".into()
            } else {
                self.term()
            }
        };
        let rows: String = (0..count)
            .map(|_| format!("({} {})", cell(), cell()))
            .collect();
        format!("VALUES ({}) {{ {rows} }}", names.join(" "))
    }

    /// An expression whose variable is in scope in no pattern beside it, and yet may join with one.
    fn binding(&mut self) -> String {
        let name = self.variable();
        let mut triple = self.triple();
        self.assigned += 1;
        triple = triple.replace(&name, &format!("?e{}", self.assigned));
        format!("{{ {triple} BIND ({} AS {name}) }}", self.value())
    }

    fn subquery(&mut self, depth: u32) -> String {
        let names: Vec<_> = VARIABLES
            .choose_multiple(&mut self.rng, 3)
            .copied()
            .collect();
        let [a, b, c] = names[..] else { unreachable!() };
        let inner = self.group(depth);
        match self
            .rng
            .random_range(if self.has_spellings { 0..2 } else { 0..6 })
        {
            0 => format!("{{ SELECT {a} {b} {inner} }}"),
            1 => format!("{{ SELECT (COUNT(*) AS {a}) {inner} }}"),
            2 => format!("{{ SELECT DISTINCT {a} {b} {inner} }}"),
            3 => format!("{{ SELECT {a} {b} {inner} ORDER BY DESC({a}) {b} OFFSET 1 LIMIT 3 }}"),
            _ => {
                let function = self.pick(&["COUNT(", "COUNT(DISTINCT ", "SUM(", "MIN(", "MAX("]);
                format!("{{ SELECT {a} ({function}{c}) AS {b}) {inner} GROUP BY {a} }}")
            }
        }
    }

    pub(crate) fn group(&mut self, depth: u32) -> String {
        let mut parts = Vec::new();
        for _ in 0..self.rng.random_range(1..4) {
            parts.push(
                match self.rng.random_range(if depth == 0 { 0..7 } else { 0..18 }) {
                    4 => format!("FILTER ({})", self.condition(depth)),
                    5 if self.rng.random() => self.values(),
                    6 => self.binding(),
                    // spargebra takes the filter of a group within an OPTIONAL for the OPTIONAL's own.
                    7..=9 => format!(
                        "OPTIONAL {{ {} {}",
                        self.triple(),
                        &self.group(depth - 1)[1..]
                    ),
                    10 | 11 => format!("{} UNION {}", self.group(depth - 1), self.group(depth - 1)),
                    12 => format!("MINUS {}", self.group(depth - 1)),
                    13 => self.group(depth - 1),
                    14 | 15 => self.subquery(depth - 1),
                    16 if !self.is_for_spareval => format!(
                        "GRAPH {} {}",
                        self.pick(&["?a", "?d", ":g", ":b"]),
                        self.group(depth - 1)
                    ),
                    17 if !self.is_for_spareval => {
                        format!("LATERAL {{ SELECT ?a ?b {{ {} }} }}", self.triple())
                    }
                    _ => self.triple(),
                },
            );
        }
        format!("{{ {} }}", parts.join(" "))
    }
}
