//! `blindrx config`

use super::options::Common;
use super::output::print;
use crate::error::Result;
use crate::files::pretty_json;

pub(super) fn run(common: &Common) -> Result<()> {
    print(&pretty_json(&common.settings()?))
}
