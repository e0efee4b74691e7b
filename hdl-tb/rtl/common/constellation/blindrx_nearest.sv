// The likeliest point, from z. A tie goes to the real axis, then to the imaginary axis, and then to the
// lower point. NEAREST_LATENCY.
module blindrx_nearest #(
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic [blindrx_design_pkg::AXES-1:0][1:0][WIDTH-1:0] z,
    output blindrx_design_pkg::rotation_t point
);
  import blindrx_design_pkg::*;

  genvar rival;
  generate if (AMBIGUITIES == 2) begin : g_bpsk
    logic negative, unused_rest;
    assign unused_rest = ^z;
    always_ff @(posedge clk) begin
      negative <= z[0][1][WIDTH-1];
      point <= negative;
    end
  end else if (AMBIGUITIES == 4) begin : g_qpsk
    logic signed [WIDTH:0] re, im, sum, difference;
    assign re = (WIDTH + 1)'(signed'(z[0][1]));
    assign im = (WIDTH + 1)'(signed'(z[0][0]));
    always_ff @(posedge clk) begin
      sum <= re + im;
      difference <= re - im;
      if (!sum[WIDTH] && !difference[WIDTH]) point <= 2'd0;
      else if ((sum[WIDTH] || sum == '0) && (difference[WIDTH] || difference == '0)) point <= 2'd2;
      else point <= difference[WIDTH] ? 2'd1 : 2'd3;
    end
  end else begin : g_8psk
    // Each key is {likelihood, priority in a tie, point}, so the largest key names the winner.
    localparam logic [7:0][2:0] PRIORITIES = {3'd0, 3'd4, 3'd1, 3'd6, 3'd2, 3'd5, 3'd3, 3'd7};
    logic [AMBIGUITIES-1:0][WIDTH-1:0] likelihoods;
    logic [AMBIGUITIES-1:0][WIDTH+5:0] keys;
    logic [WIDTH+2:0] unused_best;

    blindrx_likelihoods #(.WIDTH(WIDTH)) u_likelihoods (.clk, .z, .likelihoods);
    for (rival = 0; rival < AMBIGUITIES; rival++) begin : g_rival
      assign keys[rival] = {likelihoods[rival], PRIORITIES[rival], 3'(rival)};
    end
    blindrx_max_tree #(.WIDTH(WIDTH + 6), .LEVELS(ROTATION_BITS)) u_best (
        .clk, .values(keys), .largest({unused_best, point})
    );
  end endgenerate
endmodule
