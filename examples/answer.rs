//! Answers the floors of an SDP file as a server would, and says why.
//!
//! `cargo run --example answer examples/sdp/offer.sdp`

use std::error::Error;
use std::{env, fs};

use mbcp::{Policy, Priority, Sdp};

fn main() -> Result<(), Box<dyn Error>> {
    let body = match env::args_os().nth(1) {
        Some(path) => fs::read(path)?,
        None => include_bytes!("sdp/offer.sdp").to_vec(),
    };
    let policy = Policy::server()
        .multimedia(true)
        .queuing(true)
        .max_priority(Priority::NORMAL)
        .granted(true);

    let offer = Sdp::parse(&body)?;
    let answer = policy.answer(&offer);

    let mut floors = String::new();
    answer.write_floors(&mut floors, (20000..=u16::MAX).step_by(2))?;
    println!("{floors}");

    for floor in answer.floors() {
        match floor.rejection() {
            Some(why) => println!("section {} is rejected: {why}", floor.index()),
            None => println!("section {} is accepted", floor.index()),
        }
        floor.decisions().for_each(|decision| println!("  {decision}"));
    }
    answer.reject_media().for_each(|index| println!("section {index} must get port 0"));
    answer.diagnostics().iter().for_each(|diagnostic| println!("{diagnostic}"));
    if answer.needs_488() {
        println!("respond 488 Not Acceptable Here");
    }
    Ok(())
}
