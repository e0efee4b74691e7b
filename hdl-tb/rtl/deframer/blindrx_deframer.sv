`ifdef BLINDRX_DEFRAMER
// Descrambles a decode's bits into bytes, and checks their CRC-32, at a bit a cycle.
module blindrx_deframer (
    input  logic clk,
    input  logic rst,
    input  logic [0:0] s_bits_tdata,
    input  logic s_bits_tvalid,
    output logic s_bits_tready,
    output logic [7:0] m_bytes_tdata,
    output logic m_bytes_tlast,
    output logic m_bytes_tvalid,
    input  logic m_bytes_tready,
    output logic [0:0] m_crc_tdata,
    output logic m_crc_tlast,
    output logic m_crc_tvalid,
    input  logic m_crc_tready
);
  import blindrx_pkg::*;
  import blindrx_latency_pkg::*;

  localparam int DATA_BITS = 8 * PACKET_BYTES;
  localparam int CRC_BITS = 32;
  // With its highest power in the lowest bit.
  localparam logic [CRC_BITS-1:0] POLYNOMIAL = 32'hedb88320;

  typedef enum logic [1:0] {DATA, CRC, PADDING} field_e;
  field_e field;

  logic [$clog2(PAYLOAD_BITS)-1:0] place;
  logic [CRC_BITS-1:0] remainder;
  logic [7:0] octet;
  logic [6:0] scrambler;
  logic bytes_room, crc_room, take, last_bit, ends_data, key, plain, is_first, crc_ok;

  assign s_bits_tready = bytes_room && crc_room;
  assign take = s_bits_tvalid && s_bits_tready;
  assign ends_data = int'(place) == DATA_BITS - 1;
  assign key = scrambler[6] ^ scrambler[3];
  assign plain = s_bits_tdata ^ key;
  blindrx_counter #(.COUNT(PAYLOAD_BITS)) u_place (.clk, .rst, .step(take), .value(place), .last(last_bit));

  // The CRC is sent inverted, so each of its bits must differ from the remainder's.
  always_ff @(posedge clk) begin
    if (take) begin
      scrambler <= {scrambler[5:0], key};
      octet <= {plain, octet[7:1]};
      remainder <= (remainder >> 1) ^ (field == DATA && plain != remainder[0] ? POLYNOMIAL : '0);
      crc_ok <= is_first || (crc_ok && !(field == CRC && plain == remainder[0]));
      is_first <= 1'b0;
      if (ends_data) field <= CRC;
      if (int'(place) == DATA_BITS + CRC_BITS - 1) field <= PADDING;
    end
    if (rst || (take && last_bit)) begin
      {scrambler, remainder, is_first} <= '1;
      field <= DATA;
    end
  end

  blindrx_output #(.WIDTH(8), .LATENCY(REGISTER_LATENCY)) u_bytes (
      .clk, .rst, .room(bytes_room), .issue(take && field == DATA && &place[2:0]), .issue_last(ends_data), .data(octet),
      .m_tdata(m_bytes_tdata), .m_tlast(m_bytes_tlast), .m_tvalid(m_bytes_tvalid), .m_tready(m_bytes_tready)
  );
  blindrx_output #(.LATENCY(REGISTER_LATENCY)) u_crc (
      .clk, .rst, .room(crc_room), .issue(take && last_bit), .issue_last(1'b1), .data(crc_ok),
      .m_tdata(m_crc_tdata), .m_tlast(m_crc_tlast), .m_tvalid(m_crc_tvalid), .m_tready(m_crc_tready)
  );
endmodule
`endif
