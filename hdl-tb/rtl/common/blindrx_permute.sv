// Output LLR k of a packet is the input LLR that entry k of a table names. The packet is stored once for each
// LLR that moves in a cycle. It may hold the LLRs of several phase candidates, which all move together.
// An entry just past the input gives zero.
module blindrx_permute #(
    parameter int WIDTH = 2,
    parameter int BUFFERS = 1,
    // Bits in a word, and words in a packet.
    parameter int IN_BITS = 2,
    parameter int OUT_BITS = 2,
    parameter int IN_WORDS = blindrx_design_pkg::STEPS,
    parameter int OUT_WORDS = blindrx_design_pkg::STEPS,
    parameter int ENTRY_WIDTH = $clog2(OUT_WORDS * OUT_BITS),
    parameter int INDEX_WIDTH = blindrx_design_pkg::PERMUTATION_WIDTH,
    parameter int ROTATIONS = 1,
    parameter int IN_LLRS = ROTATIONS > 1 ? blindrx_design_pkg::cell_llrs(ROTATIONS) : IN_BITS,
    // The input's last word comes first.
    parameter bit IS_REVERSED = 1'b0
) (
    input  logic clk,
    input  logic rst,
    // The table's ports, with MEMORY_LATENCY.
    output logic [OUT_BITS-1:0][ENTRY_WIDTH-1:0] entries,
    input  logic [OUT_BITS-1:0][INDEX_WIDTH-1:0] sources,
    input  logic [IN_LLRS*WIDTH-1:0] s_tdata,
    input  logic s_tvalid,
    output logic s_tready,
    output logic [ROTATIONS*OUT_BITS*WIDTH-1:0] m_tdata,
    output logic m_tlast,
    output logic m_tvalid,
    input  logic m_tready
);
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int ADDRESS_DELAY = MEMORY_LATENCY + divide_latency(IN_BITS);

  typedef logic [$clog2(IN_WORDS)-1:0] word_t;

  logic write, read, room, can_read, last_write, last_read, write_buffer, read_buffer, fetch_buffer;
  logic [$clog2(OUT_WORDS)-1:0] read_word;
  logic [ROTATIONS-1:0][OUT_BITS-1:0][WIDTH-1:0] gathered;
  word_t written, write_word;

  assign write = s_tvalid && s_tready;
  assign read = can_read && room;
  assign write_word = IS_REVERSED ? word_t'(IN_WORDS - 1) - written : written;

  blindrx_buffers #(.BUFFERS(BUFFERS), .LINGER(ADDRESS_DELAY)) u_buffers (
      .clk, .rst, .filled(write && last_write), .emptied(read && last_read), .can_write(s_tready), .can_read,
      .write_buffer, .read_buffer
  );
  blindrx_counter #(.COUNT(IN_WORDS)) u_write (.clk, .rst, .step(write), .value(written), .last(last_write));
  blindrx_counter #(.COUNT(OUT_WORDS)) u_read (.clk, .rst, .step(read), .value(read_word), .last(last_read));
  blindrx_delay #(.CYCLES(ADDRESS_DELAY)) u_fetch_buffer (.clk, .rst, .d(read_buffer), .q(fetch_buffer));

  genvar copy, rotation;
  generate for (copy = 0; copy < OUT_BITS; copy++) begin : g_copy
    logic [INDEX_WIDTH-1:0] source_word;
    logic [bits(IN_BITS)-1:0] source_position, position;
    logic [IN_LLRS-1:0][WIDTH-1:0] llrs;
    logic is_unmatched;

    assign entries[copy] = ENTRY_WIDTH'(index_product(int'(read_word), OUT_BITS, 3) + OUT_BITS - 1 - copy);
    blindrx_divide #(.WIDTH(INDEX_WIDTH), .DIVISOR(IN_BITS)) u_source (
        .clk, .dividend(sources[copy]), .quotient(source_word), .remainder(source_position)
    );
    blindrx_packet_ram #(.WIDTH($bits(llrs)), .WORDS(IN_WORDS), .BUFFERS(BUFFERS)) u_memory (
        .clk, .write, .write_buffer, .write_word, .write_data(s_tdata),
        .read_buffer(fetch_buffer), .read_word(word_t'(source_word)), .read_data(llrs)
    );
    blindrx_delay #(.WIDTH(1 + $bits(position)), .CYCLES(MEMORY_LATENCY)) u_position (
        .clk, .rst, .d({HAS_UNMATCHED_BITS && int'(source_word) == IN_WORDS, source_position}), .q({is_unmatched, position})
    );

    for (rotation = 0; rotation < ROTATIONS; rotation++) begin : g_rotation
      always_comb begin
        gathered[rotation][copy] = llrs[IN_LLRS-1-llr_place(rotation, 0)];
        for (int own = 1; own < IN_BITS; own++) begin
          if (int'(position) == own) gathered[rotation][copy] = llrs[IN_LLRS-1-llr_place(rotation, own)];
        end
        if (HAS_UNMATCHED_BITS && is_unmatched) gathered[rotation][copy] = '0;
      end
    end
  end endgenerate

  blindrx_output #(.WIDTH($bits(gathered)), .LATENCY(ADDRESS_DELAY + MEMORY_LATENCY)) u_output (
      .clk, .rst, .room, .issue(read), .issue_last(last_read), .data(gathered), .m_tdata, .m_tlast, .m_tvalid, .m_tready
  );
endmodule
