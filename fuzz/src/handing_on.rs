//! Links and workspace files.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use wirebench_workspace::file;
use wirebench_workspace::link::Link;

/// A link's fragment, and what is inside one, which its checksum would otherwise guard.
pub fn link(data: &[u8]) {
    let wrapped = format!("1.{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(data, 0)));
    for packed in [&String::from_utf8_lossy(data)[..], &wrapped] {
        if let Ok(link) = Link::unpack(packed) {
            assert_eq!(link.pack().and_then(|again| Link::unpack(&again)), Ok(link));
        }
    }
}

/// Every part lies within the file.
pub fn workspace(data: &[u8]) {
    for (_, place) in file::parts(data, data.len() as u64).unwrap_or_default() {
        assert!(place.start <= place.end && place.end <= data.len() as u64);
    }
}
