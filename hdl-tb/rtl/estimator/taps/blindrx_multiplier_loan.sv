// TAP_LANES complex multipliers of the projection, as the walk borrows them. They are idle unless they are shared.
// verilator lint_off UNUSEDSIGNAL
// verilator lint_off UNDRIVEN
interface blindrx_multiplier_loan;
  logic is_lent;
  logic [blindrx_design_pkg::TAP_LANES-1:0][1:0][blindrx_design_pkg::LOAN_A_WIDTH-1:0] a;
  logic [blindrx_design_pkg::TAP_LANES-1:0][1:0][blindrx_design_pkg::LOAN_B_WIDTH-1:0] b;
  logic [blindrx_design_pkg::TAP_LANES-1:0][1:0][blindrx_design_pkg::LOAN_A_WIDTH+blindrx_design_pkg::LOAN_B_WIDTH:0] products;

  modport borrower(output is_lent, a, b, input products);
  modport lender(input is_lent, a, b, output products);
endinterface
// verilator lint_on UNDRIVEN
// verilator lint_on UNUSEDSIGNAL
