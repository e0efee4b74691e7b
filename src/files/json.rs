//! JSON with errors that say where.

use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::error::{Result, input_error, quoted, refuse};

/// Values in a config. The largest interleaver table has 786432.
pub(crate) const MAX_CONFIG_VALUES: usize = 1 << 20;

/// Parses JSON, and refuses a repeated key, of which one value would be lost.
pub(crate) fn parse_json(text: &str) -> Result<Value> {
    parse_as::<Checked<{ usize::MAX }>>(text)?;
    parse_as(text)
}

/// Like [`parse_json`], with a limit on the values, since parsed JSON takes 40 times the memory of its text.
pub(crate) fn parse_config(text: &str) -> Result<Value> {
    parse_as::<Checked<MAX_CONFIG_VALUES>>(text)?;
    parse_as(text)
}

/// The config in a manifest or a result file, whose other keys are only checked. `None` for other JSON.
pub(crate) fn carried_config(text: &str) -> Result<Option<Value>> {
    #[derive(Deserialize)]
    struct Labelled {
        format: String,
    }
    #[derive(Deserialize)]
    struct Carrier<T> {
        config: Option<T>,
    }
    if !parse_as::<Labelled>(text).is_ok_and(|document| document.format.starts_with("blindrx-")) {
        return Ok(None);
    }
    parse_as::<Checked<{ usize::MAX }>>(text)?;
    parse_as::<Carrier<Checked<MAX_CONFIG_VALUES>>>(text)?;
    Ok(Some(parse_as::<Carrier<Value>>(text)?.config.unwrap_or_default()))
}

fn parse_as<T: DeserializeOwned>(text: &str) -> Result<T> {
    if text.trim().is_empty() {
        refuse!("the file is empty; it must hold a JSON object such as {{}}");
    }
    let invalid = |error: &serde_json::Error| input_error!("not valid JSON: {error}");
    let mut parser = serde_json::Deserializer::from_str(text);
    let parsed = serde_path_to_error::deserialize(&mut parser).map_err(|error| {
        match (error.inner().is_data(), error.path().iter().next()) {
            (false, _) => invalid(error.inner()),
            (true, None) => input_error!("{}", error.inner()),
            (true, Some(_)) => input_error!("{}: {}", error.path(), error.inner()),
        }
    })?;
    parser.end().map(|()| parsed).map_err(|error| invalid(&error))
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
    let Some(version) = document.get("version") else { return Ok(()) };
    // MATLAB and NumPy write 1 as 1.0.
    match version.as_f64().filter(|number| number.fract() == 0.0 && *number >= 1.0) {
        Some(number) if number <= f64::from(newest) => Ok(()),
        Some(_) => refuse!(
            "version is {version}, but this blindrx reads format versions up to {newest}; upgrade blindrx"
        ),
        None => refuse!("version is {version}, but it is the file format's whole number; write {newest}"),
    }
}

pub(crate) fn pretty_json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("our documents have string keys") + "\n"
}

/// The SHA-256 of a value's compact JSON.
pub(crate) fn digest(value: &impl Serialize) -> String {
    hex::encode(Sha256::digest(serde_json::to_vec(value).expect("our documents have string keys")))
}

/// Any JSON value in which no object repeats a key, and which holds at most `LIMIT` values.
struct Checked<const LIMIT: usize> {
    values: usize,
}

impl<const LIMIT: usize> Checked<LIMIT> {
    fn add<E: de::Error>(&mut self, inner: Self) -> std::result::Result<(), E> {
        self.values += inner.values;
        if self.values > LIMIT {
            return Err(E::custom(format!("holds over {LIMIT} values, which no config can use; shorten it")));
        }
        Ok(())
    }
}

impl<'de, const LIMIT: usize> Deserialize<'de> for Checked<LIMIT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Self { values: 1 })
    }
}

macro_rules! accept {
    ($($method:ident($($scalar:ty)?)),*) => {$(
        fn $method<E>(self $(, _: $scalar)?) -> std::result::Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de, const LIMIT: usize> Visitor<'de> for Checked<LIMIT> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("JSON")
    }

    accept!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str), visit_unit());

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> std::result::Result<Self, A::Error> {
        while let Some(item) = items.next_element()? {
            self.add(item)?;
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> std::result::Result<Self, A::Error> {
        let mut seen = std::collections::HashSet::new();
        while let Some((key, value)) = entries.next_entry::<String, Self>()? {
            self.add(value)?;
            if let Some(key) = seen.replace(key) {
                return Err(de::Error::custom(format!("the key {} appears twice; keep one", quoted(&key))));
            }
        }
        Ok(self)
    }
}
