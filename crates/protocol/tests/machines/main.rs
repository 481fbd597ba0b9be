//! Masters and slaves, joined by a line in virtual time.

mod ab485;
mod adroit;
mod amasp;
mod brace;
mod bus;
mod every_protocol;
mod mmodbus;
mod modbus_master;
mod modbus_slave;
