//! `hint`.

use super::Shell;
use crate::session::Problem;
use crate::view::Text;

impl Shell {
    pub(super) fn hint(&mut self) -> Result<Text, Problem> {
        self.rules()
    }
}
