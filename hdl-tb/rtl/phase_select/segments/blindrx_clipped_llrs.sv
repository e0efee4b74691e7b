// Holds the clipped LLRs of every phase candidate that is demapped. It gives them with each coded bit's segment,
// and whether a half turn flips that bit. A read's results follow it by CARRIER_LATENCY + SEGMENT_OF_LATENCY.
module blindrx_clipped_llrs #(
    parameter int ROTATIONS = 1,
    parameter int WIDTH = 2
) (
    input  logic clk,
    input  logic rst,
    blindrx_stream.sink s_llr,
    output logic is_full,
    input  logic used,
    input  blindrx_design_pkg::cuts_t cuts,
    input  logic [$clog2(blindrx_design_pkg::STEPS)-1:0] step,
    output logic [blindrx_design_pkg::DEMAPPED-1:0][1:0][WIDTH-1:0] llrs,
    output blindrx_design_pkg::segment_t [1:0] segments,
    output logic [1:0] flips
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int PACKETS = DEMAPPED / ROTATIONS;
  localparam int INDEX_WIDTH = PERMUTATION_WIDTH;
  localparam longint LIMIT = MOST_SEGMENT_LLR;

  function automatic logic [WIDTH-1:0] clip(logic signed [LLR_WIDTH-1:0] llr);
    return WIDTH'(longint'(llr) > LIMIT ? LIMIT : longint'(llr) < -LIMIT ? -LIMIT : longint'(llr));
  endfunction

  logic [2*ROTATIONS-1:0][LLR_WIDTH-1:0] given;
  logic [2*ROTATIONS-1:0][WIDTH-1:0] clipped;
  logic [$bits(step)-1:0] taken, write_step, read_step;
  logic [bits(PACKETS)-1:0] packet, write_packet;
  logic take, last_step, last_packet, write;

  assign s_llr.ready = !is_full;
  assign take = s_llr.valid && s_llr.ready;
  assign given = s_llr.data;
  blindrx_counter #(.COUNT(STEPS)) u_taken (.clk, .rst, .step(take), .value(taken), .last(last_step));
  blindrx_counter #(.COUNT(PACKETS)) u_packet (.clk, .rst, .step(take && last_step), .value(packet), .last(last_packet));

  always_ff @(posedge clk) begin
    for (int place = 0; place < 2 * ROTATIONS; place++) clipped[place] <= clip(given[place]);
    {write, write_packet, write_step} <= {take, packet, taken};
    if (take && last_step && last_packet) is_full <= 1'b1;
    if (rst || used) is_full <= 1'b0;
  end

  blindrx_delay #(.WIDTH($bits(step)), .CYCLES(CARRIER_LATENCY + SEGMENT_OF_LATENCY - MEMORY_LATENCY)) u_read (
      .clk, .rst, .d(step), .q(read_step)
  );

  genvar own;
  generate for (own = 0; own < PACKETS; own++) begin : g_packet
    blindrx_ram #(.WIDTH($bits(clipped)), .DEPTH(STEPS)) u_memory (
        .clk, .write(write && write_packet == own), .write_address(write_step), .write_data(clipped),
        .read_address(read_step), .read_data(llrs[own*ROTATIONS+:ROTATIONS])
    );
  end endgenerate

  logic [1:0][INDEX_WIDTH-1:0] sent;

  blindrx_permutation_table #(.DEINTERLEAVES(1'b1)) u_table (.clk, .address({step, 1'b0, step, 1'b1}), .data(sent));

  generate for (own = 0; own < 2; own++) begin : g_bit
    logic [INDEX_WIDTH-1:0] own_cell, unused_symbol;
    logic [bits(CELL_BITS)-1:0] position;
    subcarrier_t subcarrier;

    blindrx_divide #(.WIDTH(INDEX_WIDTH), .DIVISOR(CELL_BITS)) u_cell (
        .clk, .dividend(sent[own]), .quotient(own_cell), .remainder(position)
    );
    blindrx_divide #(.WIDTH(INDEX_WIDTH), .DIVISOR(USED)) u_subcarrier (
        .clk, .dividend(own_cell), .quotient(unused_symbol), .remainder(subcarrier)
    );
    blindrx_delay #(.CYCLES(divide_latency(USED) + SEGMENT_OF_LATENCY)) u_flips (
        .clk, .rst, .d(half_turn_flips(int'(position))), .q(flips[own])
    );
    blindrx_segment_of u_segment (.clk, .cuts, .subcarrier, .segment(segments[own]));
  end endgenerate
endmodule
