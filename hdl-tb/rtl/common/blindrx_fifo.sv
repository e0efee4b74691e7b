// A FIFO with a registered output. `room` promises space for SLACK more words.
module blindrx_fifo #(
    parameter int WIDTH = 1,
    parameter int DEPTH = 16,  // a power of two
    parameter int SLACK = 1
) (
    input  logic             clk,
    input  logic             rst,
    input  logic             write,
    input  logic [WIDTH-1:0] write_data,
    output logic             room,
    output logic [WIDTH-1:0] m_tdata,
    output logic             m_tvalid,
    input  logic             m_tready
);
  localparam int AW = $clog2(DEPTH);

  blindrx_require #(DEPTH == 2 ** AW && DEPTH >= SLACK + 2) depth_is_a_power_of_two_above_the_slack ();

  // No bypass logic for a word that is read as it is written, as Yosys, Quartus, Synplify and Vivado spell it.
  (* no_rw_check, ramstyle = "no_rw_check", syn_ramstyle = "no_rw_check", rw_addr_collision = "no" *)
  logic [WIDTH-1:0] memory[DEPTH];
  logic [AW-1:0] head, tail, level;
  logic fetch;

  assign level = head - tail;
  assign fetch = head != tail && (!m_tvalid || m_tready);

  always_ff @(posedge clk) begin
    if (write) memory[head] <= write_data;
    if (fetch) m_tdata <= memory[tail];
  end

  always_ff @(posedge clk) begin
    if (write) head <= head + 1'b1;
    if (fetch) tail <= tail + 1'b1;
    m_tvalid <= fetch || (m_tvalid && !m_tready);
    // One place stays empty, and one more covers the cycle by which `room` is late.
    room <= level <= AW'(DEPTH - SLACK - 2);
    if (rst) {head, tail, m_tvalid, room} <= '0;
  end
endmodule
