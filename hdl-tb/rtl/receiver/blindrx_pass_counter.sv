// Tells what each pass is for by counting. That needs one frame in flight, and one phase candidate a pass.
module blindrx_pass_counter (
    input  logic clk,
    input  logic rst,
    input  logic next,
    // With packets, what follows a decode is not known until its CRC is.
    input  logic has_crc,
    input  logic crc_ok,
    output logic is_known,
    output blindrx_design_pkg::pass_e pass,
    // The pass comes after a feedback, and is not the plain one.
    output logic has_priors
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  localparam int FINAL_INDEX = DEMAPPED + TURBO_ITERATIONS - 1;
  localparam int PASSES = FINAL_INDEX + 1 + int'(HAS_LOCK_PASS);

  logic [bits(PASSES)-1:0] index;
  logic last, restart;

  assign restart = rst || (has_crc && crc_ok);
  blindrx_counter #(.COUNT(PASSES)) u_index (.clk, .rst(restart), .step(next), .value(index), .last);

  always_ff @(posedge clk) begin
    if (restart || (next && last)) begin
      pass <= SELECT_PASS;
      has_priors <= 1'b0;
    end else if (next) begin
      if (int'(index) == FINAL_INDEX) pass <= LOCK_PASS;
      else if (int'(index) == FINAL_INDEX - 1) pass <= FINAL_PASS;
      else if (int'(index) == DEMAPPED - 1) pass <= DECODE_PASS;
      has_priors <= pass == DECODE_PASS;
    end
    is_known <= !HAS_PACKETS || rst || has_crc || (is_known && !(next && pass != SELECT_PASS));
  end
endmodule
