// blindrx_fifo neither loses nor invents a word, for any writer that keeps to the promise of `room`, any reader,
// and resets at any time.
//
// The solver picks one word to follow. It must come out unchanged, after exactly those that went in before it.
module blindrx_fifo_proof #(
    parameter int DEPTH = 4,
    parameter int SLACK = 1
) (
    input  logic clk,
    input  logic resets,
    input  logic wants_to_write,
    input  logic [1:0] write_data,
    input  logic follows,
    input  logic m_tready,
    output logic holds
);
  typedef logic [$clog2(DEPTH)+1:0] count_t;

  // Low only in the first cycle.
  logic has_begun;
  logic rst, write, read, room, m_tvalid, is_following, was_stuck;
  logic [1:0] m_tdata, followed;
  count_t credit_left, credit, held, ahead;

  assign rst = resets || !has_begun;
  assign credit = room ? count_t'(SLACK) : credit_left;
  assign write = wants_to_write && credit != '0;
  assign read = m_tvalid && m_tready;
  blindrx_fifo #(.WIDTH(2), .DEPTH(DEPTH), .SLACK(SLACK)) u_fifo (.*);

  always_ff @(posedge clk) begin
    has_begun <= 1'b1;
    credit_left <= credit - count_t'(write);
    held <= held + count_t'(write) - count_t'(read);
    was_stuck <= held != '0 && !m_tvalid;
    if (read) {is_following, ahead} <= {is_following && ahead != '0, ahead - 1'b1};
    if (write && follows && !is_following) {is_following, followed, ahead} <= {1'b1, write_data, held - count_t'(read)};
    if (rst) {credit_left, held, is_following, was_stuck} <= '0;
  end

  logic invents_none, loses_none, is_in_step;
  logic [$clog2(DEPTH)-1:0] place;

  assign invents_none = !m_tvalid || held != '0;
  assign loses_none = (!was_stuck || m_tvalid) && (!is_following || ahead < held)
      && (!(is_following && ahead == '0 && m_tvalid) || m_tdata == followed);

  // What the induction needs beside the claim.
  assign place = u_fifo.tail + $bits(place)'(ahead) - $bits(place)'(m_tvalid);
  assign is_in_step = held == count_t'(u_fifo.level) + count_t'(m_tvalid)
      && held <= count_t'(DEPTH) && credit_left <= count_t'(SLACK) && count_t'(u_fifo.level) + credit < count_t'(DEPTH)
      && (!is_following || (ahead == '0 && m_tvalid) || u_fifo.memory[place] == followed);
  assign holds = !has_begun || (invents_none && loses_none && is_in_step);
endmodule
