// One added to all of blindrx_trellis's wrapping metrics stays added, and changes no output. So does any constant.
module blindrx_shift_proof #(
    parameter bit BACKWARD = 1'b0,
    parameter int IN_WIDTH = blindrx_pkg::LLR_WIDTH,
    parameter int MOST_LLR = 1 << (IN_WIDTH - 1)
) (
    input  logic clk,
    input  logic step,
    input  logic last,
    input  logic [2*IN_WIDTH-1:0] llrs,
    output logic holds
);
  for (genvar copy = 0; copy < 2; copy++) begin : g_copy
    blindrx_trellis #(.BACKWARD(BACKWARD), .IN_WIDTH(IN_WIDTH), .MOST_LLR(MOST_LLR)) u (
        .clk, .rst(1'b0), .step, .last, .llrs, .resumes(1'b0), .checkpoint('0), .inputs(), .gammas(), .metrics(), .barred(),
        .offset()
    );
  end

  always_comb begin
    holds = g_copy[1].u.quantised == g_copy[0].u.quantised
        && g_copy[1].u.gamma == g_copy[0].u.gamma
        && {g_copy[1].u.weighs, g_copy[1].u.ends} == {g_copy[0].u.weighs, g_copy[0].u.ends}
        && {g_copy[1].u.advance, g_copy[1].u.finishes} == {g_copy[0].u.advance, g_copy[0].u.finishes}
        && {g_copy[1].u.will_resume, g_copy[1].u.is_resuming, g_copy[0].u.will_resume, g_copy[0].u.is_resuming} == '0
        && g_copy[1].u.last_beat == g_copy[0].u.last_beat
        && g_copy[1].u.unreached == g_copy[0].u.unreached
        && g_copy[1].u.barred == g_copy[0].u.barred
        && g_copy[1].u.metrics == g_copy[0].u.metrics
        && g_copy[1].u.offset == g_copy[0].u.offset;
    for (int state = 0; state < 4; state++) holds &= g_copy[1].u.running[state] == g_copy[0].u.running[state] + 1'b1;
  end
endmodule
