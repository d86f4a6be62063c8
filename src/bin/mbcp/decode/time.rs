//! NTP timestamps as dates.

use mbcp::wire::NtpTime;

const DAY: u64 = 86_400;

/// The time in UTC as RFC 3339 writes it, to the nanosecond.
pub fn utc(time: NtpTime) -> String {
    // As in RFC 4330, 3: a clear top bit means that the count has wrapped in 2036.
    let wrapped = time.seconds < 1 << 31;
    let seconds = u64::from(time.seconds) + (u64::from(wrapped) << 32);
    let (year, month, day) = date(seconds / DAY);
    let (hour, minute, second) = (seconds % DAY / 3600, seconds % 3600 / 60, seconds % 60);
    let fraction = format!(".{:09}", (u64::from(time.fraction) * 1_000_000_000) >> 32);
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}Z")
}

/// The year, month and day that is `days` after 1900-01-01.
fn date(mut days: u64) -> (u64, usize, u64) {
    let mut year: u64 = 1900;
    loop {
        let leap = year.is_multiple_of(4) && !year.is_multiple_of(100) || year.is_multiple_of(400);
        let months = [31, 28 + u64::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        for (month, length) in (1..).zip(months) {
            if days < length {
                return (year, month, days + 1);
            }
            days -= length;
        }
        year += 1;
    }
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
