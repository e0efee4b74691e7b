// A second demapper, as a user might write one: its own port names, an active-low reset, a port
// for each field, and two stages that stall together where the reference runs free into a FIFO.
module elastic_demapper #(
    parameter int Y_BITS = 12,
    parameter int Y_POINT = 9,
    parameter int G_BITS = 18,
    parameter int G_POINT = 5,
    parameter blindrx_pkg::format_t OUT = blindrx_pkg::LLR_FORMAT
) (
    input  logic                        aclk,
    input  logic                        aresetn,
    input  logic                        enable,
    input  logic                        in_valid,
    output logic                        in_ready,
    input  logic        [          1:0] turn,
    input  logic signed [   G_BITS-1:0] g_i,
    input  logic signed [   G_BITS-1:0] g_q,
    input  logic signed [   Y_BITS-1:0] y_i,
    input  logic signed [   Y_BITS-1:0] y_q,
    input  logic                        in_last,
    output logic                        out_valid,
    input  logic                        out_ready,
    output logic        [OUT.width-1:0] llr_first,
    output logic        [OUT.width-1:0] llr_second,
    output logic                        out_last
);
  localparam int BITS = Y_BITS + G_BITS + 2;

  logic signed [BITS-1:0] z_i, z_q, a, b;
  logic [1:0][BITS-1:0] exact, held;
  logic advance, middle_valid, middle_last;

  assign advance = !out_valid || out_ready;
  assign in_ready = enable && advance;
  assign z_i = BITS'(y_i) * BITS'(g_i) + BITS'(y_q) * BITS'(g_q);
  assign z_q = BITS'(y_q) * BITS'(g_i) - BITS'(y_i) * BITS'(g_q);

  always_ff @(posedge aclk) begin
    if (advance) begin
      case (turn)
        2'd0: {a, b} <= {z_i, z_q};
        2'd1: {a, b} <= {-z_q, z_i};
        2'd2: {a, b} <= {-z_i, -z_q};
        2'd3: {a, b} <= {z_q, -z_i};
      endcase
      {middle_valid, middle_last} <= {in_valid && enable, in_last};
      {out_valid, out_last} <= {middle_valid, middle_last};
    end
    held <= exact;
    if (!aresetn) {middle_valid, out_valid} <= '0;
  end

  // The quantiser has no enable, so a stall feeds it the same value again.
  assign exact = advance ? {a + b, a - b} : held;
  blindrx_narrow #(.IN_WIDTH(BITS), .IN_FRAC(Y_POINT + G_POINT), .FORMAT(OUT)) u_narrow (
      .clk(aclk), .d(exact), .q({llr_first, llr_second})
  );
endmodule
