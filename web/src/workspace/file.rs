//! What goes into a workspace file, and what becomes of each part when it is opened.

use std::ops::Range;

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, File};
use wirebench_workspace::file::{self, Error, LONGEST_CONTENTS};

use super::Workspace;
use crate::download::{download_blob, text_blob};
use crate::storage::{About, Import, prepare_import, stored_values};
use crate::words::{counted, size};

/// A part that is not a capture's bytes is read whole, so it must be short.
const LONGEST_TEXT: f64 = 32e6;
const UNREADABLE: &str = "it could not be read";

pub async fn save(workspace: Workspace) -> Result<String, String> {
    let Workspace { captures, decode, live, .. } = workspace;
    let text = |(name, text): (String, String)| (name, text_blob(&text));
    let mut parts: Vec<_> = stored_values().into_iter().map(text).collect();
    let (mut count, mut left_out) = (0_usize, String::new());
    for id in untrack(|| captures.ids()) {
        match (untrack(|| captures.about(&id)), captures.bytes(&id).await) {
            (Some(about), Ok(bytes)) => {
                parts.extend([
                    text((format!("capture/{id}"), about.seal())),
                    (format!("bytes/{id}"), bytes),
                ]);
                count += 1;
            }
            _ => left_out = " Those that cannot be read are left out.".into(),
        }
    }
    for shown in [decode.search.shown, live.search.shown] {
        parts.extend(shown.id.get_untracked().map(|id| text((shown.key().into(), id))));
    }

    let lengths: Vec<_> = parts.iter().map(|(name, it)| (name.clone(), it.size() as u64)).collect();
    let all = Array::of1(&file::contents(&lengths).into());
    parts.iter().for_each(|(_, part)| _ = all.push(part));
    let whole = Blob::new_with_blob_sequence(&all).unwrap_throw();
    download_blob("workspace.wirebench", &whole)?;
    Ok(format!("Saved {}, {} in all.{left_out}", counted(count, "capture"), size(whole.size())))
}

fn slice(file: &Blob, place: &Range<u64>) -> Blob {
    file.slice_with_f64_and_f64(place.start as f64, place.end as f64).unwrap_throw()
}

async fn head(file: &File, len: usize) -> Result<Vec<u8>, &'static str> {
    let buffer = slice(file, &(0..len as u64)).array_buffer().await.map_err(|_| UNREADABLE)?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

async fn text(part: Blob) -> Result<String, &'static str> {
    if part.size() > LONGEST_TEXT {
        return Err("a part of it is too long");
    }
    part.text().await.ok().and_then(|text| text.as_string()).ok_or(UNREADABLE)
}

pub async fn is_workspace(file: &File) -> bool {
    head(file, 32).await.is_ok_and(|head| file::parts(&head, 0) != Err(Error::Foreign))
}

/// Changes nothing unless all of the file can be read. An error is a clause.
pub async fn open(workspace: Workspace, file: &File) -> Result<String, String> {
    let Workspace { captures, decode, live, .. } = workspace;
    let head = head(file, LONGEST_CONTENTS).await?;
    let parts = file::parts(&head, file.size() as u64).map_err(|error| error.to_string())?;
    let part =
        |name: &str| parts.iter().find(|(own, _)| own == name).map(|(_, at)| slice(file, at));

    let pages = [decode.search.shown.key(), live.search.shown.key()];
    let (mut values, mut kept, mut shown) =
        (Vec::<Import>::new(), Vec::new(), <[String; 2]>::default());
    for (name, place) in parts.iter().filter(|(name, _)| !name.starts_with("bytes/")) {
        let text = text(slice(file, place)).await?;
        let refusal = |why| format!("its part “{name}” {why}");
        if let Some(id) = name.strip_prefix("capture/") {
            let bytes = part(&format!("bytes/{id}")).ok_or_else(|| refusal("has no bytes"))?;
            kept.push((id, About::unseal(&text).map_err(refusal)?, bytes));
        } else if let Some(page) = pages.iter().position(|page| page == name) {
            shown[page] = text;
        } else {
            values.push(prepare_import(name, &text).map_err(refusal)?);
        }
    }

    values.into_iter().for_each(|import| import());
    let count = kept.len();
    for (old_id, about, bytes) in kept {
        let id = captures.import(about, &bytes);
        if old_id == shown[0] {
            decode.open_kept(id.clone());
        }
        if old_id == shown[1] {
            live.show_kept(id);
        }
    }
    Ok(format!("Opened {}, with {}.", file.name(), counted(count, "capture")))
}
