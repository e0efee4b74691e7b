// Hands each packet of LLRs to those that its pass is for.
module blindrx_router (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_coded,
    blindrx_stream.sink s_pass,
    blindrx_stream.source m_select,
    blindrx_stream.source m_decode,
    blindrx_stream.source m_lock,
    // A word for each decode: whether it is its frame's last.
    blindrx_stream.source m_is_final
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;

  logic selects, decodes, judges, is_taken;

  assign selects = s_pass.data == SELECT_PASS;
  assign decodes = s_pass.data == DECODE_PASS || s_pass.data == FINAL_PASS;
  assign judges = HAS_LOCK && s_pass.data == (HAS_LOCK_PASS ? LOCK_PASS : FINAL_PASS);

  blindrx_fork #(.SINKS(4)) u_fork (
      .clk, .rst, .chosen({selects, decodes, judges, decodes && s_coded.last}),
      .s_valid(s_coded.valid && s_pass.valid), .s_ready(is_taken),
      .m_valid({m_select.valid, m_decode.valid, m_lock.valid, m_is_final.valid}),
      .m_ready({m_select.ready, m_decode.ready, m_lock.ready, m_is_final.ready})
  );
  assign s_coded.ready = is_taken && s_pass.valid;
  assign s_pass.ready = is_taken && s_coded.valid && s_coded.last;

  assign m_select.data = s_coded.data;
  assign {m_decode.data, m_lock.data} = {2{(2 * LLR_WIDTH)'(s_coded.data)}};
  assign m_is_final.data = s_pass.data == FINAL_PASS;
  assign {m_select.last, m_decode.last, m_lock.last, m_is_final.last} = {4{s_coded.last}};
endmodule
