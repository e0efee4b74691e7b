// Gives each of TRELLISES hypotheses its LLRs for one step. Hypothesis a*AMBIGUITIES + b adds a to the phase correction
// of the segments in the run, and b to that of the others. Latency 3.
module blindrx_trial #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  blindrx_design_pkg::rotation_t [blindrx_design_pkg::SEGMENT_COUNT-1:0] turns,
    input  logic [blindrx_design_pkg::SEGMENT_COUNT-1:0] in_run,
    // A multiple of TRELLISES.
    input  logic [2*blindrx_design_pkg::ROTATION_BITS-1:0] first_hypothesis,
    input  logic [blindrx_design_pkg::AMBIGUITIES-1:0][1:0][WIDTH-1:0] llrs,
    input  blindrx_design_pkg::segment_t [1:0] segments,
    output logic [blindrx_design_pkg::TRELLISES-1:0][1:0][WIDTH-1:0] chosen
);
  import blindrx_design_pkg::*;

  genvar place, offset, own;
  generate for (place = 0; place < 2; place++) begin : g_bit
    logic [AMBIGUITIES-1:0][WIDTH-1:0] held, corrected;
    logic [1:0] is_in_run;
    rotation_t correction;

    always_ff @(posedge clk) begin
      correction <= turns[segments[place]];
      is_in_run <= {is_in_run[0], in_run[segments[place]]};
    end

    for (offset = 0; offset < AMBIGUITIES; offset++) begin : g_rotation
      always_ff @(posedge clk) begin
        held[offset] <= llrs[offset][place];
        corrected[offset] <= held[rotation_t'(correction + rotation_t'(offset))];
      end
    end

    for (own = 0; own < TRELLISES; own++) begin : g_hypothesis
      rotation_t of_run, of_rest;
      assign {of_run, of_rest} = first_hypothesis | (2 * ROTATION_BITS)'(own);
      always_ff @(posedge clk) chosen[own][place] <= is_in_run[1] ? corrected[of_run] : corrected[of_rest];
    end
  end endgenerate
endmodule
