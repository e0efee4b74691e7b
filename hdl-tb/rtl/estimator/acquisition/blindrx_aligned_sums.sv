`ifdef BLINDRX_TRACKING
// Each subcarrier's sum of its stripped cells: aligned by their symbols' angles, and as they are. One complex multiplier
// serves every use_e. All times count from the read that `visit` describes.
module blindrx_aligned_sums (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  blindrx_acquisition_pkg::visit_t visit,
    // At STRIPPED_LATENCY.
    input  logic [1:0][blindrx_gradient_pkg::STRIPPED_WIDTH-1:0] stripped,
    input  logic [1:0][blindrx_gradient_pkg::CIS_WIDTH-1:0] cis,
    // At SUMS_WRITE_DELAY + REGISTER_LATENCY.
    output logic [1:0][blindrx_acquisition_pkg::RESULTANT_WIDTH-1:0] resultant
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;
  import blindrx_acquisition_pkg::*;

  localparam int ALIGNED_WIDTH = SUM_WIDTH + MOST_MEAN_SHIFT;
  localparam int STILL_WIDTH = STRIPPED_WIDTH + MOST_MEAN_SHIFT;
  localparam int CHOSEN_FRAC = max(SUM_FRAC, SPECTRUM_FRAC);
  localparam int CHOSEN_WIDTH = max(ALIGNED_WIDTH - SUM_FRAC, STILL_WIDTH - SPECTRUM_FRAC) + CHOSEN_FRAC;
  localparam int A_WIDTH = max(STRIPPED_WIDTH, SUM_WIDTH);
  localparam int B_WIDTH = max(CIS_WIDTH, SUM_WIDTH);
  localparam int PRODUCT_WIDTH = A_WIDTH + B_WIDTH + 1;
  localparam int FETCHED_DELAY = SUMS_READ_DELAY + MEMORY_LATENCY;
  localparam int TERM_DELAY = PRODUCT_DELAY + NARROW_LATENCY;

  // visits[t] is the one of t cycles ago.
  visit_t [SUMS_WRITE_DELAY:1] visits;
  logic [SUMS_WRITE_DELAY:1] valids;
  logic unused_visits;

  assign unused_visits = ^visits;
  always_ff @(posedge clk) begin
    visits <= {visits[SUMS_WRITE_DELAY-1:1], visit};
    valids <= rst ? '0 : {valids[SUMS_WRITE_DELAY-1:1], valid};
  end

  // The sums, and the mean of one of them

  logic [1:0][ALIGNED_WIDTH-1:0] aligned, aligned_late, new_aligned;
  logic [1:0][STILL_WIDTH-1:0] still, still_late, new_still;
  logic [1:0][CHOSEN_WIDTH-1:0] chosen;
  logic [1:0][SUM_WIDTH-1:0] mean;
  use_e written;

  assign written = visits[SUMS_WRITE_DELAY].purpose;
  blindrx_ram #(.WIDTH($bits(aligned)), .DEPTH(USED)) u_aligned (
      .clk, .write(valids[SUMS_WRITE_DELAY] && (written == REMOVE || written == INCLUDE)),
      .write_address(visits[SUMS_WRITE_DELAY].subcarrier), .write_data(new_aligned),
      .read_address(visits[SUMS_READ_DELAY].subcarrier), .read_data(aligned)
  );
  blindrx_ram #(.WIDTH($bits(still)), .DEPTH(USED)) u_still (
      .clk, .write(valids[SUMS_WRITE_DELAY] && written == INCLUDE && visits[SUMS_WRITE_DELAY].is_first_sweep),
      .write_address(visits[SUMS_WRITE_DELAY].subcarrier), .write_data(new_still),
      .read_address(visits[SUMS_READ_DELAY].subcarrier), .read_data(still)
  );
  blindrx_shift_narrow #(
      .IN_WIDTH(CHOSEN_WIDTH), .IN_FRAC(CHOSEN_FRAC + MOST_MEAN_SHIFT), .MOST_SHIFT(MOST_MEAN_SHIFT), .FORMAT(SUM_FORMAT)
  ) u_mean (.clk, .d(chosen), .shift(visits[FETCHED_DELAY+1].shift), .q(mean));

  // The product, and what each use makes of it

  logic [1:0][A_WIDTH-1:0] a;
  logic [1:0][B_WIDTH-1:0] b;
  logic [1:0][PRODUCT_WIDTH-1:0] product;
  logic [1:0][SUM_WIDTH-1:0] term;
  logic [1:0][MOMENT_WIDTH-1:0] correlation;
  logic [MOMENT_WIDTH-1:0] power;
  logic [1:0][STRIPPED_WIDTH-1:0] stripped_late;
  logic [1:0][CIS_WIDTH-1:0] cis_late;
  use_e multiplied, summed;

  assign {multiplied, summed} = {visits[STRIPPED_LATENCY].purpose, visits[TERM_DELAY].purpose};
  blindrx_multiply #(.A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .CONJUGATE(1'b1)) u_product (.clk, .a, .b, .product);
  blindrx_narrow #(.IN_WIDTH(PRODUCT_WIDTH), .IN_FRAC(SPECTRUM_FRAC + PHASOR_FRAC), .FORMAT(SUM_FORMAT)) u_term (.clk, .d(product), .q(term));
  blindrx_narrow #(.IN_WIDTH(PRODUCT_WIDTH), .IN_FRAC(SPECTRUM_FRAC + SUM_FRAC), .FORMAT(MOMENT_FORMAT)) u_correlation (
      .clk, .d(product), .q(correlation)
  );
  blindrx_narrow #(.IN_WIDTH(PRODUCT_WIDTH), .IN_FRAC(2 * SUM_FRAC), .FORMAT(MOMENT_FORMAT), .PARTS(1)) u_power (
      .clk, .d(product[1]), .q(power)
  );
  blindrx_delay #(.WIDTH($bits({stripped, cis})), .CYCLES(TERM_DELAY - STRIPPED_LATENCY)) u_cell (
      .clk, .rst, .d({stripped, cis}), .q({stripped_late, cis_late})
  );

  logic [1:0][ALIGNED_WIDTH-1:0] held_aligned;
  logic [1:0][STILL_WIDTH-1:0] held_still;
  logic is_removed;

  always_ff @(posedge clk) {held_aligned, held_still} <= visits[FETCHED_DELAY].is_fresh ? '0 : {aligned, still};
  blindrx_delay #(.WIDTH($bits({aligned, still})), .CYCLES(TERM_DELAY - FETCHED_DELAY - REGISTER_LATENCY)) u_sums (
      .clk, .rst, .d({held_aligned, held_still}), .q({aligned_late, still_late})
  );
  assign is_removed = summed == REMOVE;

  genvar part;
  generate for (part = 0; part < 2; part++) begin : g_part
    logic [RESULTANT_WIDTH-1:0] addend;

    always_ff @(posedge clk) begin
      if (visits[FETCHED_DELAY].is_fresh) chosen[part] <= '0;
      else if (visits[FETCHED_DELAY].purpose == SCORE_STILL) chosen[part] <= CHOSEN_WIDTH'(signed'(still[part])) << (CHOSEN_FRAC - SPECTRUM_FRAC);
      else chosen[part] <= CHOSEN_WIDTH'(signed'(aligned[part])) << (CHOSEN_FRAC - SUM_FRAC);

      a[part] <= multiplied == SCORE_MOVING || multiplied == SCORE_STILL ? A_WIDTH'(signed'(mean[part])) : A_WIDTH'(signed'(stripped[part]));
      b[part] <= multiplied == REMOVE || multiplied == INCLUDE ? B_WIDTH'(signed'(cis[part])) : B_WIDTH'(signed'(mean[part]));

      new_aligned[part] <= aligned_late[part] + (ALIGNED_WIDTH'(signed'(term[part])) ^ {ALIGNED_WIDTH{is_removed}}) + ALIGNED_WIDTH'(is_removed);
      new_still[part] <= still_late[part] + STILL_WIDTH'(signed'(stripped_late[part]));

      if (summed == FIND_RATE) addend <= visits[TERM_DELAY].is_first ? '0 : RESULTANT_WIDTH'(signed'(cis_late[part]));
      else addend <= RESULTANT_WIDTH'(signed'(summed == CORRELATE || part == 0 ? correlation[part] : power));
      if (valids[SUMS_WRITE_DELAY] && written != REMOVE && written != INCLUDE) begin
        resultant[part] <= (visits[SUMS_WRITE_DELAY].is_first ? '0 : resultant[part]) + addend;
      end
    end
  end endgenerate
endmodule
`endif
