//! `objcalc grade`.

use super::output::{Output, Status};

#[derive(clap::Args)]
pub struct Arguments {}

pub fn grade(_: &Arguments, _: Output) -> Status {
    Status::BadInput
}
