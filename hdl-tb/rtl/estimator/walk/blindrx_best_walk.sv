// The walk whose errors have the least sum of |re| + |im|, and the one with the next least. The first wins a tie.
module blindrx_best_walk (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  logic last_step,
    input  logic [1:0][blindrx_walk_pkg::ERROR_WIDTH-1:0] error,
    // For one cycle, after the last walk.
    output logic has_best,
    output blindrx_walk_pkg::walk_t best,
    output blindrx_walk_pkg::walk_t runner_up
);
  import blindrx_design_pkg::*;
  import blindrx_walk_pkg::*;

  localparam int WIDTH = ERROR_WIDTH + 1 + $clog2(USED);

  logic [1:0][ERROR_WIDTH-1:0] magnitudes;
  logic [WIDTH-1:0] misfit, least, second_least;
  logic add, ends, complete, last_walk;
  walk_t walk;

  blindrx_counter #(.COUNT(WALK_COUNT)) u_walk (.clk, .rst, .step(complete), .value(walk), .last(last_walk));

  always_ff @(posedge clk) begin
    magnitudes[1] <= error[1][ERROR_WIDTH-1] ? -error[1] : error[1];
    magnitudes[0] <= error[0][ERROR_WIDTH-1] ? -error[0] : error[0];
    {add, ends} <= {valid, valid && last_step};

    misfit <= (complete ? '0 : misfit) + (add ? WIDTH'(magnitudes[1]) + WIDTH'(magnitudes[0]) : '0);
    complete <= ends;

    if (complete) begin
      if (walk == '0 || misfit < least) {least, best, second_least, runner_up} <= {misfit, walk, least, best};
      else if (walk == walk_t'(1) || misfit < second_least) {second_least, runner_up} <= {misfit, walk};
    end
    has_best <= complete && last_walk;
    if (rst) {add, ends, misfit, complete, has_best} <= '0;
  end
endmodule
