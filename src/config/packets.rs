//! A config's packet framing, for programs that send or check their own bytes.

use super::Config;
use crate::air::packet;
use crate::error::{Result, input_error, refuse};

impl Config {
    /// The payload bits that carry a packet: its bytes and their CRC, scrambled.
    ///
    /// ```
    /// use blindrx::{Algorithm, Config, Model, Receiver, Transmitter};
    ///
    /// let config = Config::from_link("packet-64")?;
    /// let payload = config.payload_of(&[7; 125])?;
    /// let frame = Transmitter::new(&config).frame_with_payload(1, 0, 15.0, &payload)?;
    ///
    /// let mut receiver = Receiver::new(&config, Model::Float, Algorithm::PhaseAware);
    /// assert_eq!(receiver.decode_blind(&frame.samples)?.packet, Some(vec![7; 125]));
    /// # Ok::<(), blindrx::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the link has packets of just that many bytes.
    pub fn payload_of(&self, packet: &[u8]) -> Result<Vec<u8>> {
        let length = self.packet_bytes()?;
        if packet.len() != length {
            refuse!("the packet has {} bytes; give {length}", packet.len());
        }
        Ok(packet::frame(packet, self.0.link.payload_bits()))
    }

    /// The bytes that some payload bits carry, or `None` if their CRC fails.
    ///
    /// # Errors
    /// Unless the link has packets, and `payload` has a 0 or a 1 for each payload bit.
    pub fn packet_of(&self, payload: &[u8]) -> Result<Option<Vec<u8>>> {
        self.packet_bytes()?;
        self.0.link.check_payload(payload)?;
        Ok(packet::unframe(payload))
    }

    fn packet_bytes(&self) -> Result<usize> {
        let no_packets = || input_error!("this link carries bits; for packets, set link.framing=packet");
        self.0.link.packet_bytes().ok_or_else(no_packets)
    }
}
