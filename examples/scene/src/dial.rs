//! The round gauge: a fixed scale, and a needle and number that move.

use embedded_graphics::{
    mono_font::ascii::{FONT_4X6, FONT_6X10, FONT_9X15_BOLD},
    prelude::*,
    primitives::{Circle, Line, PrimitiveStyle, Rectangle, StrokeAlignment, Triangle},
    text::Alignment,
};

use crate::{
    pen::{Canvas, ERASE, INK, PAPER, SOLID, THIN, label, parts, rect},
    trig::polar,
};

pub struct Dial {
    centre: Point,
    radius: i32,
}

impl Dial {
    /// The largest dial that fits. Its scale spans 240 degrees, so it is 1.5 radii tall.
    pub fn within(area: Rectangle) -> Self {
        let (x, y, width, height) = parts(area);
        let radius = ((width - 1) / 2).min((height - 3) * 2 / 3).max(16);
        let spare = height - radius * 3 / 2 - 3;
        let centre = Point::new(x + width / 2, y + spare / 2 + radius);
        Self { centre, radius }
    }

    pub fn draw_scale<D: Canvas>(&self, target: &mut D) -> Result<(), D::Error> {
        let rim = self.disc(self.radius);
        let above_opening = rect(
            rim.top_left.x,
            rim.top_left.y,
            2 * self.radius + 1,
            self.radius * 3 / 2 + 1,
        );
        let mut style = PrimitiveStyle::with_stroke(INK, 2);
        style.stroke_alignment = StrokeAlignment::Inside;
        rim.into_styled(style)
            .draw(&mut target.clipped(&above_opening))?;

        for percent in (0..=100).step_by(5) {
            let length = if percent % 25 == 0 {
                self.tick_length()
            } else {
                self.tick_length() / 2
            };
            let inner = self.at(percent, self.radius - 2 - length);
            Line::new(self.at(percent, self.radius - 1), inner)
                .into_styled(THIN)
                .draw(target)?;
        }
        Ok(())
    }

    pub fn draw_reading<D: Canvas>(&self, target: &mut D, percent: i32) -> Result<(), D::Error> {
        let face = self.radius - self.tick_length() - 4;
        let top = self.centre - Point::new(face, face);
        let upper_face = rect(top.x, top.y, 2 * face + 1, face + self.radius / 2 + 2);
        self.disc(face)
            .into_styled(ERASE)
            .draw(&mut target.clipped(&upper_face))?;
        if self.is_large() {
            self.draw_numerals(target, face - 6)?;
        }
        self.draw_number(target, percent)?;

        let hub = self.radius / 12 + 1;
        let side = |turn| polar(self.centre, angle(percent) + turn, hub - 1);
        Triangle::new(self.at(percent, face - 1), side(90), side(-90))
            .into_styled(SOLID)
            .draw(target)?;
        self.disc(hub).into_styled(SOLID).draw(target)?;
        self.disc(hub / 3).into_styled(ERASE).draw(target)
    }

    fn draw_numerals<D: Canvas>(&self, target: &mut D, radius: i32) -> Result<(), D::Error> {
        for (percent, numeral) in [(0, "0"), (25, "25"), (50, "50"), (75, "75"), (100, "100")] {
            let top = self.at(percent, radius) + Point::new(0, -3);
            label(target, numeral, top, &FONT_4X6, Alignment::Center)?;
        }
        Ok(())
    }

    fn draw_number<D: Canvas>(&self, target: &mut D, percent: i32) -> Result<(), D::Error> {
        let font = if self.is_large() {
            &FONT_9X15_BOLD
        } else {
            &FONT_6X10
        };
        let (width, height) = (
            3 * font.character_size.width as i32,
            font.baseline as i32 + 2,
        );
        let top = self.centre + Point::new(0, self.radius / 2 + 4 - height);
        target.fill_solid(&rect(top.x - width / 2, top.y, width + 1, height), PAPER)?;
        let text = [
            b'0' + (percent / 10) as u8,
            b'0' + (percent % 10) as u8,
            b'%',
        ];
        let text = core::str::from_utf8(&text).unwrap_or_default();
        label(target, text, top, font, Alignment::Center)
    }

    fn is_large(&self) -> bool {
        self.radius >= 44
    }

    fn tick_length(&self) -> i32 {
        self.radius / 8 + 1
    }

    fn disc(&self, radius: i32) -> Circle {
        Circle::with_center(self.centre, 2 * radius as u32 + 1)
    }

    fn at(&self, percent: i32, radius: i32) -> Point {
        polar(self.centre, angle(percent), radius)
    }
}

fn angle(percent: i32) -> i32 {
    (percent - 50) * 12 / 5
}
