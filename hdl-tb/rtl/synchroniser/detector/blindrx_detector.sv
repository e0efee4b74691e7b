`ifdef BLINDRX_SYNCHRONISER
// From samples to peaks, at up to a sample a cycle. Each OFDM symbol gives one, for the frame that would end with it.
module blindrx_detector (
    input  logic clk,
    input  logic rst,
    // A sample may come only while there is `room`.
    output logic room,
    input  logic valid,
    input  logic [1:0][blindrx_pkg::ADC_WIDTH-1:0] sample,
    blindrx_stream.source m_peak
);
  import blindrx_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_sync_pkg::*;

  localparam int BLOCKER_SHIFT = 5;
  localparam int MEAN_WIDTH = ADC_WIDTH + BLOCKER_SHIFT;

  // The cycle at which each stage has a sample's word.
  localparam int PHASE = BLOCKER_LATENCY + SECTOR_LATENCY;
  localparam int MAGNITUDE = BLOCKER_LATENCY + MAGNITUDE_LATENCY;
  localparam int STRENGTH = PHASE + CORRELATOR_LATENCY + MAGNITUDE_LATENCY;
  // Peaks are at least eight samples apart.
  localparam int PEAKS_UNDER_WAY = STRENGTH / 8 + 2;

  logic [STRENGTH:1] valids;
  always_ff @(posedge clk) valids <= rst ? '0 : {valids[STRENGTH-1:1], valid};

  // The DC blocker

  logic [1:0][ADC_WIDTH-1:0] held;
  logic [1:0][MEAN_WIDTH-1:0] scaled_mean;
  logic [1:0][BLOCKED_WIDTH-1:0] difference, blocked;

  always_comb begin
    for (int part = 0; part < 2; part++) begin
      difference[part] = BLOCKED_WIDTH'(signed'(held[part])) - BLOCKED_WIDTH'(signed'(scaled_mean[part][MEAN_WIDTH-1:BLOCKER_SHIFT]));
    end
  end
  always_ff @(posedge clk) begin
    {held, blocked} <= {sample, difference};
    for (int part = 0; part < 2; part++) begin
      if (valids[1]) scaled_mean[part] <= scaled_mean[part] + MEAN_WIDTH'(signed'(difference[part]));
    end
    if (rst) scaled_mean <= '0;
  end

  // The correlation, and the level

  logic [CORRELATION_WIDTH-1:0] strength;
  logic [BLOCKED_WIDTH-1:0] magnitude;
  phase_t phase;
  correlation_t correlation, late_correlation;
  edges_t edges, late_edges;

  blindrx_sector u_sector (.clk, .d(blocked), .phase);
  blindrx_correlator u_correlator (.clk, .rst, .valid(valids[PHASE]), .phase, .correlation);
  blindrx_magnitude #(.WIDTH(CORRELATION_WIDTH)) u_strength (.clk, .d(correlation), .magnitude(strength));
  blindrx_delay #(.WIDTH($bits(correlation)), .CYCLES(MAGNITUDE_LATENCY)) u_late_correlation (
      .clk, .rst, .d(correlation), .q(late_correlation)
  );

  blindrx_magnitude #(.WIDTH(BLOCKED_WIDTH)) u_magnitude (.clk, .d(blocked), .magnitude);
  blindrx_edges u_edges (.clk, .rst, .valid(valids[MAGNITUDE]), .magnitude, .edges);
  blindrx_delay #(.WIDTH($bits(edges)), .CYCLES(STRENGTH - MAGNITUDE - EDGES_LATENCY)) u_late_edges (
      .clk, .rst, .d(edges), .q(late_edges)
  );

  // The queue has room for the peaks of a full sample buffer.

  logic is_found;
  peak_t peak;

  blindrx_peak_finder u_peak_finder (
      .clk, .rst, .valid(valids[STRENGTH]), .correlation(late_correlation), .strength, .edges(late_edges), .is_found, .peak
  );
  blindrx_fifo #(
      .WIDTH($bits(peak)), .DEPTH(2 ** $clog2(SYNC_BUFFER / (SYMBOL_SAMPLES / 2) + PEAKS_UNDER_WAY + 2)), .SLACK(PEAKS_UNDER_WAY)
  ) u_peaks (
      .clk, .rst, .write(is_found), .write_data(peak), .room, .m_tdata(m_peak.data), .m_tvalid(m_peak.valid), .m_tready(m_peak.ready)
  );
  assign m_peak.last = 1'b1;
endmodule
`endif
