`ifdef BLINDRX_TRACKING
// The cosine and the sine of an angle, from a ROM of a quarter cycle. CIS_LATENCY.
module blindrx_cis (
    input  logic clk,
    input  logic rst,
    input  blindrx_gradient_pkg::angle_t angle,
    output logic [1:0][blindrx_gradient_pkg::CIS_WIDTH-1:0] cis
);
  import blindrx_pkg::*;
  import blindrx_latency_pkg::*;
  import blindrx_gradient_pkg::*;

  typedef logic [$clog2(COSINE_DEPTH)-1:0] address_t;

  logic [1:0] quadrant, is_negative;
  logic [$bits(angle_t)-3:0] in_quadrant;
  logic [1:0][PHASOR_WIDTH-1:0] words;
  address_t forwards, backwards;
  address_t [1:0] address;

  assign {quadrant, in_quadrant} = angle;
  assign {forwards, backwards} = {address_t'(in_quadrant), address_t'(CYCLE / 4) - address_t'(in_quadrant)};
  always_ff @(posedge clk) address <= quadrant[0] ? {backwards, forwards} : {forwards, backwards};
  blindrx_rom #(.WIDTH(PHASOR_WIDTH), .DEPTH(COSINE_DEPTH), .PORTS(2), .CONTENTS(COSINE_ROM)) u_cosine (.clk, .address, .data(words));
  blindrx_delay #(.WIDTH(2), .CYCLES(REGISTER_LATENCY + MEMORY_LATENCY)) u_signs (
      .clk, .rst, .d({^quadrant, quadrant[1]}), .q(is_negative)
  );

  genvar part;
  generate for (part = 0; part < 2; part++) begin : g_part
    logic [CIS_WIDTH-1:0] word;
    assign word = CIS_WIDTH'(signed'(words[part]));
    always_ff @(posedge clk) cis[part] <= (word ^ {CIS_WIDTH{is_negative[part]}}) + CIS_WIDTH'(is_negative[part]);
  end endgenerate
endmodule
`endif
