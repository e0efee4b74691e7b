// A ROM of the basis, or of the walk's gains. For the DFT's basis it holds one period of the complex exponential.
// Any other table has a word for each subcarrier and tap, and the ROM holds those that LANE reads. MEMORY_LATENCY.
module blindrx_tap_rom #(
    parameter bit GAINS = 1'b0,
    parameter int WIDTH = 2,
    parameter int DEPTH = 2,
    parameter int LANE = 0,
    parameter int PORTS = 1
) (
    input  logic clk,
    input  logic [PORTS-1:0][$clog2(DEPTH)-1:0] address,
    output logic [PORTS-1:0][WIDTH-1:0] data
);
  import blindrx_absent_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;

  function automatic int entry(int place);
    int tap = min(place % TAP_GROUPS * TAP_LANES + LANE, blindrx_pkg::TAPS - 1);
    return GAINS || HAS_SPAN ? place / TAP_GROUPS * blindrx_pkg::TAPS + tap : place;
  endfunction

`ifdef BLINDRX_BLOCK_RAM_BITS
  (* rom_style = string'(WIDTH * DEPTH >= `BLINDRX_BLOCK_RAM_BITS ? "block" : "auto") *)
`endif
  logic [WIDTH-1:0] memory[DEPTH];

  // Yosys unrolls no loop beyond 4000 iterations, and Quartus none beyond 5000.
  localparam int CHUNK = 2048;

  genvar first, port;
  generate for (first = 0; first < DEPTH; first += CHUNK) begin : g_chunk
    localparam int END = min(first + CHUNK, DEPTH);
    if (GAINS) begin : g_gains
      import blindrx_pkg::*;
      initial for (int place = first; place < END; place++) memory[place] = WALK_GAIN_ROM[entry(place)];
    end else begin : g_basis
      import blindrx_pkg::*;
      initial for (int place = first; place < END; place++) memory[place] = BASIS_ROM[entry(place)];
    end
  end endgenerate

  generate for (port = 0; port < PORTS; port++) begin : g_port
    logic [WIDTH-1:0] fetched;
    always_ff @(posedge clk) begin
      fetched <= memory[address[port]];
      data[port] <= fetched;
    end
  end endgenerate
endmodule
