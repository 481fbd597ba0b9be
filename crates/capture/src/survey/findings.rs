//! What the evidence suggests, in plain words. Each rule keeps quiet unless it has enough.

use serde::{Deserialize, Serialize};

use super::mixups::Mixup;
use super::{Device, Statistics};
use crate::{Decoded, Fault};

/// More would not be read.
const MOST: usize = 5;
/// A filter must list their frames one by one.
const SHOWN_MIXUPS: usize = 8;

/// A likely cause of what is wrong on a bus.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// What seems to be the case.
    pub title: String,
    /// The evidence, and what to try.
    pub detail: String,
    /// A filter that shows the evidence.
    pub filter: String,
}

fn finding(
    title: impl Into<String>,
    detail: impl Into<String>,
    filter: impl Into<String>,
) -> Finding {
    Finding { title: title.into(), detail: detail.into(), filter: filter.into() }
}

impl Statistics {
    /// The findings on the capture that these are the figures of, the most basic first.
    pub fn findings(&self, decoded: Decoded) -> Vec<Finding> {
        // Under wrong settings, whatever else seems wrong follows from them.
        if let Some(settings) = self.wrong_settings(decoded) {
            return vec![settings];
        }
        let takes_turns = decoded.dialect().is_some_and(|dialect| !dialect.overlaps());
        let turns = takes_turns.then(|| self.out_of_turn()).flatten();
        let general = [self.echo(), turns, self.silent(), self.damage(), self.overruns()];
        let missing = self.devices().iter().filter_map(|device| self.missing(device));
        let refusals = self.devices().iter().filter_map(refusals);
        let of_devices = self.devices().iter().filter_map(mixups).chain(missing).chain(refusals);
        general.into_iter().flatten().chain(of_devices).take(MOST).collect()
    }

    fn wrong_settings(&self, decoded: Decoded) -> Option<Finding> {
        const WRONG_RATE: &str = "The baud rate looks wrong";
        let line = &self.line;
        let [framing, parity, breaks] =
            [Fault::Framing, Fault::Parity, Fault::Break].map(|fault| line.faults(fault));
        let counts = decoded.counts();
        let intact = counts.frames - counts.damaged;
        let garbled = line.mostly_garbled();
        let (title, detail) = if parity >= 3 && parity > 4 * framing && parity > intact {
            ("The parity looks wrong", format!("The port reported {parity} parity errors."))
        } else if let Some(parity) = garbled.and(line.parity_in_top_bit()) {
            let detail = format!(
                "The bytes are text with a parity bit on top: set 7 data bits and {parity} parity."
            );
            ("The data bits look wrong", detail)
        } else if garbled.is_some() && line.seems_too_fast() {
            let detail = "The bits come in runs, as when the sender is slower: try a lower rate.";
            (WRONG_RATE, detail.into())
        } else if framing + parity >= 3 && framing + parity > intact {
            (
                WRONG_RATE,
                format!("The port reported {} framing and parity errors.", framing + parity),
            )
        } else if breaks >= 3 && breaks > intact {
            ("A and B may be swapped", format!("The line was held low {breaks} times."))
        } else {
            // Whole frames with wrong checks were received well enough.
            let is_unframed = counts.stray_bytes > decoded.capture().len() / 2 && !line.is_text();
            let share = garbled.filter(|_| is_unframed)?;
            let detail = format!(
                "{share}% of the bytes are in no intact frame. Or the protocol is another, or A and B are swapped."
            );
            ("The baud rate may be wrong", detail)
        };
        Some(finding(title, detail, "not ok"))
    }

    fn echo(&self) -> Option<Finding> {
        let echoes = Some(self.exchanges.echoes).filter(|&echoes| echoes > 0)?;
        let detail = format!(
            "It heard {echoes} of its own frames, which a master may take for the reply. Turn its echo off, or have the software drop it."
        );
        Some(finding("The adapter echoes", detail, "echo"))
    }

    fn out_of_turn(&self) -> Option<Finding> {
        const TWO_MASTERS: &str = "Two masters seem to be talking";
        let exchanges = &self.exchanges;
        let (crossing, overtaken) = (exchanges.crossing(), exchanges.overtaken);
        let (title, detail) = match exchanges.hasty() {
            _ if crossing >= 2 => (TWO_MASTERS, "Requests were both sent and received.".into()),
            Some(hasty @ 2..) => (
                TWO_MASTERS,
                format!("{hasty} requests came before the one before could have been answered."),
            ),
            _ if overtaken == 0 => return None,
            Some(_) => (
                "Replies come too late",
                format!(
                    "{overtaken} came after the next request, and may be taken for its answer. Give the master a longer timeout."
                ),
            ),
            None => (
                "Two masters are talking, or replies come too late",
                format!("{overtaken} of the replies came after a further request."),
            ),
        };
        Some(finding(title, detail, "request or response"))
    }

    /// Its unanswered requests, but for one that ends the capture.
    fn unanswered(&self, device: &Device) -> usize {
        device.unanswered.saturating_sub((self.awaited == Some(device.id)).into())
    }

