`ifdef BLINDRX_SYNCHRONISER
// Which of 16 sectors a sample lies in, anticlockwise from the real axis. SECTOR_LATENCY.
// 13/32 stands for the tangent of 22.5 degrees.
module blindrx_sector (
    input  logic clk,
    input  logic [1:0][blindrx_sync_pkg::BLOCKED_WIDTH-1:0] d,
    output blindrx_sync_pkg::phase_t phase
);
  import blindrx_sync_pkg::*;

  typedef logic [BLOCKED_WIDTH+4:0] scaled_t;

  logic [1:0][BLOCKED_WIDTH-1:0] sizes;
  scaled_t [1:0] times_13, times_32;
  logic [2:0][1:0] signs;
  logic [2:0] borders_passed;
  logic [1:0] within_quadrant;
  logic is_known;

  assign within_quadrant = 2'(borders_passed[0]) + 2'(borders_passed[1]) + 2'(borders_passed[2]);

  always_ff @(posedge clk) begin
    for (int part = 0; part < 2; part++) begin
      sizes[part] <= d[part][BLOCKED_WIDTH-1] ? -d[part] : d[part];
      times_13[part] <= (scaled_t'(sizes[part]) << 3) + (scaled_t'(sizes[part]) << 2) + scaled_t'(sizes[part]);
      times_32[part] <= scaled_t'(sizes[part]) << 5;
    end
    signs <= {signs[1:0], d[1][BLOCKED_WIDTH-1], d[0][BLOCKED_WIDTH-1]};
    borders_passed <= {times_32[0] > times_13[1], times_32[0] > times_32[1], times_13[0] > times_32[1]};
    is_known <= times_32 != '0;
    // A negative real part mirrors the sector in the upper half, and a negative imaginary part in the whole circle.
    phase <= {is_known, {1'b0, {1'b0, within_quadrant} ^ {3{signs[2][1]}}} ^ {4{signs[2][0]}}};
  end
endmodule
`endif
