//! Sines without floating point, which a Cortex-M0+ lacks.

use embedded_graphics::prelude::Point;

/// `amplitude * sin(degrees)`, rounded, by Bhaskara's rational approximation (within 0.2%).
pub fn sine(degrees: i32, amplitude: i32) -> i32 {
    let degrees = degrees.rem_euclid(360);
    let arch = (degrees % 180) * (180 - degrees % 180);
    let divisor = 40_500 - arch;
    let size = (4 * arch * amplitude + divisor / 2) / divisor;
    if degrees < 180 { size } else { -size }
}

/// The point `radius` away from `centre`, at an angle measured clockwise from straight up.
pub fn polar(centre: Point, degrees: i32, radius: i32) -> Point {
    centre + Point::new(sine(degrees, radius), -sine(degrees + 90, radius))
}
