//! One of several channels whose samples are interleaved in a file.

use crate::error::{Result, refuse};

const MOST_CHANNELS: u64 = 64;

/// As the user gives it: `2`, or `2/4` where the file does not say how many there are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Channel {
    /// From 1.
    number: u64,
    count: Option<u64>,
}

/// Every `step`th sample from `first` on.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stride {
    pub first: u64,
    pub step: u64,
}

impl Stride {
    /// `stated` is how many channels the file says that it has.
    pub fn of(wanted: Option<Channel>, stated: Option<u64>) -> Result<Self> {
        let stated = stated.filter(|&count| count != 1);
        if let Some(count) = stated.filter(|count| !(1..=MOST_CHANNELS).contains(count)) {
            refuse!(
                "is multi-channel data with {count} channels, where {MOST_CHANNELS} is the most; save one alone"
            );
        }
        let (number, step) = match (wanted, stated) {
            (None, None) => (1, 1),
            (None, Some(count)) => {
                refuse!(
                    "is multi-channel data, with {count} pairs of I and Q; pick one, such as --iq-channel 1"
                )
            }
            (Some(Channel { count: Some(given), .. }), Some(count)) if given != count => {
                refuse!("has {count} channels, but --iq-channel says {given}; give only the channel's number")
            }
            (Some(Channel { number, count }), _) => (number, count.or(stated).unwrap_or(1)),
        };
        if number > step || (wanted.is_some() && step == 1) {
            refuse!(
                "--iq-channel is {number}, but the file says that it has {step} channel(s); if it has more, give \
                 their count too, such as --iq-channel {number}/{}",
                number.max(2)
            );
        }
        Ok(Self { first: number - 1, step })
    }
}

impl std::str::FromStr for Channel {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let parse = |part: &str| part.trim().parse().ok().filter(|own| (1..=MOST_CHANNELS).contains(own));
        let channel = match text.split_once('/') {
            None => parse(text).map(|number| Self { number, count: None }),
            Some((number, count)) => (parse(number).zip(parse(count)))
                .filter(|&(number, count)| number <= count && count > 1)
                .map(|(number, count)| Self { number, count: Some(count) }),
        };
        channel.ok_or(format!(
            "write the channel's number from 1, or such as 2/4 for the second of 2 to {MOST_CHANNELS}"
        ))
    }
}
