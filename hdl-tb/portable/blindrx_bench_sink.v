// Takes one output, compares it with a file, and holds it to the rules of a stream.
module blindrx_bench_sink #(
    parameter FILE = "",
    parameter integer WIDTH = 1,
    parameter integer COUNT = 1,
    parameter integer STALL_PERCENT = 0,
    parameter integer SEED = 1,
    parameter integer PACKET = 1,
    // The first field is on top, in a word and in these three. A name has 12 characters.
    parameter integer FIELDS = 1,
    parameter [8*FIELDS-1:0] FIELD_WIDTHS = 1,
    parameter [FIELDS-1:0] FIELD_SIGNS = 0,
    parameter [96*FIELDS-1:0] FIELD_NAMES = 0,
    // The bench loads `words`, sets `count` and `unchecked`, and prints `symptom` itself. tready is then !stalls.
    parameter STEERED = 1'b0
) (
    input wire clk,
    input wire rst,
    input wire is_reset,
    input wire stalls,
    input wire gave_up,
    input wire [WIDTH-1:0] tdata,
    input wire tlast,
    input wire tvalid,
    output wire tready,
    output wire moved,
    output wire done,
    output reg failed
);
  localparam integer LAST = COUNT > 0 ? COUNT - 1 : 0;

  reg willing, waiting;
  reg [WIDTH:0] held;
  integer pause;
  // A marker bit, which no word of the file has, shows whether the file ended early.
  reg [WIDTH:0] words[0:COUNT];
  reg [31:0] dice;
  integer index, i;
  // The words that must come, and how many of the first may have any tdata.
  integer count = COUNT, unchecked = 0;
  reg [8*64-1:0] symptom;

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
    pause = 0;
    {willing, waiting} = 2'b00;
  end

  wire [WIDTH-1:0] expected = words[index][WIDTH-1:0];
  wire expected_last = (index + 1) % PACKET == 0;

  // With stalls, a packet's first word is taken only after it has waited, as a sink may insist.
  assign tready = !rst && (STEERED ? !stalls : willing && (!stalls || waiting || index % PACKET != 0));
  assign moved = tvalid === 1'b1 && tready;
  assign done = index == count;

  // Field 0 is the lowest.
  function signed [63:0] field_of(input [WIDTH-1:0] word, input integer field);
    reg [WIDTH+63:0] bits;
    integer lower, spare;
    begin
      bits = {64'd0, word};
      for (lower = 0; lower < field; lower = lower + 1) bits = bits >> FIELD_WIDTHS[8*lower+:8];
      spare = 64 - {24'd0, FIELD_WIDTHS[8*field+:8]};
      field_of = bits[63:0] << spare;
      if (FIELD_SIGNS[field]) field_of = field_of >>> spare;
      else field_of = field_of >> spare;
    end
  endfunction

  task fail(input [8*64-1:0] found);
    begin
      if (!STEERED) begin
        $display("FAIL %0s, at packet %0d, index %0d, time %0d", found, index / PACKET, index % PACKET, $time);
        $display("  file         %0s:%0d", FILE, index + 2);
      end
      symptom <= found;
      failed <= 1'b1;
    end
  endtask

  task show_words;
    integer field;
    begin
      $display("  tdata        expected %h, actual %h", expected, tdata);
      $display("  tlast        expected %b, actual %b", expected_last, tlast);
      for (field = FIELDS - 1; field >= 0; field = field - 1)
        $display("  %s expected %0d, actual %0d", FIELD_NAMES[96*field+:96], field_of(expected, field),
                 field_of(tdata, field));
    end
  endtask

  always @(posedge clk) begin
    dice <= dice * 32'd1664525 + 32'd1013904223;
    // Now and then a long pause fills the block's buffers. One in four outlasts some short frames.
    if (pause > 0) pause <= pause - 1;
    else if (dice[31:23] == 0 && STALL_PERCENT > 0) pause <= dice[22:21] == 0 ? 400 : 80;
    willing <= !stalls || (pause == 0 && $signed((dice >> 8) % 100) >= STALL_PERCENT);
    waiting <= !rst && tvalid && !tready;
    held <= {tlast, tdata};
    if (moved && !done) index <= index + 1;
    if (rst) index <= 0;

    if (!failed) begin
      if (is_reset && tvalid !== 1'b0) fail("broken rule: tvalid must be low in reset");
      else if (!rst && tvalid !== 1'b0 && tvalid !== 1'b1) fail("broken rule: tvalid must be 0 or 1");
      else if (!rst && waiting && {tvalid, tlast, tdata} !== {1'b1, held})
        fail("broken rule: tvalid, tdata and tlast must hold until tready");
      else if (!rst && tvalid && done) fail("extra word");
      else if (moved && ((tdata !== expected && index >= unchecked) || tlast !== expected_last)) begin
        fail("mismatch");
        if (!STEERED) show_words;
      end else if (gave_up && !done) fail("time-out: no word, or tvalid waits for tready");
    end
  end
endmodule
