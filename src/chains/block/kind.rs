//! One of the blocks, or the receiver that wires them together.

use std::fmt;
use std::ops::Deref;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::blocks::common::{BlockSpec, Direction, Port, Ports, StepCounts};
use crate::blocks::{synchroniser, transmitter};
use crate::chains::receiver;
use crate::config::Settings;
use crate::error::{Result, input_error, quoted, refuse};

/// Files and flags have it by name.
#[derive(Clone, Copy)]
pub(crate) struct BlockKind(&'static dyn BlockSpec);

impl BlockKind {
    pub const RECEIVER: Self = Self(&receiver::Spec);
    pub const SYNCHRONISER: Self = Self(&synchroniser::Spec);
    pub const TRANSMITTER: Self = Self(&transmitter::Spec);

    /// In signal order.
    pub fn all() -> impl Iterator<Item = Self> {
        crate::blocks::ALL.iter().map(|&spec| Self(spec)).chain([Self::RECEIVER])
    }

    /// Those that this config has.
    pub fn of(settings: &Settings) -> impl Iterator<Item = Self> {
        Self::all().filter(|kind| kind.missing_setting(settings).is_none())
    }

    /// The receiver, and those inside it.
    pub fn of_receiver(settings: &Settings) -> impl Iterator<Item = Self> {
        Self::of(settings).filter(|kind| kind.is_in_receiver())
    }

    pub fn named(name: &str) -> Result<Self> {
        Self::all().find(|kind| kind.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::all().map(|kind| kind.name()).collect();
            input_error!("there is no block {}; the blocks are {}", quoted(name), names.join(", "))
        })
    }

    pub fn owning(port: &Port) -> Self {
        Self::named(port.block()).expect("a block declared the port")
    }

    /// Refuses a block that this receiver does not have.
    pub fn require_in(self, settings: &Settings) -> Result<Self> {
        match self.missing_setting(settings) {
            Some(setting) => refuse!("this config has no block {}; set {setting}", self.name()),
            None => Ok(self),
        }
    }

    /// Without the optional probes.
    pub fn ports(self, settings: &Settings) -> Vec<Port> {
        self.ports_with(settings, &[])
    }

    /// With those of its optional probes that are among `probes`.
    pub fn ports_with(self, settings: &Settings, probes: &[Port]) -> Vec<Port> {
        let is_wanted = |port: &Port| !port.is_optional || probes.contains(port);
        self.declared_ports(settings).into_iter().filter(is_wanted).collect()
    }

    /// With every probe.
    pub fn declared_ports(self, settings: &Settings) -> Vec<Port> {
        let sized_for = |steps: StepCounts| {
            let mut ports = Ports::new(self.name(), steps, self.runs_per_frame(settings, steps));
            self.0.ports(settings, &mut ports);
            ports.list
        };
        let mut ports = sized_for(StepCounts::of(settings));
        if settings.has_packets() && self.is_in_receiver() {
            for shorter in StepCounts::by_decodes(settings).into_iter().map(sized_for) {
                for (port, shorter) in ports.iter_mut().zip(shorter) {
                    port.packets_by_decodes.push(shorter.packets_per_frame);
                }
            }
        }
        ports
    }

    pub fn inputs(self, settings: &Settings) -> Vec<Port> {
        self.ports(settings).into_iter().filter(|port| port.direction() == Direction::Input).collect()
    }
}

impl Deref for BlockKind {
    type Target = dyn BlockSpec;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

impl PartialEq for BlockKind {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for BlockKind {}

impl fmt::Debug for BlockKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Serialize for BlockKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for BlockKind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Self::named(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

#[cfg(feature = "cli")]
impl clap::ValueEnum for BlockKind {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: std::sync::LazyLock<Vec<BlockKind>> =
            std::sync::LazyLock::new(|| BlockKind::all().collect());
        &ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.name().into())
    }
}
