`ifdef BLINDRX_TRACKING
// A signed word times the nearest multiple of 2^-32 to 1/DIVISOR, rounded half up. It takes one bit of that
// multiple a cycle.
module blindrx_rounded_quotient #(
    parameter int WIDTH = 2,
    parameter longint DIVISOR = 1
) (
    input  logic clk,
    input  logic rst,
    // `dividend` must hold from `start` until `done`, which lasts one cycle. `quotient` then holds until the next start.
    input  logic start,
    input  logic signed [WIDTH-1:0] dividend,
    output logic done,
    output logic signed [WIDTH-1:0] quotient
);
  localparam int BITS = 32;
  localparam longint RECIPROCAL = ((64'sd1 << BITS) + DIVISOR / 2) / DIVISOR;
  localparam logic [BITS-1:0] FRACTION = BITS'(RECIPROCAL);

  logic [$clog2(BITS)-1:0] place;
  logic signed [WIDTH-1:0] partial, term;
  logic signed [WIDTH:0] sum;
  logic is_busy, last;

  blindrx_counter #(.COUNT(BITS)) u_place (.clk, .rst, .step(is_busy), .value(place), .last);
  assign term = FRACTION[place] ? dividend : '0;
  assign sum = (WIDTH + 1)'(partial) + (WIDTH + 1)'(term) + (WIDTH + 1)'(last);
  assign quotient = DIVISOR == 1 ? dividend : partial;

  always_ff @(posedge clk) begin
    if (is_busy) partial <= WIDTH'(sum >>> 1);
    if (start) partial <= '0;
    is_busy <= !rst && (start || (is_busy && !last));
    done <= !rst && is_busy && last;
  end
endmodule
`endif
