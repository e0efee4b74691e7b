// Whether each macro is defined.
// verilator lint_off UNUSEDPARAM
package blindrx_macros_pkg;
`ifdef BLINDRX_LOCK
  localparam bit DEFINES_LOCK = 1'b1;
`else
  localparam bit DEFINES_LOCK = 1'b0;
`endif
`ifdef BLINDRX_CARRIER_LIST
  localparam bit DEFINES_CARRIER_LIST = 1'b1;
`else
  localparam bit DEFINES_CARRIER_LIST = 1'b0;
`endif
`ifdef BLINDRX_DEFRAMER
  localparam bit DEFINES_DEFRAMER = 1'b1;
`else
  localparam bit DEFINES_DEFRAMER = 1'b0;
`endif
`ifdef BLINDRX_PARITY_CHECKS
  localparam bit DEFINES_PARITY_CHECKS = 1'b1;
`else
  localparam bit DEFINES_PARITY_CHECKS = 1'b0;
`endif
`ifdef BLINDRX_GRADIENT_STEPS
  localparam bit DEFINES_GRADIENT_STEPS = 1'b1;
`else
  localparam bit DEFINES_GRADIENT_STEPS = 1'b0;
`endif
`ifdef BLINDRX_TRACKING
  localparam bit DEFINES_TRACKING = 1'b1;
`else
  localparam bit DEFINES_TRACKING = 1'b0;
`endif
`ifdef BLINDRX_SLOPE
  localparam bit DEFINES_SLOPE = 1'b1;
`else
  localparam bit DEFINES_SLOPE = 1'b0;
`endif
`ifdef BLINDRX_SEGMENT_PORTS
  localparam bit DEFINES_SEGMENT_PORTS = 1'b1;
`else
  localparam bit DEFINES_SEGMENT_PORTS = 1'b0;
`endif
`ifdef BLINDRX_PRIOR_PORT
  localparam bit DEFINES_PRIOR_PORT = 1'b1;
`else
  localparam bit DEFINES_PRIOR_PORT = 1'b0;
`endif
endpackage
// verilator lint_on UNUSEDPARAM
