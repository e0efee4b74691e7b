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

  // The two coded bits, first on top, for a shift register whose top bit is the input.
  function automatic int branch_label(int register);
    return int'({^(register & blindrx_pkg::GENERATOR_0), ^(register & blindrx_pkg::GENERATOR_1)});
  endfunction
endpackage
