//! The test pattern tells each wrong set-up from the right one.

use std::collections::HashSet;

use embedded_graphics::{prelude::*, primitives::Rectangle};
use glcd_frame::{Canvas, Oriented, Rotation, TestPattern, page_frame, row_frame};

fn pattern<C: Canvas>(mut canvas: C) -> C {
    TestPattern.draw(&mut canvas).unwrap();
    canvas
}

/// Every `step`th dot of `area`, as a string for each row.
fn sketch(canvas: &impl Canvas, area: Rectangle, step: usize) -> Vec<String> {
    let dot = |x, y| match canvas.pixel(Point::new(x, y)).unwrap().is_on() {
        true => '#',
        false => '.',
    };
    let row = |y| area.columns().step_by(step).map(|x| dot(x, y)).collect();
    area.rows().step_by(step).map(row).collect()
}

#[test]
fn each_chip_shows_its_whole_number() {
    let frame = pattern(<page_frame!(240, 64)>::new());
    // With a margin of one stroke on the left and right.
    let number = |x| {
        sketch(
            &frame,
            Rectangle::new(Point::new(x, 42), Size::new(15, 15)),
            3,
        )
    };
    assert_eq!(number(23), [".###.", ".#.#.", ".#.#.", ".#.#.", ".###."]);
    assert_eq!(number(87), ["..#..", ".##..", "..#..", "..#..", ".###."]);
    assert_eq!(number(151), [".###.", "...#.", ".###.", ".#...", ".###."]);
    assert_eq!(number(207), [".###.", "...#.", ".###.", "...#.", ".###."]);
}

#[test]
fn the_wedge_alone_tells_the_eight_orientations_apart() {
    let mut seen = HashSet::new();
    for rotation in [
        Rotation::Deg0,
        Rotation::Deg90,
        Rotation::Deg180,
        Rotation::Deg270,
    ] {
        for wrap in [Oriented::new, Oriented::mirrored] {
            let glass = pattern(wrap(<page_frame!(80, 80)>::new(), rotation)).into_inner();
            // Two dots near each corner, one along either edge.
            let near = [(15, 2), (64, 2), (15, 77), (64, 77)];
            let dots = near.map(|(a, b)| [(a, b), (b, a)].map(|at| glass.pixel(at.into())));
            assert!(seen.insert(dots), "{rotation:?}");
        }
    }
}

#[test]
fn the_border_is_on_the_outermost_dots_at_any_size() {
    fn check(canvas: impl Canvas) {
        let canvas = pattern(canvas);
        let all = canvas.bounding_box();
        let inside = all.offset(-1);
        for point in all.points().filter(|&at| !inside.contains(at)) {
            assert!(canvas.pixel(point).unwrap().is_on(), "{point}");
        }
    }
    check(<row_frame!(240, 128)>::new());
    check(<row_frame!(4096, 5)>::new());
    check(<page_frame!(65, 23)>::new());
    check(<page_frame!(1, 1)>::new());
}

#[test]
fn the_wedge_the_diagonal_the_ticks_and_the_seams_are_in_their_places() {
    let frame = pattern(<page_frame!(128, 64)>::new());
    let part = |x, y, width, height| {
        let area = Rectangle::new(Point::new(x, y), Size::new(width, height));
        sketch(&frame, area, 1)
    };
    assert_eq!(
        part(0, 9, 8, 4),
        ["######..", "####....", "##......", "#......."]
    );
    let bottom_left = [
        "#...#.....",
        "#..#....#.",
        "#.#.....#.",
        "##......#.",
        "##########",
    ];
    assert_eq!(part(0, 59, 10, 5), bottom_left);
    assert_eq!(part(123, 7, 5, 3), ["....#", ".####", "....#"]);
    assert_eq!(part(64, 4, 1, 8).concat(), "##..##..");
}
