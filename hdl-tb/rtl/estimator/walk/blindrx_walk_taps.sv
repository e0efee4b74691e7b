// Every walk's taps, and the Kalman filter's correction of them.
module blindrx_walk_taps (
    input  logic clk,
    input  logic rst,
    input  blindrx_walk_pkg::beat_t beat,
    // TAPS_DELAY after the beat.
    output logic [blindrx_design_pkg::TAP_LANES-1:0][2*blindrx_math_pkg::width_of(blindrx_design_pkg::WALK_TAP)-1:0] taps,
    // ERROR_DELAY after a step's last group.
    input  logic has_error,
    input  logic [2*blindrx_walk_pkg::ERROR_WIDTH-1:0] error,
    input  logic is_walking,
    blindrx_multiplier_loan.borrower loan
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_walk_pkg::*;

  localparam int TAP_BITS = width_of(WALK_TAP);
  localparam int GAIN_BITS = width_of(WALK_GAIN);
  localparam int DEPTH = max(WALK_COUNT * TAP_GROUPS, 2);
  localparam int PRODUCT_WIDTH = GAIN_BITS + ERROR_WIDTH + 1;

  typedef logic [$clog2(DEPTH)-1:0] address_t;
  typedef logic [$bits(taps)-1:0] taps_t;

  logic unused_beat;
  assign unused_beat = ^beat;

  // One copy of the memory serves the prediction, and another the correction. A walk begins from zero.

  localparam logic [1:0][31:0] DUE = {32'(CORRECTION_DELAY + TAP_PRODUCT_LATENCY), 32'(TAPS_DELAY)};

  logic [1:0][TAP_LANES-1:0][2*TAP_BITS-1:0] copies;
  logic [TAP_LANES-1:0][2*TAP_BITS-1:0] corrected;
  logic write;
  address_t address, write_address;

  always_ff @(posedge clk) begin
    address <= address_t'(index_product(int'(beat.walk), TAP_GROUPS, bits(TAP_GROUPS + 1)) + int'(beat.group));
  end
  blindrx_delay #(.CYCLES(LEARNT_DELAY), .CLEAR(1'b1)) u_write (.clk, .rst, .d(beat.learns), .q(write));
  blindrx_delay #(.WIDTH($bits(address)), .CYCLES(LEARNT_DELAY - REGISTER_LATENCY)) u_write_address (
      .clk, .rst, .d(address), .q(write_address)
  );

  genvar copy, lane;
  generate for (copy = 0; copy < 2; copy++) begin : g_copy
    address_t read_address;
    taps_t stored;
    logic is_fresh;

    blindrx_delay #(.WIDTH($bits(address)), .CYCLES(DUE[copy] - MEMORY_LATENCY - 2 * REGISTER_LATENCY)) u_address (
        .clk, .rst, .d(address), .q(read_address)
    );
    blindrx_delay #(.CYCLES(DUE[copy] - REGISTER_LATENCY)) u_fresh (.clk, .rst, .d(beat.learns && beat.step == '0), .q(is_fresh));
    blindrx_ram #(.WIDTH($bits(taps_t)), .DEPTH(DEPTH)) u_memory (
        .clk, .write, .write_address, .write_data(corrected), .read_address, .read_data(stored)
    );
    always_ff @(posedge clk) copies[copy] <= is_fresh ? '0 : stored;
  end endgenerate
  assign taps = copies[0];

  // h += gain * error

  logic [TAP_LANES-1:0][2*GAIN_BITS-1:0] gains;
  logic [2*ERROR_WIDTH-1:0] held_error;
  subcarrier_t step;
  tap_group_t group;

  always_ff @(posedge clk) if (has_error) held_error <= error;
  blindrx_delay #(.WIDTH($bits({step, group})), .CYCLES(CORRECTION_DELAY - TAP_TABLE_LATENCY)) u_place (
      .clk, .rst, .d({beat.step, beat.group}), .q({step, group})
  );
  blindrx_tap_table #(.GAINS(1'b1)) u_gains (.clk, .rst, .row(step), .group, .words(gains));

  logic [TAP_LANES-1:0][2*PRODUCT_WIDTH-1:0] products;

  blindrx_walk_products #(.A_WIDTH(GAIN_BITS), .B_WIDTH(ERROR_WIDTH)) u_products (
      .clk, .is_walking, .a(gains), .b({TAP_LANES{held_error}}), .products, .loan
  );
  generate for (lane = 0; lane < TAP_LANES; lane++) begin : g_lane
    blindrx_add #(
        .A_WIDTH(TAP_BITS), .A_FRAC(frac_of(WALK_TAP)), .B_WIDTH(PRODUCT_WIDTH),
        .B_FRAC(frac_of(WALK_GAIN) + frac_of(WALK_ERROR)), .FORMAT(WALK_TAP)
    ) u_corrected (.clk, .a(copies[1][lane]), .b(products[lane]), .q(corrected[lane]));
  end endgenerate
endmodule
