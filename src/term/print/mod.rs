//! Terms to text that reads back to the same terms.
