// One OFDM symbol's FFT, in place, at a butterfly a cycle.
//
// A butterfly's two addresses differ in one bit, so a bank for each parity serves both at once.
module blindrx_fft #(
    parameter blindrx_pkg::format_t FORMAT = blindrx_pkg::FFT_FORMAT,
    parameter blindrx_pkg::format_t TWIDDLE = blindrx_pkg::TWIDDLE_FORMAT,
    parameter int WIDTH = blindrx_math_pkg::width_of(FORMAT),
    parameter int TWIDDLE_BITS = blindrx_math_pkg::width_of(TWIDDLE),
    parameter logic [2*TWIDDLE_BITS-1:0] TWIDDLES[blindrx_pkg::SUBCARRIERS/2] = '{default: '0},
    // Bit s is set where stage s halves its outputs. By default, every second one does.
    parameter int HALVING = 'haaa
) (
    input  logic clk,
    input  logic rst,
    // `claim` takes a free unit, before the last load or with it.
    output logic is_free,
    input  logic claim,
    input  logic load,
    input  logic load_last,
    input  logic [$clog2(blindrx_pkg::SUBCARRIERS)-1:0] load_address,
    input  logic [2*WIDTH-1:0] load_data,
    // `word` follows `bin` by FFT_READ_LATENCY.
    output logic is_done,
    input  logic [$clog2(blindrx_pkg::SUBCARRIERS)-1:0] bin,
    input  logic last_bin,
    output logic [2*WIDTH-1:0] word
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int STAGES = $clog2(SUBCARRIERS);

  typedef logic [STAGES-1:0] address_t;
  // Within a bank: an address without its lowest bit.
  typedef logic [STAGES-2:0] index_t;
  typedef enum logic [2:0] {EMPTY, SETTLE, TRANSFORM, DRAIN, DONE} state_e;
  state_e state;

  assign is_free = state == EMPTY;
  assign is_done = state == DONE;

  // Addresses

  logic [bits(STAGES)-1:0] stage;
  logic last_butterfly, last_stage, store, store_last, halve;
  index_t butterfly, within_group, twiddle_index, twiddle_address;
  address_t span, upper;

  blindrx_counter #(.COUNT(SUBCARRIERS / 2)) u_butterfly (
      .clk, .rst, .step(state == TRANSFORM), .value(butterfly), .last(last_butterfly)
  );
  blindrx_counter #(.COUNT(STAGES)) u_stage (.clk, .rst, .step(store_last), .value(stage), .last(last_stage));

  // The upper address is the butterfly's number with a zero put in at bit `stage`.
  always_ff @(posedge clk) begin
    span <= address_t'(1) << stage;
    within_group <= ~('1 << stage);
    halve <= 1'(HALVING >> stage);
    upper <= is_done ? bin : {butterfly & ~within_group, 1'b0} | {1'b0, butterfly & within_group};
    twiddle_index <= butterfly << ($bits(stage)'(STAGES - 1) - stage);
    twiddle_address <= twiddle_index;
  end

  // Banks

  index_t [1:0] read_index, store_index, write_index;
  logic [1:0][2*WIDTH-1:0] fetched, write_data;
  logic [1:0] write;
  logic [2*WIDTH-1:0] lower_word, sum, difference;
  logic [2*TWIDDLE_BITS-1:0] fetched_twiddle, twiddle;
  logic upper_bank, fetched_upper_bank, store_upper_bank;

  genvar bank;
  generate for (bank = 0; bank < 2; bank++) begin : g_bank
    always_ff @(posedge clk) begin
      read_index[bank] <= index_t'((^upper == bank ? upper : upper | span) >> 1);
      write[bank] <= store || (load && ^load_address == bank);
      write_index[bank] <= store ? store_index[bank] : index_t'(load_address >> 1);
      write_data[bank] <= !store ? load_data : store_upper_bank == bank ? sum : difference;
    end
    blindrx_ram #(.WIDTH(2 * WIDTH), .DEPTH(SUBCARRIERS / 2)) u_memory (
        .clk, .write(write[bank]), .write_address(write_index[bank]), .write_data(write_data[bank]),
        .read_address(read_index[bank]), .read_data(fetched[bank])
    );
  end endgenerate
  blindrx_rom #(.WIDTH(2 * TWIDDLE_BITS), .DEPTH(SUBCARRIERS / 2), .CONTENTS(TWIDDLES)) u_twiddles (
      .clk, .address(twiddle_address), .data(fetched_twiddle)
  );

  always_ff @(posedge clk) begin
    upper_bank <= ^upper;
    word <= fetched[fetched_upper_bank];
    lower_word <= fetched[!fetched_upper_bank];
    twiddle <= fetched_twiddle;
  end
  blindrx_radix2 #(.FORMAT(FORMAT), .TWIDDLE(TWIDDLE)) u_radix2 (
      .clk, .rst, .halve, .a(word), .b(lower_word), .twiddle, .sum, .difference
  );

  blindrx_delay #(.CYCLES(MEMORY_LATENCY)) u_fetched_bank (.clk, .rst, .d(upper_bank), .q(fetched_upper_bank));
  blindrx_delay #(.WIDTH(1 + $bits(read_index)), .CYCLES(MEMORY_LATENCY + REGISTER_LATENCY + BUTTERFLY_LATENCY)) u_store (
      .clk, .rst, .d({upper_bank, read_index}), .q({store_upper_bank, store_index})
  );
  blindrx_delay #(.WIDTH(2), .CYCLES(FFT_READ_LATENCY + BUTTERFLY_LATENCY), .CLEAR(1'b1)) u_store_flags (
      .clk, .rst, .d({state == TRANSFORM, state == TRANSFORM && last_butterfly}), .q({store, store_last})
  );

  // A stage starts a cycle after the last has been stored, when `span` is up to date.
  logic stage_done;

  always_ff @(posedge clk) begin
    stage_done <= store_last && !last_stage;
    case (state)
      EMPTY:     if (claim) state <= SETTLE;
      SETTLE:    if (load_last || stage_done) state <= TRANSFORM;
      TRANSFORM: if (last_butterfly) state <= DRAIN;
      DRAIN:     if (store_last) state <= last_stage ? DONE : SETTLE;
      default:   if (last_bin) state <= EMPTY;
    endcase
    if (rst) state <= EMPTY;
  end
endmodule
