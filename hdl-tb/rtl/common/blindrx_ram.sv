// A simple dual-port RAM with a read latency of 2. A word that is read as it is written is undefined.
module blindrx_ram #(
    parameter int WIDTH = 1,
    parameter int DEPTH = 2
) (
    input  logic                     clk,
    input  logic                     write,
    input  logic [$clog2(DEPTH)-1:0] write_address,
    input  logic [        WIDTH-1:0] write_data,
    input  logic [$clog2(DEPTH)-1:0] read_address,
    output logic [        WIDTH-1:0] read_data
);
  // No bypass logic for a word that is read as it is written, as Yosys, Quartus, Synplify and Vivado spell it.
  (* no_rw_check, ramstyle = "no_rw_check", syn_ramstyle = "no_rw_check", rw_addr_collision = "no" *)
`ifdef BLINDRX_BLOCK_RAM_BITS
  (* ram_style = string'(WIDTH * DEPTH >= `BLINDRX_BLOCK_RAM_BITS ? "block" : "auto") *)
`endif
  logic [WIDTH-1:0] memory[DEPTH];
  logic [WIDTH-1:0] fetched;

  always_ff @(posedge clk) begin
    if (write) memory[write_address] <= write_data;
    fetched   <= memory[read_address];
    read_data <= fetched;
  end
endmodule
