//! Carries out the functions that reach a device's data, checking in the standard's order:
//! the function, then the values, then the addresses, and last the device's own failure.

use alloc::vec;
use alloc::vec::Vec;

use super::compose::{big_endian, packed};
use super::functions::{ENCAPSULATED, FILE_REFERENCE, Shape};
use super::pdu::{bits, groups, words};
use super::stations::{AREAS, COILS, DISCRETE, HOLDING, INPUT, counted};
use super::{Flaw, Layout, MAX_PDU};
use crate::machine::memory::Memory;
use crate::machine::{Place, Setup};
use Exception::{Failure, IllegalAddress, IllegalFunction, IllegalValue};

const RECORDS_IN_FILE: usize = 10_000;
const LONGEST_QUEUE: u16 = 31;
/// VendorName, ProductCode and MajorMinorRevision.
const IDENTITY: [&str; 3] = ["wirebench", "stand-in", env!("CARGO_PKG_VERSION")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exception {
    IllegalFunction = 1,
    IllegalAddress = 2,
    IllegalValue = 3,
    Failure = 4,
}

/// A reply's PDU, or why there is none.
pub type Reply = Result<Vec<u8>, Exception>;

pub struct Server<'a> {
    pub setup: &'a Setup,
    pub memory: &'a mut Memory,
    pub device: u16,
}

/// What a valid request comes to. Nothing is stored until all of it has been checked.
#[derive(Default)]
struct Plan {
    writes: Vec<(Place, Vec<u16>)>,
    /// The reply, after its function code.
    reply: Vec<u8>,
    /// Registers to read after the writes, which make the reply instead.
    then_read: Option<(u16, u16)>,
}

