// Elaboration-time helpers. Every parameter comes from the vector set's blindrx_pkg.
package blindrx_math_pkg;
  function automatic int max(int a, int b);
    return a > b ? a : b;
  endfunction

  function automatic int min(int a, int b);
    return a < b ? a : b;
  endfunction

  function automatic int groups_of(int count, int size);
    return (count + size - 1) / size;
  endfunction

  // A product for an address, from adders, so that no tool spends a DSP block on it.
  function automatic int index_product(int index, int factor, int factor_bits);
    int product = 0;
    for (int place = 0; place < factor_bits; place++) product += factor[place] ? index << place : 0;
    return product;
  endfunction

  // The width of an index below `count`.
  function automatic int bits(int count);
    return max($clog2(count), 1);
  endfunction

  // A format's members, by their bits: Quartus Lite takes FORMAT.width in a constant for a hierarchical name.
  function automatic int format_word(logic [127:0] format, int place);
    return int'(format[32*(3-place)+:32]);
  endfunction

  function automatic int width_of(blindrx_pkg::format_t format);
    return format_word(format, 0);
  endfunction

  function automatic int frac_of(blindrx_pkg::format_t format);
    return format_word(format, 1);
  endfunction

  function automatic blindrx_pkg::rounding_e rounding_of(blindrx_pkg::format_t format);
    return blindrx_pkg::rounding_e'(format_word(format, 2));
  endfunction

  function automatic blindrx_pkg::overflow_e overflow_of(blindrx_pkg::format_t format);
    return blindrx_pkg::overflow_e'(format_word(format, 3));
  endfunction

  function automatic blindrx_pkg::format_t format_of(
      int width, int frac_bits, blindrx_pkg::rounding_e rounding, blindrx_pkg::overflow_e overflow
  );
    return blindrx_pkg::format_t'({width, frac_bits, rounding, overflow});
  endfunction

  function automatic blindrx_pkg::format_t resized(logic [127:0] format, int width);
    format[127:96] = width;
    return blindrx_pkg::format_t'(format);
  endfunction

  // The two coded bits, first on top, for a shift register whose top bit is the input.
  function automatic int branch_label(int register);
    return int'({^(register & blindrx_pkg::GENERATOR_0), ^(register & blindrx_pkg::GENERATOR_1)});
  endfunction
endpackage
