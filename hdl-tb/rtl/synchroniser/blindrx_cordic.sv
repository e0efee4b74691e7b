`ifdef BLINDRX_SYNCHRONISER
// The correlation's angle in cycles, at a CORDIC step a cycle.
module blindrx_cordic (
    input  logic clk,
    input  logic rst,
    input  logic start,
    input  blindrx_sync_pkg::correlation_t correlation,
    // From ARCTANGENTS_DEPTH + 1 cycles after `start`, until the next.
    output logic [blindrx_sync_pkg::CFO_FRAC-1:0] angle
);
  import blindrx_pkg::*;
  import blindrx_sync_pkg::*;

  // The steps lengthen the vector by 1.65.
  typedef logic signed [CORRELATION_WIDTH+1:0] part_t;

  logic [$clog2(ARCTANGENTS_DEPTH)-1:0] step;
  logic is_busy, last_step, is_left;
  part_t re, im, given_re, given_im;

  assign {given_re, given_im} = {part_t'(signed'(correlation[1])), part_t'(signed'(correlation[0]))};
  assign is_left = given_re < 0;
  blindrx_counter #(.COUNT(ARCTANGENTS_DEPTH)) u_step (.clk, .rst(rst || start), .step(is_busy), .value(step), .last(last_step));

  always_ff @(posedge clk) begin
    if (start) begin
      {re, im} <= is_left ? {-given_re, -given_im} : {given_re, given_im};
      angle <= {is_left, (CFO_FRAC - 1)'(0)};
    end else if (is_busy && im < 0) begin
      re <= re - (im >>> step);
      im <= im + (re >>> step);
      angle <= angle - ARCTANGENTS_ROM[step];
    end else if (is_busy) begin
      re <= re + (im >>> step);
      im <= im - (re >>> step);
      angle <= angle + ARCTANGENTS_ROM[step];
    end
    is_busy <= !rst && (start || (is_busy && !last_step));
  end
endmodule
`endif
