// Stops elaboration unless HOLDS. The instance's name says what must hold.
module blindrx_require #(
    parameter bit HOLDS = 1'b1
);
  generate if (!HOLDS) begin : g_broken
    // There is no such module, so every tool stops here.
    a_parameter_breaks_the_rule_that_this_instance_is_named_for u_error ();
  end endgenerate
endmodule
