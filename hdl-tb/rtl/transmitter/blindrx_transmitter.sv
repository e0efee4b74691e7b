`ifdef BLINDRX_TRANSMITTER
// From a packet's bytes to DAC words. A frame begins only once its whole packet is in, so a slow source of bytes
// makes no gap in it.
module blindrx_transmitter (
    input  logic clk,
    input  logic rst,
    input  logic [7:0] s_bytes_tdata,
    input  logic s_bytes_tvalid,
    output logic s_bytes_tready,
    output logic [2*blindrx_pkg::DAC_WIDTH-1:0] m_dac_tdata,
    output logic m_dac_tlast,
    output logic m_dac_tvalid,
    input  logic m_dac_tready
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  blindrx_stream #(8) bytes (.clk, .rst);
  blindrx_stream #(2) coded (.clk, .rst);
  blindrx_stream #(CELL_BITS) labels (.clk, .rst);
  blindrx_stream #(2 * DAC_WIDTH) dac (.clk, .rst);

  blindrx_from_ports #(8) u_bytes_port (.tdata(s_bytes_tdata), .tvalid(s_bytes_tvalid), .tready(s_bytes_tready), .m(bytes));
  blindrx_framer u_framer (.clk, .rst, .s_bytes(bytes), .m_coded(coded));
  // Its table also punctures.
  blindrx_interleaver_core #(.WIDTH(1), .BUFFERS(2)) u_interleaver (.clk, .rst, .s_coded(coded), .m_sent(labels));
  blindrx_modulator u_modulator (.clk, .rst, .s_labels(labels), .m_dac(dac));
  blindrx_to_ports #(2 * DAC_WIDTH) u_dac_port (
      .s(dac), .tdata(m_dac_tdata), .tlast(m_dac_tlast), .tvalid(m_dac_tvalid), .tready(m_dac_tready)
  );
endmodule
`endif
