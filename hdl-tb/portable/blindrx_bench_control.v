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
    output wire rst,
    output wire is_reset,  // reset has lasted long enough to have worked
    output reg stalls,
    output reg gave_up,    // each stream that is not done now says so, and fails
    input wire [STREAMS-1:0] moved,
    input wire [STREAMS-1:0] done,
    input wire [STREAMS-1:0] failed
);
  // How long to listen for a word too many.
  localparam [63:0] QUIET_CYCLES = 2000;

  // If the clock's own block cleared this, Verilator 5.020 would take it for a constant there.
  reg passed = 1'b0;
  reg resetting;
  integer reset_edges;
  reg [63:0] silent_cycles;

  // A bench with scenarios of its own ties `done` low, and sets these three as it runs.
  reg restart = 1'b0;
  integer reset_cycles = RESET_CYCLES;
  reg [63:0] timeout_cycles = 64'd1 * TIMEOUT_CYCLES;

  assign rst = resetting || restart;
  assign is_reset = reset_edges >= reset_cycles;

  initial begin
    {clk, resetting, stalls, gave_up} = 4'b0100;
    reset_edges = 0;
    silent_cycles = 0;
    while (!passed) #5 clk = !clk;
  end

  always @(posedge clk) begin
    reset_edges <= rst ? reset_edges + 1 : 0;
    silent_cycles <= rst || (|moved) === 1'b1 ? 0 : silent_cycles + 1;
    if (rst) resetting <= reset_edges + 1 < reset_cycles;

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
      {resetting, stalls} <= 2'b11;
    end else if (!rst && !(&done) && silent_cycles >= timeout_cycles) begin
      gave_up <= 1'b1;
    end
  end
endmodule
