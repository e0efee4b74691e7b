// Tells phase selection whether the estimate has just failed its CRC, by counting one frame's attempts. The
// estimator's block has a port for that only if it tracks.
module blindrx_retry_counter (
    input logic clk,
    input logic rst,
    // A word of blindrx_packets's `m_crc`.
    input logic has_crc,
    input logic [1:0] crc,
    blindrx_stream.source m_retry
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  logic [bits(ATTEMPTS)-1:0] attempt;
  logic ends_attempt, crc_ok, unused_last;

  assign {ends_attempt, crc_ok} = crc;
  blindrx_counter #(.COUNT(ATTEMPTS)) u_attempt (
      .clk, .rst(rst || (has_crc && crc_ok)), .step(has_crc && ends_attempt), .value(attempt), .last(unused_last)
  );
  assign {m_retry.data, m_retry.last} = {attempt != '0 && !(RESTARTS && int'(attempt) == RESTART), 1'b1};
  always_ff @(posedge clk) m_retry.valid <= rst || (has_crc && (crc_ok || ends_attempt)) || (m_retry.valid && !m_retry.ready);
endmodule
