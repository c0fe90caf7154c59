//! `objcalc learn`.

use super::output::{Output, Status};

#[derive(clap::Args)]
pub struct Arguments {}

pub fn learn(_: &Arguments, _: Output) -> Status {
    Status::BadInput
}
