// Reorders the state metrics between two steps of a recursion that takes STATE_LANES states a beat.
//
// Beat c holds the butterflies k from c*STATE_LANES/2 up. On their earlier side they have the states 2k and 2k+1,
// in rising order. On their later side, the lower lanes have the states k, and the upper lanes k + STATE_COUNT/2.
// So from one side to the other, the bits of {top bit of the lane, beat} rotate by one place. Each stage swaps that
// bit of the lane with one bit of the beat, as a delay commutator of a pipelined FFT does.
//
// The stages delay by STEP_BEATS - 1 beats in all. With the register before them, a step follows without a gap.
module blindrx_state_shuffle #(
    parameter bit BACKWARD = 1'b0,
    parameter int WIDTH = 2,
    parameter int HALF_WIDTH = blindrx_design_pkg::STATE_LANES / 2 * WIDTH
) (
    input  logic clk,
    input  logic rst,
    input  logic advance,
    // The beat that takes `q`. `d` has the results of the beat before.
    input  blindrx_design_pkg::step_beat_t beat,
    input  logic [1:0][HALF_WIDTH-1:0] d,
    output logic [1:0][HALF_WIDTH-1:0] q
);
  import blindrx_design_pkg::*;

  localparam int STAGES = $clog2(STEP_BEATS);

  step_beat_t previous_beat;

  assign previous_beat = beat - 1'b1;

  genvar stage;
  generate for (stage = 0; stage <= STAGES; stage++) begin : g_stage
    logic [HALF_WIDTH-1:0] upper, lower;

    if (stage == 0) begin : g_input
      logic unused_control;
      assign unused_control = ^{clk, rst, advance, previous_beat};
      assign {upper, lower} = d;
    end else begin : g_commutator
      localparam int PLACE = BACKWARD ? stage - 1 : STAGES - stage;
      localparam int DELAY = 2 ** PLACE;

      logic [DELAY-1:0][HALF_WIDTH-1:0] upper_line, lower_line;
      logic crosses;

      // That bit of the beat that has come as far as this stage.
      assign crosses = BACKWARD ? !beat[PLACE] : previous_beat[PLACE];
      assign upper = crosses ? g_stage[stage-1].lower : upper_line[DELAY-1];
      assign lower = lower_line[DELAY-1];

      always_ff @(posedge clk) begin
        if (advance) begin
          upper_line <= $bits(upper_line)'({upper_line, g_stage[stage-1].upper});
          lower_line <= $bits(lower_line)'({lower_line, crosses ? upper_line[DELAY-1] : g_stage[stage-1].lower});
        end
        // Any first metrics will do, but not a simulator's X.
        if (rst) {upper_line, lower_line} <= '0;
      end
    end
  end endgenerate

  assign q = {g_stage[STAGES].upper, g_stage[STAGES].lower};
endmodule
