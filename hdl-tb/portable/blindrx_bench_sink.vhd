-- Takes one output, compares it with a file, and holds it to the rules of a stream.
library ieee;
use ieee.std_logic_1164.all;
use ieee.math_real.uniform;
use std.textio.all;
use work.blindrx_bench_pkg.all;

entity blindrx_bench_sink is
  generic (
    PATH : string;
    WIDTH : positive;  -- of a word; tdata may have zeros above it
    COUNT : natural;
    STALL_PERCENT : natural;
    SEED : positive;
    PACKET : positive;
    FIELDS : fields_t
  );
  port (
    clk : in std_logic;
    rst : in std_logic;
    is_reset : in boolean;
    stalls : in boolean;
    gave_up : in boolean;
    tdata : in std_logic_vector;
    tlast : in std_logic;
    tvalid : in std_logic;
    tready : out std_logic;
    moved : out boolean;
    done : out boolean
  );
end entity;

architecture bench of blindrx_bench_sink is
  alias actual : std_logic_vector(tdata'length - 1 downto 0) is tdata;
  signal held : std_logic_vector(tdata'length downto 0);
  signal willing, waiting : boolean := false;
  signal index : natural := 0;
begin
  -- With stalls, a packet's first word is taken only after it has waited, as a sink may insist.
  tready <= not rst when willing and (not stalls or waiting or index mod PACKET /= 0) else '0';
  moved <= tvalid = '1' and tready = '1';
  done <= index = COUNT;

  process
    file words : text;
    variable expected : std_logic_vector(actual'range) := (others => '0');
    variable expected_last : std_logic;
    variable seed_1, seed_2 : positive := SEED;
    variable dice : real;
    variable pause : natural := 0;

    impure function place return string is
    begin
      return ", at packet " & to_string(index / PACKET) & ", index " & to_string(index mod PACKET)
        & LF & "  file         " & PATH & ":" & to_string(index + 2);
    end function;

    -- The fields from this one on, which begins at bit `top`.
    impure function field_lines(field : natural; top : integer) return string is
    begin
      if field > FIELDS'high then
        return "";
      end if;
      return LF & "  " & FIELDS(field).name
        & " expected " & decimal(expected(top downto top - FIELDS(field).width + 1), FIELDS(field).is_signed)
        & ", actual " & decimal(actual(top downto top - FIELDS(field).width + 1), FIELDS(field).is_signed)
        & field_lines(field + 1, top - FIELDS(field).width);
    end function;
  begin
    wait until rising_edge(clk);
    assert not is_reset or tvalid = '0'
      report "FAIL broken rule: tvalid must be low in reset" & place severity failure;

    if rst = '1' then
      open_words(words, PATH);
      index <= 0;
    else
      assert tvalid = '0' or tvalid = '1' report "FAIL broken rule: tvalid must be 0 or 1" & place severity failure;
      assert not waiting or (tvalid = '1' and tlast & actual = held)
        report "FAIL broken rule: tvalid, tdata and tlast must hold until tready" & place severity failure;
      assert not (tvalid = '1' and done) report "FAIL extra word" & place severity failure;
    end if;

    if moved then
      read_word(words, PATH, expected(WIDTH - 1 downto 0));
      expected_last := '1' when (index + 1) mod PACKET = 0 else '0';
      assert actual = expected and tlast = expected_last
        report "FAIL mismatch" & place
          & LF & "  tdata        expected " & to_hstring(expected) & ", actual " & to_hstring(actual)
          & LF & "  tlast        expected " & to_string(expected_last) & ", actual " & to_string(tlast)
          & field_lines(FIELDS'low, WIDTH - 1)
        severity failure;
      assert index + 1 < COUNT or endfile(words)
        report "FAIL " & PATH & " has too many words; export again" severity failure;
      index <= index + 1;
    end if;
    if gave_up and not done then
      write(output, "FAIL time-out: no word, or tvalid waits for tready" & place & LF);
    end if;

    -- Now and then a long pause fills the block's buffers.
    uniform(seed_1, seed_2, dice);
    if pause > 0 then
      pause := pause - 1;
    elsif dice < 0.0005 and STALL_PERCENT > 0 then
      pause := 400;
    elsif dice < 0.002 and STALL_PERCENT > 0 then
      pause := 80;
    end if;
    willing <= not stalls or (pause = 0 and 100.0 * dice >= real(STALL_PERCENT));
    waiting <= rst = '0' and tvalid = '1' and tready = '0';
    held <= tlast & actual;
  end process;
end architecture;
