//! The parts that pages share.

mod controls;
mod copy_menu;
mod file_button;
mod focus;
mod frame_list;
mod frames;
mod inspector;
mod measure;
mod menu;
mod message_form;
mod select;
mod source_editor;
mod undo;
mod waveform;

pub use controls::{Check, NumberBox, Segments, TextBox};
pub use copy_menu::{CopyButton, CopyMenu};
pub use file_button::FileButton;
pub use focus::focus_when_drawn;
pub use frame_list::FrameList;
pub use frames::Frames;
pub use inspector::{Inspector, OpenInBuilder};
pub use measure::{byte_offset, reveal, share_across};
pub use menu::{Menu, MenuItem};
pub use message_form::{Composer, MessageForm, Offer};
pub use select::Select;
pub use source_editor::SourceEditor;
pub use undo::UndoNotice;
pub use waveform::{Legend, Scope, Waveform, ZoomButtons};
