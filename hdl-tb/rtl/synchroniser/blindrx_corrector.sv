`ifdef BLINDRX_SYNCHRONISER
// Keeps the samples, and plays a frame of them without its DC offset and CFO, at about unit power.
module blindrx_corrector (
    input  logic clk,
    input  logic rst,
    input  logic write,
    input  logic [2*blindrx_pkg::ADC_WIDTH-1:0] sample,
    // `measure` finds the frame's DC offset, and `play` then gives the frame. Either lasts one cycle, and the other
    // inputs hold until `done`, which does too.
    input  logic measure,
    input  logic play,
    input  blindrx_sync_pkg::buffer_address_t first,
    input  blindrx_sync_pkg::top_bit_t top_bit,
    input  blindrx_sync_pkg::cfo_t cfo,
    // It leaves as the top bit of each word.
    input  logic tag,
    output logic done,
    blindrx_stream.source m_frame
);
  import blindrx_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_sync_pkg::*;

  // A DC offset has so many more fraction bits than a sample.
  localparam int EXTRA_BITS = 3;
  localparam int FINE_WIDTH = ADC_WIDTH + EXTRA_BITS + 1;
  localparam int TOTAL_WIDTH = ADC_WIDTH + $clog2(FRAME_SAMPLES);
  localparam int PRODUCT_WIDTH = CENTRED_WIDTH + OSCILLATOR_WIDTH + 1;
  localparam int PHASE_BITS = $clog2(OSCILLATOR_DEPTH);
  // From a read.
  localparam int CENTRED = MEMORY_LATENCY + REGISTER_LATENCY + SHIFT_NARROW_LATENCY;
  localparam int CORRECTED = CENTRED + MULTIPLY_LATENCY + NARROW_LATENCY;

  // The buffer

  logic [$clog2(FRAME_SAMPLES)-1:0] unused_place;
  logic [1:0][ADC_WIDTH-1:0] fetched;
  logic unused_wrap, is_measuring, is_playing, room, read, last_read;
  buffer_address_t write_address, read_address;
  cfo_t phase;

  assign read = is_measuring || (is_playing && room);
  blindrx_counter #(.COUNT(SYNC_BUFFER)) u_write (.clk, .rst, .step(write), .value(write_address), .last(unused_wrap));
  blindrx_counter #(.COUNT(FRAME_SAMPLES)) u_place (.clk, .rst, .step(read), .value(unused_place), .last(last_read));
  blindrx_ram #(.WIDTH(2 * ADC_WIDTH), .DEPTH(SYNC_BUFFER)) u_buffer (
      .clk, .write, .write_address, .write_data(sample), .read_address, .read_data(fetched)
  );

  always_ff @(posedge clk) begin
    if (read) begin
      read_address <= read_address == buffer_address_t'(SYNC_BUFFER - 1) ? '0 : read_address + 1'b1;
      phase <= phase + cfo;
    end
    if (measure || play) {read_address, phase, is_measuring, is_playing} <= {first, cfo_t'(0), measure, play};
    if (rst || (read && last_read)) {is_measuring, is_playing} <= '0;
  end

  // The DC offset

  logic [1:0][FINE_WIDTH-1:0] difference;
  logic [1:0] has_mean;
  logic add, is_summed, is_played;

  blindrx_delay #(.CYCLES(MEMORY_LATENCY), .CLEAR(1'b1)) u_add (.clk, .rst, .d(is_measuring), .q(add));
  blindrx_delay #(.CYCLES(MEMORY_LATENCY + REGISTER_LATENCY), .CLEAR(1'b1)) u_is_summed (
      .clk, .rst, .d(is_measuring && last_read), .q(is_summed)
  );

  genvar part;
  generate for (part = 0; part < 2; part++) begin : g_part
    logic [TOTAL_WIDTH-1:0] sum;
    logic [TOTAL_WIDTH+EXTRA_BITS-1:0] mean;
    logic unused_mean;

    always_ff @(posedge clk) begin
      if (add) sum <= sum + TOTAL_WIDTH'(signed'(fetched[part]));
      if (measure) sum <= '0;
      difference[part] <= (FINE_WIDTH'(signed'(fetched[part])) << EXTRA_BITS) - FINE_WIDTH'(mean);
    end
    blindrx_rounded_quotient #(.WIDTH(TOTAL_WIDTH + EXTRA_BITS), .DIVISOR(longint'(FRAME_SAMPLES))) u_mean (
        .clk, .rst, .start(is_summed), .dividend({sum, EXTRA_BITS'(0)}), .done(has_mean[part]), .quotient(mean)
    );
    assign unused_mean = ^mean;
  end endgenerate

  // The gain and the CFO

  logic [PHASE_BITS-1:0] angle;
  logic [2*CENTRED_WIDTH-1:0] centred;
  logic [2*OSCILLATOR_WIDTH-1:0] phasor;
  logic [2*PRODUCT_WIDTH-1:0] product;
  logic [2*ADC_WIDTH-1:0] corrected;
  top_bit_t shift;

  always_ff @(posedge clk) shift <= top_bit_t'(HIGHEST_BIT) - top_bit;
  blindrx_shift_narrow #(
      .IN_WIDTH(FINE_WIDTH), .IN_FRAC(HIGHEST_BIT + EXTRA_BITS - 1 - BIN_INDEX_BITS), .MOST_SHIFT(HIGHEST_BIT), .FORMAT(CENTRED_FORMAT)
  ) u_centred (.clk, .d(difference), .shift, .q(centred));

  blindrx_delay #(.WIDTH(PHASE_BITS), .CYCLES(CENTRED - MEMORY_LATENCY)) u_angle (
      .clk, .rst, .d(phase[$bits(phase)-1-:PHASE_BITS]), .q(angle)
  );
  blindrx_rom #(.WIDTH(2 * OSCILLATOR_WIDTH), .DEPTH(OSCILLATOR_DEPTH), .CONTENTS(OSCILLATOR_ROM)) u_oscillator (
      .clk, .address(angle), .data(phasor)
  );
  blindrx_multiply #(.A_WIDTH(CENTRED_WIDTH), .B_WIDTH(OSCILLATOR_WIDTH)) u_product (.clk, .a(centred), .b(phasor), .product);
  blindrx_narrow #(.IN_WIDTH(PRODUCT_WIDTH), .IN_FRAC(CENTRED_FRAC + OSCILLATOR_FRAC), .FORMAT(ADC_FORMAT)) u_corrected (
      .clk, .d(product), .q(corrected)
  );

  blindrx_stream_output #(.WIDTH(1 + 2 * ADC_WIDTH), .LATENCY(CORRECTED)) u_output (
      .clk, .rst, .room, .issue(is_playing && room), .issue_last(last_read), .data({tag, corrected}), .m(m_frame)
  );
  blindrx_delay #(.CYCLES(CORRECTED), .CLEAR(1'b1)) u_is_played (.clk, .rst, .d(is_playing && room && last_read), .q(is_played));
  assign done = &has_mean || is_played;
endmodule
`endif
