//! The two ways that the app hands work on: a workspace [`file`](mod@file), and a [`link`].
//!
//! `docs/keeping.md` has both layouts. The app is this crate's only user.

pub mod file;
pub mod link;
