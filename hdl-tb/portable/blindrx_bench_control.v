// Clocks a bench, and gives its verdict. The words are played twice, with a reset before each: at full
// rate, and then with stalls. On a pass the clock stops, so that another bench can still go on.
// Like the RTL, the benches set no timescale, since some tools refuse a design in which only some files do.
module blindrx_bench_control #(
    parameter NAME = "",
    parameter integer STREAMS = 1,
    parameter integer WORDS = 0,
    parameter integer RESET_CYCLES = 1,
    parameter integer TIMEOUT_CYCLES = 1000
) (
    output reg clk,
    output reg rst,
    output wire is_reset,  // reset has lasted long enough to have worked
    output reg stalls,
    output reg gave_up,    // each stream that is not done now says so, and fails
    input wire [STREAMS-1:0] moved,
    input wire [STREAMS-1:0] done,
    input wire [STREAMS-1:0] failed
);
  // How long to listen for a word too many.
  localparam integer QUIET_CYCLES = 2000;

  // If the clock's own block cleared this, Verilator 5.020 would take it for a constant there.
  reg passed = 1'b0;
  integer reset_edges, silent_cycles;

  assign is_reset = reset_edges >= RESET_CYCLES;

  initial begin
    {clk, rst, stalls, gave_up} = 4'b0100;
    reset_edges = 0;
    silent_cycles = 0;
    while (!passed) #5 clk = !clk;
  end

  always @(posedge clk) begin
    reset_edges <= rst ? reset_edges + 1 : 0;
    silent_cycles <= rst || (|moved) === 1'b1 ? 0 : silent_cycles + 1;
    if (rst) rst <= reset_edges + 1 < RESET_CYCLES;

    if (|failed) begin
      $display("FAIL %0s, %0s", NAME, stalls ? "with random stalls" : "without any stalls");
`ifdef __ICARUS__
      $fatal(1);
`else
      $stop;
`endif
      $finish;
    end else if (!rst && &done && silent_cycles >= QUIET_CYCLES) begin
      if (stalls) begin
        $display("PASS %0s: %0d words equal the model", NAME, WORDS);
        passed <= 1'b1;
      end
      {rst, stalls} <= 2'b11;
    end else if (!rst && !(&done) && silent_cycles >= TIMEOUT_CYCLES) begin
      gave_up <= 1'b1;
    end
  end
endmodule
