// Drives one input from a file.
module blindrx_bench_source #(
    parameter FILE = "",
    parameter integer WIDTH = 1,
    parameter integer COUNT = 1,
    parameter integer STALL_PERCENT = 0,
    parameter integer SEED = 1,
    // The bench loads `words` and sets `count` itself, and no word starts in a cycle with `stalls`.
    parameter STEERED = 1'b0
) (
    input wire clk,
    input wire rst,
    input wire stalls,
    input wire gave_up,
    output wire [WIDTH-1:0] tdata,
    output wire tvalid,
    input wire tready,
    output wire moved,
    output wire done,
    output reg failed
);
  localparam integer LAST = COUNT > 0 ? COUNT - 1 : 0;

  reg offered;
  // A marker bit, which no word of the file has, shows whether the file ended early.
  reg [WIDTH:0] words[0:COUNT];
  reg [31:0] dice;
  integer index, i;
  integer count = COUNT;

  initial begin
    failed = 1'b0;
    if (!STEERED) begin
      for (i = 0; i <= COUNT; i = i + 1) words[i] = {(WIDTH + 1) {1'b1}};
      if (COUNT > 0) $readmemh(FILE, words, 0, LAST);
      failed = COUNT > 0 && words[LAST][WIDTH] !== 1'b0;
    end
    if (failed) $display("FAIL %0s must hold %0d words; run in the export's folder, or set VECTORS", FILE, COUNT);
    dice = SEED * 32'h9e3779b9;
    index = 0;
    offered = 1'b0;
  end

  assign tvalid = offered && !rst;
  // Junk between words shows a block that reads tdata without tvalid.
  assign tdata = tvalid ? words[index][WIDTH-1:0] : ~words[index][WIDTH-1:0];
  assign moved = tvalid && tready === 1'b1;
  assign done = index == count;

  always @(posedge clk) begin
    dice <= dice * 32'd1664525 + 32'd1013904223;
    if (moved) index <= index + 1;
    if (moved || !offered)
      offered <= index + (moved ? 1 : 0) < count && !(stalls && (STEERED || $signed((dice >> 16) % 100) < STALL_PERCENT));
    if (rst) begin
      index <= 0;
      offered <= 1'b0;
    end

    if (gave_up && !done && !failed) begin
      $display("FAIL time-out: the block has not taken word %0d, at %0s:%0d", index, FILE, index + 2);
      failed <= 1'b1;
    end
  end
endmodule
