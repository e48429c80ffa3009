//! Direct access to the chips' RAM.

use fastrand::Rng;
use glcd_sim::{Picture, Sim};
use glcd_tests::{assert_shows, cost};
use ks0108::{Frame192x64, Module192x64};

use crate::{each_reading, show_noise, start, three_chips};

fn address(page: usize, x: usize) -> usize {
    x / 64 * 512 + page * 64 + x % 64
}

fn page_of(sim: &Sim, page: usize) -> Vec<u8> {
    let byte = |x| sim.peek(address(page, x)).unwrap();
    (0..192).map(byte).collect()
}

#[test]
fn a_byte_is_eight_dots_with_bit_0_on_top() {
    let (sim, mut lcd) = three_chips();
    lcd.write_ram(2, 63, &[0x01, 0x80]).unwrap();
    let dots = Picture::from_fn(192, 64, |x, y| matches!((x, y), (63, 16) | (64, 23)));
    assert_shows(&sim, &dots);
}

#[test]
fn any_span_is_written_and_read_across_the_chips() {
    let mut rng = Rng::with_seed(1);
    for sim in each_reading() {
        let mut lcd = start(&sim, Module192x64);
        let edges = [0, 1, 63, 64, 65, 127, 128, 191, 192];
        for (index, &from) in edges.iter().enumerate() {
            for &to in &edges[index..] {
                let page = rng.usize(..8);
                let bytes: Vec<u8> = (from..to).map(|_| rng.u8(..)).collect();
                let mut expected = page_of(&sim, page);
                expected[from..to].copy_from_slice(&bytes);
                lcd.write_ram(page, from, &bytes).unwrap();
                assert_eq!(page_of(&sim, page), expected);

                let mut read = vec![0; bytes.len()];
                lcd.read_ram(page, from, &mut read).unwrap();
                assert_eq!(read, bytes, "columns {from} to {to}");
            }
        }
        assert_eq!(sim.violations(), []);
    }
}

#[test]
fn a_flush_leaves_direct_writes_alone_until_invalidated() {
    let (sim, mut lcd) = three_chips();
    let mut frame = Frame192x64::new();
    let picture = show_noise(&sim, &mut lcd, &mut frame);
    lcd.write_ram(4, 0, &[0xFF; 192]).unwrap();
    lcd.flush(&mut frame).unwrap();
    assert_eq!(page_of(&sim, 4), [0xFF; 192]);
    lcd.invalidate();
    lcd.flush(&mut frame).unwrap();
    assert_shows(&sim, &picture);
}

#[test]
fn verify_counts_wrong_bytes_and_the_next_flush_sends_only_their_pages() {
    for sim in each_reading() {
        let (mut lcd, mut frame) = (start(&sim, Module192x64), Frame192x64::new());
        let picture = show_noise(&sim, &mut lcd, &mut frame);
        assert_eq!(lcd.verify(&mut frame), Ok(0));
        for (page, x) in [(0, 0), (0, 63), (7, 64), (7, 127), (7, 191)] {
            let at = address(page, x);
            sim.poke(at, !sim.peek(at).unwrap());
        }
        assert_eq!(lcd.verify(&mut frame), Ok(5));
        let repair = cost(&sim, || lcd.flush(&mut frame).unwrap());
        assert_eq!(repair.writes, 2 * 3 * 66);
        assert_shows(&sim, &picture);
    }
}
