//! The built-in protocols.

use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::support::words::either;
use crate::{BUILT_IN, Protocol};

/// Every built-in protocol. When two fit a capture equally well, the earlier one is taken.
pub fn protocols() -> Vec<Arc<dyn Protocol>> {
    BUILT_IN.iter().map(|make| make()).collect()
}

/// The built-in protocol with this name.
pub fn protocol(name: &str) -> Result<Arc<dyn Protocol>, UnknownProtocol> {
    Library::default().find(name)
}

/// The protocols that there are to choose from: the built-in ones, and any that were added.
#[derive(Clone, Default)]
pub struct Library {
    added: Vec<Arc<dyn Protocol>>,
}

impl Library {
    /// Adds one, unless its name is taken. Returns whether it did.
    pub fn add(&mut self, protocol: Arc<dyn Protocol>) -> bool {
        let is_new = self.find(&protocol.description().name).is_err();
        self.added.extend(is_new.then_some(protocol));
        is_new
    }

    /// The built-in ones first.
    pub fn protocols(&self) -> Vec<Arc<dyn Protocol>> {
        [protocols(), self.added.clone()].concat()
    }

    /// The one with this name.
    pub fn find(&self, name: &str) -> Result<Arc<dyn Protocol>, UnknownProtocol> {
        let mut all = self.protocols().into_iter();
        let found = all.find(|it| it.description().name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| UnknownProtocol {
            name: name.to_string(),
            known: either(self.protocols().iter().map(|it| it.description().name)),
        })
    }
}

/// No protocol has the name that was asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no protocol `{name}`; use {known}")]
pub struct UnknownProtocol {
    name: String,
    known: String,
}
