//! Lays a file's keys, or `--set` assignments, over a configuration.

use std::path::Path;

use serde_json::{Map, Value, json};

use super::{ReceiverConfig, Settings, VERSION, table};
use crate::error::{Result, input_error, quoted, refuse};
use crate::files::{carried_config, check_version, parse_config, read_text, typed};
use crate::number::Signal;

/// Some keys of a configuration, and where they came from.
pub(crate) struct Overlay {
    keys: Value,
    origin: Option<String>,
    /// Its `metric` was sized for the default code, and is widened for any that needs more.
    is_preset: bool,
}

impl Overlay {
    /// A config file, or any manifest or result file, for the config that it carries.
    pub fn from_file(path: &Path) -> Result<Self> {
        let text = read_text(path)?;
        let origin = path.display().to_string();
        let overlay = carried_config(&text)
            .and_then(|carried| carried.map_or_else(|| parse_config(&text), Ok))
            .and_then(|keys| Self::new(keys, path.parent().unwrap_or(Path::new(""))));
        Ok(Self { origin: Some(origin.clone()), ..overlay.map_err(|error| error.within(origin))? })
    }

    pub fn from_json(text: &str) -> Result<Self> {
        Self::from_value(parse_config(text)?)
    }

    pub fn from_value(keys: Value) -> Result<Self> {
        Self::new(keys, Path::new(""))
    }

    pub fn from_assignments(assignments: &[impl AsRef<str>]) -> Result<Self> {
        let mut keys = json!({});
        for assignment in assignments {
            let assignment = assignment.as_ref();
            let Some((path, text)) = assignment.split_once('=') else {
                refuse!("{} has no '='; write key.path=value, such as link.order=8", quoted(assignment));
            };
            if path.split('.').count() > 8 {
                refuse!("unknown key {}; `blindrx config` lists the keys", quoted(path));
            }
            let text = text.trim();
            let value = match parse_config(text) {
                Err(error) if text.starts_with(['[', '{']) => return Err(error.within(path)),
                parsed => parsed.unwrap_or_else(|_| text.into()),
            };
            merge(&mut keys, path.trim().rsplit('.').fold(value, |inner, key| json!({key: inner})));
        }
        Self::from_value(keys)
    }

    pub fn into_preset(self) -> Self {
        Self { is_preset: true, ..self }
    }

    /// Just one section, if there is one of that name.
    pub fn section(self, name: &str) -> Option<Self> {
        Some(Self { keys: json!({name: self.keys.get(name)?}), ..self })
    }

    /// `folder` is where a relative path to an interleaver table starts.
    fn new(mut keys: Value, folder: &Path) -> Result<Self> {
        if !keys.is_object() {
            refuse!("a config must be a JSON object, such as {{\"link\": {{\"order\": 8}}}}");
        }
        check_version(&keys, VERSION)?;
        if let Some(slot) = keys.pointer_mut("/link/interleaver_table")
            && let Some(name) = slot.as_str()
        {
            *slot = table::read(&folder.join(name))?.into();
        }
        Ok(Self { keys, origin: None, is_preset: false })
    }
}

impl Settings {
    /// A validated copy with the overlays applied in order.
    pub fn with(&self, overlays: impl IntoIterator<Item = Overlay>) -> Result<Self> {
        let mut settings = self.clone();
        let mut origins = Vec::new();
        let mut receiver_keys = Vec::new();
        let mut given_formats = Vec::new();
        let mut has_presets_metric = false;
        for Overlay { keys, origin, is_preset } in overlays {
            if keys["formats"].get("metric").is_some() {
                has_presets_metric = is_preset;
            }
            receiver_keys.extend(keys["receiver"].as_object().into_iter().flat_map(Map::keys).cloned());
            given_formats.push(keys["formats"].clone());
            settings = settings.overlaid(keys).map_err(|error| match &origin {
                Some(origin) => error.within(origin),
                None => error,
            })?;
            origins.extend(origin);
        }
        let is_given = |key: &str| receiver_keys.iter().any(|given| given == key);
        settings.follow_the_link(self, is_given);
        settings.follow_the_synchroniser(self, is_given);
        let is_given = |signal: Signal, key: &str| {
            given_formats.iter().any(|given| given[signal.name()].get(key).is_some())
        };
        settings.follow_with_the_formats(self, is_given);
        if has_presets_metric {
            settings.widen_the_metric();
        }
        settings.validate().map_err(|error| match origins.last() {
            Some(origin) => input_error!("{error} (config file: {origin})"),
            None => error,
        })?;
        Ok(settings)
    }

    /// Updates the defaults that depend on the link, unless the user has set those keys.
    fn follow_the_link(&mut self, before: &Self, is_given: impl Fn(&str) -> bool) {
        let old = ReceiverConfig::default_for(&before.link);
        let new = ReceiverConfig::default_for(&self.link);
        let receiver = &mut self.receiver;
        macro_rules! follow {
            ($($key:ident),*) => {$(
                if !is_given(stringify!($key)) && receiver.$key == old.$key {
                    receiver.$key = new.$key;
                }
            )*};
        }
        follow!(init, segments, search, initial_iterations, turbo_iterations, em_per_turbo, retries);
        // With null subcarriers, whole-sample taps are not orthogonal, so null means the default.
        if (!is_given("delay_span") && receiver.delay_span == old.delay_span) || receiver.delay_span.is_none()
        {
            receiver.delay_span = new.delay_span;
        }
    }