    fn silent(&self) -> Option<Finding> {
        let is_silent =
            |it: &&Device| it.last_reply == 0 && it.ignored > 0 && self.unanswered(it) > 0;
        let silent: Vec<_> = self.devices().iter().filter(is_silent).collect();
        let requests: usize = silent.iter().map(|device| device.ignored).sum();
        let others_answer = self.devices().iter().any(|device| device.last_reply > 0);
        if requests < 2 {
            return None;
        }
        let ids: Vec<_> = silent.iter().take(32).map(|device| device.id.to_string()).collect();
        let title = match &ids[..] {
            [id] => format!("Device {id} never answers"),
            _ if ids.len() <= 6 => format!("Devices {} never answer", ids.join(", ")),
            _ => format!("{} devices never answer", silent.len()),
        };
        let advice = match others_answer {
            true => "Others do answer, so check the address, the power and the line settings.",
            false => {
                "Check the address, the wiring and the line settings, and that replies are recorded."
            }
        };
        let detail = format!("{requests} requests got no reply. {advice}");
        Some(finding(title, detail, format!("device in {}", ids.join(", "))))
    }

    fn missing(&self, device: &Device) -> Option<Finding> {
        let Device { id, requests, ignored, last_reply, .. } = *device;
        let unanswered = self.unanswered(device).saturating_sub(device.mixups().count());
        if unanswered == 0 || last_reply == 0 {
            return None;
        }
        let (title, detail) = match ignored {
            3.. => (
                format!("Device {id} stopped answering"),
                format!(
                    "After frame {last_reply}, {ignored} requests got no reply. It may have lost power or its connection."
                ),
            ),
            _ => (
                format!("Device {id} misses requests"),
                format!(
                    "{unanswered} of {requests} got no reply. Noise, a busy device or a short timeout does that."
                ),
            ),
        };
        Some(finding(title, detail, format!("device == {id} and unanswered")))
    }

    fn damage(&self) -> Option<Finding> {
        let total = |of: fn(&Device) -> usize| self.devices().iter().map(of).sum::<usize>();
        let (damaged, frames) = (total(|it| it.damaged), total(|it| it.frames));
        let worst =
            self.devices().iter().max_by_key(|it| it.damaged_replies).filter(|_| damaged > 0)?;
        let Device { id, replies, damaged_replies, .. } = *worst;
        let (title, extent, advice) = if damaged == frames && frames >= 3 {
            let advice = "The sender may compute its check another way.";
            ("Every frame is damaged".into(), "Noise would spare some".into(), advice)
        } else if damaged_replies == damaged && damaged >= 2 {
            let extent = format!(
                "{damaged} of its {replies} are, and nothing else is. Do not trust their values"
            );
            let advice = "Check its wiring, and that no other device has its address.";
            (format!("Replies of device {id} arrive damaged"), extent, advice)
        } else {
            let extent = format!("It happened to {damaged} of {frames}. Do not trust their values");
            let advice = "Check the termination, bias and ground, and for noise nearby.";
            ("Frames arrive damaged".into(), extent, advice)
        };
        // Where the decoder names one cause for all, that says more than general advice.
        let cause = match &self.errors[..] {
            [first, others @ ..] if others.iter().all(|other| other == first) => {
                format!("{first}.")
            }
            _ => advice.into(),
        };
        Some(finding(title, format!("{extent}. {cause}"), "damaged"))
    }

    fn overruns(&self) -> Option<Finding> {
        let detail = "They came faster than they were read, so frames may be cut that were whole on the wire.";
        (self.line.faults(Fault::Overrun) > 0)
            .then(|| finding("The port lost bytes", detail, "fault"))
    }
}

fn mixups(device: &Device) -> Option<Finding> {
    let mixups: Vec<_> = device.mixups().collect();
    let Mixup { missed, asked, reply, .. } = mixups.first()?;
    let others = match mixups.len() {
        1 => String::new(),
        count => format!(" That happened at least {count} times."),
    };
    let detail = format!(
        "Frame {reply} passes for the answer to frame {asked}, but is likely a late one to frame {missed}, so the master may show one request's values as another's.{others} Give the master a longer timeout."
    );
    let frames = |it: &Mixup| [it.missed, it.asked, it.reply].into_iter().chain(it.surplus);
    let shown = mixups.into_iter().take(SHOWN_MIXUPS).flat_map(frames);
    let numbers: Vec<_> = shown.map(|number| number.to_string()).collect();
    let title = format!("Replies of device {} come too late", device.id);
    Some(finding(title, detail, format!("n in {}", numbers.join(", "))))
}

fn refusals(device: &Device) -> Option<Finding> {
    let Device { id, refused, replies, first_refusal, .. } = device;
    let detail = format!("{refused} of its {replies} replies. The first says: {first_refusal}.");
    let filter = format!("device == {id} and refused");
    (*refused > 0).then(|| finding(format!("Device {id} refuses requests"), detail, filter))
}
