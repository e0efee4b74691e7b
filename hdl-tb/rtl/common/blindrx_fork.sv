// The handshake of one word that goes to the chosen ones of several sinks. Each takes it in its own time.
module blindrx_fork #(
    parameter int SINKS = 2
) (
    input  logic             clk,
    input  logic             rst,
    input  logic [SINKS-1:0] chosen,
    input  logic             s_valid,
    output logic             s_ready,
    output logic [SINKS-1:0] m_valid,
    input  logic [SINKS-1:0] m_ready
);
  logic [SINKS-1:0] taken;

  assign m_valid = s_valid ? chosen & ~taken : '0;
  assign s_ready = &(~chosen | taken | m_ready);

  always_ff @(posedge clk) taken <= rst || s_ready ? '0 : taken | (m_valid & m_ready);
endmodule
