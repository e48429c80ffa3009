//! Where each widget goes, for a target of a given shape.

use embedded_graphics::{prelude::*, primitives::Rectangle};

use crate::{dial::Dial, pen::rect};

/// A larger target gets the dashboard in its corner, which keeps the arithmetic in range.
const LARGEST: Size = Size::new(640, 256);

pub struct Layout {
    pub header: Rectangle,
    pub dial: Dial,
    pub readout: Option<Rectangle>,
    pub meters: Option<Rectangle>,
    pub chart: Rectangle,
}

impl Layout {
    pub fn within(bounds: Rectangle) -> Self {
        let size = bounds.size.component_min(LARGEST);
        let (width, height) = (size.width as i32, size.height as i32);
        let area = |x, y, w, h| rect(x, y, w, h).translate(bounds.top_left);

        if 2 * width < 3 * height {
            let chart_top = height - height / 5;
            return Self {
                header: area(0, 0, width, 11),
                dial: Dial::within(area(1, 13, width - 2, chart_top - 15)),
                readout: None,
                meters: None,
                chart: area(1, chart_top, width - 2, height - chart_top),
            };
        }
        if height >= 100 {
            let left = width * 15 / 32;
            let right = width - left - 2;
            return Self {
                header: area(0, 0, width, 15),
                dial: Dial::within(area(2, 19, left - 9, height - 46)),
                readout: Some(area(left, 19, right, 42)),
                meters: Some(area(4, height - 21, left - 12, 20)),
                chart: area(left, 65, right, height - 66),
            };
        }
        let header = area(0, 0, width, 11);
        let dial = Dial::within(area(0, 13, 63, height - 13));
        let readout = Some(area(67, 13, 61, 25));
        if width >= 176 {
            let meters = Some(area(67, height - 21, 61, 20));
            let chart = area(132, 13, width - 133, height - 13);
            Self {
                header,
                dial,
                readout,
                meters,
                chart,
            }
        } else {
            let chart = area(67, 40, width - 67, height - 40);
            Self {
                header,
                dial,
                readout,
                meters: None,
                chart,
            }
        }
    }
}
