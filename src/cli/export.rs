//! `objcalc export`.

use super::output::{Output, Status};

#[derive(clap::Args)]
pub struct Arguments {}

pub fn export(_: &Arguments, _: Output) -> Status {
    Status::BadInput
}
