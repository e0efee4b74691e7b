// A decode's extrinsic LLRs go into the interleaver before its CRC is known. This drops the priors of a decode that
// has passed. Without packets, it is only a wire.
module blindrx_feedback_gate (
    input logic clk,
    input logic rst,
    // A word of blindrx_packets's `m_crc`.
    input logic has_crc,
    input logic [1:0] crc,
    blindrx_stream.sink s_prior,
    blindrx_stream.source m_prior
);
  import blindrx_design_pkg::*;

  logic is_known, has_passed;

  generate if (HAS_PACKETS) begin : g_packets
    logic ends_attempt, crc_ok, unused_room;

    assign {ends_attempt, crc_ok} = crc;
    // It has a word for each packet that the decoder and the interleaver can hold.
    blindrx_fifo u_passed (
        .clk, .rst, .write(has_crc && !ends_attempt), .write_data(crc_ok), .room(unused_room), .m_tdata(has_passed),
        .m_tvalid(is_known), .m_tready(s_prior.valid && s_prior.ready && s_prior.last)
    );
  end else begin : g_bits
    logic unused_inputs;
    assign unused_inputs = ^{clk, rst, has_crc, crc};
    assign {is_known, has_passed} = 2'b10;
  end endgenerate

  assign {m_prior.data, m_prior.last, m_prior.valid} = {s_prior.data, s_prior.last, s_prior.valid && is_known && !has_passed};
  assign s_prior.ready = is_known && (has_passed || m_prior.ready);
endmodule
