// The interleaver's table, or the deinterleaver's. MEMORY_LATENCY.
module blindrx_permutation_table #(
    parameter bit DEINTERLEAVES = 1'b0,
    parameter int PORTS = 2,
    parameter int DEPTH = DEINTERLEAVES ? blindrx_pkg::CODED_BITS : blindrx_design_pkg::SENT_BITS
) (
    input  logic clk,
    input  logic [PORTS-1:0][$clog2(DEPTH)-1:0] address,
    output logic [PORTS-1:0][blindrx_design_pkg::PERMUTATION_WIDTH-1:0] data
);
  import blindrx_pkg::*;

  localparam int WIDTH = blindrx_design_pkg::PERMUTATION_WIDTH;

  // A package has these macros in place of tables that are too large to be constants.
  generate if (DEINTERLEAVES) begin : g_deinterleaver
`ifdef BLINDRX_DEINTERLEAVER_FILE
    blindrx_file_rom #(.WIDTH(WIDTH), .DEPTH(DEPTH), .PORTS(PORTS), .FILE(`BLINDRX_DEINTERLEAVER_FILE)) u_rom (.*);
`else
    blindrx_rom #(.WIDTH(WIDTH), .DEPTH(DEPTH), .PORTS(PORTS), .CONTENTS(DEINTERLEAVER_ROM)) u_rom (.*);
`endif
  end else begin : g_interleaver
`ifdef BLINDRX_INTERLEAVER_FILE
    blindrx_file_rom #(.WIDTH(WIDTH), .DEPTH(DEPTH), .PORTS(PORTS), .FILE(`BLINDRX_INTERLEAVER_FILE)) u_rom (.*);
`else
    blindrx_rom #(.WIDTH(WIDTH), .DEPTH(DEPTH), .PORTS(PORTS), .CONTENTS(INTERLEAVER_ROM)) u_rom (.*);
`endif
  end endgenerate
endmodule
