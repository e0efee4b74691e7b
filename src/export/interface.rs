//! A module's ports, as HDL names them.

use crate::blocks::common::{BusLayout, Direction, Field, Port, Words, bus_width, hex_header, hex_lines};
use crate::chains::block::BlockKind;
use crate::config::Settings;

/// A block, or the receiver or the modem in its wrapper.
pub(super) struct Interface {
    /// Without the prefix.
    pub name: String,
    pub streams: Vec<Stream>,
    /// The wrapper has `aclk` and `aresetn`, where a block has `clk` and `rst`.
    pub is_wrapper: bool,
    /// The samples in a frame, where the input marks the first of them.
    pub marked_samples: Option<usize>,
    /// Whether its bytes come with a flag for a failed CRC.
    flags_bytes: bool,
    /// The width of the modem's report.
    report_width: Option<u32>,
}

pub(super) struct Stream {
    pub port: Port,
    pub is_input: bool,
    /// Of `tdata`, with any padding.
    pub width: u32,
    pub layout: BusLayout,
    /// A free-running input has no `tready`.
    is_free_running: bool,
}

/// One port of a module.
pub(super) struct Wire {
    pub name: String,
    pub is_input: bool,
    /// `None` for a single bit that is no vector.
    pub width: Option<u32>,
}

impl Interface {
    pub fn of_block(settings: &Settings, block: BlockKind) -> Self {
        let ports = block.ports(settings).into_iter().filter(|port| port.direction() != Direction::Probe);
        let is_marked = block == BlockKind::RECEIVER && settings.hardware.frame_marker;
        Self {
            name: block.name().into(),
            streams: ports.map(Stream::of).collect(),
            is_wrapper: false,
            marked_samples: is_marked.then(|| settings.link.frame_samples()),
            flags_bytes: block == BlockKind::RECEIVER && settings.has_packets(),
            report_width: None,
        }
    }

    pub fn of_wrapper(settings: &Settings, layout: BusLayout) -> Self {
        Self::of_block(settings, BlockKind::RECEIVER).wrapped(layout)
    }

    pub fn of_modem_wrapper(settings: &Settings, layout: BusLayout) -> Self {
        let stream = |block: BlockKind, name: &str| {
            let port = block.ports(settings).into_iter().find(|port| port.name() == name);
            Stream::of(port.expect("the block has this port"))
        };
        let streams = vec![
            stream(BlockKind::TRANSMITTER, "bytes"),
            stream(BlockKind::TRANSMITTER, "dac"),
            Stream { is_free_running: true, ..stream(BlockKind::SYNCHRONISER, "adc") },
            stream(BlockKind::RECEIVER, "bytes"),
        ];
        let report_width = Some(1 + stream(BlockKind::SYNCHRONISER, "guess").width);
        let name = "modem".into();
        Self { name, streams, is_wrapper: false, marked_samples: None, flags_bytes: false, report_width }
            .wrapped(layout)
    }

    fn wrapped(mut self, layout: BusLayout) -> Self {
        for stream in &mut self.streams {
            stream.width = bus_width(&layout.lanes(stream.port.fields())).next_multiple_of(8);
            stream.layout = layout;
        }
        Self { name: format!("{}_axis", self.name), is_wrapper: true, ..self }
    }

    /// All but the clock and the reset.
    pub fn wires(&self) -> Vec<Wire> {
        self.streams.iter().flat_map(Stream::wires).chain(self.user_wires()).collect()
    }

    /// The `tuser` bits, which are outside any port's word: the start-of-frame marker, and the flags for a short
    /// frame and a failed CRC. For the modem, its status.
    pub fn user_wires(&self) -> impl Iterator<Item = Wire> {
        let is_marked = self.marked_samples.is_some();
        let wires =
            [("s_adc_tuser", is_marked), ("m_bits_tuser", is_marked), ("m_bytes_tuser", self.flags_bytes)];
        let wire = |(name, _): (&str, bool)| Wire {
            name: name.into(),
            is_input: name.starts_with('s'),
            width: None,
        };
        let status = self.report_width.into_iter().flat_map(|width| {
            let wires =
                [("overrun", None), ("clear_overrun", None), ("report", Some(width)), ("report_valid", None)];
            wires.map(|(name, width)| Wire { name: name.into(), is_input: name == "clear_overrun", width })
        });
        wires.into_iter().filter(|&(_, is_present)| is_present).map(wire).chain(status)
    }
}

impl Stream {
    fn of(port: Port) -> Self {
        let is_input = port.direction() == Direction::Input;
        Self { is_input, width: port.width(), layout: BusLayout::Packed, is_free_running: false, port }
    }

    /// What its signals' names begin with.
    pub fn name(&self) -> String {
        format!("{}_{}", if self.is_input { 's' } else { 'm' }, self.port.name())
    }

    /// The fields as `tdata` has them, from the top.
    pub fn bus_fields(&self) -> Vec<Field> {
        let fields = self.port.fields();
        let lanes = self.layout.lanes(fields);
        let in_lane = |index: usize| {
            let (field, width) = (&fields[index], lanes[index].width as i32);
            Field { width, int_bits: field.int_bits + width - field.width, ..field.clone() }
        };
        self.fields_from_the_top().into_iter().map(in_lane).collect()
    }

    fn fields_from_the_top(&self) -> Vec<usize> {
        let lanes = self.layout.lanes(self.port.fields());
        let mut order: Vec<_> = (0..lanes.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(lanes[index].lowest_bit));
        order
    }

    /// Of the file that has its words.
    pub fn file_stem(&self) -> String {
        match self.layout {
            BusLayout::Packed => self.port.full_name(),
            BusLayout::Amd => format!("receiver_axis.{}", self.port.name()),
        }
    }

    /// The text of that file.
    pub fn hex(&self, words: &Words) -> String {
        let (fields, order) = (self.bus_fields(), self.fields_from_the_top());
        let values: Vec<_> = words.rows().flat_map(|row| order.iter().map(|&index| row[index])).collect();
        hex_header(&self.file_stem(), &fields, words.len()) + &hex_lines(&fields, &values)
    }

    /// Without the stream's name.
    pub fn signals(&self) -> &'static [&'static str] {
        match self.is_input {
            true if self.is_free_running => &["tdata", "tvalid"],
            true => &["tdata", "tvalid", "tready"],
            false => &["tdata", "tlast", "tvalid", "tready"],
        }
    }

    fn wires(&self) -> impl Iterator<Item = Wire> {
        self.signals().iter().map(|&signal| Wire {
            name: format!("{}_{signal}", self.name()),
            is_input: self.is_input != (signal == "tready"),
            width: (signal == "tdata").then_some(self.width),
        })
    }
}

impl Wire {
    /// Its range, if it has one, and its name.
    pub fn verilog(&self) -> String {
        match self.width {
            Some(width) => format!("[{}:0] {}", width - 1, self.name),
            None => self.name.clone(),
        }
    }

    pub fn vhdl_type(&self) -> String {
        self.width.map_or("std_logic".into(), |width| format!("std_logic_vector({} downto 0)", width - 1))
    }
}
