//! Prints each floor of an SDP file, its parameters and the faults.
//!
//! `cargo run --example inspect examples/sdp/offer.sdp`

use std::error::Error;
use std::{env, fs};

use mbcp::Sdp;

fn main() -> Result<(), Box<dyn Error>> {
    let body = match env::args_os().nth(1) {
        Some(path) => fs::read(path)?,
        None => include_bytes!("sdp/offer.sdp").to_vec(),
    };
    let sdp = Sdp::parse(&body)?;

    for floor in sdp.floors() {
        match floor.endpoint() {
            Some(endpoint) => println!("section {} at {endpoint}", floor.index()),
            None => println!("section {}", floor.index()),
        }
        for fmtp in floor.formats() {
            println!("  {}", fmtp.format());
            for (param, value) in fmtp.params() {
                println!("    {param} = {value}");
            }
        }
    }

    for diagnostic in sdp.diagnostics() {
        print!("\n{}", diagnostic.render(&body));
    }
    Ok(())
}
