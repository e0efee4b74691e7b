//! Evaluates the integer constants of our own SystemVerilog packages, so that Rust needs no copy of them.
//!
//! It knows `localparam`, functions of one argument that are one `return`, `?:`, `==`, `+`, `-`, `*`, `**` and
//! `$clog2`. The text is built into the program, so anything else is a bug, and panics.

use std::collections::HashMap;

type Tokens<'a> = &'a [&'a str];

/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 4] = [&["=="], &["+", "-"], &["*"], &["**"]];

pub(crate) struct Constants {
    /// Each name's argument, if it is a function, and its expression.
    definitions: HashMap<&'static str, (Option<&'static str>, Vec<&'static str>)>,
}

impl Constants {
    pub fn parse(files: &[&'static str]) -> Self {
        let lines = files.iter().flat_map(|text| text.lines());
        let tokens: Vec<_> =
            lines.flat_map(|line| tokens(line.split("//").next().unwrap_or_default())).collect();
        let expression =
            |rest: &[&'static str]| rest.iter().copied().take_while(|&token| token != ";").collect();
        let definitions = (0..tokens.len()).filter_map(|start| match tokens[start..] {
            ["localparam", _, name, "=", ref rest @ ..] => Some((name, (None, expression(rest)))),
            ["function", _, _, name, "(", _, argument, ")", ";", "return", ref rest @ ..] => {
                Some((name, (Some(argument), expression(rest))))
            }
            _ => None,
        });
        Self { definitions: definitions.collect() }
    }

    /// `given` has the values that come from the config. They hide any definition of the same name.
    pub fn evaluate(&self, expression: &str, given: &[(&str, i64)]) -> i64 {
        self.whole(&tokens(expression), given)
    }

    fn whole(&self, mut tokens: Tokens, given: &[(&str, i64)]) -> i64 {
        let value = self.choice(&mut tokens, given);
        assert!(tokens.is_empty(), "cannot evaluate {tokens:?}");
        value
    }

    fn choice(&self, tokens: &mut Tokens, given: &[(&str, i64)]) -> i64 {
        let condition = self.binary(0, tokens, given);
        if take(tokens, &["?"]).is_none() {
            return condition;
        }
        let if_true = self.choice(tokens, given);
        take(tokens, &[":"]).expect("a ? has its :");
        let if_false = self.choice(tokens, given);
        if condition != 0 { if_true } else { if_false }
    }

    fn binary(&self, level: usize, tokens: &mut Tokens, given: &[(&str, i64)]) -> i64 {
        let Some(operators) = OPERATORS.get(level) else { return self.operand(tokens, given) };
        let mut value = self.binary(level + 1, tokens, given);
        while let Some(operator) = take(tokens, operators) {
            let right = self.binary(level + 1, tokens, given);
            value = match operator {
                "==" => i64::from(value == right),
                "+" => value + right,
                "-" => value - right,
                "*" => value * right,
                _ => value.pow(right as u32),
            };
        }
        value
    }

    fn operand(&self, tokens: &mut Tokens, given: &[(&str, i64)]) -> i64 {
        if take(tokens, &["("]).is_some() {
            let value = self.choice(tokens, given);
            take(tokens, &[")"]).expect("a ( has its )");
            return value;
        }
        let name = *tokens.split_off_first().expect("an operator has its operand");
        if take(tokens, &["::"]).is_some() {
            return self.operand(tokens, given);
        }
        if name == "$clog2" {
            return (self.operand(tokens, given) as u64).next_power_of_two().ilog2().into();
        }
        if let Some(&(_, value)) = given.iter().find(|(known, _)| *known == name) {
            return value;
        }
        match self.definitions.get(name) {
            Some((None, body)) => self.whole(body, given),
            Some((Some(argument), body)) => {
                let bound = [(*argument, self.operand(tokens, given))];
                self.whole(body, &[&bound, given].concat())
            }
            None => name.parse().unwrap_or_else(|_| panic!("{name} is neither defined nor given")),
        }
    }
}

/// Takes the next token if it is one of `wanted`.
fn take<'a>(tokens: &mut Tokens<'a>, wanted: &[&str]) -> Option<&'a str> {
    wanted.contains(tokens.first()?).then(|| tokens.split_off_first().copied())?
}

/// Words, numbers and runs of one symbol, such as `==`. Each bracket stands alone.
fn tokens(text: &str) -> Vec<&str> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_$".contains(byte);
    let runs = text.as_bytes().chunk_by(|a, b| (is_word(a) && is_word(b)) || (a == b && !b"()".contains(a)));
    runs.filter_map(|run| str::from_utf8(run).ok()).filter(|token| !token.trim().is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const PACKAGE: &str = "
        localparam int BASE = 2;  // localparam int BASE = 5;
        function automatic int rounded_up(int n);
          return n == 2 ** $clog2(n) ? n : BASE ** $clog2(n);
        endfunction
        localparam int TOTAL =
            20 - other_pkg::SIZE - 3 * (BASE + 1) + rounded_up(SIZE + 1);";

    #[test]
    fn expressions_have_the_values_of_systemverilog() {
        let constants = Constants::parse(&[PACKAGE]);
        assert_eq!(constants.evaluate("TOTAL", &[("SIZE", 4)]), 15);
        assert_eq!(constants.evaluate("TOTAL", &[("SIZE", 3)]), 12);
        assert_eq!(constants.evaluate("TOTAL", &[("SIZE", 4), ("BASE", 3)]), 31);
    }

    #[test]
    #[should_panic(expected = "cannot evaluate")]
    fn an_unknown_operator_is_not_skipped() {
        Constants::parse(&[PACKAGE]).evaluate("BASE << 1", &[]);
    }
}
