`ifdef BLINDRX_PARITY_CHECKS
// The Walsh-Hadamard transform of blocks of 2^STAGES words, in natural order, a word a cycle. The words must come
// without a gap, and `index`, their place in the block, must be zero when they do not come.
//
// Each stage holds the first word of a butterfly until the second comes, and the difference until the sums have
// left. So the latency is 2^STAGES - 1 + STAGES.
module blindrx_walsh_hadamard #(
    parameter int STAGES = 1,
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic rst,
    input  logic [STAGES-1:0] index,
    input  logic [WIDTH-1:0] d,
    output logic [WIDTH-1:0] q
);
  logic [STAGES-1:0][WIDTH-1:0] results;
  logic [STAGES:0][WIDTH-1:0] words;

  assign words = {results, d};
  assign q = words[STAGES];

  genvar stage;
  generate for (stage = 0; stage < STAGES; stage++) begin : g_stage
    logic [WIDTH-1:0] held;
    logic is_second;

    blindrx_delay #(.CYCLES(2 ** stage - 1 + stage)) u_second (.clk, .rst, .d(index[stage]), .q(is_second));
    blindrx_delay #(.WIDTH(WIDTH), .CYCLES(2 ** stage)) u_held (
        .clk, .rst, .d(is_second ? held - words[stage] : words[stage]), .q(held)
    );
    always_ff @(posedge clk) results[stage] <= is_second ? held + words[stage] : held;
  end endgenerate
endmodule
`endif
