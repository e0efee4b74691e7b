`ifdef BLINDRX_SYNCHRONISER
// Gives each peak of the correlation half a symbol after its time, if the correlation has dropped by then.
module blindrx_peak_finder (
    input  logic clk,
    input  logic rst,
    input  logic valid,
    input  blindrx_sync_pkg::correlation_t correlation,
    input  logic [blindrx_sync_pkg::CORRELATION_WIDTH-1:0] strength,
    input  blindrx_sync_pkg::edges_t edges,
    // `peak` holds only while `is_found`.
    output logic is_found,
    output blindrx_sync_pkg::peak_t peak
);
  import blindrx_pkg::*;
  import blindrx_sync_pkg::*;

  // Of the frame whose peak this sample would be.
  time_t start;
  buffer_address_t address;
  logic has_start, unused_wrap;

  blindrx_counter #(.COUNT(SYNC_BUFFER)) u_address (.clk, .rst, .step(valid && has_start), .value(address), .last(unused_wrap));
  always_ff @(posedge clk) begin
    if (valid) start <= start + 1'b1;
    if (valid && &start) has_start <= 1'b1;
    if (rst) {start, has_start} <= {-time_t'(SYNC_PEAK_DELAY), 1'b0};
  end

  logic [$clog2(SYMBOL_SAMPLES/2)-1:0] unused_since_best;
  logic [CORRELATION_WIDTH-1:0] best_strength;
  logic best_has_start, is_due, is_stronger, stands_out;
  peak_t best;

  assign is_stronger = strength > best_strength;
  assign stands_out = {1'b0, best_strength} > {1'b0, strength} + (CORRELATION_WIDTH + 1)'(SYNC_THRESHOLD);
  blindrx_counter #(.COUNT(SYMBOL_SAMPLES / 2)) u_since_best (
      .clk, .rst(rst || (valid && is_stronger)), .step(valid), .value(unused_since_best), .last(is_due)
  );
  always_ff @(posedge clk) begin
    if (valid && (is_due || is_stronger)) begin
      {best_strength, best_has_start, best} <= {strength, has_start, start, address, correlation, edges};
    end
    if (rst) {best_strength, best_has_start} <= '0;
    is_found <= !rst && valid && is_due && stands_out && best_has_start;
    peak <= best;
  end
endmodule
`endif
