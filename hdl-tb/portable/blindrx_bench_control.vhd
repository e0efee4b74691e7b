-- Clocks a bench, and gives its verdict. The words are played twice, with a reset before each: at full
-- rate, and then with stalls. On a pass the clock stops, so that another bench can still go on.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity blindrx_bench_control is
  generic (
    NAME : string;
    WORDS : natural;
    RESET_CYCLES : positive;
    TIMEOUT_CYCLES : positive
  );
  port (
    clk : out std_logic := '0';
    rst : out std_logic := '1';
    is_reset : out boolean := false;  -- reset has lasted long enough to have worked
    stalls : out boolean := false;
    gave_up : out boolean := false;   -- each stream that is not done now says so
    moved : in boolean_vector;
    done : in boolean_vector;
    passed : out boolean := false
  );
end entity;

architecture bench of blindrx_bench_control is
  -- How long to listen for a word too many.
  constant QUIET_CYCLES : positive := 2000;
  constant NONE : boolean_vector(moved'range) := (others => false);
begin
  clk <= not clk after 5 ns when not passed;

  process
    variable silent_cycles : natural;
    variable verdict : line;
  begin
    for with_stalls in false to true loop
      rst <= '1';
      stalls <= with_stalls;
      for edge in 1 to RESET_CYCLES loop
        wait until rising_edge(clk);
      end loop;
      rst <= '0';
      is_reset <= true;
      silent_cycles := 0;

      loop
        wait until rising_edge(clk);
        is_reset <= false;
        assert not gave_up report "FAIL " & NAME & ": time-out" severity failure;
        silent_cycles := silent_cycles + 1 when moved = NONE else 0;
        exit when done = not NONE and silent_cycles >= QUIET_CYCLES;
        gave_up <= done /= not NONE and silent_cycles >= TIMEOUT_CYCLES;
      end loop;
    end loop;

    write(verdict, "PASS " & NAME & ": " & to_string(WORDS) & " words equal the model");
    writeline(output, verdict);
    passed <= true;
    wait;
  end process;
end architecture;
