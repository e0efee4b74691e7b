//! The built-in links.

use serde_json::json;

use super::Overlay;
use crate::error::{Result, input_error, quoted};

#[derive(Debug, Clone, Copy)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum BuiltInLink {
    /// Packets of 125 bytes, on 52 of 64 subcarriers and 20 OFDM symbols.
    #[cfg_attr(feature = "cli", value(name = "packet-64"))]
    Packet64,
    /// Packets of 245 bytes, on 200 of 256 subcarriers and 10 OFDM symbols.
    #[cfg_attr(feature = "cli", value(name = "packet-256"))]
    Packet256,
}

impl BuiltInLink {
    pub fn named(name: &str) -> Result<Self> {
        match name {
            "packet-64" => Ok(Self::Packet64),
            "packet-256" => Ok(Self::Packet256),
            _ => Err(input_error!("there is no link {}; use packet-64 or packet-256", quoted(name))),
        }
    }

    /// It leaves out the receiver's keys that depend on the link, so that they follow any change to the link.
    pub fn overlay(self) -> Result<Overlay> {
        let (subcarriers, used, prefix, symbols, paths) = match self {
            Self::Packet64 => (64, 52, 16, 20, 4),
            Self::Packet256 => (256, 200, 32, 10, 6),
        };
        Overlay::from_value(json!({
            "link": {
                "subcarriers": subcarriers,
                "used_subcarriers": used,
                "prefix": prefix,
                "symbols": symbols,
                "generators": ["133", "171"],
                "framing": "packet",
            },
            "channel": {"kind": "multipath", "length": paths, "delay_spread": paths},
            "receiver": {"tracking": "phase"},
        }))
    }
}
