// Projects an estimate on the taps, with TAP_LANES multipliers each way. Updates must be at least TAP_GROUPS
// cycles apart. After the last, the new H comes out at a subcarrier every TAP_GROUPS cycles, while the next
// frame's updates go in.
module blindrx_projector #(
    parameter bit LENDS = 1'b0
) (
    input  logic clk,
    input  logic rst,
    input  blindrx_schedule_pkg::update_t update,
    output blindrx_schedule_pkg::estimate_t estimate,
    // Comes with the first subcarrier already, since no sweep reads H fast enough to overtake the writes.
    output blindrx_schedule_pkg::done_t done,
    output logic synthesising,
    blindrx_multiplier_loan.lender analysis_loan,
    blindrx_multiplier_loan.lender synthesis_loan
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  typedef logic [TAP_LANES-1:0][2*TAP_WIDTH-1:0] taps_t;
  typedef logic [TAP_LANES-1:0][2*BASIS_WIDTH-1:0] basis_t;
  // {slot, bank}
  typedef logic [$bits(slot_t):0] target_t;

  // Analysis: h[l] = sum over m of update[m] * conj(basis[m][l])

  localparam int SHARE_WIDTH = UPDATE_WIDTH + BASIS_WIDTH + 1;
  localparam int TOTAL_WIDTH = SHARE_WIDTH + $clog2(USED);
  localparam int SHARE_DELAY = TAP_TABLE_LATENCY + TAP_PRODUCT_LATENCY;

  logic [2*UPDATE_WIDTH-1:0] held, held_late;
  logic analysing, in_last_group, in_last, add, restart, store;
  tap_group_t in_group, add_group, store_group;
  subcarrier_t in_subcarrier;
  target_t in_target;
  basis_t in_basis;
  taps_t new_taps;

  always_ff @(posedge clk) begin
    analysing <= !rst && (update.valid || (analysing && !in_last_group));
    if (update.valid) {in_target, held} <= {update.slot, update.bank, update.value};
  end
  blindrx_counter #(.COUNT(TAP_GROUPS)) u_in_group (.clk, .rst, .step(analysing), .value(in_group), .last(in_last_group));
  blindrx_counter #(.COUNT(USED)) u_in_subcarrier (
      .clk, .rst, .step(analysing && in_last_group), .value(in_subcarrier), .last(in_last)
  );
  blindrx_tap_table u_in_basis (.clk, .rst, .row(in_subcarrier), .group(in_group), .words(in_basis));
  blindrx_delay #(.WIDTH($bits(held)), .CYCLES(TAP_TABLE_LATENCY)) u_held (.clk, .rst, .d(held), .q(held_late));
  blindrx_delay #(.WIDTH(2 + $bits(in_group)), .CYCLES(SHARE_DELAY), .CLEAR(1'b1)) u_add (
      .clk, .rst, .d({analysing, in_subcarrier == '0, in_group}), .q({add, restart, add_group})
  );

  logic [TAP_LANES-1:0][1:0][SHARE_WIDTH-1:0] shares;

  blindrx_lent_products #(.A_WIDTH(UPDATE_WIDTH), .B_WIDTH(BASIS_WIDTH), .CONJUGATE(1'b1), .LENDS(LENDS)) u_shares (
      .clk, .a({TAP_LANES{held_late}}), .b(in_basis), .products(shares), .loan(analysis_loan)
  );

  genvar lane, part;
  generate for (lane = 0; lane < TAP_LANES; lane++) begin : g_lane
    logic [1:0][TOTAL_WIDTH-1:0] totals[TAP_GROUPS], earlier, added, total;

    assign earlier = restart ? '0 : totals[add_group];
    for (part = 0; part < 2; part++) begin : g_part
      assign added[part] = earlier[part] + TOTAL_WIDTH'(signed'(shares[lane][part]));
    end
    always_ff @(posedge clk) if (add) {totals[add_group], total} <= {added, added};
    blindrx_narrow #(.IN_WIDTH(TOTAL_WIDTH), .IN_FRAC(UPDATE_FRAC + BASIS_FRAC - TAP_EXPONENT), .FORMAT(TAP_FORMAT)) u_tap (
        .clk, .d(total), .q(new_taps[lane])
    );
  end endgenerate

  localparam int STORE_DELAY = SHARE_DELAY + ADD_LATENCY;

  taps_t taps[TAP_GROUPS];

  blindrx_delay #(.WIDTH(1 + $bits(in_group)), .CYCLES(STORE_DELAY), .CLEAR(1'b1)) u_store (
      .clk, .rst, .d({analysing && in_last, in_group}), .q({store, store_group})
  );
  always_ff @(posedge clk) if (store) taps[store_group] <= new_taps;

  // Synthesis: H[m] = sum over l of h[l] * basis[m][l]. It reads each group of taps in the cycle after that is
  // stored, and so finishes before the next frame's taps overwrite them.

  localparam int READ_DELAY = TAP_TABLE_LATENCY - REGISTER_LATENCY;
  localparam int WIDTH = response_width(TAP_WIDTH);

  logic begins, out_last_group, out_last, first_group;
  tap_group_t out_group, read_group;
  subcarrier_t out_subcarrier;
  target_t begun_target, out_target;
  basis_t out_basis;
  taps_t read_taps;
  logic [TAP_LANES*2*(TAP_WIDTH+BASIS_WIDTH+1)-1:0] products;
  logic [2*WIDTH-1:0] response;

  blindrx_delay #(.WIDTH(1 + $bits(target_t)), .CYCLES(STORE_DELAY - READ_DELAY), .CLEAR(1'b1)) u_begins (
      .clk, .rst, .d({analysing && in_last && in_group == '0, in_target}), .q({begins, begun_target})
  );
  always_ff @(posedge clk) begin
    synthesising <= !rst && (begins || (synthesising && !(out_last_group && out_last)));
    if (begins) out_target <= begun_target;
    read_taps <= taps[read_group];
  end
  blindrx_counter #(.COUNT(TAP_GROUPS)) u_out_group (.clk, .rst, .step(synthesising), .value(out_group), .last(out_last_group));
  blindrx_counter #(.COUNT(USED)) u_out_subcarrier (
      .clk, .rst, .step(synthesising && out_last_group), .value(out_subcarrier), .last(out_last)
  );
  blindrx_tap_table u_out_basis (.clk, .rst, .row(out_subcarrier), .group(out_group), .words(out_basis));
  blindrx_delay #(.WIDTH($bits(out_group)), .CYCLES(READ_DELAY)) u_read (.clk, .rst, .d(out_group), .q(read_group));
  always_ff @(posedge clk) first_group <= read_group == '0;
  blindrx_lent_products #(.A_WIDTH(TAP_WIDTH), .B_WIDTH(BASIS_WIDTH), .LENDS(LENDS)) u_products (
      .clk, .a(read_taps), .b(out_basis), .products, .loan(synthesis_loan)
  );
  blindrx_response #(.WIDTH(TAP_WIDTH)) u_response (.clk, .rst, .first_group, .products, .response);

  logic write, write_bank, unused_last_write;
  subcarrier_t write_subcarrier;
  slot_t write_slot;
  channel_t channel;

  blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(TAP_FRAC + BASIS_FRAC - RESPONSE_EXPONENT), .FORMAT(CHANNEL_FORMAT)) u_channel (
      .clk, .d(response), .q(channel)
  );
  blindrx_delay #(.WIDTH(1 + $bits(target_t)), .CYCLES(TAP_TABLE_LATENCY + RESPONSE_LATENCY + NARROW_LATENCY), .CLEAR(1'b1)) u_write (
      .clk, .rst, .d({synthesising && out_last_group, out_target}), .q({write, write_slot, write_bank})
  );
  blindrx_counter #(.COUNT(USED)) u_written (.clk, .rst, .step(write), .value(write_subcarrier), .last(unused_last_write));
  assign estimate = '{write, write_slot, bank_t'(write_bank), write_subcarrier, channel};
  assign done = '{write && write_subcarrier == '0, write_slot};
endmodule
