// The decoder's forward trellis, as phase selection borrows it. `grant` follows `request`, and holds as long as that.
// The other signals are those of blindrx_trellis. All are idle unless the trellis is shared.
// verilator lint_off UNUSEDSIGNAL
// verilator lint_off UNDRIVEN
interface blindrx_trellis_loan;
  logic request;
  logic grant;
  logic step;
  logic last;
  logic [2*blindrx_design_pkg::FORWARD_LLR_WIDTH-1:0] llrs;
  logic [blindrx_pkg::METRIC_WIDTH:0] offset;

  modport borrower(output request, step, last, llrs, input grant, offset);
  modport lender(input request, step, last, llrs, output grant, offset);
endinterface
// verilator lint_on UNDRIVEN
// verilator lint_on UNUSEDSIGNAL
