// Ends a pipeline that never stalls in a stream that may. A word may be issued while there is
// `room`, and its data must arrive LATENCY cycles later.
module blindrx_output #(
    parameter int WIDTH   = 1,
    parameter int LATENCY = 1,
    // It holds at least so many words more than the pipeline needs.
    parameter int SPARE   = 0
) (
    input  logic             clk,
    input  logic             rst,
    output logic             room,
    input  logic             issue,
    input  logic             issue_last,
    input  logic [WIDTH-1:0] data,
    output logic [WIDTH-1:0] m_tdata,
    output logic             m_tlast,
    output logic             m_tvalid,
    input  logic             m_tready
);
  logic write, last;

  blindrx_delay #(.WIDTH(2), .CYCLES(LATENCY), .CLEAR(1'b1)) u_flags (
      .clk, .rst, .d({issue, issue_last}), .q({write, last})
  );

  blindrx_fifo #(.WIDTH(WIDTH + 1), .DEPTH(2 ** $clog2(LATENCY + 5 + SPARE)), .SLACK(LATENCY + 1)) u_fifo (
      .clk, .rst, .write, .write_data({last, data}), .room, .m_tdata({m_tlast, m_tdata}), .m_tvalid, .m_tready
  );
endmodule
