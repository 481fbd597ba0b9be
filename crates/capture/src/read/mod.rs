//! From whatever someone pasted or opened to a [`Capture`](crate::Capture).
//!
//! No code here knows any one tool. A text goes through these steps:
//!
//! 1. [`encoding`] turns bytes into text.
//! 2. [`page`] splits it into lines, takes their times, and blanks out what is surely not data.
//! 3. [`scan`] finds every run of bytes in one notation, and [`place`] labels each.
//! 4. [`select`] keeps the runs that are data, [`directions`] settles which way each went, and
//!    [`reprints`] and [`packets`] drop what was printed twice or is a network header.
//! 5. [`transcript`] joins the rest into a capture.
//!
//! Steps 3 and 4 have choices. [`search`] tries them on a sample, and the protocol's check decides.
//! Where there is no protocol, [`listing`] takes each line as a frame in place of step 5.
//! A long text goes through them in [`parts`].

mod bulk;
mod choose;
mod code_pages;
mod directions;
mod encoding;
mod label;
mod listing;
mod packets;
mod page;
mod parts;
mod place;
mod reading;
mod reprints;
mod run;
mod scan;
mod search;
mod select;
mod slips;
mod transcript;
mod vocabulary;

pub(crate) use choose::{SAMPLE, choose, fallback, samples};
pub use code_pages::Encodings;
pub use encoding::{MAX_INPUT, Source};
pub(crate) use listing::{Lister, Listing};
pub(crate) use parts::{PartSizes, Parts};
pub use reading::Reading;
pub(crate) use transcript::{Recipe, Transcript};
