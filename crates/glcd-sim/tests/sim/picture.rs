//! Pictures as expected images.

use embedded_graphics::{pixelcolor::BinaryColor::On, prelude::*, primitives::Rectangle};
use glcd_sim::Picture;

#[test]
fn drawing_is_clipped_and_prints_two_rows_to_a_line() {
    let mut picture = Picture::blank(3, 3);
    let points = [
        (0, 0),
        (1, 1),
        (2, 0),
        (2, 1),
        (0, 2),
        (3, 0),
        (-1, 1),
        (0, i32::MAX),
    ];
    let Ok(()) = picture.draw_iter(points.map(|at| Pixel(at.into(), On)));
    assert_eq!(picture.to_string(), "▀▄█\n▀  \n");
    assert_eq!((picture.count_on(), picture.get(3, 1)), (5, false));
}

#[test]
fn any_rectangle_fills_just_its_own_dots() {
    let spans = [i32::MIN, -2, 0, 3, 5, i32::MAX]
        .map(|start| [0, 1, 4, u32::MAX].map(|length| (start, length)));
    let covers = |(start, length): (i32, u32), at: u32| {
        (0..length.into()).contains(&(i64::from(at) - i64::from(start)))
    };
    for &across in spans.as_flattened() {
        for &down in spans.as_flattened() {
            let area = Rectangle::new(Point::new(across.0, down.0), Size::new(across.1, down.1));
            let mut picture = Picture::blank(5, 4);
            let Ok(()) = picture.fill_solid(&area, On);
            assert_eq!(
                picture,
                Picture::from_fn(5, 4, |x, y| covers(across, x) && covers(down, y))
            );
        }
    }
}

#[test]
fn a_side_is_cut_to_the_limit() {
    assert_eq!(Picture::blank(u32::MAX, 1).size(), (Picture::MAX_SIDE, 1));
    assert_eq!(Picture::blank(0, u32::MAX).size(), (0, Picture::MAX_SIDE));
}

#[test]
fn a_difference_lists_and_maps_the_wrong_dots() {
    let (actual, expected) = (
        Picture::from_fn(4, 1, |x, _| x % 2 == 1),
        Picture::from_fn(4, 1, |x, _| x > 1),
    );
    assert_eq!(actual.difference(&actual), None);
    let difference = actual.difference(&expected).unwrap();
    assert_eq!(Vec::from_iter(difference.dots()), [(1, 0), (2, 0)]);
    let text = difference.to_string();
    assert!(
        text.starts_with("2 wrong, the first at (1, 0)\n") && text.ends_with("\n.+-#\n"),
        "{text}"
    );

    let sizes = Picture::blank(4, 1)
        .difference(&Picture::blank(1, 4))
        .unwrap();
    assert_eq!(sizes.to_string(), "size (4, 1), expected (1, 4)");
}
