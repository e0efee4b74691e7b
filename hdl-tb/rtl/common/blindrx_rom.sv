// A ROM with a read latency of 2.
module blindrx_rom #(
    parameter int WIDTH = 1,
    parameter int DEPTH = 2,
    parameter int PORTS = 1,
    parameter logic [WIDTH-1:0] CONTENTS[DEPTH] = '{default: '0}
) (
    input  logic                                clk,
    input  logic [PORTS-1:0][(DEPTH > 1 ? $clog2(DEPTH) : 1)-1:0] address,
    output logic [PORTS-1:0][        WIDTH-1:0] data
);
`ifdef BLINDRX_BLOCK_RAM_BITS
  (* rom_style = string'(WIDTH * DEPTH >= `BLINDRX_BLOCK_RAM_BITS ? "block" : "auto") *)
`endif
  logic [WIDTH-1:0] memory[DEPTH] = CONTENTS;

  genvar port;
  generate for (port = 0; port < PORTS; port++) begin : g_port
    logic [WIDTH-1:0] fetched;
    always_ff @(posedge clk) begin
      fetched    <= memory[address[port]];
      data[port] <= fetched;
    end
  end endgenerate
endmodule
