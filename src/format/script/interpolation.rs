//! `:interpolation-group` and `get-interpolant`. A group comes into being with its first assertion.

use rustc_hash::FxHashMap;

use super::Runner;
use crate::error::{ErrorKind, Result};
use crate::format::smtlib::{Kind, Name, Parser, print_term};

/// Each group's number in the session.
pub(super) type Groups = FxHashMap<Name, usize>;

impl Runner {
    /// The group that the formula just read has named, if any.
    pub(super) fn named_group(&mut self, parser: &mut Parser) -> Option<usize> {
        let next = self.groups.len();
        parser.context.group.take().map(|name| *self.groups.entry(name).or_insert(next))
    }

    pub(super) fn get_interpolant(&mut self, parser: &mut Parser) -> Result<()> {
        let mut groups: Vec<usize> = Vec::new();
        parser.expect(Kind::Open, "`(` and a list of interpolation groups")?;
        while parser.has_more()? {
            let token = parser.symbol()?;
            let Some(&group) = self.groups.get(&parser.name(token)) else {
                let message = format!("no assertion has the interpolation group {}", parser.show(token));
                return Err(parser.error(ErrorKind::Argument, token, message));
            };
            groups.push(group);
        }
        parser.close()?;
        self.output.put(print_term(self.session.interpolant(&groups)?));
        self.output.line("");
        Ok(())
    }
}
