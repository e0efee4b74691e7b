// Takes a port's words with random backpressure, and has the scoreboard check each.
module blindrx_random_sink
  import blindrx_dpi_pkg::*;
  import blindrx_random_pkg::*;
#(
    parameter string PORT = "",
    parameter int WIDTH = 1
) (
    input  logic             clk,
    input  logic             rst,
    input  logic [WIDTH-1:0] tdata,
    input  logic             tlast,
    input  logic             tvalid,
    output logic             tready
);
  int place;

  always @(posedge clk) begin
    tready <= $urandom_range(0, 7) > 0;
    if (rst) place = 0;
    else if (tvalid && tready) begin
      scoreboard.check(PORT, word_t'(tdata));
      place = (place + 1) % scoreboard.ports[PORT].packet_words;
      if (tlast !== (place == 0)) $fatal(1, "FAIL %s.%s: tlast must mark a packet's last word", scoreboard.block_name, PORT);
    end
  end
endmodule
