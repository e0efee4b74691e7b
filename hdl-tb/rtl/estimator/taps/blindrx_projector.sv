// Projects an estimate on the taps, with TAP_LANES multipliers each way. Updates must be at least TAP_GROUPS
// cycles apart. After the last, the new H comes out at a subcarrier every TAP_GROUPS cycles, while the next
// frame's updates go in.
module blindrx_projector (
    input  logic clk,
    input  logic rst,
    input  logic update_valid,
    input  blindrx_schedule_pkg::slot_t update_slot,
    input  logic [2*blindrx_pkg::UPDATE_WIDTH-1:0] update,
    output blindrx_schedule_pkg::estimate_t estimate,
    // Comes with the first subcarrier already, since no sweep reads H fast enough to overtake the writes.
    output blindrx_schedule_pkg::done_t done
);
  import blindrx_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_schedule_pkg::*;

  typedef logic [TAP_LANES-1:0][2*TAP_WIDTH-1:0] taps_t;
  typedef logic [TAP_LANES-1:0][2*BASIS_WIDTH-1:0] basis_t;

  // Analysis: h[l] = sum over m of update[m] * conj(basis[m][l])

  localparam int SHARE_WIDTH = UPDATE_WIDTH + BASIS_WIDTH + 1;
  localparam int TOTAL_WIDTH = SHARE_WIDTH + $clog2(USED);
  localparam int SHARE_DELAY = TAP_TABLE_LATENCY + MULTIPLY_LATENCY;

  logic [2*UPDATE_WIDTH-1:0] held, held_late;
  logic analysing, in_last_group, in_last, add, restart, store;
  tap_group_t in_group, add_group, store_group;
  subcarrier_t in_subcarrier;
  slot_t in_slot;
  basis_t in_basis;
  taps_t new_taps;

  always_ff @(posedge clk) begin
    analysing <= !rst && (update_valid || (analysing && !in_last_group));
    if (update_valid) {in_slot, held} <= {update_slot, update};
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

  genvar lane, part;
  generate for (lane = 0; lane < TAP_LANES; lane++) begin : g_lane
    logic [1:0][SHARE_WIDTH-1:0] share;
    logic [1:0][TOTAL_WIDTH-1:0] totals[TAP_GROUPS], earlier, added, total;

    blindrx_multiply #(.A_WIDTH(UPDATE_WIDTH), .B_WIDTH(BASIS_WIDTH), .CONJUGATE(1'b1)) u_share (
        .clk, .a(held_late), .b(in_basis[lane]), .product(share)
    );
    assign earlier = restart ? '0 : totals[add_group];
    for (part = 0; part < 2; part++) begin : g_part
      assign added[part] = earlier[part] + TOTAL_WIDTH'(signed'(share[part]));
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

  logic begins, synthesising, out_last_group, out_last, first_group;
  tap_group_t out_group, read_group;
  subcarrier_t out_subcarrier;
  slot_t begun_slot, out_slot;
  basis_t out_basis;
  taps_t read_taps;
  logic [2*WIDTH-1:0] response;

  blindrx_delay #(.WIDTH(1 + $bits(slot_t)), .CYCLES(STORE_DELAY - READ_DELAY), .CLEAR(1'b1)) u_begins (
      .clk, .rst, .d({analysing && in_last && in_group == '0, in_slot}), .q({begins, begun_slot})
  );
  always_ff @(posedge clk) begin
    synthesising <= !rst && (begins || (synthesising && !(out_last_group && out_last)));
    if (begins) out_slot <= begun_slot;
    read_taps <= taps[read_group];
  end
  blindrx_counter #(.COUNT(TAP_GROUPS)) u_out_group (.clk, .rst, .step(synthesising), .value(out_group), .last(out_last_group));
  blindrx_counter #(.COUNT(USED)) u_out_subcarrier (
      .clk, .rst, .step(synthesising && out_last_group), .value(out_subcarrier), .last(out_last)
  );
  blindrx_tap_table u_out_basis (.clk, .rst, .row(out_subcarrier), .group(out_group), .words(out_basis));
  blindrx_delay #(.WIDTH($bits(out_group)), .CYCLES(READ_DELAY)) u_read (.clk, .rst, .d(out_group), .q(read_group));
  always_ff @(posedge clk) first_group <= read_group == '0;
  blindrx_response #(.WIDTH(TAP_WIDTH)) u_response (.clk, .rst, .first_group, .taps(read_taps), .basis(out_basis), .response);

  logic write, unused_last_write;
  subcarrier_t write_subcarrier;
  slot_t write_slot;
  channel_t channel;

  blindrx_narrow #(.IN_WIDTH(WIDTH), .IN_FRAC(TAP_FRAC + BASIS_FRAC - RESPONSE_EXPONENT), .FORMAT(CHANNEL_FORMAT)) u_channel (
      .clk, .d(response), .q(channel)
  );
  blindrx_delay #(.WIDTH(1 + $bits(slot_t)), .CYCLES(TAP_TABLE_LATENCY + RESPONSE_LATENCY + NARROW_LATENCY), .CLEAR(1'b1)) u_write (
      .clk, .rst, .d({synthesising && out_last_group, out_slot}), .q({write, write_slot})
  );
  blindrx_counter #(.COUNT(USED)) u_written (.clk, .rst, .step(write), .value(write_subcarrier), .last(unused_last_write));
  assign estimate = '{write, write_slot, write_subcarrier, channel};
  assign done = '{write && write_subcarrier == '0, write_slot};
endmodule
