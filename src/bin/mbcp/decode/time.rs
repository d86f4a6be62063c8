//! NTP timestamps as dates.

use jiff::{SignedDuration, Timestamp};
use mbcp::wire::NtpTime;

/// The start of 1900, from which NTP counts.
const NTP_EPOCH: Timestamp = Timestamp::constant(-2_208_988_800, 0);

/// The time in UTC as RFC 3339 writes it, to the nanosecond.
pub fn utc(time: NtpTime) -> String {
    // As in RFC 4330, 3: a clear top bit means that the count has wrapped in 2036.
    let wrapped = time.seconds < 1 << 31;
    let seconds = i64::from(time.seconds) + (i64::from(wrapped) << 32);
    let nanoseconds = (i64::from(time.fraction) * 1_000_000_000) >> 32;
    (NTP_EPOCH + SignedDuration::new(seconds, nanoseconds as i32)).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_hold_across_leap_days_and_the_wrap() {
        for (seconds, fraction, expected) in [
            (1 << 31, 0, "1968-01-20T03:14:08Z"),
            (2_208_988_800, 1 << 30, "1970-01-01T00:00:00.25Z"),
            (3_160_771_200, 0, "2000-02-29T00:00:00Z"),
            (u32::MAX, u32::MAX, "2036-02-07T06:28:15.999999999Z"),
            (0, 0, "2036-02-07T06:28:16Z"),
            ((1 << 31) - 1, 0, "2104-02-26T09:42:23Z"),
        ] {
            assert_eq!(utc(NtpTime { seconds, fraction }), expected);
        }
    }
}
