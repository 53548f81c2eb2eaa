//! `rdf:JSON`: numbers are doubles, arrays have an order, and objects have none.

use json_event_parser::{JsonEvent, SliceJsonParser};

use crate::{Region, Value};

/// An open array or object, with the keys of its members so far.
#[derive(Default)]
struct Container {
    members: Vec<Member>,
    /// The name of the member that comes next.
    name: String,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    /// Empty in an array.
    name: String,
    /// The [`Value::key`] of the member's value.
    key: String,
}

pub(crate) fn parse(text: &str) -> Option<Value<'_>> {
    // The parser skips a byte-order mark, which is no part of the JSON grammar.
    if text.starts_with('\u{FEFF}') {
        return None;
    }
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
                if members.windows(2).any(|pair| pair[0].name == pair[1].name) {
                    return None;
                }
                format!("{{{}}}", join(members))
            }
            JsonEvent::Eof => {
                let root = open.pop()?.members.pop()?;
                return Some(Value::new(Region::Json, root.key));
            }
        };
        let parent = open.last_mut()?;
        let name = std::mem::take(&mut parent.name);
        parent.members.push(Member { name, key });
    }
}

fn join(members: Vec<Member>) -> String {
    members
        .into_iter()
        .map(|member| member.name + &member.key + ",")
        .collect()
}
