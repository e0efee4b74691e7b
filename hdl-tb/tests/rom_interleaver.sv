// An interleaver that reads its permutation from the file named by ROM, and prints NOTE.
module rom_interleaver
  import blindrx_pkg::*;
#(
    parameter ROM = "",
    parameter string NOTE = ""
) (
    input  logic                         clk,
    input  logic                         rst,
    input  logic [2*EXTRINSIC_WIDTH-1:0] s_coded_tdata,
    input  logic                         s_coded_tvalid,
    output logic                         s_coded_tready,
    output logic [2*EXTRINSIC_WIDTH-1:0] m_sent_tdata,
    output logic                         m_sent_tlast,
    output logic                         m_sent_tvalid,
    input  logic                         m_sent_tready
);
  logic [$clog2(CODED_BITS)-1:0] source[CODED_BITS];
  logic [EXTRINSIC_WIDTH-1:0] llrs[CODED_BITS];
  int at;

  initial begin
    $readmemh(ROM, source);
    $display("note: %s", NOTE);
  end

  assign s_coded_tready = !m_sent_tvalid;
  assign m_sent_tdata = {llrs[source[at]], llrs[source[at+1]]};
  assign m_sent_tlast = at == CODED_BITS - 2;

  always_ff @(posedge clk) begin
    if (s_coded_tvalid && s_coded_tready) {llrs[at], llrs[at+1]} <= s_coded_tdata;
    if (m_sent_tvalid ? m_sent_tready : s_coded_tvalid) begin
      at <= m_sent_tlast ? 0 : at + 2;
      if (m_sent_tlast) m_sent_tvalid <= !m_sent_tvalid;
    end
    if (rst) begin
      at <= 0;
      m_sent_tvalid <= 1'b0;
    end
  end
endmodule
