//! Writes packet captures, from the formats' specifications.

#[derive(Clone, Copy, Debug)]
pub enum Link {
    Ethernet,
    TwoVlanTags,
    Cooked,
    Cooked2,
    Loopback,
    Raw,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub link: Link,
    pub is_ipv6: bool,
    pub is_big_endian: bool,
    pub is_pcapng: bool,
    pub in_nanoseconds: bool,
}

pub const PLAIN: Style = Style {
    link: Link::Ethernet,
    is_ipv6: false,
    is_big_endian: false,
    is_pcapng: false,
    in_nanoseconds: false,
};

pub const ACK: u8 = 0x10;
pub const SYN: u8 = 0x02;

#[derive(Clone, Debug)]
pub struct Segment {
    /// From and to.
    pub ports: [u16; 2],
    /// Without one it is UDP.
    pub sequence: Option<u32>,
    pub flags: u8,
    pub payload: Vec<u8>,
}

impl Segment {
    pub fn new(ports: [u16; 2], sequence: u32, payload: &[u8]) -> Self {
        Self { ports, sequence: Some(sequence), flags: ACK, payload: payload.into() }
    }

    fn transport(&self) -> (u8, Vec<u8>) {
        let mut bytes = self.ports.map(u16::to_be_bytes).concat();
        match self.sequence {
            Some(sequence) => {
                bytes.extend(sequence.to_be_bytes());
                // With four bytes of options.
                bytes.extend([0, 0, 0, 1, 0x60, self.flags, 0xFF, 0xFF, 0, 0, 0, 0, 1, 1, 1, 1]);
            }
            None => bytes.extend([8 + self.payload.len() as u16, 0].map(u16::to_be_bytes).concat()),
        }
        bytes.extend(&self.payload);
        (if self.sequence.is_some() { 6 } else { 17 }, bytes)
    }

    /// A host's address ends in the low byte of its port.
    fn ip(&self, is_ipv6: bool) -> Vec<u8> {
        let (protocol, transport) = self.transport();
        let [from, to] = self.ports.map(|port| port as u8);
        let len = |more: usize| ((transport.len() + more) as u16).to_be_bytes();
        if !is_ipv6 {
            let rest = [0, 0, 0x40, 0, 64, protocol, 0, 0, 10, 0, 0, from, 10, 0, 0, to];
            return [&[0x45, 0][..], &len(20), &rest, &transport].concat();
        }
        let addresses = [&[0xFE; 15][..], &[from], &[0xFE; 15], &[to]].concat();
        let hop_by_hop = [protocol, 0, 1, 4, 0, 0, 0, 0];
        [&[0x60, 0, 0, 0][..], &len(8), &[0, 64], &addresses, &hop_by_hop, &transport].concat()
    }
}

impl Style {
    fn packet(self, segment: &Segment) -> (u32, Vec<u8>) {
        let kind: &[u8] = if self.is_ipv6 { &[0x86, 0xDD] } else { &[8, 0] };
        let ip = &segment.ip(self.is_ipv6)[..];
        match self.link {
            // What follows the IP packet is padding, or the frame's check.
            Link::Ethernet => (1, [&[2; 12], kind, ip, &[0xEE; 6]].concat()),
            Link::TwoVlanTags => {
                (1, [&[2; 12][..], &[0x88, 0xA8, 0, 5, 0x81, 0, 0, 7], kind, ip].concat())
            }
            Link::Cooked => (113, [&[0; 14], kind, ip].concat()),
            Link::Cooked2 => (276, [kind, &[0; 18], ip].concat()),
            Link::Loopback => (0, [&self.words(&[if self.is_ipv6 { 30 } else { 2 }]), ip].concat()),
            Link::Raw => (101, ip.into()),
        }
    }

    fn words(self, words: &[u32]) -> Vec<u8> {
        let bytes = if self.is_big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
        words.iter().copied().flat_map(bytes).collect()
    }

    /// Two numbers of 16 bits, as a word.
    fn halves(self, first: u32, second: u32) -> u32 {
        if self.is_big_endian { first << 16 | second } else { second << 16 | first }
    }

    fn block(self, kind: u32, mut body: Vec<u8>) -> Vec<u8> {
        body.resize(body.len().next_multiple_of(4), 0);
        let len = body.len() as u32 + 12;
        [self.words(&[kind, len]), body, self.words(&[len])].concat()
    }

    /// The segments come 1.001 ms apart.
    pub fn file(self, segments: &[Segment]) -> Vec<u8> {
        let packets: Vec<_> = segments.iter().map(|segment| self.packet(segment).1).collect();
        self.file_of(self.packet(&segments[0]).0, &packets)
    }

    pub fn file_of(self, link: u32, packets: &[Vec<u8>]) -> Vec<u8> {
        let a_second: u64 = if self.in_nanoseconds { 1_000_000_000 } else { 1_000_000 };
        let mut file = if self.is_pcapng {
            let section = self.words(&[0x1A2B_3C4D, self.halves(1, 0), u32::MAX, u32::MAX]);
            let mut interface = self.words(&[self.halves(link, 0), 0, self.halves(9, 1)]);
            interface.extend([a_second.ilog10() as u8, 0, 0, 0, 0, 0, 0, 0]);
            let names = self.block(4, vec![0; 4]);
            [self.block(0x0A0D_0D0A, section), self.block(1, interface), names].concat()
        } else {
            let magic = if self.in_nanoseconds { 0xA1B2_3C4D } else { 0xA1B2_C3D4 };
            self.words(&[magic, self.halves(2, 4), 0, 0, 65535, link])
        };
        for (index, packet) in (0..).zip(packets) {
            let time = (1_700_000_000_999_000 + 1001 * index) * (a_second / 1_000_000);
            let len = packet.len() as u32;
            file.extend(if self.is_pcapng {
                let header = self.words(&[0, (time >> 32) as u32, time as u32, len, len]);
                self.block(6, [&header[..], packet].concat())
            } else {
                let header = [(time / a_second) as u32, (time % a_second) as u32, len, len];
                [&self.words(&header)[..], packet].concat()
            });
        }
        file
    }
}