    fn widen_the_metric(&mut self) {
        let needed = self.lossless_metric().int_bits;
        let metric = &mut self.formats[Signal::Metric];
        let missing = needed.saturating_sub(metric.int_bits).clamp(0, 32);
        (metric.width, metric.int_bits) = (metric.width + missing, metric.int_bits + missing);
    }

    /// Updates the defaults of the formats that depend on the front end or on the constellation.
    fn follow_with_the_formats(&mut self, before: &Self, is_given: impl Fn(Signal, &str) -> bool) {
        for signal in Signal::ALL {
            let old = signal.default_format_for(before.has_level(), before.is_qam());
            let new = signal.default_format_for(self.has_level(), self.is_qam());
            if old == new
                || (before.formats[signal].width, before.formats[signal].int_bits)
                    != (old.width, old.int_bits)
            {
                continue;
            }
            if !is_given(signal, "width") {
                self.formats[signal].width = new.width;
            }
            if !is_given(signal, "int_bits") {
                self.formats[signal].int_bits = new.int_bits;
            }
        }
    }

    fn overlaid(&self, keys: Value) -> Result<Self> {
        let mut tree = json!(self);
        check_keys(&keys, &tree, &tree, "")?;
        let given = |key| keys.pointer(&format!("/formats/metric/{key}")).is_some();
        let (width_given, int_bits_given) = (given("width"), given("int_bits"));
        merge(&mut tree, keys);
        let mut settings: Self = typed(&tree)?;

        // A metric format that was sized for the LLRs is resized with them.
        if self.formats[Signal::Metric] == self.lossless_metric() {
            let lossless = settings.lossless_metric();
            let metric = &mut settings.formats[Signal::Metric];
            if !int_bits_given {
                metric.int_bits = lossless.int_bits;
            }
            if !width_given {
                let extra = metric.int_bits.saturating_sub(lossless.int_bits).clamp(0, 32);
                metric.width = (lossless.width + extra).min(32);
            }
        }
        Ok(settings)
    }
}

fn merge(base: &mut Value, overlay: Value) {
    match (base, overlay) {
        (Value::Object(base), Value::Object(overlay)) => {
            for (key, value) in overlay {
                merge(base.entry(key).or_insert(Value::Null), value);
            }
        }
        (base, overlay) => *base = whole_numbers_as_integers(overlay),
    }
}

/// MATLAB and NumPy write 256 as 256.0.
fn whole_numbers_as_integers(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(whole_numbers_as_integers).collect(),
        Value::Object(_) => {
            let mut copy = json!({});
            merge(&mut copy, value);
            copy
        }
        _ => match value.as_f64() {
            Some(x) if value.is_f64() && x.fract() == 0.0 && x.abs() < 1e15 => (x as i64).into(),
            _ => value,
        },
    }
}

fn check_keys(given: &Value, known: &Value, root: &Value, prefix: &str) -> Result<()> {
    let Some(known) = known.as_object() else { return Ok(()) };
    let Some(given) = given.as_object() else {
        let (section, keys) = (prefix.trim_end_matches('.'), key_list(known));
        refuse!("{section} is {given}, but it is a section with the keys {keys}; set one of those");
    };
    for (key, value) in given {
        let path = format!("{prefix}{key}");
        match known.get(key) {
            Some(inner) => check_keys(value, inner, root, &format!("{path}."))?,
            None => {
                let guess = nearest_key(root, prefix, key)
                    .map_or(".".into(), |key| format!("; did you mean {key:?}?"));
                refuse!("unknown key {}{guess} The keys here are {}", quoted(&path), key_list(known))
            }
        }
    }
    Ok(())
}

fn key_list(section: &Map<String, Value>) -> String {
    section.keys().map(String::as_str).collect::<Vec<_>>().join(", ")
}

/// Prefers the same section, but also finds a key that was put in the wrong one. `None` if no key is alike.
fn nearest_key(root: &Value, prefix: &str, key: &str) -> Option<String> {
    // No key is long, and comparing a huge one with each would be slow.
    let key = key[..key.floor_char_boundary(100)].to_lowercase();
    let mut best = (f64::MIN, None);
    let mut sections = vec![(String::new(), root)];
    while let Some((section, tree)) = sections.pop() {
        for (name, inner) in tree.as_object().into_iter().flatten() {
            let path = format!("{section}{name}");
            let likeness = strsim::jaro_winkler(&key, name).max(strsim::jaro_winkler(&key, &path) - 0.05);
            let score = likeness + if section == prefix { 0.15 } else { 0.0 };
            // Short names in other sections must match exactly.
            let is_plausible = is_alike(&key, name) && (section == prefix || name.len() > 3 || key == *name);
            if score > best.0 && (is_plausible || strsim::osa_distance(&key, &path) <= 2) {
                best = (score, Some(path.clone()));
            }
            sections.push((path + ".", inner));
        }
    }
    best.1
}

/// Whether `given` is a misspelling of `known`, a short form of it, or shares a word with it.
fn is_alike(given: &str, known: &str) -> bool {
    let is_typo_or_prefix = |given: &str, known: &str| {
        let is_short_form =
            given.len() >= 3 && known.len() >= 3 && (known.starts_with(given) || given.starts_with(known));
        is_short_form || strsim::osa_distance(given, known) <= known.len().div_ceil(4)
    };
    let words = |key: &str| {
        key.split(['_', '-']).filter(|word| word.len() >= 3).map(str::to_owned).collect::<Vec<_>>()
    };
    let shares_a_word =
        words(given).iter().any(|own| words(known).iter().any(|other| is_typo_or_prefix(own, other)));
    is_typo_or_prefix(given, known) || shares_a_word
}
