//! A session in virtual time, with a device or a test at the far end of its port.

mod bench;
mod bridging;
mod defined;
mod demo;
mod finder;
mod firmware;
mod keeping;
mod listening;
mod mastering;
mod standing_in;
mod watch_file;
