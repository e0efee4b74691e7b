// Loads the words of `u_part`. A marker bit, which no word of the file has, shows where the file ended.
`define BLINDRX_LOAD_WORDS \
  initial begin \
    string folder; \
    if (!$value$plusargs("vectors=%s", folder)) folder = "."; \
    for (int i = 0; i <= COUNT; i++) u_part.words[i] = '1; \
    $readmemh({folder, "/receiver.", NAME, ".hex"}, u_part.words); \
    if (u_part.words[COUNT-1][WIDTH] || !u_part.words[COUNT][WIDTH]) \
      $fatal(1, "FAIL %s/receiver.%s.hex must hold exactly %0d words", folder, NAME, COUNT); \
  end

// Steers a portable source. A word may start in any cycle with `offer`.
module blindrx_plain_source #(
    parameter string NAME   = "",
    parameter int    WIDTH  = 1,
    parameter int    PACKET = 1
) (
    input  logic             clk,
    input  logic             rst,
    input  int               frames,
    input  int               stall,
    input  logic             offer,
    input  logic             ragged,  // the first packet lacks its last word, and a stray word follows the second
    output logic             tuser,   // marks a packet's first word
    output logic             is_lost_zero,
    output logic [WIDTH-1:0] tdata,
    output logic             tvalid,
    input  logic             tready,
    output int               index
);
  localparam int COUNT = blindrx_pkg::FRAMES * PACKET;

  logic [WIDTH-1:0] word;
  logic has_word, is_lost, idles = 1'b0, is_stray = 1'b0;

  blindrx_bench_source #(.WIDTH(WIDTH), .COUNT(COUNT), .STEERED(1'b1)) u_part (
      .clk, .rst, .stalls(idles || !offer), .gave_up(1'b0), .tdata(word), .tvalid(has_word),
      .tready(is_lost || (tready && !is_stray)), .moved(), .done(), .failed()
  );
  `BLINDRX_LOAD_WORDS

  assign index = u_part.index;
  assign is_lost = ragged && has_word && index == PACKET - 1;
  assign tvalid = has_word && !is_lost;
  assign tdata = is_lost || (has_word && is_stray) ? ~word : word;
  // Junk between words shows a block that reads tuser without tvalid.
  assign tuser = !tvalid || (index % PACKET == 0 && !is_stray);

  always @(posedge clk) begin
    idles <= stall > 0 && $urandom_range(99) < stall;
    if (is_lost) is_lost_zero <= word == '0;
    if (tvalid && tready) is_stray <= ragged && !is_stray && index == 2 * PACKET - 1 && frames > 2;
    if (rst) {u_part.count, is_stray, is_lost_zero} <= {frames * PACKET, 2'b00};
  end
endmodule

// Steers a portable sink, and reports what that finds.
module blindrx_plain_sink #(
    parameter string NAME   = "",
    parameter int    WIDTH  = 1,
    parameter int    PACKET = 1
) (
    input  logic             clk,
    input  logic             rst,
    input  int               frames,
    input  int               stall,
    input  logic             is_reset,  // reset has lasted long enough to have worked
    input  logic             shut,      // tready stays low
    input  logic             shy,       // tready rises only for a word that has waited
    input  logic             released,  // after a time-out, to see whether tready was the cause
    input  logic             unknown,   // the first frame's words are not those of the set
    input  logic [WIDTH-1:0] tdata,
    input  logic             tlast,
    input  logic             tvalid,
    output logic             tready,
    output logic             done,
    output logic             in_first_frame
);
  localparam int COUNT = blindrx_pkg::FRAMES * PACKET;

  logic willing = 1'b0, moved, failed;

  blindrx_bench_sink #(.WIDTH(WIDTH), .COUNT(COUNT), .PACKET(PACKET), .STEERED(1'b1)) u_part (
      .stalls(!released && (!willing || shut || (shy && !u_part.waiting))), .gave_up(1'b0), .*
  );
  `BLINDRX_LOAD_WORDS

  assign in_first_frame = u_part.index < PACKET;

  // The part's verdict on a word comes a cycle after it, when the part's index may have moved on.
  int index;
  logic was_released = 1'b0;

  function automatic string place();
    return $sformatf("port %s, frame %0d, index %0d", NAME, index / PACKET, index % PACKET);
  endfunction

  always @(posedge clk) begin
    willing <= stall == 0 || $urandom_range(99) >= stall;
    index <= u_part.index;
    was_released <= moved && released;
    u_part.unchecked <= unknown ? PACKET : 0;
    if (rst) u_part.count <= frames * PACKET;

    if (was_released) $fatal(1, "FAIL %s: broken rule: tvalid must not wait for tready", place());
    else if (failed) begin
      case (u_part.symptom)
        "extra word": $fatal(1, "FAIL port %s: an extra word, %h", NAME, u_part.held[WIDTH-1:0]);
        "mismatch":
          $fatal(1, "FAIL %s, receiver.%s.hex:%0d: expected %h, actual %h with tlast %b", place(), NAME, index + 2,
                 u_part.words[index][WIDTH-1:0], u_part.held[WIDTH-1:0], u_part.held[WIDTH]);
        default: $fatal(1, "FAIL %s: %0s", place(), u_part.symptom);
      endcase
    end
  end
endmodule

`undef BLINDRX_LOAD_WORDS
