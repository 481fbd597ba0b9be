//! An open Web Serial port.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_timers::future::TimeoutFuture;
use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::{
    FlowControlType, ParityType, ReadableStreamDefaultReader, ReadableStreamReadResult,
    SerialOptions, SerialOutputSignals, SerialPort, WritableStreamDefaultWriter,
};
use wirebench_capture::Fault;
use wirebench_live::{Line, Parity};

use crate::adapters::error_name;

/// Three seconds at 3 Mbaud. The default of 255 bytes is less than one RTU frame.
const BUFFER_SIZE: u32 = 1 << 20;
/// What is still unsent at closing gets this long, since a low CTS can hold it for ever.
const DRAIN_MS: u32 = 500;
/// An error with no reason may repeat for ever. Each waits longer, and this many end the reading.
const MOST_UNKNOWN_ERRORS: u32 = 12;
const BACK_OFF_MS: u32 = 25;

#[derive(Clone, Copy, PartialEq)]
pub struct Options {
    pub line: Line,
    pub has_flow_control: bool,
}

#[derive(Clone, Copy)]
pub enum Signal {
    Dtr,
    Rts,
    Break,
}

/// Why reading has ended.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Stopped,
    Lost,
    Broken,
}

pub struct OpenPort {
    port: SerialPort,
    pub options: Options,
    reader: RefCell<Option<ReadableStreamDefaultReader>>,
    writer: RefCell<Option<WritableStreamDefaultWriter>>,
    is_stopping: Cell<bool>,
}

impl OpenPort {
    pub async fn open(port: SerialPort, options: Options) -> Result<Rc<Self>, JsValue> {
        let Line { baud, data_bits, parity, stop_bits } = options.line;
        let wanted = SerialOptions::new(baud);
        wanted.set_data_bits(data_bits);
        wanted.set_stop_bits(stop_bits);
        wanted.set_parity(match parity {
            Parity::None => ParityType::None,
            Parity::Even => ParityType::Even,
            Parity::Odd => ParityType::Odd,
        });
        wanted.set_flow_control(match options.has_flow_control {
            true => FlowControlType::Hardware,
            false => FlowControlType::None,
        });
        wanted.set_buffer_size(BUFFER_SIZE);
        port.open(&wanted).await?;
        let (reader, writer, is_stopping) = Default::default();
        Ok(Rc::new(Self { port, options, reader, writer, is_stopping }))
    }

    /// Reads until [`Self::stop`], or until the port is gone.
    pub async fn read(&self, take: impl Fn(Result<&[u8], Fault>)) -> End {
        let mut unknown_errors = 0;
        // Every error ends a stream. After one that is not fatal, the port has a new stream.
        while !self.is_stopping.get() {
            let Ok(reader) = ReadableStreamDefaultReader::new(&self.port.readable()) else {
                return End::Lost;
            };
            self.reader.replace(Some(reader.clone()));
            let ended = loop {
                match next_chunk(&reader).await {
                    Ok(Some(bytes)) => take(Ok(&bytes)),
                    other => break other,
                }
                unknown_errors = 0;
            };
            self.reader.take();
            reader.release_lock();

            let fault = match ended.err().map(|error| error_name(&error)).as_deref() {
                _ if self.is_stopping.get() => break,
                Some("NetworkError") => return End::Lost,
                Some("ParityError") => Fault::Parity,
                Some("FramingError") => Fault::Framing,
                Some("BreakError") => Fault::Break,
                Some("BufferOverrunError") => Fault::Overrun,
                _ => Fault::Unknown,
            };
            take(Err(fault));
            if fault == Fault::Unknown {
                unknown_errors += 1;
                if unknown_errors == MOST_UNKNOWN_ERRORS {
                    return End::Broken;
                }
                TimeoutFuture::new(unknown_errors * BACK_OFF_MS).await;
            }
        }
        End::Stopped
    }

    pub fn stop(&self) {
        self.is_stopping.set(true);
        if let Some(reader) = &*self.reader.borrow() {
            ignore(reader.cancel());
        }
    }

    pub fn is_stopping(&self) -> bool {
        self.is_stopping.get()
    }

    /// Queues a frame at once. The future tells whether the system took it.
    pub fn write(self: Rc<Self>, bytes: &[u8]) -> impl Future<Output = bool> + use<> {
        let writer = self.writer.take().or_else(|| self.new_writer());
        // A copy: the browser may read it after WebAssembly's memory has moved.
        let written =
            writer.as_ref().map(|writer| writer.write_with_chunk(&Uint8Array::from(bytes)));
        self.writer.replace(writer.clone());
        async move {
            let Some(written) = written else { return false };
            let is_taken = written.await.is_ok();
            // An error ends this stream too, and the next write gets a new one.
            let ended =
                self.writer.borrow_mut().take_if(|it| !is_taken && Some(&*it) == writer.as_ref());
            ended.inspect(WritableStreamDefaultWriter::release_lock);
            is_taken
        }
    }

    fn new_writer(&self) -> Option<WritableStreamDefaultWriter> {
        WritableStreamDefaultWriter::new(&self.port.writable()).ok()
    }

    /// Returns whether the port has that line. One at a time, since their order is not promised.
    pub async fn set(&self, signal: Signal, is_on: bool) -> bool {
        let signals = SerialOutputSignals::new();
        match signal {
            Signal::Dtr => signals.set_data_terminal_ready(is_on),
            Signal::Rts if self.options.has_flow_control => return true,
            Signal::Rts => signals.set_request_to_send(is_on),
            Signal::Break => signals.set_break(is_on),
        }
        self.port.set_signals_with_signals(&signals).await.is_ok()
    }

    /// CTS, DSR, DCD and RI.
    pub async fn inputs(&self) -> Option<[bool; 4]> {
        let inputs = self.port.get_signals().await.ok()?;
        Some([
            inputs.get_clear_to_send(),
            inputs.get_data_set_ready(),
            inputs.get_data_carrier_detect(),
            inputs.get_ring_indicator(),
        ])
    }

    /// Call it once reading has ended, however it did. Each step may fail on a port that is gone.
    pub async fn close(&self) {
        if let Some(writer) = self.writer.take() {
            within_drain_time(writer.close()).await;
            within_drain_time(writer.abort()).await;
            writer.release_lock();
        }
        within_drain_time(self.port.close().unchecked_into()).await;
    }
}

async fn next_chunk(reader: &ReadableStreamDefaultReader) -> Result<Option<Vec<u8>>, JsValue> {
    let result: ReadableStreamReadResult = reader.read().await?.unchecked_into();
    let is_done = result.get_done() == Some(true);
    Ok((!is_done).then(|| result.get_value().unchecked_into::<Uint8Array>().to_vec()))
}

async fn within_drain_time(step: Promise) {
    let limit = future_to_promise(async {
        TimeoutFuture::new(DRAIN_MS).await;
        Ok(JsValue::UNDEFINED)
    });
    Promise::race(&Array::of2(&step, &limit)).await.ok();
}

/// A promise that is rejected with no one waiting would be reported as an error.
fn ignore(promise: Promise) {
    wasm_bindgen_futures::spawn_local(async { drop(promise.await) });
}
