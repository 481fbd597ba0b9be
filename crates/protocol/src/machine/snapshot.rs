//! Lets boxed machines be cloned, compared and hashed, as a search of their states needs.

use alloc::boxed::Box;
use core::any::Any;
use core::fmt::Debug;
use core::hash::{Hash, Hasher};

use super::Machine;

/// Only what is [`Sealed`](crate::Sealed) has it, which also seals [`Machine`].
pub trait Snapshot: Any + Debug {
    fn boxed_clone(&self) -> Box<dyn Machine>;
    fn equals(&self, other: &dyn Any) -> bool;
    fn hash_into(&self, hasher: &mut dyn Hasher);
}

impl<M: Machine + Clone + Debug + Eq + Hash + crate::Sealed> Snapshot for M {
    fn boxed_clone(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn hash_into(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }
}

impl Clone for Box<dyn Machine> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

impl PartialEq for dyn Machine {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other)
    }
}

impl Eq for dyn Machine {}

impl Hash for dyn Machine {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.hash_into(hasher);
    }
}
