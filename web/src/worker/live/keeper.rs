//! Keeps an adapter open for as long as it is wanted: through new settings, unplugging and replugging.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_timers::future::TimeoutFuture;
use wasm_bindgen_futures::spawn_local;
use web_sys::SerialPort;

use super::Live;
use super::port::{End, OpenPort};
use crate::adapters::granted_of;
use crate::api::{Adapter, Link};

const LOOK_AGAIN_MS: u32 = 100;
/// A replugged port that will not open is tried for ten seconds.
const MOST_REFUSALS: u32 = 100;
const INPUTS_MS: u32 = 250;

struct Keeper {
    live: Live,
    adapter: Adapter,
    /// The other ports of its model. A replugged adapter is a new object, known by being none of them.
    twins: RefCell<Vec<SerialPort>>,
}

/// Returns how the link ended.
pub async fn keep(live: Live, adapter: Adapter) -> Link {
    let keeper = Rc::new(Keeper { live, adapter, twins: RefCell::default() });
    let live = &keeper.live;
    let Some(mut port) = granted_of(adapter.model).await.into_iter().nth(adapter.index) else {
        return Link::Refused;
    };
    keeper.note_twins(&port).await;

    let mut refusals = 0;
    while live.link() != Link::Closing {
        let end = match OpenPort::open(port.clone(), live.with(|it| it.wanted_options())).await {
            Ok(open) => {
                refusals = 0;
                keeper.serve(&port, open).await
            }
            // Just after plugging in, the system may still be probing it.
            Err(_) if live.link() == Link::Lost && refusals < MOST_REFUSALS => {
                refusals += 1;
                End::Lost
            }
            Err(_) if live.with(|it| it.skip_search_step()) => End::Stopped,
            Err(_) if live.link() == Link::Closing => break,
            Err(_) => return Link::Refused,
        };
        match end {
            End::Stopped => {}
            End::Broken => return Link::Broken,
            End::Lost => port = keeper.replugged().await.unwrap_or(port),
        }
    }
    Link::Closed
}

impl Keeper {
    async fn serve(self: &Rc<Self>, port: &SerialPort, open: Rc<OpenPort>) -> End {
        self.live.handle_opened(&open);
        spawn_local(self.clone().watch(port.clone(), open.clone()));
        let end = open.read(|read| self.live.handle_read(read)).await;
        open.stop();
        self.live.with(|it| it.handle_ended(end));
        open.close().await;
        end
    }

    /// Inputs have no event, so they are asked for.
    async fn watch(self: Rc<Self>, port: SerialPort, open: Rc<OpenPort>) {
        while !open.is_stopping() {
            let inputs = open.inputs().await;
            self.live.with(|it| it.inputs = inputs.filter(|_| !open.is_stopping()));
            self.note_twins(&port).await;
            TimeoutFuture::new(INPUTS_MS).await;
        }
    }

    async fn note_twins(&self, port: &SerialPort) {
        let (own, twins): (Vec<_>, _) =
            granted_of(self.adapter.model).await.into_iter().partition(|other| other == port);
        if !own.is_empty() {
            self.twins.replace(twins);
        }
    }

    /// Waits until exactly one port could be the lost one, or until the user disconnects.
    async fn replugged(&self) -> Option<SerialPort> {
        while self.live.link() == Link::Lost {
            TimeoutFuture::new(LOOK_AGAIN_MS).await;
            let mut ports = granted_of(self.adapter.model).await;
            // A twin that was unplugged too also comes back as a new object.
            let twins = self.twins.borrow();
            let are_twins_known = twins.iter().all(|twin| ports.contains(twin));
            ports.retain(|port| !twins.contains(port));
            if are_twins_known && ports.len() == 1 {
                return ports.pop();
            }
        }
        None
    }
}
