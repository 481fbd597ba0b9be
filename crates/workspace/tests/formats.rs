//! Workspace files and links: their exact bytes, and what becomes of damaged ones.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use wirebench_workspace::file;
use wirebench_workspace::link::{self, LARGEST, Link};

const FILE: &[u8] = b"wirebench workspace 1\nframes 2\nbytes/a1 3\n\n{}\xFF\n\n";

fn parts(bytes: &[u8]) -> Result<Vec<(String, &[u8])>, file::Error> {
    let parts = file::parts(bytes, bytes.len() as u64)?.into_iter();
    Ok(parts.map(|(name, at)| (name, &bytes[at.start as usize..at.end as usize])).collect())
}

#[test]
fn a_file_is_its_table_of_contents_and_then_its_parts() {
    let contents = file::contents(&[("frames".into(), 2), ("bytes/a1".into(), 3)]);
    assert_eq!([contents.as_bytes(), b"{}", b"\xFF\n\n"].concat(), FILE);
    assert_eq!(
        parts(FILE).unwrap(),
        [("frames".into(), &b"{}"[..]), ("bytes/a1".into(), b"\xFF\n\n")]
    );
}

#[test]
fn a_file_that_is_cut_changed_or_newer_is_refused() {
    assert!((0..FILE.len()).all(|len| parts(&FILE[..len]).is_err()));
    assert_eq!(parts(b"01 03 00"), Err(file::Error::Foreign));
    assert_eq!(parts(b"wirebench workspace 2\n\xFF"), Err(file::Error::Newer(2)));
    assert_eq!(parts(b"wirebench workspace 1\na 1\nb -1\n\nx"), Err(file::Error::Damaged(3)));
    let huge = b"wirebench workspace 1\na 18446744073709551615\nb 9\n\n";
    assert!(matches!(parts(huge), Err(file::Error::WrongLength { .. })));
}

fn packed(plain: &[u8]) -> String {
    format!("1.{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(plain, 1)))
}

#[test]
fn a_link_carries_any_text() {
    let mut link = Link::default();
    link.add("paste", "TX: 01\r\n5 温度\n");
    link.add("option.echo", "");
    assert_eq!(
        Link::unpack(&packed("17 paste\nTX: 01\r\n5 温度\n0 option.echo\n".as_bytes())),
        Ok(link.clone())
    );
    assert_eq!(Link::unpack(&(link.pack().unwrap() + ").")), Ok(link.clone()));
    assert_eq!(link.under("option."), [("echo".into(), String::new())]);
}

#[test]
fn a_link_is_capped_both_ways() {
    let mut link = Link::default();
    link.add("paste", &"0".repeat(LARGEST - "262131 paste\n".len()));
    assert_eq!(Link::unpack(&link.pack().unwrap()), Ok(link.clone()));
    link.add("more", "");
    assert_eq!(link.pack(), Err(link::Error::TooLarge));
    assert_eq!(Link::unpack(&packed(&vec![0; 8 << 20])), Err(link::Error::TooLarge));
}

#[test]
fn a_link_that_is_cut_or_changed_never_opens_as_something_else() {
    let mut link = Link::default();
    link.add("paste", "01 03 00 6B 00 02 B5 D7\n01 83 02 C0 F1\n");
    let (whole, mut random) = (link.pack().unwrap(), fastrand::Rng::with_seed(1));
    assert!((0..whole.len()).all(|len| Link::unpack(&whole[..len]).is_err()));
    for _ in 0..2000 {
        let (mut changed, at) = (whole.clone(), random.usize(..whole.len()));
        changed.replace_range(at..=at, &random.alphanumeric().to_string());
        assert!(Link::unpack(&changed).ok().is_none_or(|opened| opened == link), "{changed}");
    }
    assert_eq!(Link::unpack("7.AAAA"), Err(link::Error::Newer(7)));
}
