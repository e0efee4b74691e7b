// Passes priors to the estimator. For a demapper that needs them, it keeps them until the next pass, and gives
// zeros in the passes that have none.
module blindrx_prior_replay (
    input logic clk,
    input logic rst,
    input logic has_crc,
    input logic crc_ok,
    blindrx_stream.sink s_prior,
    blindrx_stream.source m_estimator,
    blindrx_stream.source m_demapper
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  assign {m_estimator.data, m_estimator.last, m_estimator.valid} = {s_prior.data, s_prior.last, s_prior.valid};
  assign s_prior.ready = m_estimator.ready;

  generate if (HAS_INDEPENDENT_BITS) begin : g_unneeded
    logic unused_inputs;
    assign unused_inputs = ^{clk, rst, has_crc, crc_ok};
    assign {m_demapper.data, m_demapper.last, m_demapper.valid} = '0;
  end else begin : g_replay
    logic [PRIOR_WORD-1:0] kept;
    logic [bits(CELLS)-1:0] unused_cell;
    logic unused_room, is_kept, is_known, has_priors, give;
    pass_e unused_pass;

    // A packet is always taken out before the next is made, so there is always room.
    blindrx_fifo #(.WIDTH(PRIOR_WORD), .DEPTH(2 ** $clog2(CELLS + 2))) u_kept (
        .clk, .rst, .write(s_prior.valid && s_prior.ready), .write_data(s_prior.data), .room(unused_room),
        .m_tdata(kept), .m_tvalid(is_kept), .m_tready(is_known && has_priors && m_demapper.ready)
    );
    assign m_demapper.data = has_priors ? kept : '0;
    assign m_demapper.valid = is_known && (!has_priors || is_kept);
    assign give = m_demapper.valid && m_demapper.ready;
    blindrx_counter #(.COUNT(CELLS)) u_cell (.clk, .rst, .step(give), .value(unused_cell), .last(m_demapper.last));
    blindrx_pass_counter u_pass (
        .clk, .rst, .next(give && m_demapper.last), .has_crc, .crc_ok, .is_known, .pass(unused_pass), .has_priors
    );
  end endgenerate
endmodule
