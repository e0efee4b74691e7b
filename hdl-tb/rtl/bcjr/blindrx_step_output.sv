// One trellis step's extrinsic LLRs and payload bit, from the best path with each value of each
// bit. STEP_OUTPUT_LATENCY.
module blindrx_step_output #(
    parameter int STATES = 2 ** blindrx_pkg::CODE_MEMORY
) (
    input  logic clk,
    input  logic rst,
    input  logic [STATES-1:0][blindrx_pkg::METRIC_WIDTH-1:0] alphas,
    input  logic [blindrx_pkg::CODE_MEMORY-1:0] alphas_barred,
    input  logic [STATES-1:0][blindrx_pkg::METRIC_WIDTH-1:0] betas,
    input  logic [blindrx_pkg::CODE_MEMORY-1:0] betas_barred,
    input  logic [3:0][blindrx_pkg::METRIC_WIDTH:0] gammas,
    input  logic [1:0][blindrx_pkg::METRIC_WIDTH-1:0] inputs,
    output logic [1:0][blindrx_pkg::EXTRINSIC_WIDTH-1:0] extrinsic,
    output logic payload_bit
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;

  // Three metrics add up to more than NO_PATH.
  localparam int WIDTH = METRIC_WIDTH + 2;
  localparam logic [WIDTH-1:0] NO_PATH = {1'b1, {(WIDTH - 1) {1'b0}}};
  localparam logic [EXTRINSIC_WIDTH-1:0] CERTAIN = {1'b0, {(EXTRINSIC_WIDTH - 1) {1'b1}}};

  // The nth shift register whose bit `which` is `value`: 0 and 1 are the label's bits, 2 the input.
  // Half of all registers qualify.
  function automatic int nth_register(int which, int value, int n);
    int seen = 0;
    int found = 0;
    for (int register = 0; register < 2 * STATES; register++) begin
      if ((((register / STATES * 4 + branch_label(register)) >> which) & 1) == value) begin
        if (seen == n) found = register;
        seen++;
      end
    end
    return found;
  endfunction

  logic [2*STATES-1:0][WIDTH-1:0] paths;
  logic [2:0][1:0][WIDTH-1:0] best;
  logic [1:0][METRIC_WIDTH-1:0] inputs_late;
  logic [1:0][WIDTH:0] exact;
  logic [1:0][EXTRINSIC_WIDTH-1:0] quantised;
  logic [1:0] never_one;

  genvar register;
  generate for (register = 0; register < 2 * STATES; register++) begin : g_path
    localparam int FROM = register % STATES;
    localparam int TO = register / 2;
    localparam int LABEL = branch_label(register);
    always_ff @(posedge clk) begin
      if (|(CODE_MEMORY'(FROM) & alphas_barred) || |(CODE_MEMORY'(TO) & betas_barred)) paths[register] <= NO_PATH;
      else paths[register] <= WIDTH'(signed'(alphas[FROM])) + WIDTH'(signed'(gammas[LABEL]))
          + WIDTH'(signed'(betas[TO]));
    end
  end endgenerate

  genvar which, value, n;
  generate for (which = 0; which < 3; which++) begin : g_bit
    for (value = 0; value < 2; value++) begin : g_value
      logic [STATES-1:0][WIDTH-1:0] members;
      for (n = 0; n < STATES; n++) begin : g_member
        localparam int REGISTER = nth_register(which, value, n);
        assign members[n] = paths[REGISTER];
      end
      blindrx_max_tree #(.WIDTH(WIDTH), .LEVELS(CODE_MEMORY)) u_best (
          .clk, .values(members), .largest(best[which][value])
      );
    end
  end endgenerate

  blindrx_delay #(.WIDTH(2 * METRIC_WIDTH), .CYCLES(CODE_MEMORY + 1)) u_inputs (
      .clk, .rst, .d(inputs), .q(inputs_late)
  );
  genvar i;
  generate for (i = 0; i < 2; i++) begin : g_extrinsic
    always_ff @(posedge clk) begin
      exact[i] <= (WIDTH + 1)'(signed'(best[i][0])) - (WIDTH + 1)'(signed'(best[i][1]))
          - (WIDTH + 1)'(signed'(inputs_late[i]));
    end
    assign extrinsic[i] = never_one[i] ? CERTAIN : quantised[i];
  end endgenerate

  blindrx_narrow #(.IN_WIDTH(WIDTH + 1), .IN_FRAC(METRIC_FRAC), .FORMAT(EXTRINSIC_FORMAT)) u_extrinsic (
      .clk, .d(exact), .q(quantised)
  );
  blindrx_delay #(.WIDTH(3), .CYCLES(2)) u_decisions (
      .clk, .rst, .d({signed'(best[2][1]) > signed'(best[2][0]), best[1][1] == NO_PATH, best[0][1] == NO_PATH}),
      .q({payload_bit, never_one})
  );
endmodule
