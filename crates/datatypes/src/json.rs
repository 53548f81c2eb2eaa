//! `rdf:JSON`: numbers are doubles, arrays have an order, and objects have none.

use json_event_parser::{JsonEvent, SliceJsonParser};

use crate::{Region, Value};

/// An open array or object, with the keys of its members so far.
#[derive(Default)]
struct Container {
    members: Vec<(String, String)>,
    name: String,
}

pub(crate) fn parse(text: &str) -> Option<Value<'_>> {
    // The parser skips a byte-order mark, which is no part of the JSON grammar.
    (!text.starts_with('\u{FEFF}')).then_some(())?;
    let mut parser = SliceJsonParser::new(text.as_bytes());
    let mut open = vec![Container::default()];
    loop {
        let key = match parser.parse_next().ok()? {
            JsonEvent::Null => "null".to_owned(),
            JsonEvent::Boolean(truth) => truth.to_string(),
            JsonEvent::Number(number) => format!("{:?}", number.parse::<f64>().ok()?),
            JsonEvent::String(string) => format!("{string:?}"),
            JsonEvent::StartArray | JsonEvent::StartObject => {
                open.push(Container::default());
                continue;
            }
            JsonEvent::ObjectKey(name) => {
                open.last_mut()?.name = format!("{name:?}:");
                continue;
            }
            JsonEvent::EndArray => format!("[{}]", join(open.pop()?.members)),
            JsonEvent::EndObject => {
                let mut members = open.pop()?.members;
                members.sort_unstable();
                // I-JSON has no name twice in one object.
                members
                    .windows(2)
                    .all(|pair| pair[0].0 != pair[1].0)
                    .then_some(())?;
                format!("{{{}}}", join(members))
            }
            JsonEvent::Eof => return Some(Value::new(Region::Json, open.pop()?.members.pop()?.1)),
        };
        let parent = open.last_mut()?;
        parent.members.push((std::mem::take(&mut parent.name), key));
    }
}

fn join(members: Vec<(String, String)>) -> String {
    members
        .into_iter()
        .map(|(name, key)| name + &key + ",")
        .collect()
}
