`ifdef BLINDRX_TRANSMITTER
// From a packet's bytes to its codeword, a trellis step a cycle: the CRC-32, the scrambler and the encoder.
module blindrx_framer (
    input logic clk,
    input logic rst,
    blindrx_stream.sink s_bytes,
    blindrx_stream.source m_coded
);
  import blindrx_pkg::*;
  import blindrx_math_pkg::*;
  import blindrx_design_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int DATA_BITS = 8 * PACKET_BYTES;
  localparam int CRC_BITS = 32;
  // With its highest power in the lowest bit.
  localparam logic [CRC_BITS-1:0] POLYNOMIAL = 32'hedb88320;

  typedef enum logic [1:0] {DATA, CRC, PADDING, TAIL} field_e;
  field_e field;

  logic [$clog2(STEPS)-1:0] place;
  logic [CRC_BITS-1:0] remainder;
  logic [CODE_MEMORY:0] register;
  logic [7:0] octet;
  logic [6:0] scrambler;
  logic has_octet, room, step, last_step, key, plain;

  assign s_bytes.ready = !has_octet;
  assign step = room && (has_octet || field != DATA);
  assign key = scrambler[6] ^ scrambler[3];
  assign plain = field == DATA ? octet[0] : field == CRC && !remainder[0];
  blindrx_counter #(.COUNT(STEPS)) u_place (.clk, .rst, .step, .value(place), .last(last_step));

  always_ff @(posedge clk) begin
    if (s_bytes.valid && !has_octet) {has_octet, octet} <= {1'b1, s_bytes.data};
    if (step && field == DATA) {has_octet, octet} <= {!(&place[2:0]), octet >> 1};
    if (step) begin
      scrambler <= {scrambler[5:0], key};
      remainder <= (remainder >> 1) ^ (field == DATA && plain != remainder[0] ? POLYNOMIAL : '0);
      register <= {field != TAIL && plain != key, register[CODE_MEMORY:1]};
      if (int'(place) == DATA_BITS - 1) field <= CRC;
      if (int'(place) == DATA_BITS + CRC_BITS - 1) field <= PADDING;
      if (int'(place) == PAYLOAD_BITS - 1) field <= TAIL;
    end
    if (rst || (step && last_step)) begin
      {scrambler, remainder} <= '1;
      field <= DATA;
    end
    // After that, each tail empties the encoder.
    if (rst) {has_octet, register} <= '0;
  end

  blindrx_stream_output #(.WIDTH(2), .LATENCY(REGISTER_LATENCY)) u_output (
      .clk, .rst, .room, .issue(step), .issue_last(last_step), .data(2'(branch_label(int'(register)))), .m(m_coded)
  );
endmodule
`endif
