//! The rate-1/2 feed-forward convolutional code, and its trellis.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A generator's top bit, counted from the longer of the two, weighs the current input.
/// A state is the last `memory` inputs, the newest in the top bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "Value")]
pub(crate) struct Code {
    pub generators: [usize; 2],
}

/// One transition of the trellis.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Branch {
    pub from: usize,
    pub to: usize,
    pub input: usize,
    /// The coded bits, in generator order.
    pub output: [usize; 2],
}

impl Code {
    pub const PAPER: Self = Self { generators: [0o5, 0o7] };

    /// The constraint length less one, which is also the number of tail bits.
    #[inline]
    pub fn memory(self) -> usize {
        (self.generators[0] | self.generators[1]).ilog2() as usize
    }

    #[inline]
    pub fn states(self) -> usize {
        1 << self.memory()
    }

    #[inline]
    pub fn branch(self, from: usize, input: usize) -> Branch {
        let register = input << self.memory() | from;
        let output = self.generators.map(|generator| (register & generator).count_ones() as usize % 2);
        Branch { from, to: register >> 1, input, output }
    }

    /// Every branch, at index `input·states + from`.
    pub fn branches(self) -> Vec<Branch> {
        (0..2 * self.states()).map(|i| self.branch(i % self.states(), i / self.states())).collect()
    }

    /// The same branches' two coded bits, as a number.
    pub fn labels(self) -> Vec<usize> {
        self.branches().iter().map(|branch| 2 * branch.output[0] + branch.output[1]).collect()
    }

    /// The coded bits of `payload` and its tail.
    #[cfg(test)]
    pub fn encode(self, payload: &[u8]) -> Vec<u8> {
        let mut coded = vec![0; 2 * (payload.len() + self.memory())];
        self.encode_into(payload, &mut coded);
        coded
    }

    pub fn encode_into(self, payload: &[u8], coded: &mut [u8]) {
        coded.fill(0);
        let pairs = coded.as_chunks_mut::<2>().0;
        for age in 0..=self.memory() {
            // Both coded bits as one number, so that the loop vectorises well.
            let taps = u16::from_le_bytes(self.generators.map(|g| (g >> (self.memory() - age) & 1) as u8));
            for (pair, &bit) in pairs[age..].iter_mut().zip(payload) {
                *pair = (u16::from_le_bytes(*pair) ^ taps.wrapping_mul(bit.into())).to_le_bytes();
            }
        }
    }

    /// Whether the inverse of a codeword is a codeword, away from the frame's ends.
    pub fn is_transparent(self) -> bool {
        self.generators.iter().all(|generator| generator.count_ones() % 2 == 1)
    }

    /// Whether the generators share a factor other than a delay.
    pub fn is_catastrophic(self) -> bool {
        let [mut a, mut b] = self.generators;
        while b != 0 {
            while a != 0 && a.ilog2() >= b.ilog2() {
                a ^= b << (a.ilog2() - b.ilog2());
            }
            (a, b) = (b, a);
        }
        !a.is_power_of_two()
    }

    /// How far a state's metric can be from state 0's, in units of the largest |LLR|.
    ///
    /// The code is linear, so adding the `memory`-step path between state 0 and state s to the
    /// best path for either gives a path for the other. It differs in as many bits as that short
    /// path has ones, and each costs at most one |LLR|. The first and last steps attain the bound.
    pub fn metric_spread(self) -> usize {
        let backward = (0..self.states()).map(|state| self.path_weight(state, 0));
        backward.fold(self.forward_spread(), usize::max)
    }

    /// The same for the forward recursion alone.
    pub fn forward_spread(self) -> usize {
        (0..self.states()).map(|state| self.path_weight(0, state)).max().unwrap_or(0)
    }

    fn path_weight(self, from: usize, inputs: usize) -> usize {
        self.path_bits(from, inputs).into_iter().map(usize::from).sum()
    }

    /// The bits that `memory` steps send, with the first step's input in the lowest bit of `inputs`.
    pub fn path_bits(self, mut state: usize, inputs: usize) -> Vec<u8> {
        let step = |k: usize| {
            let branch = self.branch(state, inputs >> k & 1);
            state = branch.to;
            branch.output.map(|bit| bit as u8)
        };
        (0..self.memory()).flat_map(step).collect()
    }

    /// The integer bits that a normalised state metric needs beyond an LLR's.
    pub fn metric_growth(self) -> i32 {
        self.metric_spread().ilog2() as i32 + 1
    }
}

impl std::fmt::Display for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "({:o},{:o})", self.generators[0], self.generators[1])
    }
}

impl TryFrom<Value> for Code {
    type Error = String;

    /// Takes `["133", "171"]`, and the same digits without quotes or brackets, as shells leave them.
    fn try_from(value: Value) -> Result<Self, String> {
        let digits = |item: &Value| item.as_str().map_or_else(|| item.to_string(), str::to_owned);
        let items: Vec<String> = match &value {
            Value::Array(items) => items.iter().map(digits).collect(),
            other => digits(other).split(',').map(str::to_owned).collect(),
        };
        let parsed: Result<Vec<_>, _> = items.iter().map(|g| usize::from_str_radix(g.trim(), 8)).collect();
        match parsed.as_deref() {
            Ok(&[a @ 1..=0o177, b @ 1..=0o177]) if a | b > 1 => Ok(Self { generators: [a, b] }),
            _ => Err(format!(
                "{value} is not a code; give two octal strings from 1 to 177 (constraint length 2 to 7), \
                 such as [\"133\", \"171\"]"
            )),
        }
    }
}

impl From<Code> for Value {
    fn from(code: Code) -> Self {
        code.generators.map(|generator| format!("{generator:o}")).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WIFI: Code = Code { generators: [0o133, 0o171] };

    fn encoded(code: Code, payload: &str) -> String {
        let bits: Vec<u8> = payload.bytes().map(|c| c - b'0').collect();
        code.encode(&bits).iter().map(|bit| char::from(b'0' + bit)).collect()
    }

    #[test]
    fn known_codewords() {
        assert_eq!(encoded(Code::PAPER, "1011"), "110100101011");
        assert_eq!(encoded(WIFI, "1"), "11011111001011");
        // The SIGNAL field example of IEEE 802.11a.
        assert_eq!(encoded(WIFI, "101100010011000000"), format!("{:048b}", 0xd1a1_023e_7000_u64));
    }

    #[test]
    fn code_properties() {
        assert!(WIFI.is_transparent() && !Code::PAPER.is_transparent());
        assert!(!WIFI.is_catastrophic() && !Code::PAPER.is_catastrophic());
        assert!(Code { generators: [0o6, 0o5] }.is_catastrophic());
        assert_eq!((Code::PAPER.metric_spread(), Code::PAPER.metric_growth()), (3, 2));
    }
}
