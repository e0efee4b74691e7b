// One trellis step's extrinsic LLRs and payload bit, from the best path with each value of each bit. ADD_LATENCY.
module blindrx_step_output #(
    parameter int WIDTH = blindrx_pkg::METRIC_WIDTH + 2
) (
    input  logic clk,
    input  logic rst,
    input  logic [2:0][1:0][WIDTH-1:0] best,
    input  logic [1:0][blindrx_pkg::METRIC_WIDTH-1:0] inputs,
    output logic [1:0][blindrx_pkg::EXTRINSIC_WIDTH-1:0] extrinsic,
    output logic payload_bit
);
  import blindrx_pkg::*;
  import blindrx_latency_pkg::*;

  localparam logic [WIDTH-1:0] NO_PATH = {1'b1, {(WIDTH - 1) {1'b0}}};
  localparam logic [EXTRINSIC_WIDTH-1:0] CERTAIN = {1'b0, {(EXTRINSIC_WIDTH - 1) {1'b1}}};

  logic [1:0][WIDTH:0] exact;
  logic [1:0][EXTRINSIC_WIDTH-1:0] quantised;
  logic [1:0] never_one;

  genvar i;
  generate for (i = 0; i < 2; i++) begin : g_extrinsic
    always_ff @(posedge clk) begin
      exact[i] <= (WIDTH + 1)'(signed'(best[i][0])) - (WIDTH + 1)'(signed'(best[i][1])) - (WIDTH + 1)'(signed'(inputs[i]));
    end
    assign extrinsic[i] = never_one[i] ? CERTAIN : quantised[i];
  end endgenerate

  blindrx_narrow #(.IN_WIDTH(WIDTH + 1), .IN_FRAC(METRIC_FRAC), .FORMAT(EXTRINSIC_FORMAT)) u_extrinsic (
      .clk, .d(exact), .q(quantised)
  );
  blindrx_delay #(.WIDTH(3), .CYCLES(ADD_LATENCY)) u_decisions (
      .clk, .rst, .d({signed'(best[2][1]) > signed'(best[2][0]), best[1][1] == NO_PATH, best[0][1] == NO_PATH}),
      .q({payload_bit, never_one})
  );
endmodule
