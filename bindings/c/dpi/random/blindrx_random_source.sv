// Sends a port's share of the test's runs, with random gaps, and tells the scoreboard of each word taken.
module blindrx_random_source
  import blindrx_dpi_pkg::*;
  import blindrx_random_pkg::*;
#(
    parameter string PORT = "",
    parameter int WIDTH = 1
) (
    input  logic             clk,
    input  logic             rst,
    output logic [WIDTH-1:0] tdata,
    output logic             tvalid,
    input  logic             tready
);
  stimulus words;
  longint  unsent;

  always @(posedge clk) begin
    if (rst) begin
      if (scoreboard.ports[PORT].width != WIDTH) $fatal(1, "%s is %0d bits in the package; is +config its own?", PORT, WIDTH);
      words = new(scoreboard.ports[PORT]);
      unsent = runs * longint'(scoreboard.ports[PORT].run_words);
      tvalid <= 1'b0;
    end else if (!tvalid || tready) begin
      if (tvalid) begin
        scoreboard.put(PORT, word_t'(tdata));
        words_left--;
        words_sent++;
      end
      if (unsent > 0 && $urandom_range(0, 7) > 0) begin
        tdata  <= WIDTH'(words.next());
        tvalid <= 1'b1;
        unsent--;
      end else tvalid <= 1'b0;
    end
  end
endmodule
