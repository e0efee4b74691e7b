//! JSON with errors that say where.

use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::error::{Result, input_error, refuse};

/// Parses JSON, and refuses a repeated key, of which one value would be lost.
pub(crate) fn parse_json(text: &str) -> Result<Value> {
    if text.trim().is_empty() {
        refuse!("the file is empty; it must hold a JSON object such as {{}}");
    }
    serde_json::from_str::<UniqueKeys>(text)
        .and_then(|_| serde_json::from_str(text))
        .map_err(|error| input_error!("not valid JSON: {error}"))
}

/// Converts parsed JSON to a type, naming the key that does not fit.
pub(crate) fn typed<T: DeserializeOwned>(value: &Value) -> Result<T> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let text = ["usize", "u64", "u32"]
            .iter()
            .fold(error.inner().to_string(), |text, name| text.replace(name, "a whole number, 0 or more"))
            .replace("i32", "a whole number")
            .replace("f64", "a number");
        input_error!("{}: {text}", error.path())
    })
}

/// Refuses a document that a later release wrote.
pub(crate) fn check_version(document: &Value, newest: u32) -> Result<()> {
    match document.get("version") {
        Some(version) if !version.as_u64().is_some_and(|v| (1..=newest.into()).contains(&v)) => {
            refuse!(
                "version is {version}, but this blindrx reads format versions up to {newest}; upgrade blindrx"
            )
        }
        _ => Ok(()),
    }
}

pub(crate) fn pretty_json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("our documents have string keys") + "\n"
}

/// The SHA-256 of a value's compact JSON.
pub(crate) fn digest(value: &impl Serialize) -> String {
    hex::encode(Sha256::digest(serde_json::to_vec(value).expect("our documents have string keys")))
}

/// Any JSON value in which no object repeats a key.
struct UniqueKeys;

impl<'de> Deserialize<'de> for UniqueKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! accept {
    ($($method:ident($($scalar:ty)?)),*) => {$(
        fn $method<E>(self $(, _: $scalar)?) -> std::result::Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for UniqueKeys {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("JSON")
    }

    accept!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str), visit_unit());

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> std::result::Result<Self, A::Error> {
        let mut seen = std::collections::HashSet::new();
        while let Some((key, Self)) = entries.next_entry::<String, Self>()? {
            if let Some(key) = seen.replace(key) {
                return Err(de::Error::custom(format!("the key {key:?} appears twice; keep one")));
            }
        }
        Ok(self)
    }
}