impl Server<'_> {
    pub fn serve(&mut self, layout: Layout, pdu: &[u8]) -> Reply {
        if layout.is_vendor() || pdu.starts_with(&[ENCAPSULATED, 13]) {
            return Err(IllegalFunction);
        }
        // These two are faults of an address, which come later.
        let is_of_value = |flaw| !matches!(flaw, Flaw::PastTheEnd | Flaw::Records);
        let mut is_illegal = !layout.fits(pdu);
        layout.for_each_flaw(pdu, |flaw, _| is_illegal |= is_of_value(flaw));
        if is_illegal {
            return Err(IllegalValue);
        }
        let Plan { writes, mut reply, then_read } = self.plan(pdu[0], &pdu[1..])?;
        for (place, items) in &writes {
            self.read(place.area, place.address, items.len() as u16)?;
        }
        if self.setup.is_failing {
            return Err(Failure);
        }
        for (place, items) in &writes {
            self.memory.write(self.setup, *place, items).ok_or(IllegalAddress)?;
        }
        if let Some((address, count)) = then_read {
            reply = counted(HOLDING, &self.read(HOLDING, address, count)?);
        }
        Ok([&pdu[..1], &reply].concat())
    }

    /// `data` is as long as its function wants, and its counts agree.
    fn plan(&self, code: u8, data: &[u8]) -> Result<Plan, Exception> {
        let fields: Vec<_> = words(data).collect();
        let reply = |reply| Plan { reply, ..Plan::default() };
        let read = |area| Ok(reply(counted(area, &self.read(area, fields[0], fields[1])?)));
        let write = |area, items, echoed: usize| {
            let writes = vec![(self.place(area, fields[0]), items)];
            Ok(Plan { writes, ..reply(data[..echoed].to_vec()) })
        };
        match code {
            1 => read(COILS),
            2 => read(DISCRETE),
            3 => read(HOLDING),
            4 => read(INPUT),
            5 => write(COILS, vec![u16::from(fields[1] != 0)], 4),
            6 => write(HOLDING, vec![fields[1]], 4),
            7 => Ok(reply(packed(&self.read(COILS, 0, 1 + self.setup.last_address.min(7))?))),
            15 => write(COILS, bits(&data[5..], None).take(fields[1].into()).collect(), 4),
            16 => write(HOLDING, words(&data[5..]).collect(), 4),
            17 => Ok(reply(self.server_id())),
            20 => self.read_files(&data[1..]).map(reply),
            21 => Ok(Plan { writes: self.file_writes(&data[1..])?, ..reply(data.to_vec()) }),
            22 => {
                let (old, and, or) = (self.read(HOLDING, fields[0], 1)?[0], fields[1], fields[2]);
                write(HOLDING, vec![old & and | or & !and], 6)
            }
            23 => {
                self.read(HOLDING, fields[0], fields[1])?;
                let writes = vec![(self.place(HOLDING, fields[2]), words(&data[9..]).collect())];
                Ok(Plan { writes, then_read: Some((fields[0], fields[1])), ..Plan::default() })
            }
            24 => self.read_queue(fields[0]).map(reply),
            ENCAPSULATED => identify(data[1], data[2]).map(reply),
            _ => Err(IllegalFunction),
        }
    }

    fn place(&self, area: usize, address: u16) -> Place {
        Place { device: self.device, area, address }
    }

    fn read(&self, area: usize, address: u16, count: u16) -> Result<Vec<u16>, Exception> {
        self.memory.read(self.setup, self.place(area, address), count.into()).ok_or(IllegalAddress)
    }

    fn server_id(&self) -> Vec<u8> {
        const RUNNING: u8 = 0xFF;
        let name = IDENTITY[0].as_bytes();
        [&[2 + name.len() as u8, self.device as u8, RUNNING], name].concat()
    }

    /// The register at `pointer` counts the queue, which follows it.
    fn read_queue(&self, pointer: u16) -> Reply {
        let count = self.read(HOLDING, pointer, 1)?[0];
        if count > LONGEST_QUEUE {
            return Err(IllegalValue);
        }
        let counted_queue = self.read(HOLDING, pointer, 1 + count)?;
        Ok(big_endian(&[&[2 + 2 * count], &counted_queue[..]].concat()))
    }

    /// The place and length that a group names. Each file is an area after the four tables.
    fn record(&self, group: &[u8]) -> Result<(Place, u16), Exception> {
        let fields: Vec<_> = words(&group[1..7]).collect();
        let (file, record, len) = (usize::from(fields[0]), fields[1], fields[2]);
        if len == 0 {
            return Err(IllegalValue);
        }
        let is_in_file = usize::from(record) + usize::from(len) <= RECORDS_IN_FILE;
        if group[0] != FILE_REFERENCE || file == 0 || !is_in_file {
            return Err(IllegalAddress);
        }
        Ok((self.place(AREAS.len() + file, record), len))
    }

    fn read_files(&self, data: &[u8]) -> Reply {
        let mut reply = vec![0];
        for group in groups(Shape::FileReads, data) {
            let (place, len) = self.record(&data[group])?;
            if 1 + reply.len() + 2 + 2 * usize::from(len) > MAX_PDU {
                return Err(IllegalValue);
            }
            reply.extend([1 + 2 * len as u8, FILE_REFERENCE]);
            reply.extend(big_endian(&self.read(place.area, place.address, len)?));
        }
        reply[0] = (reply.len() - 1) as u8;
        Ok(reply)
    }

    fn file_writes(&self, data: &[u8]) -> Result<Vec<(Place, Vec<u16>)>, Exception> {
        if groups(Shape::FileWrites, data).last().map(|group| group.end) != Some(data.len()) {
            return Err(IllegalValue);
        }
        let write = |group: &[u8]| Ok((self.record(group)?.0, words(&group[7..]).collect()));
        groups(Shape::FileWrites, data).map(|group| write(&data[group])).collect()
    }
}

/// Read Device Identification, at the basic level, by stream or one object at a time.
fn identify(read_code: u8, object: u8) -> Reply {
    const CONFORMITY: u8 = 0x81;
    let is_known = usize::from(object) < IDENTITY.len();
    let ids = match read_code {
        4 if is_known => object..object + 1,
        4 => return Err(IllegalAddress),
        _ if is_known => object..IDENTITY.len() as u8,
        _ => 0..IDENTITY.len() as u8,
    };
    let mut reply = vec![14, read_code, CONFORMITY, 0, 0, ids.len() as u8];
    for id in ids {
        let text = IDENTITY[usize::from(id)];
        reply.extend([id, text.len() as u8]);
        reply.extend(text.bytes());
    }
    Ok(reply)
}
