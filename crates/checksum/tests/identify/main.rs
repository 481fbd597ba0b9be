//! Identification, on frames whose check is known.

mod chance;
mod named;
mod solved;
mod traffic;
